import { sampleOf } from "../../prepare/fit/sampleOf.ts";
import { readMoney } from "../../prepare/money.ts";
import type { Grouped } from "../../prepare/rows/groups.ts";
import { readPrices } from "../../prepare/rows/priceColumn.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import type { SelectedRows } from "../../prepare/rows/selectRows.ts";
import type { Warning } from "../../prepare/warning.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import { ranked } from "../../stats/describe.ts";
import { effectiveSize, positionsWhere, type Sample, subsample } from "../../stats/sample.ts";
import type { CodedSample } from "../../stats/shuffle.ts";
import { quoted, tidy } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { numberVariable, ofAmounts } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import type { AuditFindings } from "./findings.ts";

/** The rows that are audited, and the price of each. */
export interface Charges extends Grouped, Sample {
  prices: Float64Array;
}

const chargesOf = (table: Table, customers: Grouped, priceAt: (row: number) => number): Charges => ({
  ...customers,
  ...sampleOf(table, customers),
  prices: Float64Array.from(customers.rows, priceAt),
});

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
  return { charges: chargesOf(selection.table, group(), charged), notes: notes(), basePrice, per: per?.name };
}
