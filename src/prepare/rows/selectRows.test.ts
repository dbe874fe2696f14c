import { range } from "d3-array";
import { randomLogNormal, randomNormal, randomPoisson } from "d3-random";
import { describe, expect, it } from "vitest";
import { codesOf, messageOf, withFile } from "../../engine/engine.fixtures.ts";
import { seeded } from "../../support/random.ts";
import { suspectCodes } from "./suspectCodes.ts";

const demand = { kind: "valuation", column: "wtp" };
async function solved(rows, changes = {}) {
  const { query, scenario } = withFile(rows, { demand, prices: { kind: "auto" }, ...changes });
  return query("setup", scenario);
}
const sizesOf = ({ groups }) => Object.fromEntries(groups.map(({ name, size }) => [name, size]));
const remedyOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code).fixes[0];
const stopOf = (work) =>
  work.then(
    () => undefined,
    (refused) => refused,
  );
const people = (size, more = () => ({})) =>
  range(size).map((i) => ({ group: "AB"[i % 2], wtp: 10 + (i % 13), ...more(i) }));

describe("keeping and dropping rows", () => {
  const rows = people(60, (i) => ({
    status: ["Done", "test", "Black & White"][i % 3],
    age: i < 6 ? "" : i,
    "a<b": i % 5,
  }));
  const used = async (changes) => (await solved(rows, changes)).groups.reduce((sum, { size }) => sum + size, 0);

  it.each([
    [{ keep: ["status=done"] }, 20],
    [{ keep: ["status=done", "status=test"] }, 40],
    [{ keep: ["status!=test"] }, 40],
    [{ keep: ["age>=18", "age<30"] }, 12],
    [{ drop: ["age<18"] }, 48],
    [{ drop: ["age="] }, 54],
    [{ drop: ["status=Black & White"] }, 40],
    [{ drop: ["status=Black & White & age>=30"] }, 50],
    [{ keep: ["a<b=1.0"] }, 12],
  ])("%j uses %i of 60", async (changes, size) => expect(await used(changes)).toBe(size));

  it("lists them like other rows left out", async () => {
    const { leftOut } = await solved(rows, { drop: ["age>57"] });
    expect(leftOut).toEqual([{ reason: "rows are dropped if “age” is over 57", count: 2, lines: [60, 61] }]);
  });

  it("says when a test matches nothing", async () =>
    expect(messageOf(await solved(rows, { drop: ["status=tset"] }), "setting-unused")).toContain("“tset”"));

  it.each([
    ["stat=done", /does not compare a column.*“status”/],
    ["age>old", /“old” is not a number/],
    ["status>3", /holds no numbers/],
    ["status=other", /No rows can be used: rows are kept only if “status” is “other”/],
  ])("refuses to keep %s", (test, message) => expect(solved(rows, { keep: [test] })).rejects.toThrow(message));
});

describe("a code for no answer", () => {
  const ages = range(200).map((i) => 18 + (i % 50));
  const found = (values) => suspectCodes(Float64Array.from(values)).map(({ value }) => value);

  it.each([
    [[...ages, 999, 999], [999]],
    [[...ages, 99, 99, 99], [99]],
    [
      [...ages, -99, -99, 998, 999, 999],
      [-99, 998, 999],
    ],
    [[...ages, -1, -1], [-1]],
    [[...ages, 5000, 5000, 5000], [5000]],
    [[0, 1, 1, 0, 99, 99], [99]],
  ])("is noticed in case %#", (values, codes) => expect(found(values)).toEqual(codes));

  it.each([
    ["charm prices", [699, 799, 899, 999, 999]],
    ["charm prices far apart", [9, 19, 29, 99, 99]],
    ["one dear price in a trial", [10, 12, 14, 60, 60, 60]],
    ["three test prices", [25, 50, 99, 99, 99]],
    ["round answers", [1, 2, 5, 10, 20, 25, 100, 100, 100]],
    ["those who would pay nothing", [0, 0, 0, 500, 510, 520]],
    ["one outlier", [...ages, 999]],
    ["scores up to 99", [...range(100), 99]],
    ["changes around nought", [-2, -2, -1, 0, 1, 2]],
  ])("is not seen in %s", (_, values) => expect(found(values)).toEqual([]));

  it("is not seen in 300 simulated columns that have none", () => {
    const chance = seeded(1, 0);
    const draws = [
      randomNormal.source(chance)(50, 20),
      randomLogNormal.source(chance)(3, 1),
      randomPoisson.source(chance)(2),
    ];
    expect(range(300).flatMap((t) => found(range(400).map(() => Math.round(draws[t % 3]()))))).toEqual([]);
  });

  it("is left out by its remedy", async () => {
    const rows = people(100, (i) => (i < 6 ? { wtp: 999 } : {}));
    const mended = await solved(rows, (await stopOf(solved(rows))).fixes[0].changes);
    expect(sizesOf(mended)).toEqual({ A: 47, B: 47 });
    expect(codesOf(mended)).not.toContain("suspect-code");
  });

  it("is an open top where it stands for the upper end, so the keenest answers stay", async () => {
    const rows = people(100, (i) => ({ top: i < 6 ? 999 : 25 + (i % 5) }));
    const between = { demand: { ...demand, upTo: "top" } };
    const mended = await solved(rows, { ...between, ...(await stopOf(solved(rows, between))).fixes[0].changes });
    expect(sizesOf(mended)).toEqual({ A: 50, B: 50 });
    expect(messageOf(mended, "reading-assumed")).toContain("counts at its lower end (6 rows)");
  });
});

