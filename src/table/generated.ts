import { randomNormal } from "d3-random";
import { once } from "../support/once.ts";
import { seeded } from "../support/random.ts";
import { textColumn } from "./column.ts";
import { tidyLabel } from "./find.ts";
import { readLabels } from "./parse/labels.ts";
import type { Column, Table } from "./table.ts";

export interface Synthetic {
  /** The number of customers in each group. */
  sizes: readonly number[];
  feature: "normal" | "uniform";
  /** How much higher the trait is in the last group than in the first. */
  traitGap?: number;
  seed: number;
}

export const syntheticGroupName = (index: number): string => String.fromCharCode(65 + index);

/** Columns `group` (A, B, …), `x` and `s`, which runs evenly from 0 to 1. Resizing one group leaves the others alone. */
export function syntheticTable({ sizes, feature, traitGap = 0, seed }: Synthetic): Table {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const [group, x, s] = [new Array<string>(total), new Float64Array(total), new Float64Array(total)];
  let row = 0;
  sizes.forEach((size, u) => {
    const draw = feature === "normal" ? randomNormal.source(seeded(seed, u))() : seeded(seed, u);
    group.fill(syntheticGroupName(u), row, row + size);
    s.fill(u / (sizes.length - 1), row, row + size);
    for (const end = row + size; row < end; row++) x[row] = draw() + traitGap * (s[row] - 0.5);
  });
  return tableOf({ group, x, s });
}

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
