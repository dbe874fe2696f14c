import type { Interval } from "../../stats/interval.ts";
import { fixed } from "../../support/format.ts";
import { type UnitSettings, unitsOf } from "../amounts.ts";
import type { Range } from "./ranges.ts";

export type Written = Record<keyof Range, string>;

export interface Unit {
  scale: number;
  write(digits: string): string;
}

export const PERCENT: Unit = { scale: 100, write: (digits) => `${digits}%` };
export const moneyUnit = (settings: UnitSettings): Unit => ({ scale: 1, write: unitsOf(settings).withCurrency });
export const gapUnit = (settings: UnitSettings): Unit =>
  unitsOf(settings).multiples ? { scale: 100, write: (digits) => `${digits} points` } : moneyUnit(settings);

/**
 * A range in words. Its ends are rounded outwards, and all three figures to about a tenth of its width. An estimate that
 * this would turn into 0 keeps one digit, so that it still shows its direction.
 */
export function written({ estimate, low, high }: Range, { scale, write }: Unit, signs = false): Written {
  const powerOf = (size: number): number => Math.max(-6, Math.floor(Math.log10(size) + 1e-9));
  const power = powerOf((scale * (high - low || Math.abs(estimate)) || 10) / 4);
  const rounded = (value: number, round: (steps: number) => number, own = power): string => {
    const steps = round(Number(((value * scale) / 10 ** own).toFixed(6)));
    const digits = steps === 0 ? "0" : fixed(steps * 10 ** own, Math.max(0, -own));
    return write(signs && steps > 0 ? `+${digits}` : digits);
  };
  const size = Math.abs(estimate * scale);
  return {
    estimate: rounded(estimate, Math.round, size < 10 ** power / 2 ? Math.max(power - 2, powerOf(size)) : power),
    low: rounded(low, Math.floor),
    high: rounded(high, Math.ceil),
  };
}

export const isZero = ({ low, high }: Interval): boolean => low === 0 && high === 0;

/** The two ends of a range, with the word "points" said once. */
export const fromTo = (low: string, high: string): string => `${low.replace(/ points$/, "")} to ${high}`;

export const span = ({ low, high }: Written): string => (low === high ? low : fromTo(low, high));
