import { quoted } from "../../../support/format.ts";
import type { Remark } from "../../../support/refusal.ts";
import { foldLabel } from "../../find.ts";
import { countFilled, isFilled, spellsMissing } from "../../parse/cells.ts";
import { type DecimalMark, looseNumber, spellsNumber } from "../../parse/number.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { type ColumnShape, isText } from "./columnShape.ts";
import { FAULTS, namesOnlySummary, namesSummary } from "./rowFaults.ts";

export interface StoredRows {
  rowCount: number;
  cell(row: number, column: number): string;
  line(row: number): number;
  shapes: ColumnShape[];
  faults: Map<number, string>;
  mark: DecimalMark;
}

const LONGEST_FOOTER = 12;
/** Summing costs a pass over the file, so only the last few columns are tried. */
const SUMMED_COLUMNS = 3;

/** Of the numbers tried in `row`, how many equal the sum of the customers above, to the digits shown. */
async function matchSums(
  body: StoredRows,
  row: number,
  throttle: ProgressThrottle,
): Promise<{ tried: number; matched: number }> {
  const { cell, mark } = body;
  const columns = body.shapes
    .flatMap((shape, column) => (shape.numeric && looseNumber(cell(row, column), mark) ? [column] : []))
    .slice(-SUMMED_COLUMNS);
  let matched = 0;
  for (const column of columns) {
    let [sum, terms] = [0, 0];
    for (let above = 0; above < row; above++) {
      const value = body.faults.has(above) ? NaN : looseNumber(cell(above, column), mark);
      if (value) [sum, terms] = [sum + value, terms + 1];
      if (above % 1024 === 0 && throttle.due()) await throttle.pause();
    }
    const total = looseNumber(cell(row, column), mark);
    const decimals = cell(row, column).split(mark)[1]?.match(/^\d*/)?.[0].length ?? 0;
    const rounding = Math.min(0.5 * 10 ** -decimals, Math.abs(sum) / 100);
    if (terms >= 2 && Math.abs(total - sum) <= rounding + Math.abs(sum) * 1e-5) matched++;
  }
  return { tried: columns.length, matched };
}

/** Whether a blank line comes before the row, in a file that is not double-spaced. */
function standsApart({ shapes, cell, line }: StoredRows, row: number): boolean {
  if (row === 0) return false;
  const linesAbove = shapes
    .map((_, column) => cell(row - 1, column))
    .join("")
    .split("\n").length;
  return line(row) > line(row - 1) + linesAbove && line(row - 1) - line(0) < 1.5 * row;
}

/** "doubt" is a row that is labelled like a total but is in every other way a customer. */
async function judge(
  body: StoredRows,
  row: number,
  throttle: ProgressThrottle,
): Promise<"total" | "note" | "doubt" | "customer"> {
  const { shapes } = body;
  const cells = shapes.map((_, column) => body.cell(row, column));
  const first = cells.findIndex(isFilled);
  if (first < 0) return "customer";
  const label = cells[first];
  const apart = standsApart(body, row);
  const follows = apart || body.faults.has(row - 1);
  const otherLabels = shapes.flatMap((shape, column) =>
    column !== first && !shape.numeric && shape.usuallyFilled ? [column] : [],
  );
  const bare = otherLabels.every((column) => spellsMissing(cells[column]));
  const isKnown = (column: number): boolean => (shapes[column].labels.get(foldLabel(cells[column])) ?? 0) > 1;
  const known = isKnown(first);

  if (namesSummary(label) && !known) {
    const outOfPlace = follows || shapes[first].numeric;
    if (!outOfPlace && /^(?:max|min|all)$/i.test(label.trim())) return "customer";
    const amongGroups =
      [...shapes[first].labels.values()].some((count) => count > 1) && /^totals?:?$/i.test(label.trim());
    const valueless = shapes.length > 1 && countFilled(cells) === 1;
    if (bare && (outOfPlace || otherLabels.length > 0 || amongGroups || valueless)) return "total";
    if (!otherLabels.some(isKnown) && (await matchSums(body, row, throttle)).matched > 0) return "total";
    return bare && namesOnlySummary(label) ? "doubt" : "customer";
  }
  if (isText(label)) {
    const lone = shapes.length > 1 && countFilled(cells) === 1 && !known;
    const alien = shapes[first].numeric && !cells.some(spellsNumber);
    return follows && (lone || alien) ? "note" : "customer";
  }
  const unlabelled = bare && (otherLabels.length > 0 || apart) && (first > 0 || apart);
  if (!unlabelled || row < 3) return "customer";
  const { tried, matched } = await matchSums(body, row, throttle);
  return matched > tried / 2 ? "total" : "customer";
}

/** Marks the totals and notes below the last customer, and returns what it had to assume. */
export async function markFooter(body: StoredRows, throttle: ProgressThrottle): Promise<Remark[]> {
  const marked: number[] = [];
  let doubts: Remark[] = [];
  // Downwards, since a sum leaves out the totals above it; a customer further down undoes what was marked.
  for (let row = Math.max(0, body.rowCount - LONGEST_FOOTER); row < body.rowCount; row++) {
    if (body.faults.has(row)) continue;
    const verdict = await judge(body, row, throttle);
    if (verdict === "customer") {
      for (const above of marked.splice(0)) body.faults.delete(above);
      doubts = [];
    } else if (verdict === "doubt") {
      const label = body.shapes.map((_, column) => body.cell(row, column)).find(isFilled) ?? "";
      doubts.push({
        finding: `Line ${body.line(row)} is labelled ${quoted(label)} but does not add up the rows above, so it was kept as a customer.`,
        remedy: "If it is not one, delete it.",
      });
    } else {
      body.faults.set(row, FAULTS[verdict]);
      if (verdict === "note") marked.push(row);
    }
  }
  return doubts;
}
