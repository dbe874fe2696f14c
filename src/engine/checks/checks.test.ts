import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { experiment, FIT } from "../certainty/certainty.fixtures.ts";
import { withFile } from "../engine.fixtures.ts";
import { worstOf } from "./check.ts";
import { checksLine } from "./text.ts";

const ANSWERS = { demand: { kind: "valuation", column: "worth" }, prices: { kind: "observed" } };
const listOf = (...values) => ({ kind: "list", values });

/** The checks by code. `after` gives them again once a failure's remedy is taken. */
async function checked(rows, changes) {
  const text = [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
  const { query, scenario } = withFile(text, { demand: FIT, prices: { kind: "auto" }, ...changes });
  const byCode = async (more) =>
    Object.fromEntries((await query("checks", { ...scenario, ...more })).checks.map((check) => [check.code, check]));
  return { ...(await byCode()), after: ({ fixes }) => byCode(fixes[0].changes) };
}

/** Offers that are taken less often as the price rises towards `top`. */
function offers(size, priceOf, top) {
  const chance = seeded(4);
  return range(size).map((i) => {
    const [x, plan] = [chance(), chance() < 0.6 ? "basic" : "full"];
    const price = priceOf(chance, plan, x);
    return { group: "AB"[i % 2], x, plan, price, y: Number(chance() < 0.9 - (0.8 * price) / top) };
  });
}
const oneOf = (values) => (chance) => values[Math.floor(chance() * values.length)];

it("a clean experiment fails no check, and given demand has none of a fit's", async () => {
  const checks = await checked(experiment(3000, 2));
  expect(Object.values(checks).filter(({ status }) => status === "failed")).toEqual([]);
  expect(checks["gain-in-noise"].status).toBe("passed");
  const given = await checked(experiment(40, 1), { demand: { kind: "formula", model: "linear", a: "1", c: "3 + x" } });
  expect(Object.keys(given)).toEqual(["decoy-prices", "after"]);
});

describe("past prices", () => {
  it("that follow a plan are no experiment, and only a price test can mend that", async () => {
    const rows = offers(800, (chance, plan) => oneOf([10, 15, 20])(chance) + (plan === "full" ? 30 : 0), 50);
    const found = await checked(rows, { demand: { ...FIT, features: ["plan"] } });
    expect(found["prices-not-random"]).toMatchObject({ status: "failed", finding: expect.stringContaining("“plan”") });
    expect(found["prices-not-random"].fixes.at(-1).priceTest).toBe(true);
  });

  it("are not predicted by themselves, as a base price or through a cost", async () => {
    const changes = { basePrice: "price", costFormula: "0.2*price", prices: listOf(0.95, 1, 1.05) };
    expect((await checked(experiment(400, 0), changes))["prices-not-random"].status).toBe("passed");
  });
});

describe("a price", () => {
  it("in a wide gap is untried, the sentence quotes prices that were offered, and the remedy mends it", async () => {
    const found = await checked(offers(900, oneOf([10, 20, 100]), 100), { prices: listOf(10, 15, 20, 50, 100) });
    expect(found["untried-prices"].finding).toMatch(/100% .* gets 50.00; .* between 20.00 and 100.00\.$/);
    expect(found["untried-prices"].fixes[0].changes.prices.values).toEqual([10, 15, 20, 100]);
    expect((await found.after(found["untried-prices"]))["untried-prices"].status).toBe("passed");
  });

  it.each([
    ["between prices twice apart is tried", oneOf([40, 80]), "passed"],
    ["between prices further apart is not", oneOf([30, 80]), "failed"],
    ["that a stray few were offered is not", (chance) => (chance() < 0.004 ? 55 : oneOf([10, 20])(chance)), "failed"],
  ])("%s", async (_, priceOf, status) => {
    const found = await checked(offers(1500, priceOf, 100), { prices: listOf(50, 55, 60) });
    expect(found["untried-prices"].status).toBe(status);
  });

  it("is tried whatever the order of the rows, and when they are counted", async () => {
    const rows = [10, 20, 30].flatMap((price) =>
      ["A", "B"].flatMap((group) => [0, 1].map((y) => ({ group, price, y, n: y ? 100 - 3 * price : 3 * price }))),
    );
    const found = await checked(rows, { demand: { ...FIT, features: [] }, weight: "n" });
    expect([found["untried-prices"].status, found["few-rows"].status]).toEqual(["passed", "passed"]);
  });
});

describe("a few rows", () => {
  const answers = (...odd) => range(200).map((i) => ({ group: "AB"[i % 2], worth: odd[i] ?? 5 * (1 + (i % 7)) }));

  it.each([
    [
      "one answer sets the one price for all",
      [5000],
      /line 2\), “worth” is 5,000. Without it, one price .* 20, not 5,000/,
    ],
    ["three answers set the top of the list", [300, 400, 500], /3 rows .* 300 or more.* list would be 35, not 500/],
  ])("%s, until it is left out", async (_, odd, finding) => {
    const found = await checked(answers(...odd), ANSWERS);
    expect(found["few-rows"]).toMatchObject({ status: "failed", finding: expect.stringMatching(finding) });
    expect((await found.after(found["few-rows"]))["few-rows"].status).toBe("passed");
  });

  it("that stand out but decide nothing pass, and a tiny file cannot be checked", async () => {
    expect((await checked(answers(5000), { ...ANSWERS, prices: listOf(10, 20) }))["few-rows"].status).toBe("passed");
    expect((await checked(answers().slice(0, 20), ANSWERS))["few-rows"].status).toBe("unknown");
  });

  it("one huge order decides a fit of quantities", async () => {
    const rows = experiment(300, 0).map((row, i) => (i === 0 ? { ...row, price: 1.5, y: 900 } : row));
    // That one row also drowns the effect of price, which is a stop.
    const found = await checked(rows, { demand: { ...FIT, model: "exponential" }, despite: ["weak-price-effect"] });
    expect(found["few-rows"].status).toBe("failed");
  });
});

