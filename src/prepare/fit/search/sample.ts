import { sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { positionsWhere } from "../../../stats/sample.ts";
import { evenlySpread } from "../../../support/evenlySpread.ts";
import type { Offers } from "../offers.ts";

const MOST_SEARCHED = 30_000;
const FEWEST_OFFERS = 200;
const FEWEST_OUTCOMES = 30;
export const TOO_FEW = `The offers are too few to search for bends: that takes ${FEWEST_OFFERS}, with at least ${FEWEST_OUTCOMES} of each outcome.`;

/** The offers at these positions. */
export const someOffers = (offers: Offers, kept: Int32Array): Offers => ({
  ...offers,
  rows: kept.map((i) => offers.rows[i]),
  group: Uint8Array.from(kept, (i) => offers.group[i]),
  weight: Float64Array.from(kept, (i) => offers.weight[i]),
  prices: Float64Array.from(kept, (i) => offers.prices[i]),
  units: Float64Array.from(kept, (i) => offers.units[i]),
});

/** Below this share of a large file, the rarer outcome is sampled more heavily. */
const RARE = 0.1;

/**
 * A large file is searched on a sample. Sampling by the outcome moves only a logistic fit's intercept, so there a rare
 * outcome gets up to half of the sample, which is then `tilted`.
 */
export function offersToSearch(model: Model, offers: Offers): { offers: Offers; tilted: boolean } {
  const { length } = offers.rows;
  if (length <= MOST_SEARCHED) return { offers, tilted: false };
  const [rare, common] = [true, false]
    .map((sold) => positionsWhere(length, (i) => offers.units[i] > 0 === sold))
    .sort((one, other) => one.length - other.length);
  const tilted = model === "logistic" && rare.length < RARE * length;
  const some = (all: Int32Array, most: number): number[] => evenlySpread(all.length, most).map((at) => all[at]);
  const first = some(rare, MOST_SEARCHED / 2);
  const kept = tilted ? first.concat(some(common, MOST_SEARCHED - first.length)) : evenlySpread(length, MOST_SEARCHED);
  const sample = someOffers(offers, Int32Array.from(kept).sort());
  // Offers that one row counts were drawn together, and so are one observation.
  return { offers: { ...sample, counts: offers.counts && sample.weight.every((weight) => weight === 1) }, tilted };
}

/** `evidence` is the number of independent offers. Where all buy one unit or none, both outcomes must be common enough. */
export function enoughToSearch({ units, weight }: Offers, evidence: number): boolean {
  const sales = (evidence * sum(weight, (own, i) => (units[i] > 0 ? own : 0))) / sum(weight);
  const rarer = units.every((value) => value === 0 || value === 1) ? Math.min(sales, evidence - sales) : sales;
  return evidence >= FEWEST_OFFERS && rarer >= FEWEST_OUTCOMES;
}
