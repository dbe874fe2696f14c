import type { OutcomeRule } from "../../model/distance.ts";

/** What the limits add to the profit from one customer of an atom: λ_j + μ · units + ν · surplus. */
export interface Adjustment extends Record<OutcomeRule, number> {
  /** λ, at each price. `sales` is μ, for each unit sold, and `surplus` is ν. */
  price: Float64Array;
}

/** Customers whose profits all carry the same bonus at each price. They are of one atom, or else one segment. */
export interface Stratum {
  atom?: number;
  bonus: Float64Array;
}

/** `order[start]` to `order[end - 1]` of a population. */
export interface Members {
  stratum: Stratum;
  start: number;
  end: number;
  /** Prices that they must be able to keep, so that a policy which meets the limits is at hand. */
  held?: number[];
}

/** The part of a cell that lies in one atom, with its total of each tracked quantity at each price. */
export interface Load extends Partial<Record<OutcomeRule, Float64Array>> {
  atom: number;
  weight: number;
}

/** How firmly a cell's members wanted one price, under the adjustment that it was made with. */
export interface Agreement {
  under: Adjustment;
  /** For each price, the least by which any member preferred `wanted`, leaving λ and the bonus aside. */
  lead: Float64Array;
  /** For each price, the least and the most by which a member's units and surplus at `wanted` exceed those there. */
  swing: Partial<Record<OutcomeRule, Swing>>;
}

export interface Swing {
  least: Float64Array;
  most: Float64Array;
}

/** Customers who are given the same lottery over prices. */
export interface Cell extends Members {
  weight: number;
  /** The members' total profit at each price; −∞ where any of them may not have it. */
  profit: Float64Array;
  loads: Load[];
  /** The price that the members wanted when the cell was made. */
  wanted: number;
  /** The price that the members would take next; -1 where they differ. */
  runnerUp: number;
  /** Absent for a segment, which never splits. */
  agreement?: Agreement;
}

/** The members' total of profit, bonus and adjustment at each price, written into `worth`. */
export function worthOf(
  { profit, weight, stratum, loads }: Pick<Cell, "profit" | "weight" | "stratum" | "loads">,
  adjustments: readonly Adjustment[],
  worth: Float64Array = new Float64Array(profit.length),
): Float64Array {
  for (let j = 0; j < worth.length; j++) worth[j] = profit[j] + weight * stratum.bonus[j];
  for (const { atom, weight: customers, sales, surplus } of loads) {
    const adjustment = adjustments[atom];
    for (let j = 0; j < worth.length; j++) {
      worth[j] += customers * adjustment.price[j];
      if (sales) worth[j] += adjustment.sales * sales[j];
      if (surplus) worth[j] += adjustment.surplus * surplus[j];
    }
  }
  return worth;
}

/** A customer is indifferent between prices whose worth is this close, in typical profits. */
export const INDIFFERENT = 1e-11;

/** The prices of index `from` up to, but not including, `to`. */
export interface PriceRange {
  from: number;
  to: number;
}

/**
 * A range that holds every price that some member may now want, judged without looking at any of them. Undefined
 * if all still want the same, by at least `margin`.
 */
export function contested(
  { wanted, agreement, stratum }: Cell,
  adjustments: readonly Adjustment[],
  margin = 0,
): PriceRange | undefined {
  if (!agreement) return undefined;
  const { under, lead, swing } = agreement;
  const { price, sales, surplus } = adjustments[stratum.atom!];
  const own = price[wanted] + stratum.bonus[wanted];
  let [lowest, highest] = [wanted, wanted];
  for (let j = 0; j < lead.length; j++) {
    let pull = price[j] + stratum.bonus[j] - own;
    if (swing.sales) pull += mostLost(sales - under.sales, swing.sales, j);
    if (swing.surplus) pull += mostLost(surplus - under.surplus, swing.surplus, j);
    if (pull + margin <= lead[j] || j === wanted) continue;
    if (j < lowest) lowest = j;
    if (j > highest) highest = j;
  }
  // One more price on each side lets a scan see who is close to moving there.
  return lowest < highest ? { from: Math.max(0, lowest - 1), to: Math.min(lead.length, highest + 2) } : undefined;
}

/** The most that a change in μ or ν takes from any member's lead over price j. */
const mostLost = (change: number, { least, most }: Swing, j: number): number =>
  -change * (change > 0 ? least[j] : most[j]);
