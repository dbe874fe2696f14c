import { greatest, median, range, rollup } from "d3-array";
import { plural, quoted } from "../../support/format.ts";
import type { Remark } from "../../support/refusal.ts";
import type { ReadOptions } from "../table.ts";
import type { CellFormat } from "./cells.ts";
import { noAnswerTest } from "./labels.ts";
import { type DecimalMark, otherMark, parseAmount, plainNumber } from "./number.ts";

/** What the cells of one column show about its decimal mark. */
interface Evidence {
  /** The cells that are numbers only if this is the decimal mark, such as 1,5. */
  telling: Record<DecimalMark, string[]>;
  /** The cells, such as 1,234, in which it could also separate thousands. */
  ambiguous: Record<DecimalMark, string[]>;
  /** The first few cells with neither mark. */
  unmarked: string[];
}

/** This many telling cells settle the question, and ten times as many ambiguous ones show that none will. */
const ENOUGH = 500;

function gatherEvidence(cells: Iterable<string>): Evidence {
  const evidence: Evidence = { telling: { ".": [], ",": [] }, ambiguous: { ".": [], ",": [] }, unmarked: [] };
  for (const cell of cells) {
    if (/[.,]/.test(cell)) {
      const [point, comma] = [parseAmount(cell, "."), parseAmount(cell, ",")];
      if (point?.value === comma?.value) continue;
      if (point && comma) {
        if (evidence.ambiguous[/\d,\d/.test(cell) ? "," : "."].push(cell) === 10 * ENOUGH) break;
      } else if (evidence.telling[point ? "." : ","].push(cell) === ENOUGH) break;
    } else if (cell && evidence.unmarked.length < ENOUGH) evidence.unmarked.push(cell);
  }
  return evidence;
}

function commonerMark({ ".": point, ",": comma }: Evidence["telling"]): DecimalMark | undefined {
  return point.length === comma.length ? undefined : point.length > comma.length ? "." : ",";
}

/** Beside 828, 794 and 742, the cell 1,343 is far likelier to be 1343 than 1.343. */
function sizesShowThousands({ telling, ambiguous, unmarked }: Evidence, separator: DecimalMark): boolean {
  const sizeOf = (cell: string): number => Math.abs(parseAmount(cell, separator)?.value ?? 0);
  const wholeNumbers = unmarked.map(sizeOf).filter(Boolean);
  // A few codes for no answer, such as 998 and 999, say nothing about the size of the answers.
  const distinct = [...new Set(wholeNumbers)].filter((value) => value < 990 && !/^(\d)\1+$/.test(String(value)));
  if (distinct.length < 2 || wholeNumbers.length <= telling[separator].length) return false;
  // The two readings are a factor of 1000 apart, so this is halfway between them on a log scale.
  return median(distinct)! > median(ambiguous[separator], sizeOf)! * Math.sqrt(1000);
}

/** The decimal mark of the file as a whole. */
export interface FileMark {
  mark: DecimalMark;
  /** Whether the user set it. */
  given: boolean;
  /** Whether the file is of a kind in which the point is the rule: comma-separated, or a workbook. */
  pointIsUsual: boolean;
}

/**
 * The column's own cells decide. The file's mark counts only where they cannot, and then `doubtful` is a cell that
 * would be another number under the other mark.
 */
function columnMark(cells: Iterable<string>, file: FileMark): { mark: DecimalMark; doubtful?: string } {
  if (file.given) return { mark: file.mark };
  const evidence = gatherEvidence(cells);
  const { telling, ambiguous } = evidence;
  const commoner = commonerMark(telling);
  const separator = commonerMark(ambiguous) ?? ",";
  const twoWays = ambiguous[separator];
  if (twoWays.length === 0) return { mark: commoner ?? file.mark };

  const proof = commoner ? telling[commoner] : [];
  // Where 1,200 keeps its zeros, 1,5 is written in another style and says nothing about it.
  const keepsZeros = commoner === separator && twoWays.some((cell) => /0\D*$/.test(cell));
  const alike = proof.filter((cell) => !keepsZeros || /[.,]\d{3}\D*$/.test(cell));
  // Of numbers rounded to three places, one in ten is written shorter. Far fewer than that are slips.
  const convincing = proof.length >= twoWays.length / 2 || alike.length >= Math.max(2, twoWays.length / 25);
  const own = convincing ? commoner : undefined;
  const mark = sizesShowThousands(evidence, separator)
    ? otherMark(separator)
    : (own ?? (file.pointIsUsual ? "." : file.mark));

  if (mark === own && proof.length >= 2 && telling[otherMark(mark)].length === 0) return { mark };
  // Under a decimal point, 1.234 needs no remark in a file of the usual kind, though 1,234 does.
  const usual = file.pointIsUsual && file.mark === "." && mark === ".";
  return { mark, doubtful: ambiguous[otherMark(mark)][0] ?? (usual ? undefined : twoWays[0]) };
}

