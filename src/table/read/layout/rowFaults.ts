import { quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { foldLabel } from "../../find.ts";
import { countFilled, isFilled, type Row, spellsMissing } from "../../parse/cells.ts";
import { type DecimalMark, looseNumber, spellsNumber } from "../../parse/number.ts";
import type { ProgressThrottle } from "../rowSource.ts";
import { type ColumnShape, hasNumbers, isText, isValue, recurs } from "./columnShape.ts";

export const FAULTS = {
  unclosed: "a quote is never closed",
  stray: "a stray quote hides where the cells end",
  long: "more cells than the header",
  header: "a repeated header",
  note: "a note, not a customer",
  total: "a total, not a customer",
  units: "units or descriptions, not a customer",
  hidden: "hidden in the workbook",
} as const;

const TOTAL_WORDS =
  "(?:grand |sub-? ?|zwischen|gesamt|sous-)?(?:totals?|totale|totaal|totalt|totaux|summe)|sum|suma|summa|somme|soma|gesamt|gesamtergebnis|insgesamt|razem|celkem|итого|всего|合計|合计|总计";
const SUMMARY_WORDS =
  "average|avg|mean|median|count|min|max|minimum|maximum|overall|all|mittelwert|durchschnitt|moyenne";
const TOTAL = new RegExp(`^(?:${TOTAL_WORDS})(?:$|[ :(])| (?:sub)?total:?$`, "i");
const SUMMARY = new RegExp(`^(?:${TOTAL_WORDS}|${SUMMARY_WORDS})(?: ?:| \\(.*\\))?$`, "i");

/** Whether a cell could label a total or an average. It could still be a customer's name. */
export function namesSummary(cell: string): boolean {
  const text = cell.trim();
  return SUMMARY.test(text) || TOTAL.test(text);
}

/** The columns that usually hold a label, apart from this one. */
const labelColumns = (shapes: ColumnShape[], apart: number): number[] =>
  shapes.flatMap((shape, column) => (column !== apart && !shape.numeric && shape.usuallyFilled ? [column] : []));

/** For the row right below the header: it has no number where the customers do, and none of their labels. */
export function holdsUnits({ cells }: Row, shapes: ColumnShape[]): boolean {
  const below = shapes.map((shape, column) => ({ shape, cell: cells[column] ?? "" }));
  const numeric = below.filter(({ shape }) => shape.numeric).map(({ cell }) => cell);
  return (
    cells.some(isFilled) &&
    (numeric.some(isText) || (numeric.length > 0 && cells.every((cell) => /^[-–—\s]*$/.test(cell)))) &&
    !numeric.some(isValue) &&
    below.every(({ shape, cell }) => !recurs(cell, shape))
  );
}

export interface FaultFinder {
  faultOf(row: Row): string | undefined;
  /** Whether a row that has a cell for each column and begins with these two, surely has no fault. */
  isCustomer(first: string, second: string): boolean;
}

/** Judges each row by itself. Totals that only their place or their sums give away are left to `markFooter`. */
export function faultFinder(header: string[], furtherRows: Row[], shapes: ColumnShape[]): FaultFinder {
  const named = header.findLastIndex(isFilled) + 1;
  const names = header.filter(isFilled).map(foldLabel);
  const nameSet = new Set(names);

  const suspects = new Map<string, boolean>();

  /** Whether a row's first cell calls for a closer look; remembered, since most first cells recur. */
  function isSuspect(cell: string): boolean {
    let suspect = suspects.get(cell);
    if (suspect === undefined) {
      suspect = namesSummary(cell) || nameSet.has(foldLabel(cell));
      if (suspects.size < 1000) suspects.set(cell, suspect);
    }
    return suspect;
  }

  function repeatsHeader({ cells, line }: Row): boolean {
    const found = cells.filter(isFilled).map(foldLabel);
    if (found.length !== names.length || !found.every((name) => nameSet.has(name))) return false;
    if (found.every((name, index) => name === names[index])) return true;
    if (!hasNumbers(shapes) || new Set(found).size < nameSet.size) return false;
    throw refusal(
      "file-layout",
      `Line ${line} repeats the header with the columns in another order.`,
      "Put the columns of every part of the file in the same order.",
    );
  }

  /** A customer called Total has the other labels of a customer; a total has none. */
  function isTotal(cells: string[], first: number): boolean {
    if (!TOTAL.test(cells[first].trim())) return false;
    const others = labelColumns(shapes, first);
    if (!others.every((column) => spellsMissing(cells[column] ?? ""))) return false;
    const label = foldLabel(cells[first]);
    const group = label.replace(/ (?:sub)?total:?$|^total:? /, "");
    const ofGroup = group !== label && recurs(group, shapes[first]);
    if (/^(?:sub-? ?|grand )total/.test(label) || ofGroup) return true;
    return shapes[first].numeric || (others.length > 0 && SUMMARY.test(cells[first].trim())) || others.length > 1;
  }

  function isNote(cells: string[], first: number): boolean {
    if (named < 2) return false;
    const cell = cells[first];
    if (/^\s*(?:#|\/\/) /.test(cell) && (shapes[first].numeric || cells.length !== header.length)) return true;
    if (countFilled(cells) > 1 || !isText(cell) || recurs(cell, shapes[first])) return false;
    return (
      cells.length === 1 ||
      (first === 0 && shapes[first].numeric) ||
      cell.trim().split(/\s+/).length > 3 ||
      /^#|:/.test(cell)
    );
  }

  function faultOf(row: Row): string | undefined {
    const { cells, quotes } = row;
    if (quotes === "unclosed") return FAULTS.unclosed;
    if (quotes === "stray" && cells.length !== header.length) return FAULTS.stray;
    const first = cells.findIndex(isFilled);
    if (first < 0) return undefined;
    const code = cells[first].charCodeAt(0);
    if (first < header.length && (code < 48 || code > 57 || cells.length === 1)) {
      if (isSuspect(cells[first])) {
        if (repeatsHeader(row)) return FAULTS.header;
        if (isTotal(cells, first)) return FAULTS.total;
      }
      if ((code === 35 || code === 47 || !isFilled(cells[first + 1] ?? "")) && isNote(cells, first)) return FAULTS.note;
    }
    return cells.length > header.length && cells.findLastIndex(isFilled) >= named ? FAULTS.long : undefined;
  }

  // Where two survey exports were joined, the header's further rows are repeated with it.
  const textOf = ({ cells }: Row): string => cells.filter(isFilled).join();
  const further = new Set(furtherRows.map(textOf));
  let last: string | undefined;
  return {
    faultOf: (row) => (last = last === FAULTS.header && further.has(textOf(row)) ? FAULTS.header : faultOf(row)),
    isCustomer: (first, second) =>
      isFilled(first) && isFilled(second) && first[0] !== "#" && first[0] !== "/" && !isSuspect(first),
  };
}

export interface StoredRows {
  rowCount: number;
  cell(row: number, column: number): string;
  line(row: number): number;
  shapes: ColumnShape[];
  faults: Map<number, string>;
  mark: DecimalMark;
  throttle: ProgressThrottle;
}

const LONGEST_FOOTER = 12;
/** Summing costs a pass over the file, so only the last few columns are tried. */
const SUMMED_COLUMNS = 3;

/** Of the numbers tried in `row`, how many equal the sum of the customers above, to the digits shown. */
async function matchSums(body: StoredRows, row: number): Promise<{ tried: number; matched: number }> {
  const { cell, mark, throttle } = body;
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
async function judge(body: StoredRows, row: number): Promise<"total" | "note" | "doubt" | "customer"> {
  const { shapes } = body;
  const cells = shapes.map((_, column) => body.cell(row, column));
  const first = cells.findIndex(isFilled);
  if (first < 0) return "customer";
  const label = cells[first];
  const apart = standsApart(body, row);
  const follows = apart || body.faults.has(row - 1);
  const otherLabels = labelColumns(shapes, first);
  const bare = otherLabels.every((column) => spellsMissing(cells[column]));
  const isKnown = (column: number): boolean => recurs(cells[column], shapes[column]);
  const known = isKnown(first);

  if (namesSummary(label) && !known) {
    const outOfPlace = follows || shapes[first].numeric;
    if (!outOfPlace && /^(?:max|min|all)$/i.test(label.trim())) return "customer";
    const amongGroups =
      [...shapes[first].labels.values()].some((count) => count > 1) && /^totals?:?$/i.test(label.trim());
    const valueless = shapes.length > 1 && countFilled(cells) === 1;
    if (bare && (outOfPlace || otherLabels.length > 0 || amongGroups || valueless)) return "total";
    if (!otherLabels.some(isKnown) && (await matchSums(body, row)).matched > 0) return "total";
    return bare && SUMMARY.test(label.trim()) ? "doubt" : "customer";
  }
  if (isText(label)) {
    const lone = shapes.length > 1 && countFilled(cells) === 1 && !known;
    const alien = shapes[first].numeric && !cells.some(spellsNumber);
    return follows && (lone || alien) ? "note" : "customer";
  }
  const unlabelled = bare && (otherLabels.length > 0 || apart) && (first > 0 || apart);
  if (!unlabelled || row < 3) return "customer";
  const { tried, matched } = await matchSums(body, row);
  return matched > tried / 2 ? "total" : "customer";
}

/** Marks the totals and notes below the last customer, and returns what it had to assume. */
export async function markFooter(body: StoredRows): Promise<Remark[]> {
  const marked: number[] = [];
  let doubts: Remark[] = [];
  // Downwards, since a sum leaves out the totals above it; a customer further down undoes what was marked.
  for (let row = Math.max(0, body.rowCount - LONGEST_FOOTER); row < body.rowCount; row++) {
    if (body.faults.has(row)) continue;
    const verdict = await judge(body, row);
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
