import { type ReactNode, useState } from "react";
import { choicesOf } from "../../engine/firstAnswer/text.ts";
import { AUDIT_ONLY, describeMapping, describeRows } from "../../engine/inspect/text.ts";
import type { WarningCode } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { amountsKey } from "../../scenario/mapping.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { auditInput } from "../audit/auditInput.ts";
import { AuditSection } from "../audit/AuditSection.tsx";
import { FitPanel } from "../audit/FitPanel.tsx";
import { Stale } from "../charts/Figure.tsx";
import { Checkbox, Chips, optionsOf, Segmented } from "../controls/Choice.tsx";
import { Notice, Warnings } from "../controls/Notice.tsx";
import { useQuery } from "../store/queries.ts";
import { BLANK_SCREEN, goTo, useStore } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import { AllColumns } from "./AllColumns.tsx";
import { EvidenceChart } from "./Evidence.tsx";
import { KindChoice } from "./Kinds.tsx";
import { LeftOutRows } from "./LeftOutRows.tsx";
import { sourceName } from "./names.ts";
import { RoleField, Roles } from "./Roles.tsx";
import { discard, useRoles } from "./useRoles.ts";

/** These concern the prices found rather than the file, and so are shown beside the charts. */
const ABOUT_PRICES: WarningCode[] = [
  "priced-out",
  "edge-price",
  "no-disparity",
  "extrapolation",
  "untried-prices",
  "small-segment",
];

const PLACES = { roles: "What it holds", columns: "All columns", audit: "Audit", fit: "The fit" };
type Place = keyof typeof PLACES;