/** Several answers to one question, such as 1,2 or 1,3,4, look like decimals. */
function listsCodes(cells: string[]): boolean {
  const withComma = cells.filter((cell) => cell.includes(","));
  return (
    withComma.some((cell) => /^\d\d?(?:,\d\d?){2,}$/.test(cell)) ||
    withComma.every((cell) => /^[1-9],[1-9]$/.test(cell) && cell[0] < cell[2])
  );
}

/** Each column that shows a mark has one vote. Semicolons between cells suggest that the comma was taken. */
export function fileMark(columns: string[][], delimiter: string, override?: DecimalMark): FileMark {
  const pointIsUsual = delimiter === ",";
  if (override) return { mark: override, given: true, pointIsUsual };
  let lead = 0;
  for (const cells of columns) {
    const { telling } = gatherEvidence(cells);
    const mark = commonerMark(telling);
    if (!mark || telling[mark].length < Math.min(2, cells.length / 4)) continue;
    if (mark === ".") lead++;
    else if (delimiter === ";" || !listsCodes(cells)) lead--;
  }
  return { mark: lead < 0 || (lead === 0 && delimiter === ";") ? "," : ".", given: false, pointIsUsual };
}

export interface ColumnCells {
  /** The text that values are read from. */
  cell(row: number): string;
  /** The plainly written numbers, without the cost of their text; NaN where that must be read. With no mark, the whole ones. */
  plain?(mark?: DecimalMark): Float64Array | undefined;
  /** How a workbook shows the cell, unless it is text. A cell with a format leaves nothing to interpret. */
  format?(row: number): CellFormat | undefined;
}

/** What the columns of one table share. */
export interface ColumnContext extends ReadOptions {
  rowCount: number;
  /** 1 for each row that is not a customer. */
  faulty: Uint8Array;
  fileMark: FileMark;
}

export interface ColumnNumbers {
  values: Float64Array;
  /** 1 for each row that holds a code for no answer; absent if no codes are named. */
  noAnswer?: Uint8Array;
  unit: string;
  assumptions: Remark[];
}

const MARK_NAMES = { ".": "point", ",": "comma" };

/** Every answer that is text, in an order whose beginning is already spread over the whole column. */
function* spreadText({ cell, format }: ColumnCells, { rowCount, faulty, missing }: ColumnContext): Generator<string> {
  const isNoAnswer = noAnswerTest(missing);
  const stride = Math.ceil(rowCount / 499);
  for (let start = 0; start < stride; start++) {
    for (let row = start; row < rowCount; row += stride) {
      const text = faulty[row] || format?.(row) ? "" : cell(row);
      if (text && !isNoAnswer?.(text, plainNumber(text, "."))) yield text;
    }
  }
}

/** The column's decimal mark, and the numbers that can be had without their text. */
function readPlain(
  cells: ColumnCells,
  context: ColumnContext,
): ReturnType<typeof columnMark> & { values: Float64Array } {
  const { rowCount, faulty, missing, fileMark } = context;
  function plain(mark?: DecimalMark): Float64Array {
    const values = (!missing?.length && cells.plain?.(mark)) || new Float64Array(rowCount).fill(NaN);
    for (let row = faulty.indexOf(1); row >= 0; row = faulty.indexOf(1, row + 1)) values[row] = NaN;
    return values;
  }
  const holdsMark = (row: number): boolean => !faulty[row] && /[.,]/.test(cells.cell(row));
  if (!range(Math.min(rowCount, 100)).some(holdsMark)) {
    const values = plain();
    let row = 0;
    while (row < rowCount && !(Number.isNaN(values[row]) && holdsMark(row))) row++;
    if (row === rowCount) return { mark: fileMark.mark, values };
  }
  const found = columnMark(spreadText(cells, context), fileMark);
  return { ...found, values: plain(found.mark) };
}

