// What the people and the bars share: how a stack is picked with the pointer or the keyboard.
import { maxIndex } from "d3-array";
import { type ReactNode, useState } from "react";
import { brief, percent } from "../../../support/format.ts";
import type { ShareSeries } from "./shares.ts";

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
