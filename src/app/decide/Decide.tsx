import { type ReactNode, useState } from "react";
import type { Decision } from "../../engine/decide/document.ts";
import { HowSure } from "../certainty/HowSure.tsx";
import { CheckList, PriceTestButton } from "../checks/CheckList.tsx";
import { Notice } from "../controls/Notice.tsx";
import { ReviewOffer } from "../plan/PlanOffers.tsx";
import { TakeAway } from "../share/TakeAway.tsx";
import { Lead } from "../shell/Lead.tsx";
import { useSteadyHeight } from "../shell/useSteadyHeight.ts";
import { useQuery } from "../store/queries.ts";
import { update, useScenario, useShown, useStore, withoutDelta } from "../store/state.ts";
import "./decide.css";
import { OptionsChart } from "./OptionsChart.tsx";
import { KeyFigures, Parts } from "./Parts.tsx";
import { PayersChart } from "./PayersChart.tsx";
import { RateTableCard } from "./RateTableCard.tsx";

const FOLLOW: Record<string, string> = { keep: "Keep today's prices", "one-price": "Use this price" };

/** Whether the recommendation's own button is the price test, which the checks then need not repeat. */
const asksForTest = ({ recommendation }: Decision): boolean =>
  recommendation.action === "test" && !recommendation.changes;

/** The recommendation with its button, and the figures of the prices that are exported. */
function Answer({ decision, editable }: { decision: Decision; editable: boolean }): ReactNode {
  const { recommendation, advice, chosen, figures, notes } = decision;
  const { action, cautions, changes } = recommendation;
  return (
    <>
      <div className="recommendation">
        <p>
          <span className="answer">{advice}</span> {cautions}
        </p>
        {editable && changes && (
          <button className="primary" onClick={() => update(changes)}>
            {FOLLOW[action] ?? "Use those prices"}
          </button>
        )}
        {editable && asksForTest(decision) && <PriceTestButton className="primary" />}
      </div>
      <h2 className="card-title">
        {chosen} {changes && <span className="fine">(in the exports now)</span>}
      </h2>
      <KeyFigures figures={figures} />
      {notes && <p className="fine">{notes}</p>}
    </>
  );
}

/** Its content is made only while it is open, since some of it takes long. */
function Folded({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <details className="card folded" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {open && <div className="stack snug">{children}</div>}
    </details>
  );
}

/** What should I do, and how sure is that? */
export default function Decide(): ReactNode {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  const { value: decision, current, complete, failure } = useQuery("decision", scenario);
  const presenting = useStore((state) => state.presenting);
  const editable = [useShown("rule"), useShown("prices")].every(Boolean) && !presenting;
  const stale = !current || undefined;
  // δ lies beneath this card, and must not slide away while it is dragged.
  const steady = useSteadyHeight<HTMLDivElement>(JSON.stringify(withoutDelta(scenario)));
  return (
    <>
      <section className="card" aria-label="What should the seller do?">
        <div ref={steady} className="stack snug">
          {failure?.status === "refused" && !snapshot.failure && (
            <Notice tone="error" fixes={failure.fixes} apply={update}>
              {failure.message}
            </Notice>
          )}
          <div className="stack snug" data-stale={stale} inert={stale}>
            {decision ? (
              <Answer decision={decision} editable={editable} />
            ) : (
              !failure && <p className="answer">Checking this result…</p>
            )}
          </div>
        </div>
      </section>
      <Lead snapshot={snapshot} ruleCost={current ? decision?.ruleCost : undefined} />
      {decision && (
        <>
          <div className="columns decision-charts">
            <OptionsChart decision={decision} stale={!complete} onChoose={editable ? update : undefined} />
            <PayersChart payers={decision.payers} stale={stale} />
          </div>
          <div className="card checks-card" data-stale={stale}>
            <CheckList
              setup={decision.setup}
              checks={decision.checks}
              editable={editable}
              testOffered={asksForTest(decision)}
            />
          </div>
          <RateTableCard decision={decision} stale={!current} editable={editable} />
          {!presenting && (
            <section className="card stack snug">
              <h2 className="card-title">What to take away</h2>
              <TakeAway scenario={scenario} />
              <ReviewOffer />
            </section>
          )}
          <Folded title="The figures in full">
            <div className="stack snug" data-stale={!complete || undefined}>
              <Parts of={[decision.optionsTable, { fine: decision.optionNotes }, decision.groupsTable]} />
            </div>
          </Folded>
          {decision.gains && (
            <Folded title="How sure is this?">
              <HowSure snapshot={snapshot.value ?? decision} />
            </Folded>
          )}
        </>
      )}
    </>
  );
}
