import type { ReactNode } from "react";
import { resamplesSoFar } from "../../engine/certainty/text.ts";
import { OF_SOLVED_PRICES, rangesParts, replayParts } from "../../engine/decide/evidence.ts";
import type { Part } from "../../engine/document.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { Checkbox } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { Parts } from "../decide/Parts.tsx";
import { update, useScenario } from "../store/state.ts";
import { type Study, useStudy } from "./useStudy.ts";

interface Props<Answer> {
  study: Study<Answer>;
  /** What is said until it is complete. */
  meanwhile: string;
  partsOf(answer: Answer): Part[];
}

/** While δ moves, the last figures stay, dimmed. */
function Found<Answer>({ study: { value, current, complete, failure }, meanwhile, partsOf }: Props<Answer>): ReactNode {
  if (failure?.status === "refused") return <Notice tone="warning">{failure.message}</Notice>;
  return (
    <>
      {!complete && meanwhile && <p className="fine">{meanwhile}</p>}
      <div className="stack tight" data-stale={!current || undefined}>
        {value && <Parts of={partsOf(value)} />}
      </div>
    </>
  );
}

/** The ranges of a result and its replay, as they come in. */
export function HowSure({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { randomPrices = false, charge } = useScenario();
  const [ranges, replay] = [useStudy("intervals", snapshot), useStudy("replay", snapshot)];
  const soFar = resamplesSoFar(ranges.current ? ranges.value : undefined, !ranges.due);
  return (
    <div className="stack snug how-sure" aria-busy={ranges.due || replay.due}>
      {charge && <p className="fine">{OF_SOLVED_PRICES}</p>}
      <Found study={ranges} meanwhile={soFar} partsOf={rangesParts} />
      {kindOf(snapshot.scenario.demand).evidence === "offers" && (
        <>
          <h3>Would it work on new customers?</h3>
          <Checkbox
            label="Past prices were set at random, so test the plan on customers that it has not seen"
            checked={randomPrices}
            onChange={(checked) => update({ randomPrices: checked || undefined })}
          />
          <Found study={replay} meanwhile={replay.due ? "Replaying the offers…" : ""} partsOf={replayParts} />
        </>
      )}
    </div>
  );
}