describe("the gain", () => {
  it("is checked unasked, and passes once the simpler prices are charged", async () => {
    const found = await checked(offers(400, oneOf([10, 20, 30, 40]), 40), { minSales: 100 });
    expect(found["gain-in-noise"]).toMatchObject({
      status: "failed",
      fixes: [{ changes: { charge: "one-price" } }, { priceTest: true }],
    });
    expect((await found.after(found["gain-in-noise"]))["gain-in-noise"].status).toBe("passed");
  });
});

it("rounding that breaks a limit fails with its figure, until the step is finer", async () => {
  // Rounded to 1, A's changes of −10% and +10% on a price of 4 are both no change.
  const rows = range(80).map((i) => ({
    group: "AB"[i % 2],
    base: i % 2 ? 40 : 4,
    worth: (i % 2 ? 40 : 4) * (i % 4 < 2 ? 0.95 : 1.15),
  }));
  const found = await checked(rows, {
    ...ANSWERS,
    basePrice: "base",
    prices: listOf(0.9, 1, 1.1),
    delta: 0,
    roundTo: 1,
  });
  expect(found["limit-exceeded"].finding).toMatch(/^Rounded to 1, .* is 1\.000, against a limit of 0\.000\.$/);
  expect(found["limit-exceeded"].fixes[0].changes).toEqual({ roundTo: 0.1 });
  expect((await found.after(found["limit-exceeded"]))["limit-exceeded"].status).toBe("passed");
});

it("a rule on prices that is met by cutting a group's take-up fails, though decoys are forbidden", async () => {
  const rows = range(60).map((i) => ({ group: i % 3 ? "B" : "A", c: i % 3 ? 14 : 6 }));
  const settings = {
    demand: { kind: "formula", model: "linear", a: "0.1", c: "c" },
    prices: listOf(3, 4, 5),
    noDecoys: true,
  };
  const found = await checked(rows, { ...settings, delta: 0 });
  expect(found["decoy-prices"].finding).toMatch(/for “A” from 0\.05 to 0\.017\.$/);
  expect((await found.after(found["decoy-prices"]))["decoy-prices"].status).toBe("passed");
  expect((await checked(rows, { ...settings, delta: 0.8 }))["decoy-prices"].status).toBe("passed");
  // Here 4 and 5 tie, and 4 leaves exactly two thirds, which rounding must not turn into a failure.
  const onTheLine = rows.map((row) => ({ ...row, c: Math.min(row.c, 12) }));
  expect((await checked(onTheLine, { ...settings, delta: 0 }))["decoy-prices"].status).toBe("passed");
});

it("several results carry the worst of each check, and one line names the failures", () => {
  const check = (code, status) => ({ code, status, title: `Title of ${code}` });
  const worst = worstOf([
    [check("a", "passed"), check("b", "unknown")],
    [check("a", "failed"), check("b", "passed")],
  ]);
  expect(worst.map(({ status }) => status)).toEqual(["failed", "unknown"]);
  expect(checksLine(worst, [])).toEqual({ status: "failed", text: "1 of 2 checks fails: title of a." });
  expect(checksLine([], [])).toBeUndefined();
});

it("many small segments do not seem to reveal a group that they know nothing of", async () => {
  const chance = seeded(5);
  const revealed = async (areaOf) => {
    const rows = range(1200).map((i) => `${"AB"[i % 2]},area ${areaOf(i)},${1 + (i % 3)}`);
    const { query, scenario } = withFile(`group,area,worth\n${rows.join("\n")}`, {
      ...ANSWERS,
      priceBy: [{ column: "area" }],
    });
    return (await query("setup", scenario)).rateTable.guessedFromSegment;
  };
  // On the rows that the guess was made from, it is right for about 70%.
  expect(await revealed(() => Math.floor(300 * chance()))).toBeLessThan(0.54);
  expect(await revealed((i) => i % 20)).toBe(1);
});
