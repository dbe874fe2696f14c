import { maxIndex } from "d3-array";
import { type ReactNode, useState } from "react";
import { percent } from "../../../support/format.ts";
import { type Area, pixelX } from "../area.ts";
import { priceBands, type ShareSeries } from "./shares.ts";

interface Props extends ShareSeries {
  area: Area;
  /** The sets in this chart, which are one above another or else side by side. */
  sets: number[];
  stacked?: boolean;
}

const MOVES: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** The keyboard's way to a stack of people or a bar: one button, which the arrow keys move. */
export function StackPicker({ area, sets, stacked, ...props }: Props): ReactNode {
  const { prices, labels, shares, onExplain } = props;
  const [moved, move] = useState<[row: number, price: number]>();
  const row = Math.min(moved?.[0] ?? 0, sets.length - 1);
  const set = sets[row];
  const price = moved && shares[set][moved[1]] > 0 ? moved[1] : maxIndex(shares[set]);
  const onKeyDown = (event: React.KeyboardEvent): void => {
    const step = MOVES[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    const offered = [...prices.keys()].filter((j) => shares[set][j] > 0);
    move([Math.max(0, Math.min(sets.length - 1, row + step[0])), offered[offered.indexOf(price) + step[1]] ?? price]);
  };
  const band = pixelX(area, 1) - pixelX(area, 0);
  const tall = area.box.height - area.margin.bottom;
  const [width, height] = stacked ? [band, tall / sets.length] : [band / sets.length, tall];
  return (
    <button
      className="stack-picker"
      style={{
        left: pixelX(area, price) - band / 2 + (stacked ? 0 : row * width),
        top: stacked ? row * height : 0,
        width,
        height,
      }}
      aria-label={`Explain a price: ${percent(shares[set][price])} of ${labels[set]} at ${priceBands(props).labels[price]}`}
      aria-keyshortcuts="ArrowUp ArrowDown ArrowLeft ArrowRight"
      onKeyDown={onKeyDown}
      onClick={() => onExplain?.({ set, price, height: 0.5 })}
    />
  );
}
