import { basename } from "node:path";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { type DemandSpec, LARGEST_SEED, type Scenario } from "../../scenario/schema.ts";

import type { Command } from "commander";
import { addCustomerFlags, bandAndRename, type CustomerFlags, customersOf } from "./customers.ts";
import { type PricingFlags, pricingFromFlags } from "./pricing.ts";
import { addReadingFlags, type ReadingFlags, readingOf } from "./reading.ts";
import { type TextFlags, whole } from "./values.ts";

/** The flags of every command that reads a file of customers. */
export interface FileFlags extends CustomerFlags, ReadingFlags, TextFlags<"seed" | "currency"> {
  json?: boolean;
}

export function addFileFlags(command: Command): void {
  addCustomerFlags(command);
  addReadingFlags(command);
  command
    .optionsGroup("Output:")
    .option("--json", "print JSON")
    .option("--currency <sign>", "the sign or code to write money with")
    .option("--seed <n>", "seeds every random draw (default: 1)");
}

/** Flags override a saved scenario. */
export function scenarioOf(
  path: string | undefined,
  flags: FileFlags & PricingFlags,
  demand: DemandSpec,
  saved?: Scenario,
): Scenario {
  const base: Scenario = saved ?? { ...DEFAULT_SCENARIO, groups: [], prices: { kind: "auto" } };
  const stored = base.source.kind === "file" ? base.source.reading : undefined;
  const reading = { ...stored, ...readingOf(flags, stored?.types) };
  const scenario: Scenario = {
    ...base,
    source: path === undefined ? base.source : { kind: "file", name: basename(path), reading },
    ...customersOf(flags, base),
    demand,
    ...pricingFromFlags(flags, base),
    currency: flags.currency ?? base.currency,
    seed: flags.seed === undefined ? base.seed : whole("--seed", flags.seed, 0, LARGEST_SEED),
  };
  // A discount is a multiple of a price that the file need not hold.
  if (demand.kind === "fit" && demand.discount) scenario.basePrice ??= "1";
  bandAndRename(flags, [...scenario.groups, ...(scenario.priceBy ?? []), ...(scenario.within ?? [])]);
  return scenario;
}
