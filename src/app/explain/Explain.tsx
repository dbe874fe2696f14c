import { type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import type { Subject } from "../../engine/explain/subject.ts";
import { NO_TWINS, twinsExample, twinsMethod, twinsVerdict } from "../../engine/explain/text.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Stale } from "../charts/Figure.tsx";
import { Icon } from "../controls/Icon.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { useQuery } from "../store/queries.ts";
import { explainPrice, useScenario } from "../store/state.ts";
import { BindingPairs } from "./BindingPairs.tsx";
import { DotPlot } from "./DotPlot.tsx";
import { OneCustomer } from "./OneCustomer.tsx";

function LikeForLikePanel({ onPick }: { onPick(customer: number): void }): ReactNode {
  const asked = useScenario();
  const { value, current } = useQuery("likeForLike", asked);
  // An earlier answer keeps the units that it was given in.
  const [scenario, setScenario] = useState(asked);
  if (current && scenario !== asked) setScenario(asked);
  if (value === undefined) return null;
  const { gap } = amountsOf(scenario);
  const sides = value ? [value.unconstrained, value.ruled] : [];
  return (
    <section className="card stack tight" data-stale={!current || undefined}>
      <h2 className="card-title">
        Like for like
        <GlossaryTerm name="like for like" />
      </h2>
      {value === null ? (
        <p>{NO_TWINS}</p>
      ) : (
        <>
          <p className="answer">{twinsVerdict(value, scenario)}</p>
          <TableView
            label="Price gaps between like customers"
            columns={["Policy", "Typical gap", "Largest gap", "A pair at the largest gap"]}
            rows={sides.map((side, at) => [
              at === 0 ? "No rule" : "With the rule",
              ...[side.typical, side.largest].map((value) => ({ value, text: gap("mean", value) })),
              twinsExample(side, scenario),
            ])}
            action={(row) =>
              sides[row].largest > 0 && <button onClick={() => onPick(sides[row].example.customer)}>Explain</button>
            }
          />
          <p className="fine">{twinsMethod(value)}</p>
        </>
      )}
    </section>
  );
}

/** A panel beside the view. It takes the focus when it opens, and gives it back when it closes. */
export default function Explain({ subject }: { subject: Subject }): ReactNode {
  const scenario = useScenario();
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    // Embedded in another page, it must not take the focus from that page.
    if (document.hasFocus()) panel.current!.focus({ preventScroll: true });
    return () => (opener instanceof HTMLElement ? opener.focus({ preventScroll: true }) : undefined);
  }, []);
  const pick = useCallback((customer: number) => {
    explainPrice({ customer });
    panel.current!.scrollTo(0, 0);
  }, []);
  const [feature, setFeature] = useState<string>();
  const explanation = useQuery("explain", { scenario, ...subject });
  // From here on the panel follows this customer, wherever the rule moves them.
  const found = explanation.current && subject.customer === undefined ? explanation.value?.customer : undefined;
  useEffect(() => void (found !== undefined && explainPrice({ customer: found })), [found]);
  const dots = useQuery("dots", { scenario, feature });
  const snapshot = useQuery("snapshot", scenario);
  return (
    <section ref={panel} className="explanation" aria-label="Explain a price" tabIndex={-1}>
      <div className="row apart">
        <h2>Why this price?</h2>
        <button className="icon" aria-label="Close the explanation" onClick={() => explainPrice()}>
          <Icon name="close" />
        </button>
      </div>
      <Stale value={!explanation.current}>
        {explanation.value && (
          <OneCustomer
            explanation={explanation.value}
            wanted={subject.customer}
            stale={!explanation.current}
            onPick={pick}
          />
        )}
      </Stale>
      <Stale value={!dots.current}>
        {dots.value && (
          <DotPlot dots={dots.value} picked={explanation.value?.customer} onPick={pick} onFeature={setFeature} />
        )}
      </Stale>
      <LikeForLikePanel onPick={pick} />
      {snapshot.value && snapshot.value.result.pairs.length > 1 && (
        <BindingPairs snapshot={snapshot.value} stale={!snapshot.current} />
      )}
    </section>
  );
}
