import type { Checkpoint } from "../model/progress.ts";
import { Refusal } from "../model/refusal.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { Table } from "../table/table.ts";
import { type DemandSource, fittedSource, formulaSource, predictedSource, valuationSource } from "./demandSource.ts";
import {
  type Attribute,
  crossGroups,
  type Grouped,
  type GroupSize,
  groupSizes,
  groupWarnings,
  readAttributes,
  readWeights,
} from "./groups.ts";
import { Screen } from "./screen.ts";
import type { Warning } from "./warning.ts";

/** The customers of a table with their groups and their demand: all that comes before the price list. */
export interface Roster {
  screen: Screen;
  attributes: Attribute[];
  customers: Grouped;
  groups: GroupSize[];
  source: DemandSource;
  warnings: Warning[];
}

export async function buildRoster(
  table: Table,
  { groups, weight, demand }: Pick<Scenario, "groups" | "weight" | "demand">,
  checkpoint: Checkpoint,
): Promise<Roster> {
  const screen = new Screen(table);
  await checkpoint({ stage: "preparing" });
  const attributes = readAttributes(screen, groups);
  const weights = readWeights(screen, weight);
  const group = (): Grouped => crossGroups(screen, attributes, weights);
  await checkpoint({ stage: "preparing" });

  async function readDemand(): Promise<DemandSource> {
    if (demand.kind === "formula") return formulaSource(screen, demand);
    if (demand.kind === "valuation") return valuationSource(screen, demand);
    if (demand.kind === "predicted") return predictedSource(screen, demand);
    if (demand.kind === "charged") {
      throw new Refusal(
        "Prices charged can be audited, but they do not say how customers would respond to other prices.",
        "To find fair prices, add whether each offer was taken, or what each customer will pay.",
      );
    }
    const { fitDemand } = await import("./fit.ts");
    return fittedSource(screen, await fitDemand(screen, demand, attributes, group, checkpoint));
  }

  const source = await readDemand();
  await checkpoint({ stage: "preparing" });
  const customers = group();
  const sizes = groupSizes(customers);
  const warnings = [...screen.warnings(), ...groupWarnings(attributes, sizes), ...source.warnings];
  return { screen, attributes, customers, groups: sizes, source, warnings };
}
