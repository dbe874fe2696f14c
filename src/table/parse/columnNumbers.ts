import { median, range } from "d3-array";
import { plural, quoted } from "../../support/format.ts";
import type { Remark } from "../../support/refusal.ts";
import type { NoAnswerTest } from "./noAnswer.ts";
import { type DecimalMark, otherMark, parseAmount, plainNumber } from "./number.ts";

/** What the cells of one column show about one of the two marks. */
interface MarkEvidence {
  /** The cells that are numbers only if this is the decimal mark, such as 1,5. */
  telling: number;
  /** Those of them that end in the mark and three digits, such as 0,125. */
  threePlaces: number;
  /** The cells, such as 1,234, in which it could also separate thousands. */
  ambiguous: number;
  /** The first few of those. */
  examples: string[];
}

interface ColumnEvidence extends Record<DecimalMark, MarkEvidence> {
  /** The first few whole numbers without a mark. */
  wholeNumbers: number[];
}

/** This many telling cells settle the question. */
const ENOUGH = 500;
const AMBIGUOUS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

function gatherEvidence(cells: Iterable<string>): ColumnEvidence {
  const none = (): MarkEvidence => ({ telling: 0, threePlaces: 0, ambiguous: 0, examples: [] });
  const evidence: ColumnEvidence = { ".": none(), ",": none(), wholeNumbers: [] };
  let tried = 0;
  for (const cell of cells) {
    if (!cell.includes(".") && !cell.includes(",")) {
      const whole = cell && tried++ < ENOUGH && parseAmount(cell, ".")?.value;
      if (whole) evidence.wholeNumbers.push(Math.abs(whole));
      continue;
    }
    const plainlyAmbiguous = AMBIGUOUS.test(cell);
    const [point, comma] = plainlyAmbiguous ? [] : [parseAmount(cell, "."), parseAmount(cell, ",")];
    if (plainlyAmbiguous || (point && comma && point.value !== comma.value)) {
      const found = evidence[/\d,\d/.test(cell) ? "," : "."];
      if (found.ambiguous++ < ENOUGH) found.examples.push(cell);
    } else if (!point !== !comma) {
      const found = evidence[point ? "." : ","];
      if (/[.,]\d{3}\D*$/.test(cell)) found.threePlaces++;
      if (++found.telling >= ENOUGH) break;
    }
  }
  return evidence;
}

function commonerMark({ ".": point, ",": comma }: ColumnEvidence): DecimalMark | undefined {
  return point.telling === comma.telling ? undefined : point.telling > comma.telling ? "." : ",";
}

/** Beside 828, 794 and 742, the cell 1,343 is far likelier to be 1343 than 1.343. */
function sizesShowThousands(evidence: ColumnEvidence, separator: DecimalMark): boolean {
  const { wholeNumbers } = evidence;
  const { telling, examples } = evidence[separator];
  // A few codes for no answer, such as 998 and 999, say nothing about the size of the answers.
  const distinct = [...new Set(wholeNumbers)].filter((value) => value < 990 && !/^(\d)\1+$/.test(String(value)));
  if (distinct.length < 2 || wholeNumbers.length <= telling) return false;
  const asFraction = median(examples, (cell) => Math.abs(parseAmount(cell, separator)?.value ?? NaN)) ?? NaN;
  // The two readings are a factor of 1000 apart, so this is halfway between them on a log scale.
  return (median(distinct) ?? 0) > asFraction * Math.sqrt(1000);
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
  const commoner = commonerMark(evidence);
  const separator = evidence[","].ambiguous >= evidence["."].ambiguous ? "," : ".";
  const { ambiguous, examples } = evidence[separator];
  if (ambiguous === 0) return { mark: commoner ?? file.mark };

  const telling = commoner ? evidence[commoner].telling : 0;
  // Where 1,200 keeps its zeros, 1,5 is written in another style and says nothing about it.
  const keepsZeros = commoner === separator && examples.some((cell) => /0\D*$/.test(cell));
  const alike = keepsZeros ? evidence[separator].threePlaces : telling;
  // Of numbers rounded to three places, one in ten is written shorter. Far fewer than that are slips.
  const convincing = telling >= ambiguous / 2 || (alike >= 2 && alike >= ambiguous / 25);
  const own = convincing ? commoner : undefined;
  const mark = sizesShowThousands(evidence, separator)
    ? otherMark(separator)
    : (own ?? (file.pointIsUsual ? "." : file.mark));

  const rival = evidence[otherMark(mark)];
  const proven = mark === own && telling >= 2 && rival.telling === 0;
  const usual = file.pointIsUsual && file.mark === "." && mark === ".";
  // Under a decimal point, 1.234 needs no remark in a file of the usual kind, though 1,234 does.
  const doubtful = rival.examples[0] ?? (usual ? undefined : examples[0]);
  return { mark, doubtful: proven ? undefined : doubtful };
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
    const evidence = gatherEvidence(cells);
    const mark = commonerMark(evidence);
    if (!mark || evidence[mark].telling < Math.min(2, cells.length / 4)) continue;
    if (mark === ".") lead++;
    else if (delimiter === ";" || !listsCodes(cells)) lead--;
  }
  return { mark: lead < 0 || (lead === 0 && delimiter === ";") ? "," : ".", given: false, pointIsUsual };
}

