import { randomLcg, randomNormal } from "d3-random";
import { tableOf } from "./generated.ts";
import type { Table } from "./table.ts";

export interface Synthetic {
  /** The number of customers in each group. */
  sizes: readonly number[];
  feature: "normal" | "uniform";
  seed: number;
}

export const syntheticGroupName = (index: number): string => String.fromCharCode(65 + index);

/** A uniform generator. Nearby seeds and streams are scrambled, since a congruential one would start them alike. */
export function seeded(seed: number, stream = 0): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
  return randomLcg(((state ^ (state >>> 13)) >>> 0) / 2 ** 32);
}

/** Columns `group` (A, B, …), `x` and `s`, which runs evenly from 0 to 1. Resizing one group leaves the others alone. */
export function syntheticTable({ sizes, feature, seed }: Synthetic): Table {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const [group, x, s] = [new Array<string>(total), new Float64Array(total), new Float64Array(total)];
  let row = 0;
  sizes.forEach((size, u) => {
    const draw = feature === "normal" ? randomNormal.source(seeded(seed, u))() : seeded(seed, u);
    group.fill(syntheticGroupName(u), row, row + size);
    s.fill(u / (sizes.length - 1), row, row + size);
    for (const end = row + size; row < end; row++) x[row] = draw();
  });
  return tableOf({ group, x, s });
}
