import Papa from "papaparse";
import { plural } from "../../../support/format.ts";
import { refusal } from "../../../support/refusal.ts";
import { byteNumber } from "../../parse/byteNumber.ts";
import type { Row } from "../../parse/cells.ts";
import type { DecimalMark } from "../../parse/number.ts";
import { SAVE_AS } from "../fileType.ts";

const LONGEST_LINE = 1_000_000;
const LINE_FEED = 10;
const RETURN = 13;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
export const decode = (bytes: Uint8Array, start: number, end: number): string =>
  decoder.decode(bytes.subarray(start, end));

/** The lines of UTF-8 text, whatever their ends. Only those that are asked for are decoded. */
export class TextLines {
  /** The number of the line last taken, from 1. */
  number = 0;
  /** Where the next line begins. */
  position = 0;
  readonly bytes: Uint8Array;
  private readonly ahead: { text: string; end: number }[] = [];

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  take(): string | undefined {
    const text = this.peek(0);
    this.skipTo(this.ahead[0]?.end ?? this.bytes.length);
    return text;
  }

  /** Passes over the next line, which ends here. */
  skipTo(end: number): void {
    if (this.ahead.length > 0) this.ahead.shift();
    this.position = this.after(end);
    this.number++;
  }

  peek(further: number): string | undefined {
    const { bytes, ahead } = this;
    while (ahead.length <= further) {
      const start = ahead.length > 0 ? this.after(ahead[ahead.length - 1].end) : this.position;
      if (start > bytes.length) return undefined;
      // No character takes more than three bytes for each of its UTF-16 units.
      const last = Math.min(bytes.length, start + 3 * LONGEST_LINE + 3);
      let end = start;
      while (end < last && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
      const text = end > start ? decode(bytes, start, end) : "";
      if (text.length > LONGEST_LINE) {
        throw refusal(
          "over-limit",
          `The file is not a table: it has a line of more than ${plural(LONGEST_LINE, "character")}.`,
          SAVE_AS,
        );
      }
      ahead.push({ text, end });
    }
    return ahead[further].text;
  }

  private after(end: number): number {
    return end + (this.bytes[end] === RETURN && this.bytes[end + 1] === LINE_FEED ? 2 : 1);
  }
}

/** A quote that stays open for more lines than this is taken to be a slip. */
const LONGEST_CELL_LINES = 200;

const countOf = (character: string, text: string): number => text.split(character).length - 1;

/** Gives the next row at each call. Each row is parsed by itself, so that a bad quote spoils only its own. */
export function recordReader(lines: TextLines, delimiter: string): () => Row | undefined {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  const spaces = delimiter === "\t" ? " \\u00a0" : " \\u00a0\\t";
  // Each match takes in the whole quoted cell, so that nothing inside it is touched.
  const spacedQuote = new RegExp(`(^|[${delimiter}])[${spaces}]*("[^"]*(?:""[^"]*)*)`, "g");
  const hasSpacedQuote = new RegExp(`[${spaces}]"`);

  function parse(text: string): { cells: string[]; open: boolean; clean: boolean } {
    const tight = hasSpacedQuote.test(text) ? text.replace(spacedQuote, "$1$2") : text;
    const { data, errors } = parser.parse(`${tight}\n`, 0, false) as Papa.ParseResult<string[]>;
    const open = errors.some((error) => error.code === "MissingQuotes");
    return { cells: data[0], open, clean: errors.length === 0 && data.length <= 2 };
  }

  /** A row whose quoted cell goes on over the following lines, if it closes properly. */
  function continued(first: string, line: number): Row | undefined {
    const following: string[] = [];
    for (let closed = false; !closed;) {
      const next = lines.peek(following.length);
      if (next === undefined || following.push(next) > LONGEST_CELL_LINES) return undefined;
      closed = countOf('"', next) % 2 === 1;
    }
    const { cells, clean } = parse([first, ...following].join("\n"));
    if (!clean) return undefined;
    following.forEach(() => lines.take());
    const holdsRows =
      cells.length > 1 &&
      [first, ...following].filter((text) => countOf(delimiter, text) >= cells.length - 1).length > 1;
    return { cells, line, quotes: holdsRows ? "spanning" : undefined };
  }

  return () => {
    let text = lines.take();
    // Empty lines are skipped in runs that are short enough for the caller to pause between them.
    for (let run = 0; text === "" && run < 1000; run++) text = lines.take();
    if (text === undefined) return undefined;
    const line = lines.number;
    if (!text.includes('"')) return { cells: text.split(delimiter), line, quotes: undefined };
    const { cells, open, clean } = parse(text);
    if (!open) return { cells, line, quotes: clean ? undefined : "stray" };
    const quotes = countOf('"', text) % 2 === 1 ? "unclosed" : "stray";
    return continued(text, line) ?? { cells: text.split(delimiter), line, quotes };
  };
}

const QUOTE = 34;
const LONGEST_ROW = 0xffff;
/** Up to this length, text is quicker to build by hand than to decode. */
const SHORT_TEXT = 12;
const RECENT_TEXTS = 1024;

/**
 * Rows that are left in the file's bytes, so that a column costs nothing until it is used. A plain row is one line with
 * a cell for each column, and with quotes only around whole cells.
 */
export class PlainRows {
  length = 0;
  private readonly bytes: Uint8Array;
  private readonly lines: TextLines;
  private readonly delimiter: number;
  private readonly width: number;
  /** Rows are kept in blocks of 2^shift: where each begins, and how far from there each of its cells ends. */
  private readonly shift: number;
  private readonly starts: Int32Array[] = [];
  private readonly ends: Uint16Array[] = [];
  /** Labels recur, so the texts last made are kept under a hash of their bytes, with where those lie. */
  private readonly recent = new Array<string>(RECENT_TEXTS).fill("");
  private readonly recentStarts = new Int32Array(RECENT_TEXTS);
  private readonly recentLengths = new Int32Array(RECENT_TEXTS);
  /** Where the cell that was last located lies, without its quotes. */
  private from = 0;
  private to = 0;

