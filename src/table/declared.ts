import { foldLabel } from "./find.ts";
import type { DeclaredType, DeclaredTypes } from "./table.ts";

export { DECLARED_TYPES, type DeclaredType, type DeclaredTypes } from "./table.ts";

/** The same types, with this one in the place of any that the column had. */
export const withType = (types: DeclaredTypes = [], column: string, type: DeclaredType): DeclaredTypes => [
  ...types.filter(([name]) => foldLabel(name) !== foldLabel(column)),
  [column, type],
];

export const declaredFor = (types: DeclaredTypes = [], column: string): DeclaredType | undefined =>
  (types.find(([name]) => name === column) ?? types.find(([name]) => foldLabel(name) === foldLabel(column)))?.[1];
