import { bisectLeft, bisectRight, range, sort } from "d3-array";
import type { CellFormat, Row } from "../../parse/cells.ts";
import { checkShape } from "../../size.ts";
import { CellStore } from "../cellStore.ts";

/** Lines count from 1 and columns from 0. Both ends are in the range. */
export interface MergedRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/**
 * Takes rows from the top down, and copies the first cell of each merged range into the rows that it covers.
 * The range's other columns are only noted in `spans`, since a title that filled its row would pass for a header.
 */
export function mergeFiller(ranges: MergedRange[], width: number): (row: Row) => void {
  const waiting = ranges.filter(({ left }) => left < width).sort((a, b) => b.top - a.top);
  /** By first column, where ranges cannot overlap. */
  const open = new Map<number, { range: MergedRange; cell: string; format?: CellFormat }>();
  return (row) => {
    const { cells, formats = [], line } = row;
    for (let range = waiting.at(-1); range && range.top <= line; range = waiting.at(-1)) {
      waiting.pop();
      if (range.top === line) open.set(range.left, { range, cell: cells[range.left], format: formats[range.left] });
    }
    for (const [left, { range, cell, format }] of open) {
      if (range.bottom < line || cell === "") {
        open.delete(left);
        continue;
      }
      cells[left] = cell;
      formats[left] = format;
      (row.spans ??= []).push({ left, right: Math.min(range.right, width - 1) });
    }
  };
}

/** Empty columns keep their places up to here. Further on they are dropped, so that a stray cell cannot widen every row. */
const PLACES_KEPT = 52;

/** The rows of a sheet that hold anything. They are kept until the sheet's end, where its merged cells are listed. */
export class SheetCells {
  readonly lines: number[] = [];
  private readonly ends: number[] = [];
  private readonly hidden = new Set<number>();
  private readonly texts = new CellStore(1);
  /** Two numbers for each cell: its column, and its place in `formats`. */
  private places = new Uint16Array(1024);
  private readonly formats: (CellFormat | undefined)[] = [undefined];
  private readonly placeOf = new Map<CellFormat | undefined, number>([[undefined, 0]]);
  private readonly far = new Set<number>();
  private near = 0;

  add({ cells, formats = [], line, hidden }: Row): void {
    const needed = 2 * (this.texts.length + cells.length);
    if (needed > this.places.length) {
      const longer = new Uint16Array(2 * needed);
      longer.set(this.places);
      this.places = longer;
    }
    cells.forEach((cell, column) => {
      let place = this.placeOf.get(formats[column]);
      if (place === undefined) this.placeOf.set(formats[column], (place = this.formats.push(formats[column]) - 1));
      this.places[2 * this.texts.length] = column;
      this.places[2 * this.texts.length + 1] = place;
      this.texts.push(cell);
      if (column >= PLACES_KEPT) this.far.add(column);
    });
    this.near = Math.max(this.near, Math.min(cells.length, PLACES_KEPT));
    checkShape(this.lines.length + 1, this.near + this.far.size);
    if (hidden) this.hidden.add(this.lines.length);
    this.lines.push(line);
    this.ends.push(this.texts.length);
  }

  /** The sheet in the columns that are kept. Every row is as wide as all of them. */
  packed(merged: MergedRange[]): { width: number; merged: MergedRange[]; row(index: number): Row } {
    const kept = [...range(this.near), ...sort(this.far)];
    const row = (index: number): Row => {
      const cells = kept.map(() => "");
      const formats: (CellFormat | undefined)[] = [];
      for (let at = index === 0 ? 0 : this.ends[index - 1]; at < this.ends[index]; at++) {
        const column = this.places[2 * at];
        const place = column < PLACES_KEPT ? column : bisectLeft(kept, column);
        cells[place] = this.texts.get(at);
        formats[place] = this.formats[this.places[2 * at + 1]];
      }
      return { cells, formats, line: this.lines[index], hidden: this.hidden.has(index), spans: undefined };
    };
    const moved = merged
      .filter(({ left }) => left < this.near || this.far.has(left))
      .map((one) => ({ ...one, left: bisectLeft(kept, one.left), right: bisectRight(kept, one.right) - 1 }));
    return { width: kept.length, merged: moved, row };
  }
}
