import { group } from "d3-array";
import { list, listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { dayOf, provenOrder, yearsOf } from "../../table/parse/date.ts";
import { looseNumber, spellsNumber } from "../../table/parse/number.ts";
import type { Column, Table } from "../../table/table.ts";
import { remarked, type Warning } from "../warning.ts";
import { endsOf } from "./bands.ts";
import type { RowSelection } from "./rowSelection.ts";

export const OPERATORS = {
  "=": "is",
  "!=": "is not",
  "<": "is under",
  "<=": "is at most",
  ">": "is over",
  ">=": "is at least",
} as const;
export type TestOperator = keyof typeof OPERATORS;

const COMPARISONS: Record<string, (value: number, limit: number) => boolean> = {
  "<": (value, limit) => value < limit,
  "<=": (value, limit) => value <= limit,
  ">": (value, limit) => value > limit,
  ">=": (value, limit) => value >= limit,
};

/** Joins conditions that must all hold. */
export const AND = " & ";

interface Condition {
  column: Column;
  operator: TestOperator;
  value: string;
}

/** Names and labels may hold the operators' own signs, so the test is split where its left side names a column. */
function parseCondition(table: Table, text: string): Condition | undefined {
  const titles = table.columns.flatMap(({ name, question }) => (question ? [name, question] : name)).map(foldLabel);
  for (const { 0: operator, index } of text.matchAll(/[<>!]=|[<>=]/g)) {
    const name = text.slice(0, index);
    if (!titles.includes(foldLabel(name))) continue;
    const value = text.slice(index + operator.length).trim();
    return { column: findColumn(table, name), operator: operator as TestOperator, value };
  }
  return undefined;
}

function parseTest(table: Table, text: string): Condition[] {
  const parts: string[] = [];
  for (const piece of text.split(AND)) {
    const begins = parts.length === 0 || (parseCondition(table, parts.at(-1)!) && parseCondition(table, piece));
    parts.push(begins ? piece : parts.pop() + AND + piece);
  }
  return parts.map((part) => {
    const condition = parseCondition(table, part);
    if (condition) return condition;
    const names = table.columns.map(({ name }) => name);
    throw refusal(
      "bad-test",
      `The test ${quoted(part)} does not compare a column with a value.`,
      `Write it like status=complete or age>=18. The columns are ${listQuoted(names, 20)}.`,
    );
  });
}

/** The columns whose size these tests compare. */
export const comparedColumns = (table: Table, tests: string[]): Column[] =>
  tests
    .flatMap((text) => parseTest(table, text))
    .flatMap(({ column, operator }) => (operator in COMPARISONS ? column : []));

/** An empty value stands for a missing cell. A cell that is no number or range passes no test of size. */
function matcher({ column, operator, value }: Condition): (row: number) => boolean {
  if (operator in COMPARISONS) {
    const day = column.type() === "date" && dayOf(value, column.dayFirst?.() ?? provenOrder([value]).dayFirst);
    const limit = day ? yearsOf(day) : looseNumber(value);
    // "65+" is at least 18 by its lower end, and under 70 only if its upper end is.
    const values = endsOf(column, operator.startsWith("<") ? 1 : 0);
    if (!Number.isNaN(limit) && !values.every(Number.isNaN)) return (row) => COMPARISONS[operator](values[row], limit);
    const cause = Number.isNaN(limit) ? `${quoted(value)} is not a number` : `${quoted(column.name)} holds no numbers`;
    const remedy = `For a label, write ${column.name}=LABEL.`;
    throw refusal("bad-test", `${cause}, so it cannot be compared with ${operator}.`, remedy);
  }
  const wanted = operator === "=";
  if (value === "") return (row) => column.missing(row) === wanted;
  if (column.type() === "number" && spellsNumber(value)) {
    const [values, number] = [column.numbers(), looseNumber(value)];
    return (row) => (values[row] === number || column.cell(row).trim() === value) === wanted;
  }
  const { codes, levels, merged } = column.labels();
  const folded = foldLabel(value);
  const spelled = merged.find(({ spellings }) => spellings.some((one) => foldLabel(one) === folded))?.level;
  const level = levels.findIndex((label) => foldLabel(label) === folded || label === spelled);
  return (row) => (codes[row] < 0 ? foldLabel(column.cell(row)) === folded : codes[row] === level) === wanted;
}

const conditionInWords = ({ column, operator, value }: Condition): string =>
  `${quoted(column.name)} ${OPERATORS[operator]} ${operator in COMPARISONS ? value : value ? quoted(value) : "missing"}`;
const inWords = (test: Condition[]): string => list(test.map(conditionInWords));

/** Leaves out the rows that fail a test of `keep` or pass one of `drop`. Labels kept of one column are alternatives. */
export function chooseRows(selection: RowSelection, keep: string[] = [], drop: string[] = []): Warning[] {
  const { table } = selection;
  const warnings: Warning[] = [];
  const compile = (text: string): { test: Condition[]; passes(row: number): boolean } => {
    const test = parseTest(table, text);
    const matchers = test.map(matcher);
    const passes = (row: number): boolean => matchers.every((matches) => matches(row));
    let row = 0;
    while (row < table.rowCount && !passes(row)) row++;
    if (row === table.rowCount)
      warnings.push(remarked("setting-unused", { finding: `There is no row in which ${inWords(test)}.` }));
    return { test, passes };
  };
  const alternatives = group(keep.map(compile), ({ test }) =>
    test.length === 1 && test[0].operator === "=" ? test[0].column : test,
  );
  for (const tests of alternatives.values()) {
    selection.filter(
      (row) => tests.some(({ passes }) => passes(row)),
      `rows are kept only if ${tests.map(({ test }) => inWords(test)).join(" or ")}`,
    );
  }
  for (const { test, passes } of drop.map(compile))
    selection.filter((row) => !passes(row), `rows are dropped if ${inWords(test)}`);
  return warnings;
}

/** Tests that match the responses that Qualtrics marks as its author's own previews or tests, if there are others. */
export function trialResponses({ columns }: Table): string[] {
  const channel = columns.find(({ name }) => name === "DistributionChannel");
  const labels = channel?.labels().levels ?? [];
  const trials = labels.filter((label) => label === "preview" || label === "test");
  return trials.length < labels.length ? trials.map((label) => `${channel!.name}=${label}`) : [];
}
