import type { ReactNode } from "react";
import { auditSections } from "../../engine/audit/tables.ts";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Stale } from "../charts/Figure.tsx";
import { Chips } from "../controls/Choice.tsx";
import { Notice, Warnings } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { useQuery } from "../store/queries.ts";
import { auditInput } from "./auditInput.ts";
import "./audit.css";
import { AuditChart } from "./AuditChart.tsx";

interface Props {
  scenario: Scenario;
  columns: ColumnInfo[];
  hold(controls?: string[]): void;
  /** Whether to show the audit's warnings and refusal, which the page may already show elsewhere. */
  warn: boolean;
}

const ABOUT_FACTORS = ["control-proxy", "features-differ"];

/** The audit of a file's past prices, with the choice of factors to hold equal. */
export function AuditSection({ scenario, columns, hold, warn }: Props): ReactNode {
  const input = auditInput(scenario);
  const { value, current, failure } = useQuery("audit", input);
  const { demand, groups, weight, controls = [] } = scenario;
  const audit = failure ? undefined : value;
  if (!("price" in demand)) return null;
  const taken = [demand.price, demand.outcome, weight, ...groups.map(({ column }) => column)];
  const free = columns.filter(
    ({ name, takenAs, type }) => !taken.includes(name) && takenAs !== "id" && type !== "empty",
  );
  const [prices, ...others] = (audit ? auditSections(audit) : []).map(({ name, title, verdicts, tables, note }) => (
    <section key={name} className="card stack tight" data-stale={!current || undefined}>
      <h3>
        {title}
        {name === "features" && <GlossaryTerm name="these tests" />}
      </h3>
      {verdicts.map((verdict, at) => (
        <p key={at} className={at === 0 ? "finding" : undefined}>
          {verdict}
        </p>
      ))}
      {tables.map((table) => (
        <TableView key={table.label} {...table} stacks={name !== "features"} />
      ))}
      <p className="fine">{note}</p>
    </section>
  ));
  return (
    <Stale value={!current}>
      <div className="columns halves">
        {prices}
        {audit && <AuditChart audit={audit} />}
      </div>
      <div className="card">
        <Chips
          label="Hold equal what may rightly change a price"
          options={free.map(({ name }) => [name, name] as const)}
          chosen={controls}
          onChange={(chosen) => hold(chosen.length > 0 ? chosen : undefined)}
        />
      </div>
      {warn && failure?.status === "refused" && <Notice tone="error">{failure.message}</Notice>}
      {warn && audit && <Warnings warnings={audit.warnings.filter(({ code }) => ABOUT_FACTORS.includes(code))} />}
      {others}
    </Stale>
  );
}
