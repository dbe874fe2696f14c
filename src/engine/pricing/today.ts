import { bisectCenter } from "d3-array";
import { costAt, type Market } from "../../model/market.ts";
import { emptyLedgers, type Ledger } from "../../model/outcome.ts";
import type { Roster } from "../../prepare/roster.ts";
import { brief, plural } from "../../support/format.ts";

/** What the demand model gives at the prices that customers pay now, or why that cannot be said. */
export type Today = { ledgers: Ledger[]; unknown?: undefined } | { ledgers?: undefined; unknown: string };

/** Today's price is the one given, else a fit's price column, else the base price. It goes by the table's rows. */
export const todaysPrices = ({ money, source }: Roster): Float64Array | undefined =>
  money.today?.values ?? source.offeredPrices ?? money.base?.values;

/** Each row's price today on the list's scale. One that is a listed price but for binary noise is that price. */
export function todaysListed(roster: Roster, { prices, base }: Market): (row: number) => number {
  const charges = todaysPrices(roster)!;
  return (row) => {
    const exact = base ? charges[row] / base[row] : charges[row];
    const nearest = prices[bisectCenter(prices, exact)];
    return Math.abs(nearest - exact) <= 1e-12 * exact ? nearest : exact;
  };
}

export function todayOf(roster: Roster, market: Market): Today {
  const { rows, prices } = market;
  const charges = todaysPrices(roster);
  if (!charges) return { unknown: "Nothing says what customers pay today." };
  const lacking = rows.reduce((total, row) => total + Number(Number.isNaN(charges[row])), 0);
  if (lacking > 0)
    return { unknown: `${plural(lacking, "customer")} in the file ${lacking === 1 ? "has" : "have"} no price today.` };
  const priceOf = todaysListed(roster, market);
  const unlisted = roster.source.prices && rows.find((row) => !prices.includes(priceOf(row)));
  if (unlisted === undefined) return { ledgers: ledgersAt(market, priceOf, (row) => charges[row]) };
  return {
    unknown: `Predicted demand exists only at its own prices, and today's ${brief(priceOf(unlisted), 6)} is not one of them.`,
  };
}

/** Ledgers at prices that need not be listed. Totals and averages are exact; in the shares, each counts at the nearest listed price. */
export function ledgersAt(
  market: Market,
  priceOf: (row: number) => number,
  chargeOf: (row: number) => number,
  isCounted?: (customer: number) => boolean,
): Ledger[] {
  const { rows, weight, atoms, prices, demand } = market;
  const ledgers = emptyLedgers(market);
  let last = NaN;
  let nearest = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const price = priceOf(row);
    const charge = chargeOf(row);
    const ledger = ledgers[atoms.of[i]];
    const units = weight[i] * demand.units(row, price);
    if (price !== last) nearest = bisectCenter(prices, (last = price));
    ledger.customers += weight[i];
    ledger.revenue += charge * units;
    ledger.profit += (charge - costAt(market, row)) * units;
    ledger.surplus += weight[i] * demand.surplus(row, price);
    ledger.sales += units;
    if (isCounted && !isCounted(i)) continue;
    ledger.offered[nearest] += weight[i];
    ledger.listed += weight[i] * price;
    ledger.charged += weight[i] * charge;
  }
  return ledgers;
}
