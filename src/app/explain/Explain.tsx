import { type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import type { Subject } from "../../engine/explain/subject.ts";
import { Stale } from "../charts/Figure.tsx";
import { Icon } from "../controls/Icon.tsx";
import { useQuery } from "../store/queries.ts";
import { explainPrice, useScenario } from "../store/state.ts";
import { BindingPairs } from "./BindingPairs.tsx";
import { DotPlot } from "./DotPlot.tsx";
import { LikeForLikePanel } from "./LikeForLike.tsx";
import { OneCustomer } from "./OneCustomer.tsx";

/** A panel beside the view. It takes the focus when it opens, and gives it back when it closes. */
export default function Explain({ subject }: { subject: Subject }): ReactNode {
  const scenario = useScenario();
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    panel.current!.focus({ preventScroll: true });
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
