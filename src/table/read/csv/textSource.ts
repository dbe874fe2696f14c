import { LIMITS } from "../../../support/limits.ts";
import { refusal } from "../../../support/refusal.ts";
import { isFilled, type Row } from "../../parse/cells.ts";
import { spellsNumber } from "../../parse/number.ts";
import { checkRowCount } from "../../size.ts";
import { DELIMITERS, type Dialect, type ReadOptions } from "../../table.ts";
import { refuseKnownBinary, refuseOtherText } from "../fileType.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { readOpeningRows, type RowSource } from "../rowSource.ts";
import { decodeStart, encodingOf, inUtf8 } from "./encoding.ts";
import { PlainRows } from "./plainRows.ts";
import { countOf, LINE_FEED, recordReader, RETURN, TextLines } from "./records.ts";

type Delimiter = Dialect["delimiter"];

/** On a tie the rarer character wins: commas also occur in numbers and prose. */
const BY_PREFERENCE: Delimiter[] = ["\t", ";", "|", ","];

/** The delimiter that Excel's `sep=;` line declares. */
export function declaredDelimiter(line: string): string | undefined {
  return /^\ufeff?"?sep ?=([^"\w])"?[,;\t| ]*$/i.exec(line)?.[1];
}

/** High where the rows split into equally many cells, and the cells hold no sign of another delimiter. */
function score(rows: Row[]): number {
  const split = rows.filter((row) => row.cells.length > 1);
  if (split.length === 0 || (split.length < rows.length / 5 && split[0] !== rows[0])) return 0;
  const widths = new Map<number, number>();
  for (const { cells } of split) widths.set(cells.length, (widths.get(cells.length) ?? 0) + 1);
  const cells = split.flatMap((row) => (row.quotes ? [] : row.cells.slice(0, 50))).map((cell) => cell.trim());
  const clean = cells.filter((cell) => !/[;\t|"]|,(?! )/.test(cell) || spellsNumber(cell));
  return (split.length + Math.max(...widths.values())) / rows.length + clean.length / Math.max(1, cells.length);
}

/** One name above numbers such as 1,5 is a single column, not two. */
function isOneNumberColumn([header, ...body]: Row[]): boolean {
  return header?.cells.length === 1 && body.every((row) => spellsNumber(row.cells.join(",")));
}

/** `openingRows` gives the file's first rows when split at a delimiter. */
export function detectDelimiter(openingRows: (delimiter: Delimiter) => Row[]): Delimiter {
  const candidates = BY_PREFERENCE.map((delimiter) => {
    const all = openingRows(delimiter).filter((row) => row.cells.some(isFilled));
    const uncommented = all.filter((row, index) => index === 0 || !row.cells[0].startsWith("#"));
    const rows = uncommented.length > 2 ? uncommented : all;
    const splits = all.some((row) => row.cells.length > 1);
    return { delimiter, splits, score: delimiter === "," && isOneNumberColumn(rows) ? 0 : score(rows) };
  });
  const best = candidates.reduce((leader, next) => (next.score > leader.score ? next : leader));
  if (best.score > 0) return best.delimiter;
  const unused = candidates.filter((candidate) => !candidate.splits).map((candidate) => candidate.delimiter);
  return unused.includes(",") ? "," : unused.includes(";") ? ";" : "\t";
}

/** A guess from the first lines. A file that it lets by is still refused, once it has been read. */
function mayBeTooLong(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 1 << 16);
  const ends = Math.max(...[LINE_FEED, RETURN].map((end) => start.filter((byte) => byte === end).length));
  return (ends * bytes.length) / start.length > LIMITS.rows;
}

/** Counts rows without splitting them. An odd number of quotes carries a row on to the next line. */
async function countRows(lines: TextLines, headerLine: number, throttle: ProgressThrottle): Promise<number> {
  let [count, inQuotes] = [0, false];
  for (let text = lines.take(); text !== undefined; text = lines.take()) {
    if (lines.number > headerLine) {
      if (!inQuotes && /[^\s,;|"]/.test(text)) count++;
      if (countOf('"', text) % 2 === 1) inQuotes = !inQuotes;
    }
    if (lines.number % 4096 === 0 && throttle.due()) await throttle.pause();
  }
  return count;
}

export async function textSource(
  bytes: Uint8Array,
  options: ReadOptions,
  throttle: ProgressThrottle,
): Promise<RowSource> {
  refuseKnownBinary(bytes);
  const { encoding, assumptions } = await encodingOf(bytes, options.encoding);
  refuseOtherText(decodeStart(bytes.subarray(0, 4096), encoding));
  const text = await inUtf8(bytes, encoding, throttle);
  const declared = declaredDelimiter(new TextLines(text).take() ?? "");

  function open(): TextLines {
    const lines = new TextLines(text);
    if (declared) lines.take();
    return lines;
  }

  let delimiter = options.delimiter ?? DELIMITERS.find((known) => known === declared);
  if (!delimiter && declared) {
    throw refusal(
      "file-reading",
      `The first line says that cells are separated by "${declared}", which cannot be read.`,
      "Save the file with commas, semicolons, tabs or pipes between the cells.",
    );
  }
  if (!delimiter) {
    const openings = new Map<string, Row[]>();
    for (const candidate of DELIMITERS) {
      openings.set(
        candidate,
        await readOpeningRows(recordReader(open(), candidate), throttle, options.headerLine, 150),
      );
    }
    delimiter = detectDelimiter((candidate) => openings.get(candidate) ?? []);
  }

  const lines = open();
  return {
    next: recordReader(lines, delimiter),
    plainRows: (width) => new PlainRows(lines, delimiter, width),
    done: () => lines.position / text.length,
    dialect: { format: "text", encoding, delimiter, separatorLine: declared !== undefined, sheets: [] },
    assumptions,
    async checkLength(headerLine) {
      if (mayBeTooLong(text)) checkRowCount(await countRows(open(), headerLine, throttle));
    },
  };
}
