import { someCustomers } from "../model/market.ts";
import { stage } from "../scenario/stage.ts";
import { positionsWhere } from "../stats/sample.ts";
import type { Checkpoint } from "../support/progress.ts";
import { refusal } from "../support/refusal.ts";
import type { Table } from "../table/table.ts";
import { atomsOf, type DescribedAtoms } from "./comparedSets.ts";
import type { Crossing } from "./crossing.ts";
import { formulaSource } from "./demand/formula.ts";
import { predictedSource } from "./demand/predicted.ts";
import type { DemandContext, DemandSource } from "./demand/source.ts";
import { valuationSource } from "./demand/valuation.ts";
import type { FittedSource } from "./fit/fittedSource.ts";
import type { PastPrices } from "./fit/pastPrices.ts";
import { type Money, readMoney } from "./money.ts";
import { DEMAND_SETTINGS, ROSTER_SETTINGS, type RosterSettings } from "./rosterSettings.ts";
import { sampleOf } from "./rows/customerId.ts";
import { type Attribute, type Grouped, type GroupSize, groupSizes, readAttributes } from "./rows/groups.ts";
import type { RowSelection } from "./rows/rowSelection.ts";
import { selectRows } from "./rows/selectRows.ts";
import { type RateTable, segmentsOf, smallSegments } from "./segments.ts";
import type { Warning } from "./warning.ts";

/** The customers of a table with their groups and their demand: all that comes before the price list. */
export interface Roster {
  selection: RowSelection;
  attributes: Attribute[];
  /** The columns whose classes the groups are compared within. */
  within: Attribute[];
  customers: Grouped;
  groups: GroupSize[];
  atoms: DescribedAtoms;
  /** Under a rate table: each customer's segment, and what the segments are. */
  segments?: { crossing: Crossing; table: RateTable };
  money: Money;
  /** Whether customers whom their bounds leave no listed price are left out, rather than refused. */
  leaveUnpriced?: boolean;
  /** It stays the same object for as long as demand does. */
  source: DemandSource;
  /** For a fit. */
  pastPrices?: PastPrices;
  warnings: Warning[];
}

/** The rows that demand is known for. Their selection is only ever copied. */
const demandStage = stage({ reads: DEMAND_SETTINGS }, async (table: Table, scenario, checkpoint: Checkpoint) => {
  await checkpoint({ stage: "preparing" });
  const rows = selectRows(table, scenario);
  const { base } = readMoney(rows.selection, scenario);
  await checkpoint({ stage: "preparing" });
  return { rows, base, source: await readDemand({ ...rows, scenario, base, checkpoint }) };
});

const pastPricesStage = stage(
  { reads: ["costFormula", "priceBy", "within"] },
  async (source: FittedSource, _, roster: Roster, checkpoint: Checkpoint) => {
    const { pastPricesOf } = await import("./fit/pastPrices.ts");
    const classes = [...(roster.segments?.crossing.columns ?? []), ...roster.within];
    return pastPricesOf(roster, source.input, classes, checkpoint);
  },
);

type Demanded = Awaited<ReturnType<typeof demandStage>>;

const rosterStage = stage({ reads: ROSTER_SETTINGS }, async (demanded: Demanded, scenario, checkpoint: Checkpoint) => {
  await checkpoint({ stage: "preparing" });
  const { base, source } = demanded;
  const rows = demanded.rows.copy(scenario);
  const { selection, attributes } = rows;
  const money = { ...readMoney(selection, { ...scenario, basePrice: undefined }), base };
  // Those with a blank in the table's columns are customers too, and have segments of their own.
  const priceBy = scenario.priceBy?.length ? readAttributes(selection, scenario.priceBy, true) : [];
  const within = scenario.within?.length ? readAttributes(selection, scenario.within) : [];
  const sorted = sortedInto({ selection, attributes, within }, rows.group(), priceBy);
  const { groups, segments, customers } = sorted;
  // A rate table does not go by anyone's own answer, and own costs give customers their own best prices.
  const settled = [segments && "known-answers", money.cost && "same-sensitivity"];
  const warnings = [
    ...rows.warnings(groups),
    ...source.warnings.filter(({ code }) => !settled.includes(code)),
    ...(segments ? smallSegments(segments.table, customers) : []),
  ];
  const { leaveUnpriced } = scenario;
  const roster: Roster = { selection, attributes, within, ...sorted, money, leaveUnpriced, source, warnings };
  if (source.fit) roster.pastPrices = await pastPricesStage(source as FittedSource, scenario, roster, checkpoint);
  return roster;
});

/** Demand is fitted again only when a setting that it reads has changed. */
export async function buildRoster(table: Table, scenario: RosterSettings, checkpoint: Checkpoint): Promise<Roster> {
  return rosterStage(await demandStage(table, scenario, checkpoint), scenario, checkpoint);
}

/** Sorts customers into their groups, classes and segments. */
export function sortedInto(
  { selection, attributes, within }: Pick<Roster, "selection" | "attributes" | "within">,
  customers: Grouped,
  priceBy: readonly Attribute[] = [],
): Pick<Roster, "customers" | "groups" | "atoms" | "segments"> {
  const segments = priceBy[0] && segmentsOf(priceBy, customers, attributes, sampleOf(selection.table, customers));
  return { customers, groups: groupSizes(customers), atoms: atomsOf(customers, within), segments };
}

/** The roster without some of its customers, who are counted from 0 and left out for this reason. */
export function leavingOut(roster: Roster, left: readonly number[], reason: string): Roster {
  const { rows } = roster.customers;
  const selection = roster.selection.copy();
  for (const i of left) selection.leaveOut(rows[i], reason);
  const kept = positionsWhere(rows.length, (i) => !selection.reason(rows[i]));
  return {
    ...roster,
    selection,
    ...sortedInto(roster, someCustomers(roster.customers, kept), roster.segments?.crossing.columns),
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
