import { randomNormal } from "d3-random";
import { seeded } from "../support/random.ts";
import { tableOf } from "./generated.ts";
import type { Table } from "./table.ts";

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
