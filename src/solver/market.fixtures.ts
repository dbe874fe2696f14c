import { range, sum } from "d3-array";
import { randomLcg } from "d3-random";
import fc from "fast-check";
import { comparisonOf } from "../model/comparison.ts";
import { curveDemand, demandAtMultiples, valuationDemand } from "../model/demand.ts";
import { guarded, isAllowed } from "../model/guardrails.ts";
import { buildMarket } from "../model/market.ts";
import { totalByAtom } from "../model/policy.ts";
import { poolBySegment } from "../model/pool.ts";
import { quantityOf } from "../model/quantity.ts";
import { unconstrained } from "../model/unconstrained.ts";
import { problemOf } from "./problem.ts";

export const anyMarket = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  customers: fc.integer({ min: 6, max: 90 }),
  groups: fc.integer({ min: 2, max: 5 }),
  prices: fc.integer({ min: 2, max: 9 }),
  model: fc.constantFrom("linear", "exponential", "logistic", "loglog", "valuation"),
  weighted: fc.boolean(),
  coarse: fc.boolean(),
  cost: fc.constantFrom(0, 0, 0.4, 1.3),
});

/** Every setting beyond the paper. `floor` is the share of the way from the sales with no floor to the most possible. */
export const anyBusiness = fc.record({
  ownCost: fc.boolean(),
  ownBase: fc.boolean(),
  floor: fc.constantFrom(0, 0, 0.2, 0.7, 1),
  segments: fc.constantFrom(0, 0, 1, 3, 7),
  classes: fc.constantFrom(1, 1, 2, 3),
  separately: fc.boolean(),
  rule: fc.constantFrom("tvd", "emd", "mean", "sales", "surplus"),
  delta: fc.constantFrom(0, 0.01, 0.1, 0.3, 0.5, 0.9),
  absolute: fc.boolean(),
  noLottery: fc.constantFrom(false, false, true),
});

/** `bounds` says which ends of the list are cut, and `holes` forbids prices anywhere, as decoys in predicted demand can. */
export const anyGuardrails = fc.record({
  bounds: fc.constantFrom("none", "ceiling", "least", "both", "both", "narrow"),
  noDecoys: fc.boolean(),
  holes: fc.constantFrom(0, 0, 0.3),
  ordered: fc.constantFrom(false, false, true),
});

export const anyFairness = fc.record({
  rule: fc.constantFrom("tvd", "emd", "mean", "single"),
  delta: fc.constantFrom(0, 0.01, 0.1, 0.3, 0.5, 0.9),
  absolute: fc.boolean(),
  exclude: fc.boolean(),
});

/** Uneven prices, with some customers priced out under linear demand. `coarse` makes many customers identical. */
export async function randomMarket(
  { seed, customers, groups, prices, model, weighted = false, coarse = false, cost = 0 },
  { unit = 1, reversed = false } = {},
) {
  const lcg = randomLcg(Math.imul(seed, 2654435761) >>> 0);
  const random = coarse ? () => Math.round(lcg() * 3) / 3 : lcg;
  const people = Array.from({ length: customers }, (_, i) => {
    const s = (i % groups) / (groups - 1);
    const reach = i < groups ? 4 : 0.6 + 3 * random() + 1.5 * s;
    const c = model === "exponential" || model === "logistic" ? 2 / (reach * unit) : reach * unit;
    return {
      group: i % groups,
      weight: weighted ? 10 ** (3 * lcg() - 1) : 1,
      a: 0.5 + random(),
      b: 1.5 + 3 * random(),
      c,
    };
  });
  if (reversed) people.reverse();
  const column = (key) => Float64Array.from(people, (person) => person[key]);
  const list = Array.from(
    { length: prices },
    (_, j) => (1 + (2 * (j + (coarse ? 0 : 0.6 * lcg()))) / (prices - 1)) * unit,
  );
  const demand =
    model === "valuation"
      ? valuationDemand(column("c"))
      : curveDemand(model, { a: column("a"), b: column("b"), c: column("c") });
  const names = Array.from({ length: groups }, (_, u) => `group ${u}`);
  const rows = Int32Array.from(people.keys());
  return buildMarket(
    { groupNames: names, rows, group: Uint8Array.from(column("group")), weight: column("weight") },
    demand,
    list,
    { cost: cost * unit },
  );
}

