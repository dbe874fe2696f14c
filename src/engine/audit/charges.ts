import { bisectLeft, quantile, range, sum } from "d3-array";
import { pairsOf, totalVariation } from "../../model/distance.ts";
import { readMoney } from "../../prepare/money.ts";
import { sampleOf } from "../../prepare/rows/customerId.ts";
import type { Grouped } from "../../prepare/rows/groups.ts";
import { readPrices } from "../../prepare/rows/priceColumn.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import type { SelectedRows } from "../../prepare/rows/selectRows.ts";
import type { Warning } from "../../prepare/warning.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import { ranked } from "../../stats/describe.ts";
import { effectiveSize, positionsWhere, type Sample, subsample } from "../../stats/sample.ts";
import { adjustedPValues, type CodedSample, labelShuffler, type Shuffled, weightAtCodes } from "../../stats/shuffle.ts";
import { quoted, tidy } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { numberVariable, ofAmounts } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import { AUDIT_MEASURES, type AuditFindings, type AuditMeasure, LEVEL, type PairDistances } from "./findings.ts";

/** The rows that are audited, and the price of each. */
export interface Charges extends Grouped, Sample {
  prices: Float64Array;
}

/** One group's rows that have some value. */
export interface GroupValues extends Sample {
  values: Float64Array;
  /** How many independent customers of equal weight hold as much evidence. */
  size: number;
}

/** Splits a value for each charge by group, passing over NaN. */
export const byGroup = (charges: Charges, values: ArrayLike<number>): GroupValues[] =>
  charges.groupNames.map((_, u) => {
    const positions = positionsWhere(values.length, (i) => charges.group[i] === u && !Number.isNaN(values[i]));
    const sample = subsample(charges, positions);
    return { ...sample, values: Float64Array.from(positions, (i) => values[i]), size: effectiveSize(sample) };
  });

/** Two groups' distinct values in rising order, and each row's place among them. */
export function onCommonValues(sides: [GroupValues, GroupValues]): { distinct: Float64Array; coded: CodedSample[] } {
  const [first, second] = sides.map(({ values }) => values);
  const pooled = new Float64Array(first.length + second.length);
  pooled.set(first);
  pooled.set(second, first.length);
  const { distinct, codes } = ranked(pooled);
  const own = [codes.subarray(0, first.length), codes.subarray(first.length)];
  return { distinct, coded: sides.map((side, at) => ({ ...side, codes: own[at] })) };
}

/** Leaves out the rows that have no units to divide by. */
function readPer(selection: RowSelection, name: string, price: Column, inMultiples: boolean): Column {
  const per = ofAmounts(findColumn(selection.table, name));
  if (per === price)
    throw refusal("bad-column", `${quoted(per.name)} is the price itself.`, "Divide by another column.");
  if (inMultiples) {
    throw refusal(
      "settings-conflict",
      `Prices are measured against a base price, so they cannot also be measured for each unit of ${quoted(per.name)}.`,
      "Keep one of the two.",
    );
  }
  const units = numberVariable(per);
  selection.requireValue(units);
  selection.require((row) => units.at(row) > 0, `${quoted(per.name)} is not above 0`);
  return per;
}

/** With a base price, fairness is about rises and discounts, so the audit is of price ÷ base. */
export function readCharges(
  { selection, group }: SelectedRows,
  demand: DemandOf<"fit" | "charged">,
  scenario: Scenario,
): { charges: Charges; notes: Warning[] } & Pick<AuditFindings, "basePrice" | "per"> {
  const unread = { costFormula: undefined, today: undefined, minPrice: undefined, maxPrice: undefined };
  const { base } = readMoney(selection, { ...scenario, ...unread });
  const { column, notes } = readPrices(selection.table, demand, base?.values);
  const price = numberVariable(column);
  selection.requireValue(price);
  selection.require((row) => price.at(row) >= 0, `${quoted(column.name)} is negative`);
  const bases = base?.column === column ? undefined : base?.values;
  const basePrice = bases ? scenario.basePrice : demand.discount ? "1" : undefined;
  const name = demand.kind === "charged" ? demand.per : undefined;
  const per = name === undefined ? undefined : readPer(selection, name, column, basePrice !== undefined);
  const divisor = bases ?? per?.numbers();
  const charged = divisor ? (row: number): number => tidy(price.at(row) / divisor[row]) : price.at;
  const customers = group();
  const prices = Float64Array.from(customers.rows, charged);
  const charges = { ...customers, ...sampleOf(selection.table, customers), prices };
  return { charges, notes: notes(), basePrice, per: per?.name };
}

