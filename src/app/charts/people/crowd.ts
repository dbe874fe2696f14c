import { cumsum, greatest, range } from "d3-array";
import type { Area } from "../Chart.tsx";

/** One figure of a crowd, who stands for an equal share of a group. */
interface CrowdFigure {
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
 * As many figures as the shares allow keep their price with no rule, and stand lowest. The rest fill the stacks that
 * have grown, in order of price. So nobody is shown to have moved unless somebody must have.
 */
export function crowdOf(shares: readonly number[], home: readonly number[], size: number): CrowdFigure[] {
  const [filled, room] = [shares.map(() => 0), shares.map(() => 0)];
  for (const price of quantiles(shares, size)) room[price]++;
  const crowd = quantiles(home, size).map((price) => ({ price, home: price, place: -1 }));
  for (const figure of crowd) if (filled[figure.price] < room[figure.price]) figure.place = filled[figure.price]++;
  let price = 0;
  for (const figure of crowd.filter(({ place }) => place < 0)) {
    while (filled[price] === room[price]) price++;
    // A stack can also gain a figure by rounding alone.
    Object.assign(figure, { price, place: filled[price]++ }, shares[price] < home[price] + 1e-9 && { home: price });
  }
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

/** One row of a chart of crowds, in pixels. */
export interface Stand {
  top: number;
  ground: number;
  /** The width of a bar behind a stack. */
  wide: number;
  /** The height of a stack that holds this share of the crowd. */
  heightOf(share: number): number;
  /** The figure at this place in a stack. */
  spotOf(stack: number, place: number): Record<"x" | "y" | "size", number>;
  /** All the room that a stack has. */
  boxOf(stack: number): Record<"x" | "y" | "width" | "height", number>;
}

/** Rows one above another, whose figures have the size that the `tallest` share allows under `headroom` type sizes. */
export function standsFor(area: Area, { rows = 2, headcount = 100, tallest = 1, headroom = 1.9 }): Stand[] {
  const [band, rowHeight] = [area.x(1) - area.x(0), area.bottom / rows];
  const height = Math.max(1, rowHeight - headroom * area.em);
  const { abreast, size } = packing(Math.ceil(headcount * tallest), 0.88 * band, height);
  return range(rows).map((row) => {
    const ground = (row + 1) * rowHeight;
    return {
      top: ground - rowHeight,
      ground,
      wide: Math.min(0.96 * band, abreast * size + 6),
      heightOf: (share) => ((share * headcount) / abreast) * size * STATURE,
      spotOf: (stack, place) => ({
        x: area.x(stack) + ((place % abreast) - abreast / 2) * size,
        y: ground - (Math.floor(place / abreast) + 1) * size * STATURE,
        size,
      }),
      boxOf: (stack) => ({ x: area.x(stack) - band / 2, y: ground - height, width: band, height }),
    };
  });
}

/** Full colour for someone who buys as much as before, and paler the less they buy. */
export const strength = (units: number, before: number): number =>
  units < before ? Math.max(0.25, Math.round(20 * (units / before) ** 3) / 20) : 1;
