import { max, sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { picked, positionsWhere, spreadBy } from "../../../stats/sample.ts";
import { type FitInput, type Offers, someOffers } from "../offers.ts";
import { numbersOf } from "../terms.ts";

const MOST_SEARCHED = 30_000;
const FEWEST_OFFERS = 200;
const FEWEST_OUTCOMES = 30;
export const TOO_FEW = `The offers are too few to search for bends: that takes ${FEWEST_OFFERS}, with at least ${FEWEST_OUTCOMES} of each outcome.`;
/** Below this share of a large file, the rarer outcome is sampled more heavily. */
const RARE = 0.1;

/** A number for each offer that only like offers share, whatever the units of their columns. */
function keysOf({ alone, offers: { rows, prices, units, weight } }: FitInput): Float64Array {
  const keys = new Float64Array(rows.length);
  const columns = alone.map((factor) => () => picked(factor.labels?.codes ?? numbersOf(factor), rows));
  [() => units, () => prices, () => weight, ...columns].forEach((read, at) => {
    const values = read();
    const unit = Math.PI ** (-at / 4) / (max(values, Math.abs) || 1);
    for (let i = 0; i < keys.length; i++) keys[i] += unit * values[i];
  });
  return keys;
}

/**
 * A large file is searched on a sample. Sampling by the outcome moves only a logistic fit's intercept, so there a rare
 * outcome gets up to half of the sample, which is then `tilted`.
 */
export function offersToSearch(model: Model, input: FitInput): { offers: Offers; tilted: boolean } {
  const { offers } = input;
  const { length } = offers.rows;
  if (length <= MOST_SEARCHED) return { offers, tilted: false };
  const [rare, common] = [true, false]
    .map((sold) => positionsWhere(length, (i) => offers.units[i] > 0 === sold))
    .sort((one, other) => one.length - other.length);
  const [tilted, keys] = [model === "logistic" && rare.length < RARE * length, keysOf(input)];
  const some = (all: Int32Array, most: number): Int32Array => spreadBy(picked(keys, all), most).map((at) => all[at]);
  const first = some(rare, tilted ? MOST_SEARCHED / 2 : Math.round((MOST_SEARCHED * rare.length) / length));
  const sample = someOffers(offers, Int32Array.from([...first, ...some(common, MOST_SEARCHED - first.length)]).sort());
  // Offers that one row counts were drawn together, and so are one observation.
  return { offers: { ...sample, counts: offers.counts && sample.weight.every((weight) => weight === 1) }, tilted };
}

/** `evidence` is the number of independent offers. Where all buy one unit or none, both outcomes must be common enough. */
export function enoughToSearch({ units, weight }: Offers, evidence: number): boolean {
  const sales = (evidence * sum(weight, (own, i) => (units[i] > 0 ? own : 0))) / sum(weight);
  const rarer = units.every((value) => value === 0 || value === 1) ? Math.min(sales, evidence - sales) : sales;
  return evidence >= FEWEST_OFFERS && rarer >= FEWEST_OUTCOMES;
}
