import { range, sum } from "d3-array";
import { acrossGroups } from "./comparison.ts";
import type { Shares, Treatment } from "./distance.ts";
import { chargeAt, type Market, tooLarge, unitsAt } from "./market.ts";
import { addedUp, forEachOffer, normalised, type Policy } from "./policy.ts";

const NEGLIGIBLE_SHARE = 1e-9;

/** Σ_j [Σ_u Σ_v |α_uj − α_vj|] / [2 Σ_u α_uj] (equation 15). Unused prices add 0, and the sum can exceed 1. */
export function gini(shares: readonly Shares[]): number {
  return sum(range(shares[0].length), (j) => {
    const atPrice = shares.map((group) => (group[j] < NEGLIGIBLE_SHARE ? 0 : group[j]));
    const spread = sum(atPrice, (x) => sum(atPrice, (y) => Math.abs(x - y)));
    return spread > 0 ? spread / (2 * sum(atPrice)) : 0;
  });
}

/** Money, in totals over all customers. */
export interface Totals {
  revenue: number;
  profit: number;
  surplus: number;
  welfare: number;
}

export interface GroupOutcome extends Totals, Treatment {
  name: string;
  /** Units sold. */
  sales: number;
  /** The average listed price, which with a base price is a multiple. */
  meanPrice: number;
  /** The average money charged. */
  meanCharge: number;
}

export interface Outcome extends Totals {
  /** Units sold, in all and per customer. */
  sales: number;
  takeUp: number;
  gini: number;
  groups: GroupOutcome[];
}

/** The running totals of one atom. Excluded customers are missing from `offered`, `listed` and `charged`. */
export interface Ledger {
  customers: number;
  /** The weight of those offered each price. */
  offered: Float64Array;
  /** The sums of the listed prices offered, and of the money that they mean. */
  listed: number;
  charged: number;
  revenue: number;
  profit: number;
  surplus: number;
  sales: number;
}

export const emptyLedgers = ({ atoms, prices }: Market): Ledger[] =>
  atoms.groups.map(() => ({
    customers: 0,
    offered: new Float64Array(prices.length),
    listed: 0,
    charged: 0,
    revenue: 0,
    profit: 0,
    surplus: 0,
    sales: 0,
  }));

export function ledgersOf(market: Market, policy: Policy, excluded?: Uint8Array): Ledger[] {
  const { prices, demand, rows, atoms, pooled } = market;
  const ledgers = emptyLedgers(market);
  forEachOffer(market, policy, (i, j, customers) => {
    const ledger = ledgers[atoms.of[i]];
    const at = i * prices.length + j;
    const charge = chargeAt(market, rows[i], prices[j]);
    const units = unitsAt(market, i, j);
    ledger.customers += customers;
    ledger.profit += customers * market.profit[at];
    ledger.revenue +=
      customers * (market.cost === 0 ? market.profit[at] : pooled ? pooled.revenue[at] : charge * units);
    ledger.surplus += customers * demand.surplus(rows[i], prices[j]);
    ledger.sales += customers * units;
    if (excluded?.[i]) return;
    ledger.offered[j] += customers;
    ledger.listed += customers * prices[j];
    ledger.charged += customers * charge;
  });
  if (!ledgers.every(({ surplus }) => Number.isFinite(surplus))) throw tooLarge();
  return ledgers;
}

/** The outcome for the customers of some atoms. */
export function outcomeFor(
  ledgers: readonly Ledger[],
  { name, atoms }: { name: string; atoms: number[] },
): GroupOutcome {
  const total = (field: Exclude<keyof Ledger, "offered">): number => sum(atoms, (a) => ledgers[a][field]);
  const offered = addedUp(
    ledgers.map((ledger) => ledger.offered),
    atoms,
  );
  return {
    name,
    ...totals(total("revenue"), total("profit"), total("surplus")),
    sales: total("sales"),
    takeUp: total("sales") / total("customers"),
    benefit: total("surplus") / total("customers"),
    meanPrice: total("listed") / sum(offered),
    meanCharge: total("charged") / sum(offered),
    shares: normalised(offered),
  };
}

export function outcomeOf(market: Market, ledgers: readonly Ledger[]): Outcome {
  const groups = acrossGroups(market).sets.map((group) => outcomeFor(ledgers, group));
  const { revenue, profit, surplus, sales, takeUp } = outcomeFor(ledgers, { name: "", atoms: [...ledgers.keys()] });
  return { ...totals(revenue, profit, surplus), sales, takeUp, gini: gini(groups.map(({ shares }) => shares)), groups };
}

function totals(revenue: number, profit: number, surplus: number): Totals {
  return { revenue, profit, surplus, welfare: profit + surplus };
}

/** The change from `before` as a share of it; 0 where it is rounding, and NaN where there was nothing before. */
export function change(after: number, before: number): number {
  if (Math.abs(after - before) <= 1e-8 * Math.abs(before)) return 0;
  return before === 0 ? NaN : (after - before) / Math.abs(before);
}
