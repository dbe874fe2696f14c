import { sum } from "d3-array";
import type { ReactNode } from "react";
import type { Audit } from "../../engine/audit/audit.ts";
import { auditSections, gapsTable } from "../../engine/audit/tables.ts";
import { PROXY_NOTICE } from "../../engine/audit/verdicts.ts";
import { printScenario } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { listQuoted, plural, quoted } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";
import { sourceName } from "../customers/names.ts";
import { AuditChart } from "./AuditChart.tsx";

/** The verdicts and the gaps behind them, for a report that is mainly about something else. */
export function AuditSummary({ audit }: { audit: Audit }): ReactNode {
  const { prices, controlled, takeUp } = audit.verdicts;
  return (
    <>
      <p>
        {prices} {takeUp}
      </p>
      <TableView {...gapsTable(audit)} />
      {controlled && (
        <p>
          {controlled} {PROXY_NOTICE}
        </p>
      )}
      <AuditChart audit={audit} />
    </>
  );
}

/** The whole of the audit's own report. */
export function AuditReport({ audit, scenario }: { audit: Audit; scenario: Scenario }): ReactNode {
  const { groups, warnings } = audit;
  const { demand, weight } = scenario;
  const rows = sum(groups, ({ size }) => size);
  return (
    <>
      <h1>Audit of the prices charged</h1>
      <p className="fine">
        An audit of {sourceName(scenario.source)} · {new Date().toLocaleDateString("en-GB", { dateStyle: "long" })} ·
        Fair Pricing Explorer
      </p>
      {auditSections(audit).map(({ name, title, verdicts, tables, note }) => (
        <section key={name}>
          <h2>{title}</h2>
          {verdicts.map((verdict) => (
            <p key={verdict} className="lead">
              {verdict}
            </p>
          ))}
          {tables.map((table) => (
            <TableView key={table.label} {...table} />
          ))}
          {name === "prices" && <AuditChart audit={audit} />}
          <p className="fine">{note}</p>
        </section>
      ))}
      {warnings.length > 0 && (
        <section className="warnings">
          <h2>Warnings</h2>
          <ul>
            {warnings.map(({ message }, at) => (
              <li key={at}>{message}</li>
            ))}
          </ul>
        </section>
      )}
      <h2>Data</h2>
      <p>
        The audit uses {plural(rows, "row")}, grouped by {listQuoted(scenario.groups.map(({ column }) => column))}
        {weight !== undefined && ` and weighted by ${quoted(weight)}`}.
        {"price" in demand && ` Prices are read from ${quoted(demand.price)}.`}
      </p>
      <details>
        <summary>The settings, to reproduce these figures</summary>
        <pre>{printScenario(scenario)}</pre>
      </details>
    </>
  );
}
