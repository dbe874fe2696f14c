import type { ReactNode } from "react";
import { checksTally } from "../../engine/checks/text.ts";
import { openedGap, thinMargin, whoPaysMore } from "../../engine/decide/againstToday.ts";
import { keyFigures } from "../../engine/decide/keyFigures.ts";
import type { Options } from "../../engine/decide/options.ts";
import { listOptions, optionNotes, referenceOf, verdictOf } from "../../engine/decide/optionsText.ts";
import type { PriceChanges } from "../../engine/decide/priceChanges.ts";
import { recommendationOf } from "../../engine/decide/recommendation.ts";
import { HowSure } from "../certainty/HowSure.tsx";
import { useStudy } from "../certainty/useStudy.ts";
import { CheckList } from "../checks/CheckList.tsx";
import { type KnownChecks, useChecks } from "../checks/useChecks.ts";
import { Notice } from "../controls/Notice.tsx";
import { TakeAway } from "../share/TakeAway.tsx";
import { useQuery } from "../store/queries.ts";
import { update, useScenario, useShown, useStore } from "../store/state.ts";
import "./decide.css";
import { Findings } from "./Findings.tsx";
import { GroupsTable } from "./GroupsTable.tsx";
import { GuardrailCosts } from "./GuardrailCosts.tsx";
import { OptionsTable } from "./OptionsTable.tsx";
import { RateTableCard } from "./RateTableCard.tsx";
import { Surplus } from "./Surplus.tsx";
import { useOptions } from "./useOptions.ts";

function Card({ title, stale, children }: { title: string; stale?: boolean; children: ReactNode }): ReactNode {
  return (
    <section className="card stack decision" data-stale={stale || undefined}>
      <h2 className="card-title">{title}</h2>
      {children}
    </section>
  );
}

interface AnswerProps {
  options: Options;
  changes?: PriceChanges[];
  known: KnownChecks;
  editable: boolean;
}

/** The recommendation, the figures that it turns on, and the checks. */
function Answer({ options, changes, known, editable }: AnswerProps): ReactNode {
  const { checks, intervals } = known;
  const replay = useStudy("replay", options);
  return (
    <>
      <p className="answer" data-stale={known.stale || undefined}>
        {checks
          ? recommendationOf(options, checks, replay.complete ? replay.value : undefined)
          : "Checking this result…"}
      </p>
      <h3>{listOptions(options).find(({ chosen }) => chosen)!.name}</h3>
      <Findings findings={keyFigures(options, { changes, checks, intervals })} />
      {checks && checks.length > 0 && <h3>{checksTally(checks)}</h3>}
      <CheckList snapshot={options} known={known} editable={editable} />
    </>
  );
}

/** What should I do, and how sure is that? */
export default function Decide(): ReactNode {
  const scenario = useScenario();
  const { options, stale, furtherStale, refusal } = useOptions(scenario);
  const known = useChecks(options);
  const today = options?.setup.baselines.today !== undefined;
  const moves = useQuery("priceChanges", today ? options.scenario : undefined);
  const presenting = useStore((state) => state.presenting);
  const [setsRule, setsPrices] = [useShown("rule") && !presenting, useShown("prices") && !presenting];
  if (!options) return <div className="placeholder" />;
  const changes = today && moves.value?.length === options.setup.groups.length ? moves.value : undefined;
  const [opened, margin] = [openedGap(options), thinMargin(options)];
  const remedy = setsRule ? opened?.remedy : undefined;
  return (
    <>
      <Card title="What should the seller do?" stale={stale}>
        <Answer options={options} changes={changes} known={known} editable={setsPrices} />
      </Card>
      <Card title="What does each option earn?" stale={stale}>
        <p>{[verdictOf(options, known.checks), margin].filter(Boolean).join(" ")}</p>
        <OptionsTable options={options} personalStale={furtherStale && options.personal !== undefined} />
        <div data-stale={furtherStale || undefined} hidden={!options.guardrailCosts?.length}>
          <GuardrailCosts options={options} />
        </div>
        {refusal && <Notice tone="note">Some options are not shown. {refusal}</Notice>}
        <details className="fine">
          <summary>How to read this table</summary>
          <ul>
            {optionNotes(options).map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </details>
      </Card>
      <Card
        title={`Who is charged what, against ${referenceOf(options).name}?`}
        stale={stale || (today && !moves.current)}
      >
        {changes && <p>{whoPaysMore(options, changes)}</p>}
        <GroupsTable options={options} changes={changes} />
        {opened && (
          <Notice tone="note" action={remedy && { label: remedy.label, run: () => update(remedy.changes) }}>
            {opened.finding} {opened.cause}
          </Notice>
        )}
      </Card>
      <RateTableCard options={options} stale={stale} editable={setsPrices} />
      <HowSure snapshot={options} />
      <Card title="What do customers keep?" stale={stale}>
        <div className="stack tight narrow">
          <Surplus options={options} />
        </div>
      </Card>
      {!presenting && (
        <Card title="What to take away">
          <TakeAway scenario={scenario} />
        </Card>
      )}
    </>
  );
}
