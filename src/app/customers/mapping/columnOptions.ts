import type { ColumnInfo } from "../../../engine/inspect/inspection.ts";

const LONGEST_QUESTION = 70;

/** Columns as the options of a menu, each with the survey question behind it. Ids and dates come last. */
export const columnOptions = (columns: readonly ColumnInfo[]): [string, string][] =>
  columns
    .toSorted((a, b) => Number(a.idOrDate) - Number(b.idOrDate))
    .map(({ name, question = "" }) => [
      name,
      question
        ? `${name}: ${question.slice(0, LONGEST_QUESTION)}${question.length > LONGEST_QUESTION ? "…" : ""}`
        : name,
    ]);