export interface NumberSource {
  name: string;
  rowCount: number;
  /** Undefined for a row that is not a customer. */
  cell(row: number): string | undefined;
  /** The plainly written numbers, without the cost of their text; NaN where that must be read. With no mark, the whole ones. */
  plain?(mark?: DecimalMark): Float64Array | undefined;
  /** Whether a workbook holds the cell as a number, which leaves nothing to interpret. */
  isStoredNumber?(row: number): boolean;
  fileMark: FileMark;
  onlyCurrency?: string;
  isNoAnswer?: NoAnswerTest;
}

export interface ColumnNumbers {
  values: Float64Array;
  /** 1 for each row that holds a code for no answer; absent if no codes are named. */
  noAnswer?: Uint8Array;
  unit: string;
  assumptions: Remark[];
}

const MARK_NAMES = { ".": "point", ",": "comma" };

/** Every text cell once, in an order whose beginning is already spread over the whole column. */
function* spreadText({ rowCount, cell, isStoredNumber, isNoAnswer }: NumberSource): Generator<string> {
  const stride = Math.ceil(rowCount / 499);
  for (let start = 0; start < stride; start++) {
    for (let row = start; row < rowCount; row += stride) {
      const text = isStoredNumber?.(row) ? undefined : cell(row);
      if (text && !isNoAnswer?.(text, plainNumber(text, "."))) yield text;
    }
  }
}

/** The column's decimal mark, and the numbers that can be had without their text. */
function readPlain(source: NumberSource): { mark: DecimalMark; doubtful?: string; values: Float64Array } {
  const { rowCount, cell, isNoAnswer } = source;
  const plain = (mark?: DecimalMark): Float64Array =>
    (!isNoAnswer && source.plain?.(mark)) || new Float64Array(rowCount).fill(NaN);
  const holdsMark = (row: number): boolean => /[.,]/.test(cell(row) ?? "");
  if (!range(Math.min(rowCount, 100)).some(holdsMark)) {
    const values = plain();
    let row = 0;
    while (row < rowCount && !(Number.isNaN(values[row]) && holdsMark(row))) row++;
    if (row === rowCount) return { mark: source.fileMark.mark, values };
  }
  const found = columnMark(spreadText(source), source.fileMark);
  return { ...found, values: plain(found.mark) };
}

/** Percentages and other numbers do not mix, nor do two currencies; a bare number may be in any currency. */
function prevailingUnit(counts: Map<string, number>, bare: number): string {
  const percentages = counts.get("%") ?? 0;
  const currencies = [...counts].filter(([unit]) => unit !== "%").sort((a, b) => b[1] - a[1]);
  const [currency, amounts] = currencies[0] ?? ["", 0];
  return percentages > 0 && percentages >= bare + amounts ? "%" : currency;
}

/** A cell at odds with the column's decimal mark or unit is NaN. */
export function readNumbers(source: NumberSource): ColumnNumbers {
  const { isNoAnswer, isStoredNumber } = source;
  const assumptions: Remark[] = [];
  const { mark, doubtful, values } = readPlain(source);
  const noAnswer = isNoAnswer && new Uint8Array(source.rowCount);
  const counts = new Map<string, number>();
  const name = quoted(source.name);
  let units: (string | undefined)[] | undefined;
  let bare = 0;
  const otherStyle: number[] = [];

  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) {
      if (values[row] !== 0) bare++;
      continue;
    }
    const cell = source.cell(row) ?? "";
    const plain = plainNumber(cell, isStoredNumber?.(row) ? "." : mark);
    const ornate = Number.isNaN(plain) && cell !== "";
    const amount = ornate ? parseAmount(cell, mark) : undefined;
    const underOtherMark = ornate && !amount ? parseAmount(cell, otherMark(mark)) : undefined;
    values[row] = amount?.value ?? plain;
    if (noAnswer && isNoAnswer(cell, underOtherMark?.value ?? values[row])) {
      noAnswer[row] = 1;
      values[row] = NaN;
    } else if (amount?.unit) {
      (units ??= new Array<string>(values.length))[row] = amount.unit;
      counts.set(amount.unit, (counts.get(amount.unit) ?? 0) + 1);
    } else if (underOtherMark) otherStyle.push(row);
    else if (values[row]) bare++;
  }

  const unread = (rows: number[]): string =>
    `${plural(rows.length, "cell")} such as ${quoted(source.cell(rows[0]) ?? "")} could not be read`;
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

  const asked = parseAmount(`1 ${source.onlyCurrency}`, ".")?.unit ?? "";
  const unit = counts.has(asked) ? asked : prevailingUnit(counts, bare);
  const otherUnit: number[] = [];
  for (let row = 0; row < values.length; row++) {
    // Zero is the same in every unit.
    if (values[row] && (units[row] ? units[row] !== unit : unit === "%")) {
      values[row] = NaN;
      otherUnit.push(row);
    }
  }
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
