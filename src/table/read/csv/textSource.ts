import { greatest, mode } from "d3-array";
import { refusal } from "../../../support/refusal.ts";
import type { Row } from "../../parse/cells.ts";
import { spellsNumber } from "../../parse/number.ts";
import { DELIMITERS, type Dialect, type ReadOptions } from "../../table.ts";
import { refuseKnownBinary, refuseOtherText } from "../fileType.ts";
import { type ProgressThrottle, readOpeningRows, type RowSource } from "../rowSource.ts";
import { inUtf8 } from "./encoding.ts";
import { decode, PlainRows, recordReader, TextLines } from "./records.ts";

type Delimiter = Dialect["delimiter"];

/** On a tie the rarer character wins: commas also occur in numbers and prose. */
const BY_PREFERENCE: Delimiter[] = ["\t", ";", "|", ","];

/** Excel declares the delimiter in a first line such as `sep=;`. */
const DECLARATION = /^\ufeff?"?sep ?=([^"\w])"?[,;\t| ]*$/i;

/** High where the rows split into equally many cells, and the cells hold no sign of another delimiter. */
function score(rows: Row[]): number {
  const split = rows.filter((row) => row.cells.length > 1);
  if (split.length === 0 || (split.length < rows.length / 5 && split[0] !== rows[0])) return 0;
  const width = mode(split, ({ cells }) => cells.length);
  const even = split.filter(({ cells }) => cells.length === width);
  const cells = split.flatMap((row) => (row.quotes ? [] : row.cells.slice(0, 50))).map((cell) => cell.trim());
  const clean = cells.filter((cell) => !/[;\t|"]|,(?! )/.test(cell) || spellsNumber(cell));
  return (split.length + even.length) / rows.length + clean.length / Math.max(1, cells.length);
}

/** One name above numbers such as 1,5 is a single column, not two. */
function isOneNumberColumn([header, ...body]: Row[]): boolean {
  return header?.cells.length === 1 && body.every((row) => spellsNumber(row.cells.join(",")));
}

/** The delimiter that splits the first rows best. Failing any, it is one that leaves them whole. */
async function detectDelimiter(openingRows: (delimiter: Delimiter) => Promise<Row[]>): Promise<Delimiter> {
  const candidates = [];
  for (const delimiter of BY_PREFERENCE) {
    const all = await openingRows(delimiter);
    const uncommented = all.filter((row, index) => index === 0 || !row.cells[0].startsWith("#"));
    const rows = uncommented.length > 2 ? uncommented : all;
    const splits = all.some((row) => row.cells.length > 1);
    candidates.push({ delimiter, splits, score: delimiter === "," && isOneNumberColumn(rows) ? 0 : score(rows) });
  }
  const best = greatest(candidates, (candidate) => candidate.score)!;
  if (best.score > 0) return best.delimiter;
  const unused = candidates.filter((candidate) => !candidate.splits).map((candidate) => candidate.delimiter);
  return unused.includes(",") ? "," : unused.includes(";") ? ";" : "\t";
}

export async function textSource(
  bytes: Uint8Array,
  options: ReadOptions,
  throttle: ProgressThrottle,
): Promise<RowSource> {
  refuseKnownBinary(bytes);
  const { text, encoding, assumptions } = inUtf8(bytes, options.encoding);
  refuseOtherText(decode(text.subarray(0, 4096)));
  const declared = DECLARATION.exec(new TextLines(text).take() ?? "")?.[1];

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
  delimiter ??= await detectDelimiter((one) =>
    readOpeningRows(recordReader(open(), one), throttle, options.headerLine, 150),
  );

  const lines = open();
  return {
    next: recordReader(lines, delimiter),
    plainRows: (width) => new PlainRows(lines, delimiter, width),
    mostRows: text.length,
    done: () => lines.position / text.length,
    dialect: { format: "text", encoding, delimiter, separatorLine: declared !== undefined, sheets: [] },
    assumptions,
  };
}
