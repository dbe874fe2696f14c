import { type Measure, traitsOf } from "../../model/distance.ts";
import { chargeAt, costAt } from "../../model/market.ts";
import { ledgersOf } from "../../model/outcome.ts";
import { offersTo } from "../../model/policy.ts";
import { moneyByRow, type Rounding } from "../../model/rounding.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import { byCustomer } from "../pricing/byCustomer.ts";
import { measureLedgers } from "../result.ts";

/** What rounding does to the solved customers. */
export interface SolvedRounding extends Required<Rounding> {
  sales: { before: number; after: number };
  /** The widest gap between groups. A mix of prices exists only on the list, so such a rule shows the average price. */
  gap: { measure: Measure; before: number; after: number };
  /** Customers whose bounds hold no multiple of the step. They get no price, and count here as they were. */
  unpriced: number;
}

/** Null where the scenario does not round. Demand that is given only at the listed prices stays as it is there. */
export async function rounding(scenario: Scenario, { session, checkpoint }: Job): Promise<SolvedRounding | null> {
  const { roundTo: step } = scenario;
  if (step === undefined) return null;
  const solved = await session.solved(scenario, checkpoint, { nearest: true });
  const { pricing, problem } = solved;
  const { market, policy } = byCustomer(solved);
  const { rows, weight, prices, base, demand, atoms } = market;
  const excluded =
    problem.excluded && Uint8Array.from(rows, (_, i) => problem.excluded![pricing.pool?.placeOf[i] ?? i]);
  const ledgers = ledgersOf(market, policy, excluded);
  const before = measureLedgers(pricing, ledgers);
  const money = moneyByRow({ base, ...pricing.bounds }, step);
  let [total, moved, largest, unpriced] = [0, 0, 0, 0];
  rows.forEach((row, i) => {
    for (const { index, chance } of offersTo(policy, i, prices.length)) {
      const [share, listed] = [weight[i] * chance, prices[index]];
      const [exact, charged] = [chargeAt(market, row, listed), money(row, listed)];
      total += share;
      if (Number.isNaN(charged)) unpriced += share;
      if (!(Math.abs(charged - exact) > 0)) continue;
      moved += share;
      largest = Math.max(largest, Math.abs(charged - exact));
      const inList = charged / (base?.[row] ?? 1);
      const met = pricing.roster.source.prices ? listed : inList;
      const [units, earlier, cost] = [demand.units(row, met), demand.units(row, listed), costAt(market, row)];
      const ledger = ledgers[atoms.of[i]];
      ledger.profit += share * ((charged - cost) * units - (exact - cost) * earlier);
      ledger.sales += share * (units - earlier);
      ledger.surplus += share * (demand.surplus(row, met) - demand.surplus(row, listed));
      if (!excluded?.[i]) ledger.listed += share * (inList - listed);
    }
  });
  const after = measureLedgers(pricing, ledgers);
  const rule = traitsOf(problem.rule);
  const measure = rule.wholeMix ? "mean" : rule.measure;
  return {
    ...{ step, moved: moved / total, largest, unpriced },
    profit: { before: before.profit, after: after.profit },
    sales: { before: before.sales, after: after.sales },
    gap: { measure, before: before.distances[measure], after: after.distances[measure] },
  };
}
