import Papa from "papaparse";
import { plural } from "../../../support/format.ts";
import { refusal } from "../../../support/refusal.ts";
import type { Row } from "../../parse/cells.ts";
import { SAVE_AS } from "../fileType.ts";

const LONGEST_LINE = 1_000_000;
export const LINE_FEED = 10;
export const RETURN = 13;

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

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** As `text.split(delimiter)`, which is slower on short lines. */
function splitCells(text: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = text.indexOf(delimiter); end >= 0; end = text.indexOf(delimiter, start)) {
    cells.push(text.slice(start, end));
    start = end + 1;
  }
  cells.push(text.slice(start));
  return cells;
}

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
    if (!text.includes('"')) return { cells: splitCells(text, delimiter), line, quotes: undefined };
    const { cells, open, clean } = parse(text);
    if (!open) return { cells, line, quotes: clean ? undefined : "stray" };
    const quotes = countOf('"', text) % 2 === 1 ? "unclosed" : "stray";
    return continued(text, line) ?? { cells: splitCells(text, delimiter), line, quotes };
  };
}
