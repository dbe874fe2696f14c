import Papa from "papaparse";
import { plural } from "../../../support/format.ts";
import { byteNumber } from "../../parse/byteNumber.ts";
import type { Row } from "../../parse/cells.ts";
import type { DecimalMark } from "../../parse/number.ts";
import { notATable } from "../fileType.ts";

const LONGEST_LINE = 1_000_000;
const LINE_FEED = 10;
const RETURN = 13;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
export const decode = (bytes: Uint8Array): string => decoder.decode(bytes);
const endsLine = (code: number): boolean => code === LINE_FEED || code === RETURN;

/** The lines of UTF-8 text, whatever their ends. Only those that are asked for are decoded. */
export class TextLines {
  /** The number of the line last taken, from 1. */
  number = 0;
  /** Where the next line begins. */
  position = 0;
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  take(): string | undefined {
    const { bytes, position } = this;
    if (position > bytes.length) return undefined;
    // No character takes more than three bytes for each of its UTF-16 units.
    const last = Math.min(bytes.length, position + 3 * LONGEST_LINE + 3);
    let end = position;
    while (end < last && !endsLine(bytes[end])) end++;
    this.skipTo(end);
    const text = end > position ? decode(bytes.subarray(position, end)) : "";
    if (text.length > LONGEST_LINE) throw notATable(`text with a line of over ${plural(LONGEST_LINE, "character")}`);
    return text;
  }

  /** Passes over the next line, which ends here. */
  skipTo(end: number): void {
    this.position = end + (this.bytes[end] === RETURN && this.bytes[end + 1] === LINE_FEED ? 2 : 1);
    this.number++;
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
    const texts = [first];
    for (let closed = false; !closed;) {
      const next = lines.take();
      if (next === undefined || texts.push(next) > LONGEST_CELL_LINES + 1) return undefined;
      closed = countOf('"', next) % 2 === 1;
    }
    const { cells, clean } = parse(texts.join("\n"));
    if (!clean) return undefined;
    const holdsRows =
      cells.length > 1 && texts.filter((text) => countOf(delimiter, text) >= cells.length - 1).length > 1;
    return { cells, line, quotes: holdsRows ? "spanning" : undefined };
  }

  return () => {
    let text = lines.take();
    // Empty lines are skipped in runs that are short enough for the caller to pause between them.
    for (let run = 0; text === "" && run < 1000; run++) text = lines.take();
    if (text === undefined) return undefined;
    const { number: line, position } = lines;
    if (!text.includes('"')) return { cells: text.split(delimiter), line, quotes: undefined };
    const { cells, open, clean } = parse(text);
    if (!open) return { cells, line, quotes: clean ? undefined : "stray" };
    const whole = continued(text, line);
    if (whole) return whole;
    // The lines that were tried are rows of their own.
    [lines.number, lines.position] = [line, position];
    return { cells: text.split(delimiter), line, quotes: countOf('"', text) % 2 === 1 ? "unclosed" : "stray" };
  };
}

const QUOTE = 34;
const LONGEST_ROW = 0xffff;
/** Up to this length, text is quicker to build by hand than to decode. */
const SHORT_TEXT = 12;
const RECENT_TEXTS = 1024;
const BLOCK_BITS = 10;
const IN_BLOCK = (1 << BLOCK_BITS) - 1;

/**
 * Rows that are left in the file's bytes, so that a column costs nothing until it is used. A plain row is one line with
 * a cell for each column, and with quotes only around whole cells.
 */
export class PlainRows {
  private readonly bytes: Uint8Array;
  private readonly lines: TextLines;
  private readonly delimiter: number;
  private readonly width: number;
  /** In blocks of rows: where each begins, or 0 if it is not plain, and how far from there each of its cells ends. */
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
  }

  /**
   * Takes the next line as this row if it is plain and surely a customer's, and returns its number; otherwise returns 0.
   * A row that begins with a digit is one. `isCustomer` judges any other by its first two cells.
   */
  take(row: number, isCustomer: (first: string, second: string) => boolean): number {
    const { lines, width } = this;
    const starts = (this.starts[row >>> BLOCK_BITS] ??= new Int32Array(1 << BLOCK_BITS));
    const ends = (this.ends[row >>> BLOCK_BITS] ??= new Uint16Array(width << BLOCK_BITS));
    const end = width > 1 ? this.measure(ends, (row & IN_BLOCK) * width) : -1;
    if (end < 0) return 0;
    starts[row & IN_BLOCK] = lines.position;
    this.locate(row, 0);
    const code = lines.bytes[this.from];
    if ((code < 48 || code > 57) && !isCustomer(this.text(row, 0)!, this.text(row, 1)!))
      return (starts[row & IN_BLOCK] = 0);
    lines.skipTo(end);
    return lines.number;
  }

  /** Undefined if the row is not plain. */
  text(row: number, column: number): string | undefined {
    if (!this.locate(row, column)) return undefined;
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
    if (bits > 127 || length > SHORT_TEXT) text = decode(bytes.subarray(from, to));
    else for (let at = from; at < to; at++) text += String.fromCharCode(bytes[at]);
    this.recentStarts[slot] = from;
    this.recentLengths[slot] = length;
    return (this.recent[slot] = text);
  }

  /** NaN in a row that is not plain, and where a cell must be read as text. */
  numbers(rowCount: number, column: number, mark?: DecimalMark): Float64Array {
    const markCode = mark?.charCodeAt(0) ?? -1;
    const values = new Float64Array(rowCount).fill(NaN);
    for (let row = 0; row < rowCount; row++)
      if (this.locate(row, column)) values[row] = byteNumber(this.bytes, this.from, this.to, markCode);
    return values;
  }

  private locate(row: number, column: number): boolean {
    const start = this.starts[row >>> BLOCK_BITS]?.[row & IN_BLOCK];
    if (!start) return false;
    const ends = this.ends[row >>> BLOCK_BITS];
    const cell = (row & IN_BLOCK) * this.width + column;
    const from = column === 0 ? start : start + ends[cell - 1] + 1;
    const quotes = this.bytes[from] === QUOTE ? 1 : 0;
    this.from = from + quotes;
    this.to = start + ends[cell] - quotes;
    return true;
  }

  /** Notes where the next line's cells end, from this `cell` on. Returns where the line ends, or −1 if it is not plain. */
  private measure(ends: Uint16Array, cell: number): number {
    const { delimiter } = this;
    const { bytes, position: start } = this.lines;
    // A last line with no end is left to be read as text.
    const limit = Math.min(bytes.length, start + LONGEST_ROW);
    const lastCell = cell + this.width - 1;
    for (let at = start; at < limit; at++) {
      const code = bytes[at];
      if (code === delimiter) {
        if (cell === lastCell) return -1;
        ends[cell++] = at - start;
      } else if (code > QUOTE) continue;
      else if (endsLine(code)) {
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
