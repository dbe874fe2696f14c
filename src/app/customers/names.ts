import { RULE_NAMES } from "../../model/distance.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { Scenario, Source } from "../../scenario/schema.ts";
import { brief } from "../../support/format.ts";

export const sourceName = (source: Source): string =>
  source.kind === "file"
    ? source.name
    : source.kind === "sample"
      ? `${source.name}.csv${isSimulated(source) ? " (simulated)" : ""}`
      : "Simulated customers";

/** Whose prices and under what rule, for a chart that is seen away from the settings. */
export const describeSetting = ({ source, rule, delta, absolute }: Scenario): string =>
  `${sourceName(source)} · ${RULE_NAMES[rule]}, ${absolute ? "limit" : "δ ="} ${brief(delta)}`;
