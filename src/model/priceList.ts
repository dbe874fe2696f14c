import { brief, count, tidy } from "../support/format.ts";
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
