import { once } from "../support/once.ts";
import { declaredFor, foldLabel } from "./find.ts";
import { spellsDate, spellsMissing, spellsNothing } from "./parse/cells.ts";
import { type ColumnCells, type ColumnContext, type ColumnNumbers, readNumbers } from "./parse/columnNumbers.ts";
import { dayOf, provenOrder, yearsOf } from "./parse/date.ts";
import { readLabels } from "./parse/labels.ts";
import { looseAmount, spellsNumber } from "./parse/number.ts";
import { wordsOf } from "./profile.ts";
import type { Column, ColumnType, DeclaredType } from "./table.ts";

const POSTCODE =
  /(^| )(zip|zcta|fips|(zip|post|postal|pin) ?code|postal|plz|postleitzahl|postnummer|cep|code postal|c[oó]digo postal) ?\d?$/;
const KIND =
  "territory|region|zone|district|county|state|province|country|city|municipality|branch|store|shop|outlet|agency|agent|broker|channel|segment|cluster|type|category|ethnicity|ethnic group|race|religion|nationality|occupation|industry|sector|marital status|make|brand|tract|naics|sic";
const CODE = new RegExp(
  `(^| )(cd|id|key|(${KIND})( ?(no|nr|num|number|id))?)$|(code|schlüssel)$|^(code|cod|código|id) `,
);
/** `claims_per_region` and `median_income_zip` are amounts, though they end like codes. */
const AMOUNT =
  /(^| )(per|by|in|to|at|n|num|number of|count|total|mean|avg|average|median|years|distance|income|pop(ulation)?|density|rate|price|premium|value) /;

const isWhole = (cell: string): boolean => /^-?\d+(\.0)?$/.test(cell.trim());

/** 1.1 beside 1.10 shows sections, and not fractions. */
function areSections(cells: string[]): boolean {
  const dotted = [...new Set(cells.map((cell) => cell.trim()))].filter((cell) => /^\d+\.0*[1-9]\d*$/.test(cell));
  return new Set(dotted.map(Number)).size < dotted.length;
}

/** Whether a column's numbers only name things. As a number, an area's code would put area 12 between 11 and 13. */
function areLabels(name: string, cells: string[]): boolean {
  const words = wordsOf(name);
  const named = (pattern: RegExp): boolean => pattern.test(words) && !AMOUNT.test(words);
  const whole = cells.filter(isWhole);
  if (whole.length < cells.length * 0.9) return named(CODE) && areSections(cells);
  // With two values, numbers and labels give the same fit. Values that never repeat are ids.
  const distinct = new Set(whole.map(Number)).size;
  const areCodes = named(CODE) && distinct > 2 && distinct < whole.length;
  return areCodes || named(POSTCODE) || whole.some((cell) => /^0\d/.test(cell.trim()));
}

const WORD = /^(YES|NO|TRUE|FALSE|MALE|MAN|MEN|WOMAN|WOMEN|OTHER|NONE|LOW|HIGH)$/;

/** Whether NA is one more code among these cells, as North America is beside EU and APAC. */
function naIsCode(cells: string[]): boolean {
  const fellows = [...new Set(cells.map((cell) => cell.trim()))].filter((cell) => cell !== "NA");
  return fellows.length >= 2 && fellows.every((cell) => /^[A-Z]{2,5}$/.test(cell) && !WORD.test(cell));
}

const CELLS_FOR_TYPE = 1000;

/** The first cell with a value in each of up to CELLS_FOR_TYPE stretches, so that a sparse column is not missed. */
function spreadValues(rowCount: number, cell: ColumnCells["cell"], isMissing: (cell: string) => boolean): string[] {
  const stride = Math.ceil(rowCount / CELLS_FOR_TYPE);
  const cells: string[] = [];
  for (let start = 0; start < rowCount; start += stride) {
    const length = Math.min(stride, rowCount - start);
    for (let step = 0; step < length; step++) {
      // Each stretch is entered at a different place, in case the rows follow a cycle.
      const text = cell(start + ((step + cells.length) % length));
      if (!text || isMissing(text)) continue;
      cells.push(text);
      break;
    }
  }
  return cells;
}

