import {
  controlledTable,
  distancesTable,
  featuresTable,
  gapsTable,
  groupsTable,
  partsTable,
  type TextTable,
} from "../../engine/audit/tables.ts";
import { AUDIT_NOTICE, describeShuffles } from "../../engine/audit/verdicts.ts";
import type { Audit } from "../../engine/index.ts";
import { table } from "../print.ts";

export const printed = ({ columns, rows }: TextTable): string | undefined =>
  rows.length === 0
    ? undefined
    : table([columns, ...rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell.text)))]);

export function auditText(audit: Audit): string {
  const { prices, controlled, takeUp } = audit.verdicts;
  return [
    prices,
    takeUp,
    printed(groupsTable(audit)),
    printed(gapsTable(audit)),
    printed(distancesTable(audit)),
    describeShuffles(audit),
    ...(controlled ? [controlled, printed(controlledTable(audit)), printed(partsTable(audit))] : []),
    printed(featuresTable(audit)),
    AUDIT_NOTICE,
  ]
    .filter((part) => part !== undefined)
    .join("\n\n");
}
