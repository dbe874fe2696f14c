import { deviation, max, mean, range, shuffler } from "d3-array";
import { randomPoisson } from "d3-random";
import { describe, expect, it } from "vitest";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { seeded } from "../../support/random.ts";
import { fitOf, offers, opened, rosterOf, straight, twoSlopes, yesOrNo } from "./search/search.fixtures.ts";

const NOISE = ["z1", "z2", "z3", "z4", "z5"];
function withNoise(rows) {
  const dice = seeded(36);
  return rows.map((row) => ({
    ...row,
    ...Object.fromEntries(NOISE.map((z, k) => [z, (k % 2 ? "kind " : "") + Math.floor(4 * dice())])),
  }));
}
const unitsAt = ({ source, customers }, price) =>
  Array.from(customers.rows, (row) => source.demand(0).units(row, price));

describe("on a few hundred offers", () => {
  const counts = (units) => (who, dice) => randomPoisson.source(dice)(units(who))();
  const features = ["via", "age", ...NOISE];

  it.each([
    ["logistic", yesOrNo(({ price }) => (11 - price) / 2)],
    ["linear", counts(({ price }) => 9 - price / 2)],
    ["exponential", counts(({ price }) => Math.exp(3 - price / 5))],
    ["loglog", counts(({ price }) => 200 / price ** 2)],
  ])("like customers stay alike under the %s model, and no column is said to matter", async (model, respond) => {
    const rows = withNoise(offers(400, respond));
    const [auto, plain] = [
      await rosterOf(rows, { model, features }),
      await rosterOf(rows, { model, features, fit: "plain" }),
    ];
    expect(deviation(unitsAt(auto, 11))).toBeLessThan(deviation(unitsAt(plain, 11)) / 2);
    expect(describeSearch(auto.source.fit).join(" ")).not.toContain("clearly");
  });

  it("a column that matters is believed, at nearly its true size, and named", async () => {
    const fit = await fitOf(withNoise(offers(600, straight)), { features });
    expect(fit.terms.find(({ name }) => name === "age").estimate).toBeCloseTo(0.05, 1.7);
    expect(describeSearch(fit)[0]).toBe("“age” clearly makes a difference to what customers buy.");
    expect(describeSearch(fit).join(" ")).toMatch(/“group”, .* make no clear difference/);
  });

  it("an effect far larger than usual is not shrunk to the usual size", async () => {
    const rows = offers(
      400,
      yesOrNo(({ group, price }) => (group === "A" ? 2 : -2) + (11 - price) / 2),
    );
    const { estimate } = (await fitOf(rows)).terms.find(({ name }) => name.startsWith("group="));
    expect(Math.abs(Math.abs(estimate) - 4)).toBeLessThan(0.7);
  });

  it("survey weights and repeated rows are no evidence for a column", async () => {
    const rows = withNoise(
      offers(
        300,
        yesOrNo(({ price }) => (11 - price) / 2),
      ),
    );
    const repeated = range(10).flatMap(() => rows.map((row, customer_id) => ({ ...row, customer_id })));
    const heavy = rows.map((row, i) => ({ ...row, w: 500 + 100 * (i % 5) }));
    for (const { believed } of [
      await fitOf(repeated, { features }),
      await fitOf(heavy, { features }, { weight: "w", surveyWeight: true }),
    ])
      expect(max(believed, ({ chance }) => chance)).toBeLessThan(0.9);
  });
});

it("an effect that is beyond doubt is fitted as well as by maximum likelihood", async () => {
  const rows = offers(
    8000,
    yesOrNo(({ group, price }) => (group === "A" ? 1 + (11 - price) / 5 : 11 - price)),
  );
  const [auto, plain] = [
    await fitOf(rows, { features: [] }),
    await fitOf(rows, { features: [], sensitivity: ["group"], fit: "plain" }),
  ];
  expect(auto.deviance).toBeCloseTo(plain.deviance, 2);
});

describe("the fit is the same", () => {
  const rows = offers(900, twoSlopes).map((row, i) => ({ ...row, group: "ABC"[i % 3], y: i % 3 === 0 ? 1 : row.y }));
  const near = (values) => values.map((value) => expect.closeTo(value, 8));

  it.each([
    ["plain", rows],
    ["auto", rows],
    ["auto", offers(33_000, twoSlopes)],
  ])("whatever the order of the rows: %s", async (fit, file) => {
    const order = shuffler(seeded(1))(range(file.length));
    const [own, other] = [
      await rosterOf(file, { fit }),
      await rosterOf(
        order.map((i) => file[i]),
        { fit },
      ),
    ];
    const units = unitsAt(own, 12);
    expect(unitsAt(other, 12).slice(0, 200)).toEqual(near(order.slice(0, 200).map((i) => units[i])));
  });

  it.each([100, 0.01])("with all money multiplied by %d", async (times) => {
    const heavyTail = offers(
      4000,
      yesOrNo(({ age, price }) => (age / 15 + 2) * Math.log(9 / price)),
    );
    const scaled = heavyTail.map((row) => ({ ...row, price: Number((row.price * times).toFixed(2)) }));
    expect(unitsAt(await rosterOf(scaled), 12 * times).slice(0, 200)).toEqual(
      near(unitsAt(await rosterOf(heavyTail), 12).slice(0, 200)),
    );
  });
});

describe.each(["plain", "auto"])("a blank feature is a value of its own: %s", (fit) => {
  it.each(["age", "via"])("in %s", async (column) => {
    const respond = (who, dice) =>
      who.age % 5 === 0 ? Number(dice() < 1 / (1 + Math.exp((who.price - 17) / 2))) : straight(who, dice);
    const rows = offers(2000, respond).map((row) => ({ ...row, [column]: row.age % 5 === 0 ? "" : row[column] }));
    const roster = await rosterOf(rows, { fit });
    const units = unitsAt(roster, 15);
    expect(units).toHaveLength(2000);
    expect(mean(units.filter((_, i) => rows[i][column] === ""))).toBeCloseTo(1 / (1 + Math.exp(-1)), 0.8);
    expect(mean(units.filter((_, i) => rows[i][column] !== ""))).toBeLessThan(0.2);
  });

  it("but text among numbers is not", async () => {
    const rows = offers(300, straight).with(0, { group: "A", via: "web", age: "old", price: 9, y: 1 });
    expect((await opened(rows, { fit }).solve()).leftOut).toMatchObject([{ count: 1, lines: [2] }]);
  });
});
