import { type ReactNode, useState } from "react";
import type { Inspection } from "../../engine/inspect/inspection.ts";
import { AUDIT_ONLY, describeMapping, describeRows, NOT_FITTED } from "../../engine/inspect/text.ts";
import type { WarningCode } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { AUTO, withMapping } from "../../scenario/mapping.ts";
import type { CategoryColumn, Scenario, Source } from "../../scenario/schema.ts";
import { withType } from "../../table/declared.ts";
import type { DeclaredType } from "../../table/table.ts";
import { auditInput } from "../audit/auditInput.ts";
import { AuditSection } from "../audit/AuditSection.tsx";
import { FitPanel } from "../audit/FitPanel.tsx";
import { Stale } from "../charts/Figure.tsx";
import { Notice, Warnings } from "../controls/Notice.tsx";
import { askOnce, useQuery } from "../store/queries.ts";
import { useStore } from "../store/state.ts";
import { adopt } from "../store/upload.ts";
import { ColumnTable } from "./columns/ColumnTable.tsx";
import { COLUMN_ROLES, missingRole } from "./columns/roles.ts";
import { FirstChoices } from "./FirstChoices.tsx";
import { LeftOutRows } from "./LeftOutRows.tsx";
import { DemandMapping } from "./mapping/DemandMapping.tsx";
import { ReadingControls } from "./mapping/Reading.tsx";
import { RowChoice } from "./mapping/RowChoice.tsx";
import { sourceName } from "./names.ts";
import { QuestionCard } from "./QuestionCard.tsx";
import "./workspace.css";

/** These concern the prices found rather than the file, and so are shown beside the charts. */
const ABOUT_PRICES: WarningCode[] = [
  "priced-out",
  "edge-price",
  "no-disparity",
  "extrapolation",
  "untried-prices",
  "small-segment",
];