function typeOf(cells: string[]): ColumnType {
  if (cells.length === 0) return "empty";
  const values = cells.filter((cell) => !spellsNothing(cell));
  // Nine in ten, or all but one in a short column.
  const needed = Math.max(1, values.length - Math.max(values.length / 10, values.length >= 4 ? 1 : 0));
  const isNumber = (cell: string): boolean => spellsNumber(cell) || /^[+-]?(?:inf|infinity|∞)$/i.test(cell.trim());
  if (values.filter(isNumber).length >= needed) return "number";
  return values.filter(spellsDate).length >= needed ? "date" : "text";
}

const READ_AS: Record<DeclaredType, ColumnType> = { number: "number", label: "text", date: "date", id: "text" };

export function textColumn(name: string, header: string, cells: ColumnCells, context: ColumnContext): Column {
  const { cell, format } = cells;
  const { rowCount, faulty, dateOrder, missing = [], notMissing = [] } = context;
  const declared = declaredFor(context.types, name);
  const kept = new Set(notMissing.map(foldLabel).filter(Boolean));
  const isKept = (text: string): boolean => kept.size > 0 && kept.has(foldLabel(text));
  const reading = once(() => readNumbers(name, cells, context));
  const isCoded = (row: number): boolean => missing.length > 0 && reading().noAnswer?.[row] === 1;
  /** Empty for a row that is not a customer, and for a code for no answer. */
  const answer = (row: number): string => (faulty[row] || isCoded(row) ? "" : cell(row));
  const shown = (row: number): string => format?.(row)?.shown(cell(row)) ?? cell(row);
  const labelOf = (row: number): string => (format?.(row)?.kind === "code" && answer(row) ? shown(row) : answer(row));
  const sample = (cellOf: typeof cell): string[] =>
    spreadValues(rowCount, cellOf, (text) => spellsMissing(text) && !isKept(text));
  /** What the cells look like, whatever they stand for. */
  const written = once(() => typeOf(sample(answer)));
  const type = once(() => {
    if (declared) return READ_AS[declared];
    return written() === "number" && areLabels(name, sample(labelOf)) ? "text" : written();
  });
  const keepsNa = once(() => written() === "text" && naIsCode(sample(labelOf)));
  const isMissing = (text: string): boolean =>
    (spellsMissing(text) || (spellsNothing(text) && written() !== "text")) &&
    !isKept(text) &&
    !(text.trim() === "NA" && keepsNa());

  function* answers(): Generator<string> {
    for (let row = 0; row < rowCount; row++) yield answer(row);
  }
  const proven = once(() => provenOrder(answers()));
  /** The order that the column proves wins over the one that is given for the file. */
  const dayFirst = (): boolean | undefined => proven().dayFirst ?? (dateOrder && dateOrder === "dmy");
  const years = (order?: boolean): Float64Array =>
    new Float64Array(rowCount).map((_, row) => yearsOf(dayOf(answer(row), order)));
  const dates = once(() => ({ values: years(dayFirst() ?? true), unit: "", assumptions: [] }));
  const numbers = (): ColumnNumbers => (type() === "date" ? dates() : reading());

  /** As a label, 1,0 is 1 even where the column's mark is a point. */
  function levelValue(row: number): number {
    const value = reading().values[row];
    if (!Number.isNaN(value)) return value;
    const amount = looseAmount(cell(row));
    return amount?.unit === "" ? amount.value : NaN;
  }

  // Cells of equal value share a label, unless they are said to be labels: then 1.1 is not 1.10.
  const byValue = (): boolean => (declared ? declared === "number" : written() === "number");

  return {
    name,
    header,
    declared,
    type,
    cell: format ? shown : cell,
    missing: (row) => isMissing(cell(row)) || isCoded(row),
    numbers: () => numbers().values,
    unit: () => numbers().unit,
    dayFirst,
    twoWayDate: () => (type() === "date" && !dateOrder ? proven().twoWays : undefined),
    years,
    labels: once(() => readLabels(rowCount, labelOf, isMissing, byValue() ? levelValue : undefined)),
    assumptions: () => numbers().assumptions,
  };
}
