import { group, range } from "d3-array";
import { textColumn } from "../column.ts";
import { foldLabel, tidyLabel } from "../find.ts";
import type { ColumnCells, ColumnContext } from "../parse/columnNumbers.ts";
import { spellsNumber } from "../parse/number.ts";
import type { Column } from "../table.ts";
import type { Heading, Layout } from "./layout/header.ts";

interface AnswerColumn {
  column: Column;
  answer: NonNullable<Heading["answer"]>;
}

/** Whether columns hold one answer each is judged from this many rows. */
const ROWS_JUDGED = 2000;
const NOT_CHOSEN = /^\s*(?:0|false)\s*$/i;

const isChosen = (column: Column, row: number): boolean => !column.missing(row) && !NOT_CHOSEN.test(column.cell(row));

const lettersOf = (text: string): string => foldLabel(text).replace(/[.,:;\s]/g, "");

/** Whether the cells that are filled hold the answer's label, apart from slips, or else all one number or tick. */
function marksOneAnswer({ column, answer }: AnswerColumn, rows: number[]): boolean {
  const marks = rows.filter((row) => isChosen(column, row)).map((row) => lettersOf(column.cell(row)));
  const label = lettersOf(answer.label);
  if (marks.filter((mark) => mark === label).length >= marks.length * 0.75) return true;
  return new Set(marks).size === 1 && (spellsNumber(marks[0]) || /^(?:x|true|✓)$/.test(marks[0]));
}

/** The last column may hold free text, as "Other (please specify)" does. A grid of ratings or amounts is no such set. */
function holdOneAnswerEach(parts: AnswerColumn[], rows: number[]): boolean {
  const [listed, last] = [parts.slice(0, -1), parts[parts.length - 1]];
  return (
    listed.every((part) => marksOneAnswer(part, rows)) &&
    listed.some(({ column }) => rows.some((row) => isChosen(column, row))) &&
    (marksOneAnswer(last, rows) || (listed.length > 1 && last.column.type() === "text"))
  );
}

/**
 * Adds, before each set of columns that hold one answer each, a column with the label of the answer chosen.
 * Several answers are joined by " + ".
 */
function withJoinedAnswers(columns: Column[], candidates: AnswerColumn[], context: ColumnContext): Column[] {
  const rows = range(Math.min(context.rowCount, ROWS_JUDGED)).filter((row) => !context.faulty[row]);
  const taken = new Set(columns.map((column) => foldLabel(column.name)));
  const joinedBefore = new Map<Column, Column>();
  for (const [name, parts] of group(candidates, ({ answer }) => answer.set)) {
    if (parts.length < 2 || taken.has(foldLabel(name)) || !holdOneAnswerEach(parts, rows)) continue;
    const cell = (row: number): string =>
      parts.flatMap(({ column, answer }) => (isChosen(column, row) ? [answer.label] : [])).join(" + ");
    const { question } = parts[0].answer;
    for (const { column } of parts) column.partOf = name;
    joinedBefore.set(parts[0].column, {
      ...textColumn(name, "", { cell }, context),
      question: question === name ? undefined : question,
      joinedFrom: parts.map(({ column }) => column.name),
    });
  }
  return columns.flatMap((column) => [joinedBefore.get(column) ?? [], column].flat());
}

/** The table's columns: those of the file at `places`, and those that join a survey's answers. */
export function fileColumns(layout: Layout, cells: ColumnCells[], places: number[], context: ColumnContext): Column[] {
  const { header, headings } = layout;
  const answers: AnswerColumn[] = [];
  const taken = new Set(headings.map(({ name }) => foldLabel(name)));
  /** An unnamed column is named by its place, in a way that no named column has taken. */
  function nameByPlace(place: number): string {
    let name = `column ${place + 1}`;
    while (taken.has(name)) name += "_";
    return name;
  }

  const columns = places.map((place): Column => {
    const { question, subheading, answer } = headings[place];
    const name = headings[place].name || nameByPlace(place);
    const inEachRow = subheading === undefined ? undefined : [tidyLabel(header[place]), subheading];
    const aliases = inEachRow?.map((alias) => alias || nameByPlace(place));
    const column = { ...textColumn(name, header[place], cells[place], context), question, aliases };
    if (answer) answers.push({ column, answer });
    return column;
  });
  return withJoinedAnswers(columns, answers, context);
}
