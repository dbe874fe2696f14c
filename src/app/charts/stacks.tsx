// What the people and the bars share: their data, its table, and how a stack is picked with the pointer or the keyboard.
import { maxIndex } from "d3-array";
import { type ReactNode, useState } from "react";
import type { Units } from "../../engine/amounts.ts";
import type { Stack } from "../../engine/explain/subject.ts";
import { brief, compact, fixed, percent } from "../../support/format.ts";
import { type Bands, priceTitle } from "./axis.ts";
import { cellOf, type DataTable } from "./DataTable.tsx";

export interface ShareSeries {
  prices: readonly number[];
  labels: readonly string[];
  /** By group and price. */
  shares: number[][];
  /** Drawn as a pale ghost behind, for comparison. */
  before?: number[][];
  /** What the ghost shows, such as "with no rule". */
  beforeName?: string;
  /** Writes prices with their currency, or as changes from a base price. */
  units?: Units;
  /** For each set of customers, the group whose colour it takes, where that is not its own place. */
  colours?: number[];
  /** The largest share that the chart must have room for, so that its scale holds still. */
  peak?: number;
  /** The stacks to outline: where the customer who is being explained stands. */
  marked?: { set: number; prices: number[] };
  /** Called with the place in a stack or a bar that was picked. */
  onExplain?(stack: Stack): void;
}

/** As few digits as tell the prices apart, and the same number for all. */
function priceLabels(prices: readonly number[], cents: boolean): string[] {
  const step = Math.min(...prices.slice(1).map((price, j) => price - prices[j]), prices.at(-1)!);
  const needed = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  if (prices.at(-1)! >= 1e6 || needed > 5)
    return prices.map((price) => compact(price, Math.max(3, Math.ceil(Math.log10(prices.at(-1)! / step)) + 1)));
  const exact = [0, 1, 2].find((digits) =>
    prices.every((price) => Math.abs(price - Number(price.toFixed(digits))) < 1e-6 * step),
  );
  const digits = exact ?? needed + Number(step < 10 && prices.length <= 20);
  return prices.map((price) => fixed(price, cents && digits === 1 ? 2 : digits));
}

export function priceBands({ prices, units }: Pick<ShareSeries, "prices" | "units">): Bands {
  const withCurrency = units?.withCurrency ?? String;
  const labels = units?.multiples
    ? prices.map(units.listed)
    : priceLabels(prices, withCurrency("1") !== "1").map((text) => withCurrency(text));
  return { title: priceTitle(units), labels };
}

export function sharesTable(series: ShareSeries, sets = [...series.labels.keys()]): DataTable {
  const { prices, labels, shares, before, beforeName = "with no rule", units } = series;
  const mixes = sets.map((u) => ({ name: labels[u], mix: shares[u] }));
  if (before) mixes.push(...sets.map((u) => ({ name: `${labels[u]}, ${beforeName}`, mix: before[u] })));
  return {
    columns: ["Price", ...mixes.map(({ name }) => name)],
    rows: prices.map((price, j) => [cellOf(price, units?.listed), ...mixes.map(({ mix }) => cellOf(mix[j], percent))]),
  };
}

interface Props extends ShareSeries {
  /** The sets in this chart. */
  sets: number[];
  /** The room of a stack, for the set at this place in `sets`. */
  boxOf(at: number, price: number): Record<"x" | "y" | "width" | "height", number>;
  /** How tall the stack itself is, in pixels. */
  heightOf(set: number, price: number): number;
}

const MOVES: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** Each stack can be clicked. The keyboard has one button for them all, which the arrow keys move. */
export function StackPicker({ sets, boxOf, heightOf, prices, labels, shares, units, onExplain }: Props): ReactNode {
  const [moved, move] = useState<[row: number, price: number]>();
  const offeredTo = (u: number): number[] => [...prices.keys()].filter((j) => shares[u][j] > 0);
  const row = Math.min(moved?.[0] ?? 0, sets.length - 1);
  const set = sets[row];
  const price = moved && shares[set][moved[1]] > 0 ? moved[1] : maxIndex(shares[set]);
  const onKeyDown = (event: React.KeyboardEvent): void => {
    const step = MOVES[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    const offered = offeredTo(set);
    move([Math.max(0, Math.min(sets.length - 1, row + step[0])), offered[offered.indexOf(price) + step[1]] ?? price]);
  };
  const pick = ({ clientX, clientY, currentTarget }: React.MouseEvent): void => {
    const { left, top } = currentTarget.getBoundingClientRect();
    for (const [at, u] of sets.entries())
      for (const j of offeredTo(u)) {
        const { x, y, width, height } = boxOf(at, j);
        const [across, above] = [clientX - left - x, y + height - (clientY - top)];
        if (across >= 0 && across < width && above >= 0 && above <= height)
          return onExplain?.({ set: u, price: j, height: Math.min(1, above / heightOf(u, j)) });
      }
  };
  return (
    <>
      <rect className="hit pickable" width="100%" height="100%" fill="none" pointerEvents="all" onClick={pick} />
      <foreignObject {...boxOf(row, price)}>
        <button
          className="stack-picker"
          aria-label={`Explain a price: ${percent(shares[set][price])} of ${labels[set]} at ${(units?.listed ?? brief)(prices[price])}`}
          aria-keyshortcuts="ArrowUp ArrowDown ArrowLeft ArrowRight"
          onKeyDown={onKeyDown}
          onClick={() => onExplain?.({ set, price, height: 0.5 })}
        />
      </foreignObject>
    </>
  );
}
