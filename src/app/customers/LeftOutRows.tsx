import type { ReactNode } from "react";
import type { LeftOut } from "../../prepare/rows/rowSelection.ts";
import { count } from "../../support/format.ts";
import { type DataTable, TableView } from "../charts/DataTable.tsx";

export const leftOutTable = (leftOut: LeftOut[]): DataTable => ({
  columns: ["Reason", "Rows", "Lines in the file"],
  rows: leftOut.map(({ reason, count: rows, lines }) => [
    reason,
    rows,
    lines.join(", ") + (rows > lines.length ? ` and ${count(rows - lines.length)} more` : ""),
  ]),
});

export function LeftOutRows({ leftOut }: { leftOut: LeftOut[] }): ReactNode {
  return (
    leftOut.length > 0 && (
      <details className="card">
        <summary>Rows left out</summary>
        <TableView label="Rows left out" {...leftOutTable(leftOut)} />
        <p className="fine">The exported price file holds every one of them, with its reason.</p>
      </details>
    )
  );
}
