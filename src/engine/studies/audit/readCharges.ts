import { readMoney } from "../../../prepare/money.ts";
import { readPrices } from "../../../prepare/rows/priceColumn.ts";
import type { RowSelection } from "../../../prepare/rows/rowSelection.ts";
import type { SelectedRows } from "../../../prepare/rows/selectRows.ts";
import type { Warning } from "../../../prepare/warning.ts";
import type { DemandOf, Scenario } from "../../../scenario/schema.ts";
import { quoted, tidy } from "../../../support/format.ts";
import { refusal } from "../../../support/refusal.ts";
import { findColumn } from "../../../table/find.ts";
import { numberVariable, ofAmounts } from "../../../table/predictor.ts";
import type { Column } from "../../../table/table.ts";
import { type Charges, chargesOf } from "./charges.ts";
import type { AuditFindings } from "./findings.ts";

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