  constructor(lines: TextLines, delimiter: string, width: number) {
    this.bytes = lines.bytes;
    this.lines = lines;
    this.delimiter = delimiter.charCodeAt(0);
    this.width = width;
    this.shift = width > 100 ? 6 : 12;
  }

  /**
   * Takes the next line if it is a plain row and surely a customer's, and returns its number; otherwise returns 0.
   * A row that begins with a digit is one. `isCustomer` judges any other by its first two cells.
   */
  take(isCustomer: (first: string, second: string) => boolean): number {
    const row = this.length;
    const end = this.width > 1 ? this.measure(row) : -1;
    if (end < 0) return 0;
    this.locate(row, 0);
    const code = this.bytes[this.from];
    if ((code < 48 || code > 57) && !isCustomer(this.text(row, 0), this.text(row, 1))) return 0;
    this.length++;
    this.lines.skipTo(end);
    return this.lines.number;
  }

  text(row: number, column: number): string {
    this.locate(row, column);
    const { bytes, from, to } = this;
    const length = to - from;
    let hash = 0;
    let bits = 0;
    for (let at = from; at < to; at++) {
      hash = (Math.imul(hash, 31) + bytes[at]) | 0;
      bits |= bytes[at];
    }
    const slot = hash & (RECENT_TEXTS - 1);
    if (this.recentLengths[slot] === length) {
      const earlier = this.recentStarts[slot];
      let same = 0;
      while (same < length && bytes[earlier + same] === bytes[from + same]) same++;
      if (same === length) return this.recent[slot];
    }
    let text = "";
    if (bits > 127 || length > SHORT_TEXT) text = decode(bytes, from, to);
    else for (let at = from; at < to; at++) text += String.fromCharCode(bytes[at]);
    this.recentStarts[slot] = from;
    this.recentLengths[slot] = length;
    return (this.recent[slot] = text);
  }

  /** The numbers of the rows at these places. They are NaN at a negative place, and where a cell must be read as text. */
  numbers(places: Int32Array, column: number, mark?: DecimalMark): Float64Array {
    const markCode = mark?.charCodeAt(0) ?? -1;
    const values = new Float64Array(places.length);
    for (let row = 0; row < values.length; row++) {
      if (places[row] < 0) values[row] = NaN;
      else {
        this.locate(places[row], column);
        values[row] = byteNumber(this.bytes, this.from, this.to, markCode);
      }
    }
    return values;
  }

  private locate(row: number, column: number): void {
    const index = row & ((1 << this.shift) - 1);
    const start = this.starts[row >>> this.shift][index];
    const ends = this.ends[row >>> this.shift];
    const cell = index * this.width + column;
    const from = column === 0 ? start : start + ends[cell - 1] + 1;
    const quotes = this.bytes[from] === QUOTE ? 1 : 0;
    this.from = from + quotes;
    this.to = start + ends[cell] - quotes;
  }

  /** Notes the next line's cells as this row's, and returns where the line ends, or −1 if it is not plain. */
  private measure(row: number): number {
    const { bytes, delimiter, width, shift } = this;
    const start = this.lines.position;
    if (row >>> shift === this.starts.length) {
      this.starts.push(new Int32Array(1 << shift));
      this.ends.push(new Uint16Array(width << shift));
    }
    const index = row & ((1 << shift) - 1);
    const ends = this.ends[row >>> shift];
    this.starts[row >>> shift][index] = start;
    // A last line with no end is left to be read as text.
    const limit = Math.min(bytes.length, start + LONGEST_ROW);
    const lastCell = (index + 1) * width - 1;
    let cell = index * width;
    for (let at = start; at < limit; at++) {
      const code = bytes[at];
      if (code === delimiter) {
        if (cell === lastCell) return -1;
        ends[cell++] = at - start;
      } else if (code > QUOTE) continue;
      else if (code === LINE_FEED || code === RETURN) {
        ends[cell] = at - start;
        return cell === lastCell ? at : -1;
      } else if (code === QUOTE) {
        if (at > start && bytes[at - 1] !== delimiter) return -1;
        for (at++; at < limit && bytes[at] !== QUOTE; at++) if (endsLine(bytes[at])) return -1;
        if (bytes[at + 1] !== delimiter && !endsLine(bytes[at + 1])) return -1;
      }
    }
    return -1;
  }
}

const endsLine = (code: number): boolean => code === LINE_FEED || code === RETURN;