export const problemFor = (market, fairness) =>
  problemOf(market, unconstrained(market), {
    rule: "tvd",
    delta: 0.5,
    absolute: false,
    ...fairness,
    ...(fairness?.rule === "single" && { exclude: false }),
  });

function randomlyGuarded(market, { bounds, noDecoys, holes, ordered }, random) {
  const size = market.prices.length;
  const units = market.pooled?.segments ?? market.rows.length;
  const draw = (count) => Math.floor(random() * count);
  const from = new Uint8Array(units).map(() =>
    bounds === "ceiling" ? 0 : draw(bounds === "narrow" ? size : size / 2),
  );
  const to = from.map((lowest) =>
    bounds === "least" ? size : lowest + 1 + draw(Math.min(size - lowest, bounds === "narrow" ? 2 : size)),
  );
  const found = guarded(market, bounds === "none" ? undefined : { from, to }, noDecoys);
  if (found.guardrails && !market.pooled) {
    const { allowedProfit } = found.guardrails;
    for (let at = 0; at < allowedProfit.length; at += size) {
      const kept = allowedProfit.subarray(at, at + size).findLastIndex(Number.isFinite);
      for (let j = 0; j < kept; j++) if (random() < holes) allowedProfit[at + j] = -Infinity;
    }
  }
  if (!ordered || !market.pooled) return found;
  const order = range(units - 1).map((s) => (s % 3 === 2 ? [s + 1, s] : [s, s + 1]));
  return { ...found, pooled: { ...market.pooled, order } };
}

/** A random market under the settings of `anyBusiness`, with the per-customer market that it was made from. */
export async function businessProblem(
  spec,
  { ownCost, ownBase, floor, segments, classes, separately, ...fairness },
  guardrails,
) {
  const plain = await randomMarket(spec);
  const { group, groupNames, prices, rows } = plain;
  const random = randomLcg(spec.seed / 1e6);
  const draw = (count) => Math.floor(random() * count);
  const base = ownBase ? Float64Array.from(rows, () => 0.7 + draw(4) / 8) : undefined;
  const costs = ownCost ? Float64Array.from(rows, () => draw(5) / 4) : undefined;
  const keys = Array.from(group, (u, i) => (i < groupNames.length ? 0 : draw(classes)) * 16 + u);
  const present = [...new Set(keys)].sort((a, b) => a - b);
  const atoms = { of: Uint8Array.from(keys, (key) => present.indexOf(key)), groups: present.map((key) => key % 16) };
  const demand = base ? demandAtMultiples(plain.demand, base) : plain.demand;
  const customers = await buildMarket({ ...plain, atoms }, demand, prices, {
    cost: ownCost ? 0.5 : plain.cost,
    costs,
    base,
  });
  // Segments lean towards a group, as real ones do.
  const segmentOf = Int32Array.from(group, (u, i) => (i < segments ? i : (u + draw(3)) % segments));
  const pool =
    segments > 0 ? poolBySegment(customers, segmentOf, Math.min(segments, new Set(segmentOf).size)) : undefined;
  const free = pool?.market ?? customers;
  const market = guardrails ? randomlyGuarded(free, guardrails, random) : free;
  const columns = separately ? { odd: (u) => u % 2, half: (u) => u >> 1 } : { group: (u) => u };
  const sets = range(classes).flatMap((within) =>
    Object.entries(columns).flatMap(([column, labelOf]) =>
      range(5).map((label) => ({
        name: `${label}`,
        column,
        within: `${within}`,
        atoms: range(present.length).filter((a) => present[a] >> 4 === within && labelOf(present[a] % 16) === label),
      })),
    ),
  );
  const { values } = quantityOf(market, "sales");
  const lowest = market.rows.map((_, i) => prices.findIndex((_, j) => isAllowed(market, i, j)));
  const most = sum(totalByAtom(market, { choice: lowest, lotteries: [] }, values));
  const sold = sum(totalByAtom(market, unconstrained(market).policy, values));
  const noRule = unconstrained(market, floor && sold + floor * (most - sold));
  const comparison = comparisonOf(sets.filter((set) => set.atoms.length > 0));
  return { problem: problemOf(market, noRule, fairness, comparison), customers, pool };
}
