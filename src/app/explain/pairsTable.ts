import { amountsOf } from "../../engine/amounts.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { measureOf } from "../../engine/result.ts";
import { cellOf, type DataTable } from "../charts/DataTable.tsx";

export function pairsTable({ scenario, setup: { compared }, result }: Snapshot): DataTable {
  const { gap, gapName } = amountsOf(scenario);
  const measure = measureOf(scenario.rule);
  return {
    columns: ["Pair of groups", "Limit binds", gapName(measure), "Limit", "Before the limit"],
    rows: result.pairs
      .toSorted((a, b) => Number(b.binds) - Number(a.binds))
      .map(({ sets, binds, distance, limit, reference }) => {
        const [{ label, withinLabel }, other] = sets.map((at) => compared[at]);
        return [
          `${label} and ${other.label}${withinLabel === undefined ? "" : ` (${withinLabel})`}`,
          binds ? "yes" : "no",
          ...[distance, limit, reference].map((value) => cellOf(value, (size) => gap(measure, size))),
        ];
      }),
  };
}
