import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { unitsOf } from "../amounts.ts";
import { codesOf, messageOf, withFile } from "../engine.fixtures.ts";
import { summariseDraw } from "../exports/roundingText.ts";
import { caveatOf } from "../notices.ts";
import { solverEvidence, tieNotice } from "./evidence.ts";
import { headlineOf } from "./summary.ts";

const list = (...values) => ({ kind: "list", values });
const VALUATION = { kind: "valuation", column: "wtp" };

async function told(rows, changes) {
  const { scenario, solve, engine } = withFile(rows, changes);
  const setup = await solve();
  const [result] = setup.results;
  return { scenario, engine, setup, result, ...headlineOf(scenario, setup, result) };
}

/** Simulated offers. Both groups are quoted `priceOf`, and women are keener. */
function offers(priceOf, slope = 0.1) {
  const random = seeded(4);
  return range(3000).map((i) => {
    const [keen, plan] = [i % 2, (i >> 1) % 2];
    const price = priceOf(i >> 2, plan);
    const bought = random() < 1 / (1 + Math.exp(slope * (price - 100 * plan * (price > 90)) - 2 - 1.5 * keen));
    return { group: keen ? "women" : "men", plan: plan ? "plus" : "basic", price, bought: Number(bought) };
  });
}
const fit = (...features) => ({
  kind: "fit",
  model: "logistic",
  price: "price",
  outcome: "bought",
  features,
  sensitivity: [],
});

