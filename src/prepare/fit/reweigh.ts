import { someCustomers } from "../../model/market.ts";
import { picked, positionsWhere, type Sample } from "../../stats/sample.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { type Roster, sortedInto } from "../roster.ts";
import { fitPlain } from "./fit.ts";
import type { FittedDemand } from "./fittedDemand.ts";
import { type FittedSource, isFitted } from "./fittedSource.ts";
import { demandSource, falls } from "./lines.ts";
import { type FitInput, someOffers } from "./offers.ts";
import { search } from "./search/search.ts";
import { sampleOf } from "./sampleOf.ts";
import { fitWeighed } from "./weighing.ts";

/** Every row that a roster rests on: its customers, and offers that were fitted but could not then be priced. */
export function evidenceOf({ selection: { table }, customers, source }: Roster): Sample & { rows: Int32Array } {
  const byRow = new Float64Array(table.rowCount);
  for (const { rows, weight } of isFitted(source) ? [customers, source.input.offers] : [customers])
    rows.forEach((row, i) => (byRow[row] = weight[i]));
  const rows = positionsWhere(byRow.length, (row) => byRow[row] > 0);
  const weight = picked(byRow, rows);
  return { rows, ...sampleOf(table, { rows, weight, surveyWeight: customers.surveyWeight }) };
}

/** The offers with other weights, which go by the table's rows and may be 0. */
function reweighed(input: FitInput, weights: Float64Array): FitInput {
  const { rows } = input.offers;
  const offers = someOffers(
    input.offers,
    positionsWhere(rows.length, (i) => weights[rows[i]] > 0),
  );
  offers.weight = picked(weights, offers.rows);
  if ([offers.prices, offers.units].some((values) => values.every((value) => value === values[0])))
    throw refusal("cannot-fit", "The price or the outcome never varies among these offers.", "Gather more offers.");
  return { ...input, offers };
}

/** The fit with other weights. An automatic one keeps its terms, unless it is to search `afresh`. */
export async function refit(
  { input, fit: { model }, automatic }: FittedSource,
  weights: Float64Array,
  checkpoint: Checkpoint,
  afresh = false,
): Promise<FittedDemand> {
  const part = reweighed(input, weights);
  if (!automatic) return (await fitPlain(model, part, checkpoint)).demand;
  const { additions } = afresh ? await search(model, part, checkpoint) : automatic;
  return (await fitWeighed(model, part, additions, checkpoint)).demand;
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
