import { pairsOf } from "../../model/distance.ts";
import { weightWarnings } from "../../prepare/rows/customerId.ts";
import { groupSizes } from "../../prepare/rows/groups.ts";
import { readOutcome } from "../../prepare/rows/outcomeColumn.ts";
import { selectRows } from "../../prepare/rows/selectRows.ts";
import { defineWarning, remarked, stopAt, type Warning } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { moments, ranked } from "../../stats/describe.ts";
import { listQuoted, plural, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { entersAsNumber } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import type { Job } from "../job.ts";
import { binsFor, byGroup, type Charges, readCharges, sharesInBins, testDistances } from "./charges.ts";
import type { AuditFindings, FeatureTest } from "./findings.ts";
import { priceGaps, standardisedGap, takeUp, testFeatures, unreadRows } from "./gaps.ts";
import { type AuditVerdicts, auditVerdicts } from "./verdicts.ts";

export interface Audit extends AuditFindings {
  verdicts: AuditVerdicts;
}

/** Compares the prices that the groups were already charged. */
export async function audit(scenario: Scenario, { session, checkpoint }: Job): Promise<Audit> {
  const { demand, currency, seed } = scenario;
  if (!("price" in demand))
    throw refusal(
      "not-available",
      "An audit needs the prices that were charged.",
      "Choose the column that holds them.",
    );
  // An audit has no rate table.
  const settings = { ...scenario, priceBy: undefined, within: undefined };
  const selected = selectRows(await session.table(scenario.source, seed, checkpoint), settings);
  const { table } = selected.selection;
  const price = findColumn(table, demand.price);
  const columnsOf = (names: string[] = []): Column[] => [...new Set(names.map((name) => findColumn(table, name)))];
  const isSensitive = (column: Column): boolean => selected.attributes.some((one) => one.column === column);
  // Groups differ in a sensitive column by construction.
  const columns = columnsOf(demand.features).filter((column) => !isSensitive(column));
  const controls = columnsOf(scenario.controls);
  const unfit = controls.find((column) => column === price || isSensitive(column));
  if (unfit)
    throw refusal(
      "bad-column",
      `${quoted(unfit.name)} is ${unfit === price ? "the price" : "a sensitive column"}, so it cannot be held equal.`,
      "Hold equal only other columns that may rightly change a price, such as risk or cost.",
    );
  const { charges, notes, ...measure } = readCharges(selected, demand, scenario);
  await checkpoint({ stage: "preparing" });

  const groups = byGroup(charges, charges.prices);
  const bins = binsFor(ranked(charges.prices).distinct);
  const { shuffles, pairs } = await testDistances(groups, bins, seed, checkpoint);
  const meanGaps = await priceGaps(charges, [], checkpoint);
  const controlled = controls.length > 0 ? await priceGaps(charges, controls, checkpoint) : [];
  const features = await testFeatures(charges, columns, checkpoint);
  // Any amount above 0 is a purchase here, so the outcome is read as for a model of amounts.
  const read = !selected.sales && demand.outcome !== undefined;
  const outcome = read ? readOutcome(findColumn(table, demand.outcome!), "linear", demand.bought) : undefined;
  const sales = selected.sales ?? outcome?.variable;
  const bought = sales && takeUp(charges, sales.at);

  const [sizes, terms] = [groupSizes(charges), [...new Set([...columns, ...controls])]];
  const findings: AuditFindings = {
    groups: sizes.map((size, u) => ({
      ...size,
      meanPrice: moments(groups[u].values, groups[u].weight).mean,
      shares: sharesInBins(groups[u], bins),
      takeUp: bought?.shares[u],
    })),
    prices: bins.prices,
    binWidth: bins.binWidth,
    shuffles,
    shuffled: charges.cluster ? "ids" : charges.counts ? "customers" : "rows",
    pairs: pairsOf(groups.length).map(([u, v], pair) => ({
      groups: [sizes[u].name, sizes[v].name],
      ...pairs[pair],
      meanGap: meanGaps[pair]?.gap,
      standardised: standardisedGap(groups[u], groups[v]),
      controlled: controlled[pair] && { ...controlled[pair].gap, ...controlled[pair].split },
      takeUp: bought?.gaps[pair],
    })),
    features,
    controls: controls.map(({ name }) => name),
    ...measure,
    currency,
    warnings: [
      ...selected.warnings(sizes, terms),
      ...notes,
      ...weightWarnings(charges),
      ...terms.flatMap((column) => columnNotes(charges, column)),
      ...(outcome?.warnings ?? []),
      ...(sales ? lackingRows(sales.column.name, charges.rows.filter((row) => !(sales.at(row) >= 0)).length) : []),
      ...whereUnlike(features, featuresDiffer),
      ...whereUnlike(await testFeatures(charges, controls, checkpoint), controlProxy),
    ],
    leftOut: selected.selection.leftOut(),
  };
  stopAt(findings.warnings, scenario);
  return { ...findings, verdicts: auditVerdicts(findings) };
}

const featuresDiffer = defineWarning("features-differ", ({ features }: { features: string[] }) => ({
  finding: `The groups differ in ${listQuoted(features, 6)}, so part of any price gap may come from that and not from the group itself.`,
}));
const controlProxy = defineWarning("control-proxy", ({ features }: { features: string[] }) => ({
  finding: `Of the factors held equal, the groups differ in ${listQuoted(features, 6)}, which can itself stand in for the group.`,
}));
const valuesLacking = defineWarning("rows-left-out", ({ column, rows }: { column: string; rows: number }) => ({
  finding: `${quoted(column)} has no usable value in ${plural(rows, "row")}. Figures that need it leave ${rows === 1 ? "that row" : "those rows"} out.`,
}));

function whereUnlike(tests: FeatureTest[], warning: typeof featuresDiffer): Warning[] {
  const features = [...new Set(tests.filter(({ differs }) => differs).map(({ feature }) => feature))];
  return features.length > 0 ? [warning({ features })] : [];
}

const lackingRows = (column: string, rows: number): Warning[] => (rows > 0 ? [valuesLacking({ column, rows })] : []);

function columnNotes({ rows }: Charges, column: Column): Warning[] {
  const assumed = entersAsNumber(column) ? column.assumptions() : [];
  return [
    ...lackingRows(column.name, unreadRows(column, rows).length),
    ...assumed.map((remark) => remarked("reading-assumed", remark)),
  ];
}
