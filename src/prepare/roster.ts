import type { Checkpoint } from "../support/progress.ts";
import { refusal } from "../support/refusal.ts";
import type { Table } from "../table/table.ts";
import type { RosterSettings } from "./rosterSettings.ts";
import { atomsOf, type DescribedAtoms } from "./comparedSets.ts";
import type { Crossing } from "./crossing.ts";
import { formulaSource } from "./demand/formula.ts";
import { predictedSource } from "./demand/predicted.ts";
import type { DemandContext, DemandSource } from "./demand/source.ts";
import { valuationSource } from "./demand/valuation.ts";
import type { FittedSource } from "./fit/fittedSource.ts";
import type { PastPrices } from "./fit/pastPrices.ts";
import { sampleOf } from "./fit/sampleOf.ts";
import { type Money, readMoney } from "./money.ts";
import { type Attribute, type Grouped, type GroupSize, groupSizes, readAttributes } from "./rows/groups.ts";
import type { RowSelection } from "./rows/rowSelection.ts";
import { selectRows } from "./rows/selectRows.ts";
import { describeTable, type RateTable, segmentsOf, smallSegments } from "./segments.ts";
import type { Warning } from "./warning.ts";

/** The customers of a table with their groups and their demand: all that comes before the price list. */
export interface Roster {
  selection: RowSelection;
  attributes: Attribute[];
  customers: Grouped;
  groups: GroupSize[];
  atoms: DescribedAtoms;
  /** Under a rate table: each customer's segment, and what the segments are. */
  segments?: { crossing: Crossing; table: RateTable };
  money: Money;
  source: DemandSource;
  /** For a fit. */
  pastPrices?: PastPrices;
  warnings: Warning[];
}

export async function buildRoster(table: Table, scenario: RosterSettings, checkpoint: Checkpoint): Promise<Roster> {
  await checkpoint({ stage: "preparing" });
  const rows = selectRows(table, scenario);
  const { selection, attributes, group, sales } = rows;
  const money = readMoney(selection, scenario);
  const [priceBy, within] = [scenario.priceBy, scenario.within].map((specs) =>
    specs?.length ? readAttributes(selection, specs) : [],
  );
  await checkpoint({ stage: "preparing" });
  const source = await readDemand({ scenario, selection, attributes, group, sales, base: money.base, checkpoint });
  await checkpoint({ stage: "preparing" });
  const customers = group();
  const groups = groupSizes(customers);
  const crossing = priceBy.length > 0 ? segmentsOf(priceBy, customers) : undefined;
  const segments = crossing && {
    crossing,
    table: describeTable(crossing, customers, attributes, sampleOf(selection.table, customers)),
  };
  const warnings = [
    ...rows.warnings(groups),
    ...source.warnings,
    ...(segments ? smallSegments(segments.table, customers) : []),
  ];
  return {
    selection,
    attributes,
    customers,
    groups,
    atoms: atomsOf(customers, within),
    segments,
    money,
    source,
    pastPrices:
      source.fit &&
      (await (
        await import("./fit/pastPrices.ts")
      ).pastPricesOf(
        { selection, money, customers },
        (source as FittedSource).input,
        [...priceBy, ...within],
        checkpoint,
      )),
    warnings,
  };
}

async function readDemand(context: DemandContext): Promise<DemandSource> {
  const { demand } = context.scenario;
  switch (demand.kind) {
    case "formula":
      return formulaSource(context.selection, demand);
    case "valuation":
      return valuationSource(demand, context);
    case "predicted":
      return predictedSource(demand, context);
    case "fit":
      return (await import("./fit/fittedSource.ts")).fittedSource(demand, context);
    case "charged":
      throw refusal(
        "not-available",
        "Prices charged can be audited, but they do not say how customers would respond to other prices.",
        "To find fair prices, add whether each offer was taken, or what each customer is willing to pay.",
      );
  }
}
