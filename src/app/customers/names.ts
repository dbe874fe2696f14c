import { RULE_NAMES } from "../../model/distance.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { DemandSpec, SampleName, Scenario, Source } from "../../scenario/schema.ts";
import { brief } from "../../support/format.ts";

/** The shapes that a file can have, each with a simulated sample. */
export const SHAPES: Record<DemandSpec["kind"], { title: string; needs: string; sample: SampleName }> = {
  fit: {
    title: "Past offers",
    needs: "A price offered, and a yes/no or a quantity. Demand is fitted.",
    sample: "shop",
  },
  valuation: {
    title: "Willingness to pay",
    needs: "The most that each customer would pay: amounts, brackets or bids.",
    sample: "valuations",
  },
  predicted: {
    title: "Predicted demand",
    needs: "One column for each price: a model's demand, or a yes/no.",
    sample: "predicted",
  },
  formula: {
    title: "Demand parameters",
    needs: "Columns or formulas for a demand curve's a, b and c.",
    sample: "parameters",
  },
  charged: {
    title: "Prices charged only",
    needs: "What each customer paid. This gives the audit alone.",
    sample: "charged",
  },
};

export const sourceName = (source: Source): string =>
  source.kind === "file"
    ? source.name
    : source.kind === "sample"
      ? `${source.name}.csv${isSimulated(source) ? " (simulated)" : ""}`
      : "Simulated customers";

/** Whose prices and under what rule, for a chart that is seen away from the settings. */
export const describeSetting = ({ source, rule, delta, absolute }: Scenario): string =>
  `${sourceName(source)} · ${RULE_NAMES[rule]}, ${absolute ? "limit" : "δ ="} ${brief(delta)}`;
