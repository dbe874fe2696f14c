import { cumsum, greatest, range } from "d3-array";

/** One figure of a crowd, who stands for an equal share of a group. */
export interface CrowdFigure {
  /** The index of the price that they stand at. */
  price: number;
  /** The index of their price with no rule. */
  home: number;
  /** Their place in the stack, counted from the ground. */
  place: number;
}

/** The price at the middle of each of `size` equal parts of a group. Every stack is within one figure of its share. */
function quantiles(shares: readonly number[], size: number): number[] {
  const reached = cumsum(shares);
  let price = 0;
  return range(size).map((rank) => {
    while (price < shares.length - 1 && reached[price] < (rank + 0.5) / size) price++;
    return price;
  });
}

/**
 * Figures keep their order by price from one policy to the next, so that they move as little as the shares allow.
 * Those who are nearest their price with no rule stand lowest, and the next to leave a stack stands above those who stay.
 */
export function crowdOf(shares: readonly number[], home: readonly number[], size: number): CrowdFigure[] {
  const homes = quantiles(home, size);
  const crowd = quantiles(shares, size).map((price, rank) => ({ price, home: homes[rank], place: 0 }));
  const rising = crowd.reduce((total, figure) => total + figure.price - figure.home, 0) >= 0;
  const moved = ({ price, home: from }: CrowdFigure): number => Math.abs(price - from);
  const filled = shares.map(() => 0);
  for (const figure of (rising ? crowd : crowd.toReversed()).toSorted((one, other) => moved(one) - moved(other)))
    figure.place = filled[figure.price]++;
  return crowd;
}

/** A figure's height over its width. */
export const STATURE = 1.4;

/** How many figures stand abreast, and how wide each is, for the largest figures with which the tallest stack fits. */
export function packing(tallest: number, width: number, height: number): { abreast: number; size: number } {
  const options = range(1, tallest + 1).map((abreast) => ({
    abreast,
    size: Math.min(width / abreast, height / Math.ceil(tallest / abreast) / STATURE),
  }));
  // A stack of under three rows no longer reads as a bar.
  return greatest(
    options.filter(({ abreast }) => abreast <= Math.max(1, tallest / 3)),
    ({ size }) => size,
  )!;
}

/** Full colour for someone who buys as much as before, and paler the less they buy. */
export const strength = (units: number, before: number): number =>
  units < before ? Math.max(0.25, Math.round(20 * (units / before) ** 3) / 20) : 1;
