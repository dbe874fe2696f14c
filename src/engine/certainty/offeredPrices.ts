import { bisectLeft, range, sum } from "d3-array";
import type { FittedSource } from "../../prepare/fit/fittedSource.ts";
import { classesOf } from "../../prepare/fit/pastPrices.ts";
import type { Roster } from "../../prepare/roster.ts";
import { ranked } from "../../stats/describe.ts";
import { effectiveSize, type Sample } from "../../stats/sample.ts";
import { tidy } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";

/** The prices of an experiment as a price list. The arrays of offers go as the fit's do. */
export interface OfferedPrices {
  /** With a base price, these are multiples. */
  prices: number[];
  /** Whether each is the average of a band of prices. */
  banded: boolean;
  /** Each offer's place in the list; −1 for a free offer, which no list can hold. */
  place: Int32Array;
  /** The chance that each listed price had of being drawn for an offer, which is its share of the offers in that class. It is 0 where that is too slim. */
  chanceFor(offer: number): number[];
}

/** An outcome counts for 1 ÷ its price's chance, so a rare price would let a few offers decide the estimate. */
const FEWEST_OFFERS = 20;
const SMALLEST_CHANCE = 0.025;
const MOST_BANDS = 8;

export function offeredPrices({ money: { base } }: Roster, { input }: FittedSource, sample: Sample): OfferedPrices {
  const { offers, divisor, classes } = input;
  if (base && !divisor) {
    throw refusal(
      "not-available",
      "The base price is the price that was offered, so no rise or discount on it was ever tried, and none can be replayed.",
      "Take off the base price, or choose the price that the offers were changes on.",
    );
  }
  // Rounding to the cent blurs the multiple that was offered, and single precision blurs a price.
  const offered = offers.prices.map((price) => (base ? Math.round(price * 200) / 200 : tidy(price, 6)) || NaN);
  const { distinct, codes } = ranked(offered);
  const [shares, total] = [new Float64Array(distinct.length), sum(offers.weight)];
  codes.forEach((code, i) => code >= 0 && (shares[code] += offers.weight[i] / total));
  const least = Math.max(SMALLEST_CHANCE, FEWEST_OFFERS / effectiveSize(sample));
  const banded = shares.some((share) => share < least);
  const tops = banded ? bandTops(shares, Math.max(least, 1 / MOST_BANDS)) : range(distinct.length);
  if (tops.length < 2) {
    throw refusal(
      "not-available",
      `A replay needs two or more prices above 0 that were each offered at least ${FEWEST_OFFERS} times, and in at least one offer in ${1 / SMALLEST_CHANCE}.`,
      "Gather more offers, at more than one price.",
    );
  }
  const bands = tops.map((top, band) => range((tops[band - 1] ?? -1) + 1, top + 1));
  const place = codes.map((code) => (code < 0 ? -1 : bisectLeft(tops, code)));
  const [classOf, weights]: [Int32Array, number[][]] = [classesOf(offers.rows, classes), []];
  // Free offers count towards a class's total, in a last place of their own.
  place.forEach(
    (j, i) => ((weights[classOf[i]] ??= [...tops, 0].fill(0))[j < 0 ? tops.length : j] += offers.weight[i]),
  );
  const chances = weights.map((own) =>
    own
      .map((weight) => weight / sum(own))
      .map((chance) => (classes.length > 0 && chance < SMALLEST_CHANCE ? 0 : chance)),
  );
  return {
    prices: bands.map((band) =>
      tidy(sum(band, (code) => shares[code] * distinct[code]) / sum(band, (code) => shares[code]), 6),
    ),
    banded,
    place,
    chanceFor: (offer) => chances[classOf[offer]],
  };
}

/** The last price of each band, where a band holds about this share of the offers. A short remainder joins the last. */
function bandTops(shares: Float64Array, size: number): number[] {
  const tops: number[] = [];
  let held = 0;
  shares.forEach((share, code) => {
    held += share;
    if (held < size - Math.min(share, size / 5) / 2) return;
    tops.push(code);
    held = 0;
  });
  if (held < size / 2) tops.pop();
  return [...tops, shares.length - 1];
}
