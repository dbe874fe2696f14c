import { foldLabel } from "./find.ts";

/** What the user may say that a column holds. An id names its row, and is no evidence about it. */
export const DECLARED_TYPES = ["number", "label", "date", "id"] as const;
export type DeclaredType = (typeof DECLARED_TYPES)[number];

/** Pairs of a column's name and its type. */
export type DeclaredTypes = [column: string, type: DeclaredType][];

/** The same types, with this one in the place of any that the column had. */
export const withType = (types: DeclaredTypes = [], column: string, type: DeclaredType): DeclaredTypes => [
  ...types.filter(([name]) => foldLabel(name) !== foldLabel(column)),
  [column, type],
];
