import { quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { foldLabel } from "../../find.ts";
import { countFilled, isFilled, type Row, spellsMissing } from "../../parse/cells.ts";
import type { ColumnCells } from "../../parse/columnNumbers.ts";
import { type DecimalMark, looseNumber, spellsNumber } from "../../parse/number.ts";
import { type ColumnShape, hasNumbers, isText, isValue, recurs } from "./columnShape.ts";
import type { Layout } from "./header.ts";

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
function holdsUnits({ cells }: Row, shapes: ColumnShape[]): boolean {
  const numeric = cells.filter((_, column) => shapes[column]?.numeric);
  return (
    (numeric.some(isText) || (hasNumbers(shapes) && cells.every((cell) => /^[-–—\s]*$/.test(cell)))) &&
    !numeric.some(isValue) &&
    !shapes.some((shape, column) => recurs(cells[column] ?? "", shape))
  );
}

interface FaultFinder {
  faultOf(row: Row): string | undefined;
  /** Whether a row that has a cell for each column and begins with these two, surely has no fault. */
  isCustomer(first: string, second: string): boolean;
}

/** Judges each row by itself. Totals that only their place or their sums give away are left to `markFooter`. */
export function faultFinder({ header, furtherRows, firstRows, shapes }: Layout): FaultFinder {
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
    if (cells.length > header.length && cells.findLastIndex(isFilled) >= named) return FAULTS.long;
    return row === firstRows[0] && furtherRows.length === 0 && holdsUnits(row, shapes) ? FAULTS.units : undefined;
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

export interface BodyRows {
  /** Each row's line in the file. */
  lines: Int32Array;
  columns: ColumnCells[];
  faults: Map<number, string>;
}

const LONGEST_FOOTER = 12;
/** Summing costs a pass over the file, so only the last few columns are tried. */
const SUMMED_COLUMNS = 3;

/** For each number tried in `row`, whether it equals the sum of the customers above, to the digits shown. */
function matchSums({ columns, faults }: BodyRows, shapes: ColumnShape[], row: number, mark: DecimalMark): boolean[] {
  const tried = columns.filter(({ cell }, column) => shapes[column].numeric && looseNumber(cell(row), mark));
  return tried.slice(-SUMMED_COLUMNS).map(({ cell, plain }) => {
    const values = plain?.(mark);
    let [sum, terms] = [0, 0];
    for (let above = 0; above < row; above++) {
      const value = faults.has(above) ? 0 : values?.[above] || looseNumber(cell(above), mark);
      if (value) [sum, terms] = [sum + value, terms + 1];
    }
    const decimals = cell(row).split(mark)[1]?.match(/^\d*/)?.[0].length ?? 0;
    const rounding = Math.min(0.5 * 10 ** -decimals, Math.abs(sum) / 100);
    return terms >= 2 && Math.abs(looseNumber(cell(row), mark) - sum) <= rounding + Math.abs(sum) * 1e-5;
  });
}

/** Whether a blank line comes before the row, in a file that is not double-spaced. */
function standsApart({ columns, lines }: BodyRows, row: number): boolean {
  if (row === 0) return false;
  const above = columns.map(({ cell }) => cell(row - 1)).join("");
  return lines[row] > lines[row - 1] + above.split("\n").length && lines[row - 1] - lines[0] < 1.5 * row;
}

/** "doubt" is a row that is labelled like a total but is in every other way a customer. */
type Verdict = "total" | "note" | "doubt" | "customer";

function judge(body: BodyRows, shapes: ColumnShape[], row: number, mark: DecimalMark): Verdict {
  const cells = body.columns.map(({ cell }) => cell(row));
  const first = cells.findIndex(isFilled);
  if (first < 0) return "customer";
  const label = cells[first];
  const apart = standsApart(body, row);
  const follows = apart || body.faults.has(row - 1);
  const otherLabels = labelColumns(shapes, first);
  const bare = otherLabels.every((column) => spellsMissing(cells[column]));
  const isKnown = (column: number): boolean => recurs(cells[column], shapes[column]);
  const known = isKnown(first);
  const alone = shapes.length > 1 && countFilled(cells) === 1;

  if (namesSummary(label) && !known) {
    const outOfPlace = follows || shapes[first].numeric;
    if (!outOfPlace && /^(?:max|min|all)$/i.test(label.trim())) return "customer";
    const amongGroups =
      [...shapes[first].labels.values()].some((count) => count > 1) && /^totals?:?$/i.test(label.trim());
    if (bare && (outOfPlace || otherLabels.length > 0 || amongGroups || alone)) return "total";
    if (!otherLabels.some(isKnown) && matchSums(body, shapes, row, mark).includes(true)) return "total";
    return bare && SUMMARY.test(label.trim()) ? "doubt" : "customer";
  }
  if (isText(label)) {
    const alien = shapes[first].numeric && !cells.some(spellsNumber);
    return follows && ((alone && !known) || alien) ? "note" : "customer";
  }
  const unlabelled = bare && (otherLabels.length > 0 || apart) && (first > 0 || apart);
  if (!unlabelled || row < 3) return "customer";
  const matches = matchSums(body, shapes, row, mark);
  return matches.filter(Boolean).length > matches.length / 2 ? "total" : "customer";
}

/** Marks the totals and notes below the last customer, and returns what it had to assume. */
export function markFooter(body: BodyRows, shapes: ColumnShape[], mark: DecimalMark): Remark[] {
  const marked: number[] = [];
  let doubts: Remark[] = [];
  // Downwards, since a sum leaves out the totals above it; a customer further down undoes what was marked.
  for (let row = Math.max(0, body.lines.length - LONGEST_FOOTER); row < body.lines.length; row++) {
    if (body.faults.has(row)) continue;
    const verdict = judge(body, shapes, row, mark);
    if (verdict === "customer") {
      for (const above of marked.splice(0)) body.faults.delete(above);
      doubts = [];
    } else if (verdict === "doubt") {
      const label = body.columns.map(({ cell }) => cell(row)).find(isFilled) ?? "";
      doubts.push({
        finding: `Line ${body.lines[row]} is labelled ${quoted(label)} but does not add up the rows above, so it was kept as a customer.`,
        remedy: "If it is not one, delete it.",
      });
    } else {
      body.faults.set(row, FAULTS[verdict]);
      if (verdict === "note") marked.push(row);
    }
  }
  return doubts;
}
