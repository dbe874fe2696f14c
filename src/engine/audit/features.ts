import { sum } from "d3-array";
import { pairsOf } from "../../model/distance.ts";
import { weightAtCodes } from "../../stats/shuffle.ts";
import { chiSquare, kolmogorovSmirnov } from "../../stats/twoSample.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { entersAsNumber } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import { byGroup, type Charges, onCommonValues } from "./charges.ts";
import { type FeatureTest, LEVEL } from "./findings.ts";

/** The rows whose cell is filled, but is not the number that the column needs. */
export const unreadRows = (column: Column, rows: Int32Array): Int32Array =>
  entersAsNumber(column)
    ? rows.filter((row) => Number.isNaN(column.numbers()[row]) && !column.missing(row))
    : new Int32Array();

/** A column's numbers, or the codes of its labels, in these rows. A blank is a label, or lies below all numbers. */
function valuesOf(column: Column, rows: Int32Array): Float64Array {
  const numeric = entersAsNumber(column);
  const values = numeric ? column.numbers() : column.labels().codes;
  return Float64Array.from(rows, (row) =>
    Number.isNaN(values[row]) && column.missing(row) ? -Number.MAX_VALUE : values[row],
  );
}

/** Tests each column on the rows that have it. A group counts for its effective size, so survey weights add no evidence. */
export async function testFeatures(
  charges: Charges,
  columns: Column[],
  checkpoint: Checkpoint,
): Promise<FeatureTest[]> {
  const { groupNames, rows } = charges;
  const pairs = pairsOf(groupNames.length);
  const features: FeatureTest[] = [];
  for (const column of columns) {
    const numeric = entersAsNumber(column);
    const groups = byGroup(charges, valuesOf(column, rows));
    for (const [u, v] of pairs.filter((pair) => pair.every((side) => groups[side].size > 0))) {
      await checkpoint({ stage: "solving" });
      const { distinct, coded } = onCommonValues([groups[u], groups[v]]);
      const [first, second] = coded.map((side, at) => {
        const evidence = groups[[u, v][at]].size / sum(side.weight);
        return weightAtCodes(side, distinct.length).map((weight) => weight * evidence);
      });
      const { statistic, p } = (numeric ? kolmogorovSmirnov : chiSquare)(first, second);
      features.push({
        feature: column.name,
        groups: [groupNames[u], groupNames[v]],
        test: numeric ? "ks" : "chi-square",
        statistic,
        p,
        differs: p * pairs.length * columns.length < LEVEL,
      });
    }
  }
  return features;
}
