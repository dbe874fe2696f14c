import type { ReactNode } from "react";
import type { ColumnInfo } from "../../../engine/inspect/inspection.ts";
import { Chips } from "../../controls/Choice.tsx";

/** A scale from 0 to 10 has this many steps; a column with more holds amounts. */
const MOST_ANSWERS = 11;

/** Which answers in these columns count as buying. */
export function BoughtValues({
  columns,
  chosen,
  onChange,
}: {
  columns: ColumnInfo[];
  chosen?: string[];
  onChange(bought?: string[]): void;
}): ReactNode {
  const levels = [...new Set(columns.flatMap((column) => column.levels ?? []))];
  if (levels.length === 0 || levels.length > MOST_ANSWERS || columns.some((column) => !column.levels)) return null;
  return (
    <Chips
      label="Which value means “bought”"
      options={levels.map((level) => [level, level])}
      chosen={chosen ?? [...new Set(columns.flatMap(({ bought = [] }) => bought))]}
      onChange={(bought) => onChange(bought.length === 0 ? undefined : levels.length === 2 ? bought.slice(-1) : bought)}
    />
  );
}
