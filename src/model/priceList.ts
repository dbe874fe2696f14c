import { range } from "d3-array";
import { brief, count, plural, tidy } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { refusal } from "../support/refusal.ts";

export function evenPrices(min: number, max: number, size: number): number[] {
  checkSize(size);
  if (!(min < max)) {
    throw refusal(
      "bad-prices",
      `The lowest price (${brief(min)}) is not below the highest (${brief(max)}).`,
      "Give the lower price first.",
    );
  }
  return listedPrices(Array.from({ length: size }, (_, j) => tidy(min + ((max - min) * j) / (size - 1))));
}

const CANDIDATES = 101;

/** Where a list's prices may be placed: evenly from one end to the other, or on multiples of `step` between them. */
export function candidatePrices(list: readonly number[], step?: number): number[] {
  const [min, max] = [list[0], list.at(-1)!];
  if (!step) return range(CANDIDATES).map((j) => tidy(min + ((max - min) * j) / (CANDIDATES - 1)));
  const [first, last] = [Math.ceil(tidy(min / step)), Math.floor(tidy(max / step))];
  const size = Math.min(CANDIDATES, last - first + 1);
  if (size >= list.length)
    return range(size).map((j) => tidy(step * Math.round(first + ((last - first) * j) / (size - 1))));
  throw refusal(
    "bad-prices",
    `From ${brief(min, 6)} to ${brief(max, 6)} there ${size === 1 ? "is" : "are"} ${plural(size, "multiple")} of ${brief(step, 12)}, which is too few to place ${list.length} prices on.`,
    "Use fewer prices or a wider range, or round to a smaller step.",
    {
      fixes: [
        ...(size < 2
          ? []
          : [{ label: `Use ${size} prices`, changes: { prices: { kind: "even", min, max, count: size } } }]),
        { label: "Do not round", changes: { roundTo: undefined } },
      ],
    },
  );
}

/** The prices in rising order. */
export function listedPrices(values: readonly number[]): number[] {
  checkSize(values.length);
  const unusable = values.find((price) => !(price > 0 && Number.isFinite(price)));
  if (unusable !== undefined) {
    throw refusal("bad-prices", `The price list holds ${brief(unusable)}.`, "Every price must be a number above 0.");
  }
  const prices = values.toSorted((a, b) => a - b);
  const repeated = prices.find((price, j) => price === prices[j - 1]);
  if (repeated !== undefined) {
    throw refusal("bad-prices", `The price ${brief(repeated, 12)} is listed twice.`, "List each price once.");
  }
  return prices;
}

function checkSize(size: number): void {
  if (size > LIMITS.prices) {
    throw refusal(
      "over-limit",
      `The list has ${count(size)} prices; the limit is ${LIMITS.prices}.`,
      "Use fewer prices.",
    );
  }
  if (!Number.isInteger(size) || size < 2) {
    throw refusal(
      "bad-prices",
      `The number of prices is ${brief(size)}.`,
      "A price list needs a whole number, at least 2.",
    );
  }
}