describe("a small group", () => {
  it("is dropped by its remedy, even where it is a renamed label crossed with a band", async () => {
    const rows = people(300, (i) => ({
      age: i % 2 === 0 || i < 14 ? 20 + (i % 3) * 20 : 20,
      ...(i === 1 && { group: "b2" }),
    }));
    const groups = [
      {
        column: "group",
        rename: [
          ["B", "Bee"],
          ["b2", "Bee"],
        ],
      },
      { column: "age", cuts: [30] },
    ];
    const before = await solved(rows, { groups });
    const { "Bee / 30 and over": tiny, ...others } = sizesOf(before);
    expect(tiny).toBe(5);
    expect(sizesOf(await solved(rows, { groups, ...remedyOf(before, "small-group").changes }))).toEqual(others);
  });

  it("is not offered for dropping where that would leave one group", async () =>
    expect(remedyOf(await solved(people(40)), "small-group")).toBeUndefined());

  it.each(["female.", "femle", "Fémale"])("named %s is merged by its remedy", async (slip) => {
    const rows = people(100, (i) => ({ group: i === 0 ? slip : ["female", "male"][i % 2] }));
    const mended = await solved(rows, remedyOf(await solved(rows), "small-group").changes);
    expect(sizesOf(mended)).toEqual({ female: 50, male: 50 });
  });

  it("keeps labels apart that differ in a sign", async () =>
    expect(codesOf(await solved(people(90, (i) => ({ group: ["A+", "A-", "A"][i % 3] }))))).not.toContain(
      "similar-labels",
    ));

  it("is counted in rows under a survey weight, and in customers under a count", async () => {
    const rows = people(20, () => ({ w: 500 }));
    expect(messageOf(await solved(rows, { weight: "w", surveyWeight: true }), "small-group")).toContain("30 rows");
    expect(codesOf(await solved(rows, { weight: "w" }))).not.toContain("small-group");
  });
});

it.each([
  ["customer_id", (i) => 1000 + (i >> 2), true],
  ["RespondentID", (i) => `r${i % 50}`, true],
  ["customer_id", (i) => (i * 37) % 101, false],
  ["customer_id", (i) => (i % 9 ? i : ""), false],
  ["store_id", (i) => i % 20, false],
  ["customer", (i) => ["new", "old"][i % 2], false],
])("repeats in %s are those of a customer: case %#", async (name, id, repeats) =>
  expect(codesOf(await solved(people(100, (i) => ({ [name]: id(i) })))).includes("repeated-customers")).toBe(repeats),
);

it("notices several products, and keeps the commonest", async () => {
  const rows = people(90, (i) => ({ product: i % 3 ? "Mug" : "Coat", price: (i % 3 ? 12 : 90) + (i % 2) }));
  const { engine, scenario } = withFile(rows, { demand: { kind: "charged", price: "price", features: [] } });
  const { changes } = (await stopOf(engine.audit(scenario))).fixes[0];
  expect(changes).toEqual({ keep: ["product=Mug"] });
  expect(codesOf(await engine.audit({ ...scenario, ...changes }))).not.toContain("several-products");
});

describe("where most rows cannot be used", () => {
  const rows = people(200, (i) => ({ wave: i % 10 < 7 ? "old" : "new", ...(i % 10 < 7 && { wtp: "" }) }));

  it("the work stops, and goes on with the warning if asked to", async () => {
    const { code, fixes } = await stopOf(solved(rows));
    expect(code).toBe("most-rows-left-out");
    expect(messageOf(await solved(rows, fixes.at(-1).changes), code)).toMatch(/^140 of 200 rows.*“wtp” is missing/);
  });

  it("rows that were filtered out do not count", async () =>
    expect(codesOf(await solved(rows, { keep: ["wave=new"] }))).not.toContain("most-rows-left-out"));

  it.each([
    ["test_outcome", (price) => price, undefined],
    ["bought", () => "", undefined],
    ["bought", (price) => price, "most-rows-left-out"],
  ])("rows that await an offer do not count, and others with no outcome do (%#)", async (outcome, unanswered, code) => {
    const offers = people(900, (i) => {
      const price = 10 + (i % 5);
      return i < 300
        ? { price, [outcome]: Number((i * 7) % 11 > 2 * (price - 10)) }
        : { price: unanswered(price), [outcome]: "" };
    });
    const fit = {
      kind: "fit",
      model: "logistic",
      price: "price",
      outcome,
      features: [],
      sensitivity: [],
      fit: "plain",
    };
    expect((await stopOf(solved(offers, { demand: fit })))?.code).toBe(code);
  });
});
