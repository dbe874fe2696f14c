import { once } from "../support/once.ts";
import { textColumn } from "./column.ts";
import { tidyLabel } from "./find.ts";
import { readLabels } from "./parse/labels.ts";
import type { Column, Table } from "./table.ts";

function numberColumn(name: string, header: string, values: Float64Array): Column {
  const cell = (row: number): string => (Number.isNaN(values[row]) ? "" : String(values[row]));
  return {
    name,
    header,
    type: once(() => (values.every(Number.isNaN) ? "empty" : "number")),
    cell,
    missing: (row) => Number.isNaN(values[row]),
    numbers: once(() =>
      values.includes(Infinity) || values.includes(-Infinity)
        ? values.map((value) => (Number.isFinite(value) ? value : NaN))
        : values,
    ),
    labels: once(() => readLabels(values.length, cell, (text) => text === "")),
    unit: () => "",
    assumptions: () => [],
  };
}

/** A table over columns of equal length that are already in memory. They are used, not copied. */
export function tableOf(columns: Record<string, Float64Array | string[]>): Table {
  const entries = Object.entries(columns);
  const rowCount = entries[0]?.[1].length ?? 0;
  if (entries.some(([, values]) => values.length !== rowCount)) throw new RangeError("The columns differ in length.");
  const fileMark = { mark: ".", given: false, pointIsUsual: true } as const;
  const context = { rowCount, faulty: new Uint8Array(rowCount), fileMark };
  return {
    rowCount,
    columns: entries.map(([header, values], index) => {
      const name = tidyLabel(header) || `column ${index + 1}`;
      return Array.isArray(values)
        ? textColumn(name, header, { cell: (row) => values[row] }, context)
        : numberColumn(name, header, values);
    }),
    line: (row) => row + 2,
    faults: new Map(),
    overflow: () => [],
    dialect: {
      format: "generated",
      encoding: "utf-8",
      delimiter: ",",
      decimal: ".",
      headerLine: 1,
      separatorLine: false,
      sheets: [],
    },
    assumptions: [],
  };
}
