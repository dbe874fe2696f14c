import { someCustomers } from "../model/market.ts";
import { picked, positionsWhere, type Sample } from "../stats/sample.ts";
import { quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import type { FittedDemand } from "./fit/fittedDemand.ts";
import { isFitted } from "./fit/fittedSource.ts";
import { demandSource, falls } from "./fit/lines.ts";
import { type Roster, sortedInto } from "./roster.ts";
import { sampleOf } from "./rows/customerId.ts";

/** Every row that a roster rests on: its customers, and offers that were fitted but could not then be priced. */
export function evidenceOf({ selection: { table }, customers, source }: Roster): Sample & { rows: Int32Array } {
  const byRow = new Float64Array(table.rowCount);
  for (const { rows, weight } of isFitted(source) ? [customers, source.input.offers] : [customers])
    rows.forEach((row, i) => (byRow[row] = weight[i]));
  const rows = positionsWhere(byRow.length, (row) => byRow[row] > 0);
  const weight = picked(byRow, rows);
  return { rows, ...sampleOf(table, { rows, weight, surveyWeight: customers.surveyWeight }) };
}

/** The roster of the customers who have a weight here, with `demand` in place of its own fit. Its warnings stay the whole file's. */
export function reweigh(roster: Roster, weights: Float64Array, demand?: FittedDemand): Roster {
  const { rows } = roster.customers;
  let { source } = roster;
  let kept = positionsWhere(rows.length, (i) => weights[rows[i]] > 0);
  if (demand && isFitted(source)) {
    // Those with no weight get lines too, for the replay scores them.
    const { slopes, ...own } = demandSource(roster.selection.table, demand, rows, source.fit.offered[0]);
    const drawn = kept.length;
    kept = kept.filter((i) => falls(demand, slopes[rows[i]]));
    if (kept.length < drawn / 2)
      throw refusal(
        "cannot-fit",
        "Fitted demand does not fall with price for most of these customers.",
        "Gather more offers.",
      );
    source = { ...source, ...own, fit: { ...source.fit, demand } };
  }
  const customers = someCustomers(roster.customers, kept);
  customers.weight = picked(weights, customers.rows);
  const sorted = sortedInto(roster, customers, roster.segments?.crossing.columns);
  const emptied = sorted.groups.find(({ size }) => size === 0);
  if (!emptied) return { ...roster, ...sorted, source };
  throw refusal(
    "bad-groups",
    `Nobody is left in the group ${quoted(emptied.name)}.`,
    "Merge so small a group with another.",
  );
}