/** One table on its way to the charts: any question about it, what it was taken to mean, and what that gives. */
export function Workspace({ scenario }: { scenario: Scenario }): ReactNode {
  const { source, seed, demand, groups } = scenario;
  const pending = useStore(({ draft }) => draft === scenario);
  const [unfolded, setUnfolded] = useState(false);
  // A draft that is a guess has no group. One that loses its group in the table is no guess.
  const [edited, setEdited] = useState<Scenario>();
  const inspection = useQuery("inspect", { source, seed });
  // The table stays while the file is read again, so that the keyboard keeps its place.
  const [read, setRead] = useState<Inspection>();
  if (inspection.current && inspection.value !== read) setRead(inspection.value);
  const question = groups.length === 0 && edited !== scenario ? read?.questions.at(0) : undefined;
  const missing = missingRole(scenario);
  const ready = inspection.current && !missing;
  const auditOnly = demand.kind === "charged";
  const setup = useQuery("setup", ready && !auditOnly ? scenario : undefined);
  const audit = useQuery("audit", ready ? auditInput(scenario) : undefined);
  const check = auditOnly ? audit : setup;
  const found = check.current ? check.value : undefined;
  const warnings = found?.warnings.filter(({ code }) => !ABOUT_PRICES.includes(code)) ?? [];
  const refusal = [inspection, ...(ready ? [check] : [])].find(({ failure }) => failure?.status === "refused")?.failure;
  // What needs mending may be in the further settings, and they must not fold away as soon as it is mended.
  if (refusal && !unfolded) setUnfolded(true);

  const change = (changes: Partial<Scenario>): void => {
    const draft = { ...scenario, ...changes };
    setEdited(draft);
    useStore.setState({ draft });
  };
  const reread = async (next: Source): Promise<void> => {
    change({ source: next });
    const { draft } = useStore.getState();
    const reply = await askOnce("inspect", { source: next, seed });
    const names = (columns?: { name: string }[]): string => JSON.stringify(columns?.map(({ name }) => name));
    if (
      reply.status !== "done" ||
      (!question && groups.length > 0 && names(reply.answer.columns) === names(read?.columns))
    )
      return;
    // Other columns need another proposal.
    const proposed = await askOnce("inspect", { source: next, seed, replies: {} });
    if (proposed.status === "done" && useStore.getState().draft === draft) adopt(proposed.answer);
  };
  const retype = (column: string, type: DeclaredType): void => {
    if (source.kind !== "file") return;
    const next = { ...source, reading: { ...source.reading, types: withType(source.reading?.types, column, type) } };
    // Only numbers can be cut into bands.
    const uncut = (specs: CategoryColumn[]): CategoryColumn[] =>
      specs.map((spec) => (spec.column === column && spec.cuts && type !== "number" ? { column } : spec));
    if (question) useStore.setState({ draft: { ...scenario, source: next } });
    else change({ source: next, groups: uncut(groups), priceBy: scenario.priceBy && uncut(scenario.priceBy) });
  };
  const takeAsAnswers = async (valuation: string): Promise<void> => {
    const { draft } = useStore.getState();
    const reply = await askOnce("inspect", { source, seed, replies: { shape: "valuation", valuation } });
    if (reply.status === "interrupted" || useStore.getState().draft !== draft) return;
    change(
      withMapping(
        scenario,
        reply.status === "done"
          ? reply.answer.mappings.valuation
          : { demand: { kind: "valuation", column: valuation }, prices: AUTO },
      ),
    );
  };
  const confirm = (): void => {
    const listed = setup.value!.prices;
    const prices: Scenario["prices"] =
      scenario.prices.kind === "auto" && !kindOf(demand).ownPrices
        ? { kind: "even", min: listed[0], max: listed.at(-1)!, count: listed.length }
        : scenario.prices;
    useStore.setState({ scenario: { ...scenario, prices }, draft: undefined, view: "explore", message: undefined });
  };
  const columns = read?.columns ?? [];

  return (
    <>
      <div className="file-head row apart">
        <h2>{sourceName(source)}</h2>
        <div className="row actions">
          {pending && <button onClick={() => useStore.setState({ draft: undefined })}>Discard</button>}
          {question && <button onClick={() => change({})}>Set it up by hand</button>}
          {!auditOnly && !question && (
            <button className="primary" disabled={!setup.current} onClick={confirm}>
              Show the charts
            </button>
          )}
        </div>
      </div>
      {refusal && (
        <Notice tone="error" fixes={refusal.fixes} apply={change}>
          {refusal.message}
        </Notice>
      )}
      <div className="file-body">
        <div className="card stack understood">
          {question ? (
            <QuestionCard draft={scenario} first={question} columns={columns} />
          ) : (
            <div className="stack tight">
              {read && !missing && <p className="answer">{describeMapping(scenario, columns)}</p>}
              <p className={missing && read ? "answer" : "fine"} role="status">
                {missing && read
                  ? `Give a column the role “${COLUMN_ROLES[missing].label}”.`
                  : found
                    ? describeRows(scenario, found.groups, read?.rowCount ?? 0)
                    : refusal
                      ? "These settings cannot be used yet."
                      : "Checking…"}
              </p>
            </div>
          )}
          {found && <Warnings warnings={warnings} apply={change} />}
          {read && (
            <ColumnTable
              key={String(Boolean(question))}
              inspection={read}
              scenario={scenario}
              asking={Boolean(question)}
              change={change}
              retype={source.kind === "file" ? retype : undefined}
            />
          )}
        </div>
        <div className="stack">
          {found && auditOnly && (
            <Notice
              tone="note"
              action={
                demand.discount
                  ? undefined
                  : { label: "These are what they would pay", run: () => void takeAsAnswers(demand.price) }
              }
            >
              {demand.outcome === undefined ? AUDIT_ONLY : NOT_FITTED}
            </Notice>
          )}
          {!question && <FirstChoices key={demand.kind} scenario={scenario} change={change} />}
          {found && <LeftOutRows leftOut={found.leftOut} />}
          <button aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
            More settings
          </button>
          <div className="stack" hidden={!unfolded}>
            {read && !question && (
              <>
                <DemandMapping
                  inspection={read}
                  scenario={scenario}
                  prices={setup.current ? setup.value?.prices : undefined}
                  change={change}
                />
                <RowChoice columns={columns} scenario={scenario} change={change} />
              </>
            )}
            {source.kind === "file" && (
              <ReadingControls source={source} dialect={read?.dialect} onChange={(next) => void reread(next)} />
            )}
          </div>
        </div>
      </div>
      {ready && (
        <AuditSection
          scenario={scenario}
          columns={columns.flatMap(({ name, idOrDate, type }) => (idOrDate || type === "empty" ? [] : name))}
          change={change}
          warn={!auditOnly}
        />
      )}
      <Stale value={!setup.current}>
        {ready && demand.kind === "fit" && !setup.failure && setup.value?.fit && (
          <FitPanel fit={setup.value.fit} groups={setup.value.groups} stale={!setup.current} />
        )}
      </Stale>
    </>
  );
}
