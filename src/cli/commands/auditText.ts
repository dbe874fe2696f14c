import { auditSections, type TextTable } from "../../engine/audit/tables.ts";
import type { Audit } from "../../engine/index.ts";
import { table } from "../print.ts";

export const printed = ({ columns, rows }: TextTable): string | undefined =>
  rows.length === 0
    ? undefined
    : table([columns, ...rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell.text)))]);

export const auditText = (audit: Audit): string =>
  auditSections(audit)
    .flatMap(({ verdicts, tables, note }) => [...verdicts, ...tables.flatMap((one) => printed(one) ?? []), note])
    .join("\n\n");
