import type { ReactNode } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import { describeBinding } from "../../engine/explain/text.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { measureOf } from "../../engine/result.ts";
import { type DataTable, TableView } from "../charts/DataTable.tsx";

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
          ...[distance, limit, reference].map((value) => ({ value, text: gap(measure, value) })),
        ];
      }),
  };
}

export function BindingPairs({ snapshot, stale }: { snapshot: Snapshot; stale: boolean }): ReactNode {
  return (
    <section className="card stack tight" data-stale={stale || undefined}>
      <h2 className="card-title">Which limits bind</h2>
      <p>{describeBinding(snapshot.result.pairs)}</p>
      <TableView label="Each pair's distance and limit" {...pairsTable(snapshot)} />
    </section>
  );
}