/** One table on its way to the charts: what it holds, and then its audit and its fit. */
export function Workspace({ scenario }: { scenario: Scenario }): ReactNode {
  const { source, demand, groups } = scenario;
  const inUse = useStore((state) => state.scenario);
  const roles = useRoles(scenario);
  const { query, inspection, change } = roles;
  const settled = Boolean(inspection?.scenario) && groups.length > 0 && !query.failure;
  const ready = settled && query.current;
  const auditOnly = demand.kind === "charged";
  const offered = {
    roles: true,
    columns: true,
    audit: settled && "price" in demand,
    fit: settled && demand.kind === "fit",
  };
  const [opening] = useState<Place>(auditOnly && groups.length > 0 ? "audit" : "roles");
  const wanted = useStore(({ page = "" }) => (page in PLACES ? (page as Place) : opening));
  const setWanted = (next: Place): void => goTo("customers", next);
  const place = offered[wanted] || !inspection ? wanted : "roles";

  // Prices that are new to the user get a first answer. Those already in use keep their settings.
  const fresh = amountsKey(scenario) !== amountsKey(inUse);
  const first = useQuery("firstAnswer", ready && fresh && !auditOnly ? scenario : undefined);
  const [undone, setUndone] = useState<string[]>([]);
  const choices = fresh && first.value && !auditOnly ? choicesOf(first.value) : [];
  const answer = !fresh
    ? scenario
    : first.current
      ? choices.reduce((own, { name, undo }) => (undone.includes(name) ? { ...own, ...undo(own) } : own), first.value!)
      : undefined;
  const setup = useQuery("setup", ready && !auditOnly ? answer : undefined);
  const audit = useQuery("audit", ready && auditOnly ? auditInput(scenario) : undefined);
  const check = auditOnly ? audit : setup;
  const found = check.current ? check.value : undefined;
  const refusal = [query, first, check].find(({ failure }) => failure?.status === "refused")?.failure;
  const warnings = found && (
    <Warnings warnings={found.warnings.filter(({ code }) => !ABOUT_PRICES.includes(code))} apply={change} />
  );

  const confirm = (): void => {
    const listed = setup.value!.prices;
    const chosen = answer!.prices.kind === "auto" && !kindOf(demand).ownPrices && !answer!.bestPrices;
    const prices: Scenario["prices"] = chosen
      ? { kind: "even", min: listed[0], max: listed.at(-1)!, count: listed.length }
      : answer!.prices;
    useStore.setState({
      ...(fresh && BLANK_SCREEN),
      scenario: { ...answer!, prices },
      draft: undefined,
      view: "explore",
      page: undefined,
      message: undefined,
    });
  };
  // What an audit holds equal changes no price, so it needs no confirming.
  const hold = (controls?: string[]): void =>
    useStore.setState(({ draft }) => ({
      draft: draft && { ...draft, controls },
      scenario: fresh ? inUse : { ...inUse, controls },
    }));
  const open = query.current ? query.value?.questions[0] : undefined;
  const waiting = refusal ? "These settings cannot be used yet." : open ? `Next: ${open.text}` : "Checking…";
  const charged = inspection?.roles[0].chosen[0] === "charged";
  const per = inspection?.roles.find(({ role }) => role === "per");

  return (
    <>
      <div className="file-head row apart">
        <div>
          <h2>{sourceName(source)}</h2>
          <p className="fine" role="status">
            {found ? describeRows(scenario, found.groups, inspection!.rowCount) : waiting}
          </p>
        </div>
        <div className="row">
          <button onClick={chooseFile}>Use another file…</button>
          {(scenario !== inUse || open) && <button onClick={discard}>Discard</button>}
          {!(charged && place === "audit") && (
            <button className="primary" disabled={!found} onClick={charged ? () => setWanted("audit") : confirm}>
              {charged ? "Show the audit" : "Show the charts"}
            </button>
          )}
        </div>
      </div>
      <div className="places">
        <Segmented<Place>
          label="About this file"
          value={place}
          options={optionsOf(PLACES).filter(([one]) => offered[one])}
          onChange={setWanted}
        />
      </div>
      {refusal && (
        <Notice tone="error" fixes={refusal.fixes} apply={change}>
          {refusal.message}
        </Notice>
      )}
      {place === "roles" && inspection && (
        <>
          <KindChoice
            shape={String(roles.replies.shape ?? inspection.roles[0].chosen[0] ?? "") || undefined}
            onChange={roles.reshape}
          />
          {!inspection.roles[0].open && (
            <div className="file-body">
              <Roles {...{ ...roles, inspection, settled }} />
              <div className="stack evidence">
                <EvidenceChart evidence={inspection.evidence!} stale={!query.current} />
                {settled && <p>{describeMapping(scenario, inspection)}</p>}
                {warnings}
                {found && <LeftOutRows leftOut={found.leftOut} />}
                {settled && (!refusal || undone.length > 0) && choices.length > 0 && (
                  <details className="card first-choices" data-stale={!first.current || undefined}>
                    <summary>Settings to start with</summary>
                    {choices.map(({ name, text }) => (
                      <Checkbox
                        key={name}
                        label={text}
                        checked={!undone.includes(name)}
                        onChange={(on) => setUndone(on ? undone.filter((other) => other !== name) : [...undone, name])}
                      />
                    ))}
                  </details>
                )}
              </div>
            </div>
          )}
        </>
      )}
      {(place === "columns" || (refusal && !inspection)) && <AllColumns {...roles} />}
      {place === "audit" && settled && (
        <>
          {auditOnly && warnings}
          {per && <RoleField {...{ ...roles, inspection: inspection! }} question={per} />}
          <AuditSection {...{ scenario, hold }} columns={inspection!.columns} warn={!auditOnly} />
          {auditOnly && <p className="fine">{AUDIT_ONLY}</p>}
        </>
      )}
      {place === "fit" && demand.kind === "fit" && (
        <Stale value={!setup.current}>
          {!setup.failure && setup.value?.fit && (
            <FitPanel fit={setup.value.fit} groups={setup.value.groups} stale={!setup.current} />
          )}
          <Chips
            label="Also let the response to price differ by"
            options={[...groups.map(({ column }) => column), ...demand.features].map((name) => [name, name] as const)}
            chosen={demand.sensitivity}
            onChange={(sensitivity) => change({ demand: { ...demand, sensitivity } })}
          />
        </Stale>
      )}
    </>
  );
}
