import { LIMITS } from "../../../support/limits.ts";
import { refusal } from "../../../support/refusal.ts";
import type { Row } from "../../parse/cells.ts";
import { checkRowCount } from "../../size.ts";
import { DELIMITERS, type ReadOptions } from "../../table.ts";
import { refuseKnownBinary, refuseOtherText } from "../fileType.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { readOpeningRows, type RowSource } from "../rowSource.ts";
import { declaredDelimiter, detectDelimiter } from "./delimiter.ts";
import { decodeStart, encodingOf, inUtf8 } from "./encoding.ts";
import { LINE_FEED, TextLines, RETURN } from "./lines.ts";
import { PlainRows } from "./plainRows.ts";
import { countOf, recordReader } from "./records.ts";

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
