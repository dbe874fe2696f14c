import type { ReactNode } from "react";
import { surenessOf } from "../../engine/certainty/text.ts";
import type { Check } from "../../engine/checks/check.ts";
import { caveatsOf } from "../../engine/checks/text.ts";
import { deltaRange } from "../../engine/explore/deltaCurve.ts";
import { type Headline, headlineOf } from "../../engine/explore/summary.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { useStudy } from "../certainty/useStudy.ts";
import { useChecks } from "../checks/CheckList.tsx";
import { useSmallestDelta } from "../explore/useSmallestDelta.ts";
import { PinButton, PinnedDifferences } from "../present/Pin.tsx";
import { PlayButton } from "../present/PlayButton.tsx";
import { DeltaControl } from "../settings/DeltaControl.tsx";
import type { Query } from "../store/queries.ts";
import { useScenario, useShown, useStore, withoutDelta } from "../store/state.ts";
import "./lead.css";
import { useSteadyHeight } from "./useSteadyHeight.ts";

function Summary({
  snapshot: { value, current, failure },
  checks,
}: {
  snapshot: Query<Snapshot>;
  checks?: Check[];
}): ReactNode {
  const presenting = useStore((state) => state.presenting);
  // Decide has its own comparison with today's prices, and gives δ only what it costs.
  const deciding = useStore(({ view }) => view === "decide");
  const ref = useSteadyHeight<HTMLParagraphElement>(
    value && JSON.stringify([withoutDelta(value.scenario), presenting, deciding]),
  );
  const band = useStudy("band", value);
  const sure = band.complete ? surenessOf(band.value!, value!.result) : undefined;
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
      {reach && `${reach} `}
      <b>{cost}</b> {!deciding && who} {sure?.noise} {more && <span className="summary-more">{more}</span>}
    </p>
  );
}

/** δ, and the sentence that says what it does. */
export function Lead({ snapshot }: { snapshot: Query<Snapshot> }): ReactNode {
  const { value, current, failure } = snapshot;
  const scenario = useScenario();
  const presenting = useStore((state) => state.presenting);
  const exploring = useStore(({ view }) => view === "explore");
  const { checks } = useChecks(value);
  const caveats = presenting && value && caveatsOf({ ...value.setup, checks });
  const top = deltaRange(scenario, value?.setup.prices ?? [0, 1], value?.setup.unconstrained);
  const least = useSmallestDelta(value);
  return (
    <div className="lead">
      {useShown("delta") && (
        <div className="delta-bar">
          <DeltaControl top={top} least={least} />
          <div className="delta-tools">
            <PlayButton top={top} least={least ?? 0} current={current} failed={failure !== undefined} />
            {exploring && <PinButton ready={value !== undefined && !failure} />}
          </div>
        </div>
      )}
      <Summary snapshot={snapshot} checks={checks} />
      {exploring && <PinnedDifferences snapshot={snapshot} />}
      {caveats && <p className="fine">{caveats}</p>}
    </div>
  );
}
