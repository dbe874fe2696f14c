import type { OutcomeRule } from "../../model/distance.ts";

/** What the limits add to the profit from one customer of an atom: λ_j + μ · units + ν · surplus. */
export interface Adjustment extends Record<OutcomeRule, number> {
  /** λ, at each price. `sales` is μ, for each unit sold, and `surplus` is ν. */
  price: Float64Array;
}

/** An amount at each price, for each quantity that some limit is on. */
export type ByQuantity = Partial<Record<OutcomeRule, Float64Array>>;

/** `order[start]` to `order[end - 1]` of a population. */
export interface Members {
  start: number;
  end: number;
  /** Absent for a segment of a rate table, which may lie in several. */
  atom?: number;
  /** What is added to each member's profit at each price, to choose among ties. */
  bonus: Float64Array;
  /** Prices that they must be able to keep, so that a policy which meets the limits is at hand. */
  held?: number[];
}

/** The part of a cell that lies in one atom, with its totals. */
export interface Load extends ByQuantity {
  atom: number;
  weight: number;
}

/** How firmly a cell's members wanted one price, under the adjustment that it was made with. */
interface Agreement {
  under: Adjustment;
  /** For each price, the least by which any member preferred `wanted`, leaving λ and the bonus aside. */
  lead: Float64Array;
  /** For each price, the most by which any member's units or surplus there differ from those at `wanted`. */
  swing: ByQuantity;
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
  { profit, weight, bonus, loads }: Cell,
  adjustments: Adjustment[],
  worth: Float64Array,
): Float64Array {
  for (let j = 0; j < worth.length; j++) worth[j] = profit[j] + weight * bonus[j];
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
export type PriceRange = Record<"from" | "to", number>;

/**
 * A range that holds every price that some member may now want, judged without looking at any of them. Undefined
 * if all still want the same, by at least `margin`.
 */
export function contested(cell: Cell, adjustments: Adjustment[], margin = 0): PriceRange | undefined {
  const { wanted, agreement, atom, bonus } = cell;
  if (!agreement) return undefined;
  const { under, lead, swing } = agreement;
  const { price, sales, surplus } = adjustments[atom!];
  let [lowest, highest] = [wanted, wanted];
  for (let j = 0; j < lead.length; j++) {
    let pull = price[j] + bonus[j] - (price[wanted] + bonus[wanted]);
    if (swing.sales) pull += Math.abs(sales - under.sales) * swing.sales[j];
    if (swing.surplus) pull += Math.abs(surplus - under.surplus) * swing.surplus[j];
    if (pull + margin <= lead[j]) continue;
    if (j < lowest) lowest = j;
    if (j > highest) highest = j;
  }
  // One more price on each side lets a scan see who is close to moving there.
  return lowest < highest ? { from: Math.max(0, lowest - 1), to: Math.min(lead.length, highest + 2) } : undefined;
}
