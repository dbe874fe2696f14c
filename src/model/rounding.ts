import { chargeFor } from "./demand.ts";

const MOST_DECIMALS = 8;
const LARGEST_STEP = 1e9;
const decimalsOf = (step: number): number => step.toFixed(MOST_DECIMALS).split(".")[1].replace(/0+$/, "").length;

export const isRoundingStep = (step: number): boolean =>
  step > 0 && step <= LARGEST_STEP && Number(step.toFixed(decimalsOf(step))) === step;

export const ROUNDING_STEP_ADVICE = `Give an amount above 0 and up to a billion, with at most ${MOST_DECIMALS} decimals, such as 0.01, 0.05 or 1.`;

/** A step as `size` ÷ `scale`, both whole, so that a multiple of it comes out as the double nearest to its decimal. */
export interface RoundingStep {
  size: number;
  scale: number;
  decimals: number;
}

export function roundingStepOf(roundTo: number): RoundingStep {
  const decimals = decimalsOf(roundTo);
  return { size: Math.round(roundTo * 10 ** decimals), scale: 10 ** decimals, decimals };
}

/** In steps. It absorbs binary noise: 1.005 is 100.49999999999999 cents, and rounds up as its decimal does. */
export const NOISE = 1e-6;
export const HALF = 0.500001;

/** A customer's base price, and the least and the most that they may be charged. */
export type ChargeAmounts<Amount = number> = Partial<Record<"base" | "min" | "max", Amount>>;

/**
 * The money that a listed price means. With a step it is the nearest multiple that lies within the customer's bounds;
 * NaN if none does. Halves go up, and nothing rounds to 0. plan/program/compile.ts has the same arithmetic for SQL.
 */
export function moneyFor(listed: number, { base, min, max }: ChargeAmounts, step?: RoundingStep): number {
  if (!step) return base === undefined ? listed : chargeFor(base, listed);
  const { size, scale } = step;
  const nearest = Math.floor(((base ?? 1) * listed * scale) / size + HALF);
  const fewest = min === undefined ? 1 : Math.max(Math.ceil((min * scale) / size - NOISE), 1);
  const most = max === undefined ? Infinity : Math.floor((max * scale) / size + NOISE);
  return fewest <= most ? (Math.min(Math.max(nearest, fewest), most) * size) / scale : NaN;
}

/** The same for the customers in a table's rows. */
export function moneyByRow(
  { base, min, max }: ChargeAmounts<Float64Array>,
  roundTo?: number,
): (row: number, listed: number) => number {
  if (roundTo === undefined) return (row, listed) => (base ? chargeFor(base[row], listed) : listed);
  const step = roundingStepOf(roundTo);
  return (row, listed) => moneyFor(listed, { base: base?.[row], min: min?.[row], max: max?.[row] }, step);
}

export const noMultiple = (roundTo?: number): string => `no multiple of ${roundTo} lies within this customer's bounds`;

/** What rounding changes. */
export interface Rounding {
  step: number;
  /** The share of customers whose price it moves, and the largest move in money. */
  moved: number;
  largest: number;
  /** By the demand model, where that is known. */
  profit?: { before: number; after: number };
}

/** The largest of 1, 0.1, 0.01 and 0.001 that all these amounts are multiples of, allowing for single precision. */
export const smallestUnit = (amounts: readonly number[]): number | undefined =>
  [1, 0.1, 0.01, 0.001].find((unit) =>
    amounts.every(
      (amount) =>
        !(Math.abs(amount - unit * Math.round(amount / unit)) > Math.min(2e-7 * Math.abs(amount), unit / 100)),
    ),
  );