const MOST_DISTINCT = 100;
const BINS = 20;
/** Past this many rows dealt in one round of shuffles there are fewer rounds, since chance then gives little distance. */
const LARGE = 200_000;

export interface Bins {
  prices: number[];
  binWidth?: number;
  binOf(price: number): number;
}

/** Equal bins span the middle 98% of the distinct prices, and the two end bins are open, so no outlier sets their width. */
export function binsFor(distinct: Float64Array, mostDistinct = MOST_DISTINCT): Bins {
  if (distinct.length <= mostDistinct) return { prices: [...distinct], binOf: (price) => bisectLeft(distinct, price) };
  const trimmed = Math.floor(distinct.length / 100);
  const [low, high] = [distinct[trimmed], distinct[distinct.length - 1 - trimmed]];
  const binWidth = (high - low) / BINS;
  return {
    prices: range(BINS).map((bin) => low + (bin + 0.5) * binWidth),
    binWidth,
    binOf: (price) => Math.max(0, Math.min(BINS - 1, Math.floor((price - low) / binWidth))),
  };
}

export function sharesInBins({ values, weight }: GroupValues, { prices, binOf }: Bins): number[] {
  const [totals, total] = [prices.map(() => 0), sum(weight)];
  values.forEach((price, i) => (totals[binOf(price)] += weight[i]));
  return totals.map((inBin) => inBin / total);
}

/**
 * Each pair's distances, beside what shuffles give. Labels are shuffled within the pair, so that a third group's prices
 * can neither hide a gap between these two nor make one.
 */
export async function testDistances(
  groups: GroupValues[],
  bins: Bins,
  seed: number,
  checkpoint: Checkpoint,
): Promise<{ shuffles: number; pairs: PairDistances[] }> {
  const pairs = pairsOf(groups.length);
  const shuffles = (groups.length - 1) * sum(groups, ({ values }) => values.length) > LARGE ? 39 : 199;
  // For each pair: the distances found, and then those of each shuffle.
  const series: Record<AuditMeasure, number>[][] = [];
  for (const [u, v] of pairs) {
    const { distinct, coded } = onCommonValues([groups[u], groups[v]]);
    const binOf = Uint8Array.from(distinct, bins.binOf);
    const [first, second] = coded.map((side) => weightAtCodes(side, distinct.length));
    const shuffle = labelShuffler(coded[0], coded[1], distinct.length, seeded(seed, series.length));
    const measured = [measure({ first, second, scale: 1 }, distinct, binOf)];
    for (let done = 0; done < shuffles; done++) {
      await checkpoint({ stage: "solving", done: (series.length + done / shuffles) / pairs.length });
      measured.push(measure(shuffle(), distinct, binOf));
    }
    series.push(measured);
  }
  const tests = series.map((measured) => AUDIT_MEASURES.map((name) => measured.map((distances) => distances[name])));
  const adjusted = adjustedPValues(tests.flat());
  return {
    shuffles,
    pairs: series.map(([found], pair) => {
      const p = Math.min(...adjusted.slice(pair * AUDIT_MEASURES.length, (pair + 1) * AUDIT_MEASURES.length));
      const [tvd, emd, mean] = tests[pair].map(([value, ...byChance]) => ({
        median: quantile(byChance, 0.5)!,
        high: quantile(byChance, 0.95)!,
        p: (byChance.filter((other) => other >= value * (1 - 1e-9)).length + 1) / (shuffles + 1),
      }));
      return { ...found, chance: { tvd, emd, mean }, p, differs: p <= LEVEL };
    }),
  };
}

/** The three distances in one pass. EMD is the area between the cumulative shares, and the mean gap is its signed area. */
function measure(
  { first, second, scale }: Shuffled,
  prices: Float64Array,
  binOf: Uint8Array,
): Record<AuditMeasure, number> {
  const [n, m] = [first, second].map((weights) => weights.reduce((total, weight) => total + weight, 0));
  const [x, y] = [new Float64Array(MOST_DISTINCT), new Float64Array(MOST_DISTINCT)];
  let [below, otherBelow, emd, mean] = [0, 0, 0, 0];
  for (let j = 0; j < prices.length; j++) {
    const area = j === 0 ? 0 : (below / n - otherBelow / m) * (prices[j] - prices[j - 1]);
    emd += Math.abs(area);
    mean += area;
    below += first[j];
    otherBelow += second[j];
    x[binOf[j]] += first[j] / n;
    y[binOf[j]] += second[j] / m;
  }
  // With one price in all there is no distance, and rounding in the shares must not be ranked as if there were.
  const tvd = prices.length > 1 ? totalVariation(x, y) : 0;
  return { tvd: tvd * scale, emd: emd * scale, mean: Math.abs(mean) * scale };
}
