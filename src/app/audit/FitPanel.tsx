import type { CSSProperties, ReactNode } from "react";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { termsParts } from "../../engine/decide/evidence.ts";
import { CAUSATION_NOTICE } from "../../engine/notices.ts";
import type { FitSummary } from "../../prepare/fit/fittedDemand.ts";
import type { GroupSize } from "../../prepare/rows/groups.ts";
import { GlossaryTerm } from "../controls/Term.tsx";
import { ResponseChart } from "../customers/Evidence.tsx";
import { Parts } from "../decide/Parts.tsx";

interface Props {
  fit: FitSummary;
  groups: GroupSize[];
}

export function FitChart({ fit: { calibration, model, demand }, groups }: Props): ReactNode {
  return (
    <ResponseChart
      title="Observed against fitted demand"
      note="Marks are what happened at each price; lines are what the fit predicts for those same customers, who can differ from price to price."
      labels={groups.map(({ label }) => label)}
      amounts={demand.priceScale === "multiple" ? "Price offered ÷ base price" : "Price offered"}
      shares={model === "logistic"}
      points={groups.map(({ name }) => calibration.filter(({ group }) => group === name))}
    />
  );
}

/** What the fit found, beside its chart. The terms are folded, unless the fit is plain and they are all that it found. */
export function FitPanel({ fit, groups, stale }: Props & { stale: boolean }): ReactNode {
  const [method, table] = termsParts(fit);
  const help = (
    <p className="fine">
      How to read a standard error <GlossaryTerm name="a standard error" />
    </p>
  );
  return (
    <>
      <div className="columns halves" style={{ "--plot": "17rem" } as CSSProperties}>
        <section className="card stack snug" data-stale={stale || undefined}>
          <h3>What the fit found</h3>
          <Parts of={fit.search ? [describeSearch(fit), { fine: CAUSATION_NOTICE }] : [table, method, help]} />
        </section>
        <FitChart fit={fit} groups={groups} />
      </div>
      {fit.search && (
        <details className="card" data-stale={stale || undefined}>
          <summary>The fitted terms</summary>
          <Parts of={[table, method, help]} />
        </details>
      )}
    </>
  );
}
