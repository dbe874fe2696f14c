import { type ReactNode, useId } from "react";
import type { Range } from "../../engine/certainty/ranges.ts";
import { surenessOf } from "../../engine/certainty/text.ts";
import type { Check } from "../../engine/checks/check.ts";
import { caveatsOf } from "../../engine/checks/text.ts";
import { deltaRange, deltaSteps } from "../../engine/explore/deltaCurve.ts";
import { type Headline, headlineOf } from "../../engine/explore/summary.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { traitsOf } from "../../model/distance.ts";
import { brief, tidy } from "../../support/format.ts";
import { useStudy } from "../certainty/useStudy.ts";
import { useChecks } from "../checks/CheckList.tsx";
import { SliderRange } from "../controls/Slider.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { useSmallestDelta } from "../explore/useSmallestDelta.ts";
import { PinButton, PinnedDifferences } from "../present/Pin.tsx";
import { PlayButton } from "../present/PlayButton.tsx";
import type { Query } from "../store/queries.ts";
import { update, useParts, useScenario, useShown, withoutDelta } from "../store/state.ts";
import { useSteadyHeight } from "./useSteadyHeight.ts";

interface Props {
  snapshot: Query<Snapshot>;
  /** The range of the rule's cost as a share of profit, where the view already shows one. */
  ruleCost?: Range;
}

const setDelta = (delta: number): void => update({ delta });

function Delta({ snapshot: { value, current, failure } }: Props): ReactNode {
  const scenario = useScenario();
  const { rule, delta, absolute } = scenario;
  const { view } = useParts("view");
  const id = useId();
  const top = deltaRange(scenario, value?.setup.prices ?? [0, 1], value?.setup.unconstrained);
  const step = tidy(top / deltaSteps(scenario));
  const least = useSmallestDelta(value);
  return (
    <div className="delta">
      <span className="delta-name">
        <label htmlFor={id}>Fairness degree</label> δ<GlossaryTerm name={absolute ? "an absolute limit" : "δ"} />
      </span>
      <NumberField label="Value of δ" value={delta} least={0} share={top === 1} onChange={setDelta} />
      <span className="delta-start">
        <b>{least ? `Under ${brief(least, 3)}` : 0}</b> {least ? "is out of reach" : "fairest"}
      </span>
      <SliderRange id={id} min={0} reachableFrom={least} max={top} step={step} value={delta} onChange={setDelta} />
      <span className="delta-end">
        <b>{brief(top)}</b> {traitsOf(rule).onePricePerGroup ? "each group's best price" : "no rule"}
      </span>
      <div className="delta-tools">
        <PlayButton top={top} least={least ?? 0} current={current} failed={failure !== undefined} />
        {view === "explore" && <PinButton ready={value !== undefined && !failure} />}
      </div>
    </div>
  );
}

function Summary({ snapshot: { value, current, failure }, ruleCost, checks }: Props & { checks?: Check[] }): ReactNode {
  const { view, presenting } = useParts("view", "presenting");
  // Decide has its own comparison with today's prices, and gives δ only what it costs.
  const deciding = view === "decide";
  const ref = useSteadyHeight<HTMLParagraphElement>(
    value && JSON.stringify([withoutDelta(value.scenario), presenting, deciding]),
  );
  const band = useStudy("band", value);
  const sure = band.complete ? surenessOf(band.value!, value!.result, ruleCost) : undefined;
  const { reach, cost, who, list, today } = value
    ? headlineOf(value.scenario, { ...value.setup, checks }, value.result, sure)
    : ({ cost: failure ? "There is no result yet." : "Solving…" } as Headline);
  const more = deciding ? "" : [list, today].filter(Boolean).join(" ");
  return (
    <p
      ref={ref}
      className="summary"
      role="status"
      data-short={(!more && cost.length + (who?.length ?? 0) < 170) || undefined}
      data-stale={(value && !current) || undefined}
    >
      {deciding && value?.scenario.charge && "With the solved prices instead: "}
      {reach && `${reach} `}
      <b>{cost}</b> {!deciding && who} {sure?.noise} {more && <span className="summary-more">{more}</span>}
    </p>
  );
}

/** δ, and the sentence that says what it does. */
export function Lead({ snapshot, ruleCost }: Props): ReactNode {
  const { view, presenting } = useParts("view", "presenting");
  const { checks } = useChecks(snapshot.value);
  const caveats = presenting && snapshot.value && caveatsOf({ ...snapshot.value.setup, checks });
  return (
    <div className="stack snug lead">
      {useShown("delta") && <Delta snapshot={snapshot} />}
      <Summary snapshot={snapshot} ruleCost={ruleCost} checks={checks} />
      {view === "explore" && <PinnedDifferences snapshot={snapshot} />}
      {caveats && <p className="fine">{caveats}</p>}
    </div>
  );
}