describe("the headline", () => {
  it("does not write a fitted quantity as a share of customers", async () => {
    // Everyone buys, and always under one unit.
    const rows = range(120).map((i) => {
      const [keen, price] = [i % 2, 1 + (i % 3)];
      return { group: keen ? "A" : "B", price, bought: 0.7 + 0.2 * keen - 0.2 * price + (i % 5) / 100 };
    });
    const demand = { ...fit(), model: "linear" };
    const { cost } = await told(rows, { demand, prices: list(1, 2, 3), rule: "sales", delta: 1 });
    expect(cost).toMatch(/^With no rule, units per customer are 0\.\d+ for A and 0\.\d+ for B\.$/);
  });

  it("with no rule, gives the measure that the rule would be on", async () => {
    const rows = [2, 2, 2, 2, 0, 2].map((wtp, i) => ({ group: i < 4 ? "A" : "B", wtp }));
    const { cost } = await told(rows, { demand: VALUATION, prices: list(1, 2), rule: "sales", delta: 1 });
    expect(cost).toBe("With no rule, take-up is 100% for A and 50.0% for B.");
  });

  it("says that the list binds where everyone is at the top price, and not that fairness is free", async () => {
    const { cost } = await told("group,a,c\nA,1,20\nB,1,30", { prices: list(1, 2, 3) });
    expect(cost).toMatch(/^Everyone gets the highest listed price.*the list that binds/);
    expect((await told("group,a,c\nA,1,4\nB,2,4", { prices: list(1, 2, 3) })).cost).toMatch(
      /same mix of prices, so this rule costs nothing/,
    );
  });

  it("says that no rule is a hypothetical, and that the prices open a gap which today's do not have", async () => {
    const { cost, today } = await told(
      offers((t) => 10 + 5 * (t % 8)),
      { demand: fit(), today: "price", prices: { kind: "even", min: 10, max: 45, count: 15 } },
    );
    expect(cost).toMatch(/no rule \(a hypothetical\)/);
    expect(today).toMatch(
      /^Against today's prices, the model predicts that revenue rises .* open a gap .* from 0.00 to [1-9]/,
    );
  });

  it("claims no new gap at parity", async () => {
    const { today } = await told(
      offers((t) => 10 + 5 * (t % 8)),
      { demand: fit(), today: "price", prices: list(10, 20, 30, 40), delta: 0 },
    );
    expect(today).not.toMatch(/gap/);
  });

  it("gives amounts where a percentage would be of almost nothing", async () => {
    const { who } = await told("group,wtp\nA,10.01\nA,10.01\nB,20.01", {
      demand: VALUATION,
      prices: list(10, 20),
      delta: 0,
      currency: "€",
    });
    expect(who).toBe("Customers' surplus rises from €0.010 to €10.01 per customer for B.");
  });

  it("gives a raw label a noun, and leaves one that names people alone", async () => {
    const { who } = await told("group,a,c\nfemale,1,2.2\nstudents,1,6", { prices: list(1, 2, 3), delta: 0 });
    expect(who).toMatch(/for students and falls .* for the “female” group\.$/);
  });

  it("calls a gain a prediction on fitted demand, and unproven while a check fails", async () => {
    const rows = offers((t) => 10 + 5 * (t % 8));
    const { scenario, setup, result } = await told(rows, { demand: fit(), prices: list(10, 20, 30, 40) });
    const today = (status) =>
      headlineOf(scenario, { ...setup, checks: [{ code: "untried-prices", status }] }, result).today;
    expect(today("passed")).toMatch(/^Against the prices tried, the model predicts that revenue rises/);
    expect([/unproven/.test(today("passed")), /unproven/.test(today("failed"))]).toEqual([false, true]);
    const parity = await told("group,a,c\nA,1,2.2\nB,1,6", { prices: list(1, 2, 3), delta: 0 });
    const doubted = { ...parity.setup, checks: [{ code: "untried-prices", status: "failed" }] };
    expect(headlineOf(parity.scenario, doubted, parity.result).who).toMatch(/^On paper, customers' surplus rises/);
  });

  it("gives no percentage of a revenue that is written as nothing", async () => {
    const { cost } = await told("group,a,c\nA,1e-9,2.2\nB,1e-9,6", { prices: list(1, 2, 3), delta: 0 });
    expect(cost).toMatch(/costs 0\.00,/);
  });

  it("does not say halving where whole prices overshoot the limit", async () => {
    const changes = { prices: list(1, 2, 3), priceBy: [{ column: "area" }], noLottery: true };
    const { cost, setup } = await told(`group,area,a,c${"\nA,x,1,2.2\nB,y,1,6".repeat(20)}`, changes);
    expect(cost).toMatch(/^Cutting the gap in the mix of prices by 50% or more costs/);
    expect(caveatOf(setup)).toMatch(/never looks at a customer's group.*gives the group away entirely/);
    expect(
      caveatOf((await told("group,a,c\nA,1,2.2\nB,1,6", { ...changes, priceBy: [{ column: "group" }] })).setup),
    ).toMatch(/may depend on each customer's group/);
  });
});

describe("warnings about prices", () => {
  it("name the part of a range that was never offered", async () => {
    const { setup } = await told(
      offers((t) => 10 + 5 * (t % 4)),
      { demand: fit(), prices: list(10, 15, 20) },
    );
    expect(messageOf(setup, "edge-price")).toMatch(/Those above 25 were never offered/);
  });

  it("find prices that nobody on the same plan was offered, and a base price mends it", async () => {
    const rows = offers((t, plan) => 10 + 100 * plan + 5 * (t % 8));
    const { scenario, engine } = await told(rows, {
      demand: fit("plan"),
      prices: list(10, 20, 30, 40, 50, 60, 70),
    });
    const { message, fixes } = (await engine.solve(scenario)).warnings.find(({ code }) => code === "untried-prices");
    expect(message).toMatch(
      /50.0% of customers .* gets 70.00; of those like them, hardly any were offered less than 110.00/,
    );
    const mended = await engine.solve({ ...scenario, ...fixes[0].changes });
    expect(codesOf(mended)).not.toContain("untried-prices");
  });
});

describe("the solver's evidence", () => {
  const result = { constrained: true, gap: 4e-10 };

  it("says proven only within the promised gap", () => {
    expect(solverEvidence({}, result)).toMatch(/proven optimal/);
    expect(solverEvidence({}, { ...result, gap: 1.7e-9 })).toMatch(/^Solved by HiGHS; within 1.7e−9 of the optimum/);
    expect(solverEvidence({ noLottery: true }, { ...result, segments: [], gap: 0.002 })).toMatch(
      /a better lottery-free table may exist; none earns more than 0.2% more/,
    );
  });

  it("speaks of ties only where one was found", async () => {
    expect(
      tieNotice((await told("group,wtp\nA,1\nB,3", { demand: VALUATION, prices: list(1, 3), delta: 0 })).result),
    ).toBeUndefined();
    const padded = await told("group,wtp\nA,0\nA,3\nB,3\nB,3", { demand: VALUATION, prices: list(1, 2, 3, 4) });
    expect(tieNotice(padded.result)).toMatch(/several equally profitable policies: the one that moves prices least/);
    expect(tieNotice({ tied: true, movesLeast: false })).not.toMatch(/least/);
  });

  it("says that a draw exceeds a limit", async () => {
    const { scenario, setup, engine } = await told("group,a,c\nA,1,2\nB,1,4", { prices: list(1, 2), delta: 0.6 });
    expect(summariseDraw(scenario, setup, (await engine.policyFile(scenario)).drawn)).toMatch(
      /the gap is 1, over its limit of 0.6\./,
    );
  });
});

it("writes multiples as rises and discounts, and money with its currency", () => {
  const [multiples, shillings] = [unitsOf({ cost: 0, basePrice: "premium" }), unitsOf({ cost: 0, currency: "KSh" })];
  expect([0.9, 1, 1.025].map(multiples.listed)).toEqual(["−10%", "0%", "+2.5%"]);
  expect([shillings.listed(40), shillings.money(-1.5), unitsOf({ cost: 0, currency: "$" }).listed(1.2)]).toEqual([
    "KSh\u00a040",
    "−KSh\u00a01.50",
    "$1.20",
  ]);
});

it("a market at the edge of rounding claims no proof, no gain of nothing and no share of 100%", async () => {
  const rows = [
    ["g0", 786467, 0.9068],
    ["g1", 3, 0.0331],
    ["g2", 5, 0.0002746],
    ["g3", 306917, 0.04949],
    ["g4", 53, 0.001477],
    ["g0", 41, 0.00001288],
  ].map(([group, w, c]) => ({ group, w, c }));
  const { setup, result, who } = await told(rows, {
    weight: "w",
    demand: { kind: "formula", model: "exponential", a: "1", c: "c" },
    prices: { kind: "even", min: 1, max: 200_000, count: 25 },
    cost: 90_000,
    rule: "mean",
    delta: 0.001,
  });
  expect(solverEvidence({}, result).includes("proven")).toBe(result.gap <= 1e-9);
  expect(result.gap).toBeLessThan(1e-8);
  expect(who).toMatch(/per customer for g2\.$/);
  expect(messageOf(setup, "priced-out")).toContain(">99.9% for g0");
});