/** Percentages and other numbers do not mix, nor do two currencies; a bare number may be in any currency. */
function prevailingUnit(counts: Map<string, number>): string {
  const currencies = [...counts].filter(([unit]) => unit !== "%" && unit !== "");
  const [currency, amounts] = greatest(currencies, ([, count]) => count) ?? ["", 0];
  return counts.has("%") && counts.get("%")! >= (counts.get("") ?? 0) + amounts ? "%" : currency;
}

/** A cell at odds with the column's decimal mark or unit is NaN. */
export function readNumbers(column: string, cells: ColumnCells, context: ColumnContext): ColumnNumbers {
  const { faulty } = context;
  const isNoAnswer = noAnswerTest(context.missing);
  const assumptions: Remark[] = [];
  const { mark, doubtful, values } = readPlain(cells, context);
  const noAnswer = isNoAnswer && new Uint8Array(values.length);
  const name = quoted(column);
  let units: string[] | undefined;
  const otherStyle: number[] = [];

  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) continue;
    const cell = faulty[row] ? "" : cells.cell(row);
    const plain = plainNumber(cell, cells.format?.(row) ? "." : mark);
    const ornate = Number.isNaN(plain) && cell !== "";
    const amount = ornate ? parseAmount(cell, mark) : undefined;
    const underOtherMark = ornate && !amount ? parseAmount(cell, otherMark(mark)) : undefined;
    values[row] = amount?.value ?? plain;
    if (noAnswer && isNoAnswer(cell, underOtherMark?.value ?? values[row])) {
      noAnswer[row] = 1;
      values[row] = NaN;
    } else if (amount?.unit) (units ??= new Array<string>(values.length).fill(""))[row] = amount.unit;
    else if (underOtherMark) otherStyle.push(row);
  }

  const unread = (rows: number[]): string =>
    `${plural(rows.length, "cell")} such as ${quoted(cells.cell(rows[0]))} could not be read`;
  if (doubtful) {
    assumptions.push({
      finding: `In ${name}, ${quoted(doubtful)} was read as ${parseAmount(doubtful, mark)?.value}, taking the ${MARK_NAMES[mark]} as the decimal mark.`,
      remedy: "If that is wrong, set the decimal mark.",
    });
  }
  if (otherStyle.length > 0) {
    assumptions.push({
      finding: `In ${name} the decimal mark was taken to be a ${MARK_NAMES[mark]}, so ${unread(otherStyle)}.`,
      remedy: "Write the numbers in one style, or set the decimal mark.",
    });
  }
  if (!units) return { values, noAnswer, unit: "", assumptions };

  const asked = parseAmount(`1 ${context.onlyCurrency}`, ".")?.unit ?? "";
  const amounts = range(values.length).filter((row) => values[row] || units[row]);
  const unitOf = (row: number): string => units[row];
  const counts = rollup(amounts, ({ length }) => length, unitOf);
  const unit = asked && counts.has(asked) ? asked : prevailingUnit(counts);
  // Zero is the same in every unit.
  const otherUnit = amounts.filter((row) => values[row] && (units[row] ? units[row] !== unit : unit === "%"));
  for (const row of otherUnit) values[row] = NaN;
  if (unit === "%") assumptions.push({ finding: `In ${name}, percentages were read as fractions: 12% is 0.12.` });
  if (otherUnit.length > 0) {
    const found = unit && unit === asked ? `${name} is read only in` : `Most of ${name} is in`;
    assumptions.push({
      finding: `${found} ${unit || "plain numbers"}, so ${unread(otherUnit)}.`,
      remedy: "Write the whole column in one unit.",
    });
  }
  return { values, noAnswer, unit, assumptions };
}
