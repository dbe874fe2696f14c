import { LIMITS } from "../../../support/limits.ts";
import { refusal } from "../../../support/refusal.ts";
import type { Row } from "../../parse/cells.ts";
import { checkRowCount } from "../../size.ts";
import { DELIMITERS, type ReadOptions } from "../../table.ts";
import { refuseKnownBinary, refuseOtherText } from "../fileType.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { readOpeningRows, type RowSource } from "../rowSource.ts";
import { declaredDelimiter, detectDelimiter } from "./delimiter.ts";
import { confirmEncoding, decodeStart, firstEncoding } from "./encoding.ts";
import { Lines } from "./lines.ts";
import { countOf, recordReader } from "./records.ts";

/** A quick upper bound: whether the bytes hold more line ends of either kind than there may be rows. */
async function mayBeTooLong(bytes: Uint8Array, throttle: ProgressThrottle): Promise<boolean> {
  for (const end of [10, 13]) {
    for (let at = bytes.indexOf(end), count = 0; at >= 0; at = bytes.indexOf(end, at + 1)) {
      if (++count > LIMITS.rows) return true;
      if (count % 4096 === 0 && throttle.due()) await throttle.pause();
    }
  }
  return false;
}

/** Counts rows without splitting them. An odd number of quotes carries a row on to the next line. */
async function countRows(lines: Lines, headerLine: number, throttle: ProgressThrottle): Promise<number> {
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
  const first = firstEncoding(bytes, options.encoding);
  refuseOtherText(decodeStart(bytes, first));
  const { encoding, assumptions } = await confirmEncoding(bytes, first, !options.encoding, throttle);
  const declared = declaredDelimiter(new Lines(bytes, encoding).take() ?? "");

  function open(): Lines {
    const lines = new Lines(bytes, encoding);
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
    done: () => lines.done,
    dialect: { format: "text", encoding, delimiter, separatorLine: declared !== undefined, sheets: [] },
    assumptions,
    async checkLength(headerLine) {
      if (await mayBeTooLong(bytes, throttle)) checkRowCount(await countRows(open(), headerLine, throttle));
    },
  };
}
