import { plural, quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { foldLabel, tidyLabel } from "../../find.ts";
import { countFilled, isFilled, type Row } from "../../parse/cells.ts";
import { checkShape } from "../../size.ts";
import { type ColumnShape, hasNumbers, isText, isValue, recurs, shapesOf } from "./columnShape.ts";

/** What the header says of one column. */
export interface Heading {
  /** Empty for an unnamed column. */
  name: string;
  question?: string;
  /** Set where the column is one of several under one question. */
  answer?: { set: string; question: string; label: string };
  /** The name that the column has when the last row of the header is taken alone. */
  subheading?: string;
}

/** A header of two or three rows. */
interface SurveyHeader {
  rowCount: number;
  headings: Heading[];
  /** Whether it bears a survey tool's own mark, and so needs no remark. */
  certain: boolean;
}

/** Titles above a survey's header are rare and short. */
const LATEST_START = 6;
const IMPORT_ID = /^\s*\{\s*["']ImportId["']/;
const OPEN_ENDED = /^open-ended response$/i;
const RESPONSE = /^(?:open-ended )?response$/i;

function holdsImportIds(row?: Row): boolean {
  return row !== undefined && row.cells.filter((cell) => IMPORT_ID.test(cell)).length > countFilled(row.cells) / 2;
}

const oneLine = (cell = ""): string => tidyLabel(cell).replace(/\s+/g, " ");

/** Qualtrics names the columns of one question Q5_1, Q5_2, and ends the text of each with " - " and its answer. */
function questionHeading(name: string, text: string): Heading {
  // Where each respondent saw their own price, the text holds the field's address, such as ${e://Field/price}.
  const question = oneLine(text)
    .replace(" - Selected Choice", "")
    .replace(/\$\{e:\/\/Field\/([^{}]*)\}/g, "[$1]");
  if (!question || foldLabel(question) === foldLabel(name)) return { name };
  const [set, parts] = [/^(.+)_\d+$/.exec(name)?.[1], /^(.+?) - (.+)$/.exec(question)];
  return { name, question, answer: set && parts ? { set, question: parts[1], label: parts[2] } : undefined };
}

function holdsQuestions(names: Row, { cells }: Row, body: Row[]): boolean {
  const texts = cells.filter(isFilled);
  const asks = texts.some((text) => /[?？؟]/.test(text));
  const repeats = cells.some(
    (cell, column) => isFilled(cell) && foldLabel(cell) === foldLabel(names.cells[column] ?? ""),
  );
  const wordy = texts.filter((text) => oneLine(text).split(" ").length > 3).length >= texts.length / 2;
  if (!(asks || repeats || wordy) || !texts.every(isText) || texts.length < countFilled(names.cells) * 0.75)
    return false;
  if (foldLabel(cells.join()) === foldLabel(names.cells.join()) || cells.length > names.cells.length) return false;
  const shapes = shapesOf(body, cells.length);
  if (cells.some((cell, column) => recurs(cell, shapes[column]))) return false;
  if (hasNumbers(shapes)) return cells.some((cell, column) => isFilled(cell) && shapes[column].numeric);
  // Among nothing but text, a question stands out only above a column of a few answers.
  return cells.some((cell, column) => /[?？؟]/.test(cell) && shapes[column].labels.size < body.length / 2);
}

/** Names, then the text of each question, and often a row of identifiers in JSON, as Qualtrics writes them. */
function namesAboveQuestions([names, second, ...below]: Row[], isHeader: boolean): SurveyHeader | undefined {
  if (holdsImportIds(second)) {
    return { rowCount: 2, headings: names.cells.map((cell) => ({ name: tidyLabel(cell) })), certain: true };
  }
  const certain = holdsImportIds(below[0]);
  if (!certain && !(isHeader && holdsQuestions(names, second, below))) return undefined;
  const headings = names.cells.map((cell, column) => questionHeading(tidyLabel(cell), second.cells[column]));
  return { rowCount: certain ? 3 : 2, headings, certain };
}

/** For each column, the column of the question that it stands under. */
function questionColumns(questions: string[], labels: string[]): number[] {
  const owners: number[] = [];
  questions.forEach((question, column) => {
    const left = owners[column - 1] ?? column;
    const continues = (!question || question === questions[left]) && questions[left] && labels[left] && labels[column];
    owners.push(continues ? left : column);
  });
  return owners;
}

function isShared(owners: number[], column: number): boolean {
  return owners[column] !== column || owners[column + 1] === column;
}

/** Whether the lower row has the form of answer labels, and cannot be a customer's. */
function holdsLabels(questions: string[], labels: string[], owners: number[], body: Row[]): boolean {
  if (!questions[0] || labels.some((label, column) => label && !questions[owners[column]])) return false;
  const marked = labels.some((label, column) => questions[column] && RESPONSE.test(label));
  if (!marked && (labels[0] || !owners.some((_, column) => isShared(owners, column)))) return false;
  const shapes = shapesOf(body, labels.length);
  const isAnswer = (label: string, column: number): boolean =>
    !isShared(owners, column) && (isValue(label) || recurs(label, shapes[column]));
  return (marked || shapes[0].usuallyFilled) && !labels.some(isAnswer);
}

/** Each question with blanks after it, then "Response" or the label of each answer, as SurveyMonkey writes them. */
function questionsAboveLabels([upper, lower, ...body]: Row[]): SurveyHeader | undefined {
  const width = Math.max(upper.cells.length, lower.cells.length);
  const questions = Array.from({ length: width }, (_, column) => oneLine(upper.cells[column]));
  if (countFilled(questions) < 2 || questions.some(isValue)) return undefined;
  const labels = questions.map((question, column) => {
    const label = oneLine(lower.cells[column]);
    // A heading that is merged down over both rows appears in both.
    return label === question ? "" : label;
  });
  const owners = questionColumns(questions, labels);
  const openEnded = labels.some((label, column) => questions[column] && OPEN_ENDED.test(label));
  if (!openEnded && !holdsLabels(questions, labels, owners, body)) return undefined;
  const headings = labels.map((label, column): Heading => {
    const question = questions[owners[column]];
    if (!isShared(owners, column) || RESPONSE.test(label)) return { name: question || label, subheading: label };
    return { name: `${question} - ${label}`, subheading: label, answer: { set: question, question, label } };
  });
  const certain = openEnded || (!labels[0] && labels.some((label) => RESPONSE.test(label)));
  return { rowCount: 2, headings, certain };
}

export interface Layout {
  /** One cell for each column, as typed. */
  header: string[];
  headings: Heading[];
  headerLine: number;
  /** The rows of the header after the first, as a survey export has them. */
  furtherRows: Row[];
  /** The opening rows that lie below the header. */
  firstRows: Row[];
  /** What each column holds in those rows. */
  shapes: ColumnShape[];
  assumptions: Remark[];
}

/** Distinct words that stand above numbers, if there are any, and are not among the labels below. */
function namesColumns({ cells }: Row, shapes: ColumnShape[]): boolean {
  const names = cells.filter(isFilled);
  if (!names.every(isText) || new Set(names.map(foldLabel)).size < names.length * 0.75) return false;
  // If every name recurs, the header itself is repeated.
  const recurring = cells.filter((cell, column) => recurs(cell, shapes[column])).length;
  if (recurring > 0 && (recurring < names.length || !hasNumbers(shapes))) return false;
  return !hasNumbers(shapes) || cells.some((cell, column) => isFilled(cell) && shapes[column].numeric);
}

function looksLikeCustomer({ cells }: Row, shapes: ColumnShape[]): boolean {
  const numeric = shapes.flatMap((shape, column) =>
    shape.numeric && shape.usuallyFilled ? [cells[column] ?? ""] : [],
  );
  return numeric.some(isValue) && !numeric.some(isText);
}

function isComment({ cells }: Row): boolean {
  return /^\s*(?:#+|\/\/) +\S/.test(cells[0]);
}

/** Whether a row that names the columns is a likelier header than the one found above it. */
function outranks(row: Row, above: Row, apart: boolean, shapes: ColumnShape[]): boolean {
  if (foldLabel(row.cells.join()) === foldLabel(above.cells.join())) return false;
  if (isComment(above)) return true;
  const gain = countFilled(row.cells) - countFilled(above.cells);
  // Among nothing but text, one cell more is as likely a customer under a header with an unnamed first column.
  if (gain > (hasNumbers(shapes) ? 0 : 1)) return true;
  const isCaption = above.cells.some((cell) => isValue(cell) || cell.trimEnd().endsWith(":"));
  return gain >= 0 && hasNumbers(shapes) && (isCaption || apart);
}

/** The first row that is wide enough, unless one between it and the customers outranks it. */
function findHeader(rows: Row[], shapes: ColumnShape[]): number {
  const filled = rows.map((row) => countFilled(row.cells));
  const later = filled.slice(rows.length >> 1).sort((a, b) => a - b);
  const usual = Math.max(later[later.length >> 1], filled.filter((count) => count > 1).length > 1 ? 2 : 1);
  const indexAndName = usual === 2 && rows[0].cells.length === 2 && !isFilled(rows[0].cells[0]);
  const wideEnough = (index: number): boolean => filled[index] > usual / 2 || (index === 0 && indexAndName);
  // Exports often open with a few pairs such as "Date, 2024-03-01".
  const mayBeSetting = (index: number): boolean =>
    filled[index] === 2 &&
    index < Math.min(12, rows.length / 2) &&
    isText(rows[index].cells[0]) &&
    !recurs(rows[index].cells[0], shapes[0]);
  let best = Math.max(
    0,
    rows.findIndex((_, index) => wideEnough(index)),
  );
  for (let index = best + 1, customers = 0; index < rows.length - 1 && customers < 3; index++) {
    if (!wideEnough(index)) continue;
    const apart = customers === 0 && rows[index].line > rows[index - 1].line + 1;
    if (namesColumns(rows[index], shapes) && outranks(rows[index], rows[best], apart, shapes))
      [best, customers] = [index, 0];
    else if (filled[index] >= usual * 0.75 && !isComment(rows[index]) && !mayBeSetting(index)) customers++;
  }
  return best;
}

/** R writes each row's name before its cells, and no name for that column. */
function hasRowNames(header: Row, body: Row[]): boolean {
  const width = header.cells.length + 1;
  const longer = body.filter((row) => row.cells.length === width);
  return (
    longer.length >= body.length * 0.8 &&
    body.filter((row) => row.cells.length === width - 1).length <= body.length / 50 &&
    longer.filter((row) => isFilled(row.cells[width - 1])).length > (longer.length > 20 ? 1 : 0) &&
    new Set(longer.map((row) => row.cells[0])).size === longer.length
  );
}

function linesAbove(rows: Row[], index: number): Remark[] {
  const finding = `Line ${rows[index].line} was taken as the header, leaving out ${plural(index, "line")} above it, from ${quoted(rows[0].cells.filter(isFilled).join(" "))}.`;
  return index > 0 ? [{ finding, remedy: "If that is wrong, set the header line." }] : [];
}

/** A row of values is refused as a header, unless it has a word that the customers below it lack. */
function numbersAsHeader({ cells, line }: Row, body: Row[]): Remark {
  const shapes = shapesOf(body, cells.length);
  if (cells.every((cell, column) => !isText(cell) || shapes[column].labels.has(foldLabel(cell)))) {
    throw refusal(
      "file-layout",
      `The file seems to have no header: line ${line} holds values, not the names of columns.`,
      "Add a first row that names the columns, or set the header line.",
    );
  }
  return {
    finding: `Line ${line} was taken as the header, though it holds numbers.`,
    remedy: "If it is a customer, add a header or set the header line.",
  };
}

const ROW_NAMES: Remark = {
  finding:
    "The header is one cell shorter than the rows, so the first column was taken to be unnamed, as in files from R.",
  remedy: "If that is wrong, name every column or set the delimiter.",
};

/** `rows` are the first that are not blank, from the header's line on if that is set. */
export function findLayout(rows: Row[], setLine?: number): Layout {
  if (setLine !== undefined && rows[0]?.line !== setLine)
    throw refusal("file-layout", `There is no header on line ${setLine}.`, "Set the line that names the columns.");
  const width = Math.max(...rows.map((row) => row.cells.length));
  checkShape(1, width);
  const later = shapesOf(rows.slice(rows.length >> 1), width);
  const likeliest = setLine === undefined ? findHeader(rows, later) : 0;
  // A survey's header may begin above the row that would be the header if there were only one.
  let [index, survey]: [number, SurveyHeader?] = [likeliest];
  for (let start = 0; !survey && start <= Math.min(likeliest, LATEST_START, rows.length - 3); start++) {
    survey = questionsAboveLabels(rows.slice(start)) ?? namesAboveQuestions(rows.slice(start), start === likeliest);
    if (survey) index = start;
  }
  const [first, ...firstRows] = rows.slice(index);
  const furtherRows = firstRows.splice(0, survey ? survey.rowCount - 1 : 0);
  const isPlain = !survey && firstRows.length > 0;
  const rowNames = isPlain && hasRowNames(first, firstRows);
  const doubtful = isPlain && setLine === undefined && looksLikeCustomer(first, later);
  const assumptions = doubtful ? [numbersAsHeader(first, firstRows)] : linesAbove(rows, index);
  if (rowNames) assumptions.push(ROW_NAMES);
  if (survey && !survey.certain) {
    const finding = `Line ${furtherRows[0].line} was taken as part of the header, with the questions or answer labels of a survey, and not as a customer.`;
    assumptions.push({ finding });
  }
  const cells = rowNames ? ["", ...first.cells] : first.cells;
  const headings = survey?.headings ?? cells.map((cell) => ({ name: tidyLabel(cell) }));
  const header = headings.map((_, column) => cells[column] ?? "");
  const shapes = shapesOf(firstRows, header.length);
  return { header, headings, headerLine: first.line, furtherRows, firstRows, shapes, assumptions };
}
