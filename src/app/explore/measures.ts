import { capitalised } from "../../engine/amounts.ts";
import { deltaRange } from "../../engine/explore/deltaCurve.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { earningsName } from "../../engine/rules.ts";
import type { TermName } from "../controls/Term.tsx";

export type Total = "profit" | "surplus" | "welfare";

export const totalName = (total: Total, cost: number, estimated = false): string =>
  total === "profit" ? capitalised(earningsName(cost)) : capitalised(total) + (estimated ? " (estimate)" : "");

export const TOTAL_TERMS: Record<Total, TermName> = { profit: "revenue", surplus: "surplus", welfare: "welfare" };
export const TOTALS = ["profit", "surplus", "welfare"] as const;

export const setLabel = ({ label, withinLabel }: Snapshot["setup"]["compared"][number]): string =>
  withinLabel === undefined ? label : `${label} (${withinLabel})`;

export const topDelta = ({ scenario, setup }: Pick<Snapshot, "scenario" | "setup">): number =>
  deltaRange(scenario, setup.prices, setup.unconstrained);

/** Whether a pinned result can be drawn behind another: it needs the same groups, and the same axis where one is named. */
export function canOverlay(pinned: Snapshot, shown: Snapshot, sharing: "groups" | "prices" | "δ"): boolean {
  const [one, other] = [pinned, shown].map(({ scenario, setup }) =>
    JSON.stringify([
      setup.groups.map(({ name }) => name),
      sharing === "prices" && [
        setup.prices,
        scenario.basePrice,
        setup.compared.map(({ name, within }) => [name, within]),
      ],
      sharing === "δ" && [scenario.absolute, topDelta({ scenario, setup })],
    ]),
  );
  return one === other;
}
