import { sum } from "d3-array";
import type { ReactNode } from "react";
import type { Audit } from "../../engine/audit/audit.ts";
import {
  controlledTable,
  distancesTable,
  featuresTable,
  gapsTable,
  groupsTable,
  partsTable,
} from "../../engine/audit/tables.ts";
import { AUDIT_NOTICE, describeShuffles, FEATURES_NOTICE, PROXY_NOTICE } from "../../engine/audit/verdicts.ts";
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
  const { verdicts, groups, features, warnings } = audit;
  const { demand, weight } = scenario;
  const rows = sum(groups, ({ size }) => size);
  return (
    <>
      <h1>Were the groups charged alike?</h1>
      <p className="fine">
        An audit of {sourceName(scenario.source)} · {new Date().toLocaleDateString("en-GB", { dateStyle: "long" })} ·
        Fair Pricing Explorer
      </p>
      <p className="lead">{verdicts.prices}</p>
      {verdicts.controlled && <p className="lead">{verdicts.controlled}</p>}
      {verdicts.takeUp && <p>{verdicts.takeUp}</p>}
      <p>{AUDIT_NOTICE}</p>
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
      <h2>The prices charged</h2>
      <TableView {...groupsTable(audit)} />
      <AuditChart audit={audit} />
      <h2>How large are the gaps?</h2>
      <TableView {...gapsTable(audit)} />
      <p className="fine">
        “Standardised” is the gap in average price over the typical spread of prices within a group.
      </p>
      <h2>Could chance have made them?</h2>
      <TableView {...distancesTable(audit)} />
      <p className="fine">
        TVD is the share of one group whose price would have to change to match the other. EMD also weighs how far those
        prices would move. {describeShuffles(audit)}
      </p>
      {verdicts.controlled && (
        <>
          <h2>The gap between like customers</h2>
          <TableView {...controlledTable(audit)} />
          <TableView {...partsTable(audit)} />
          <p className="fine">
            These come from one least-squares fit of price on the group and the factors, with HC3 errors. A number
            enters as a straight line, so an effect that curves is only partly held equal. {PROXY_NOTICE}
          </p>
        </>
      )}
      {features.length > 0 && (
        <>
          <h2>Are the groups alike in other ways?</h2>
          <TableView {...featuresTable(audit)} />
          <p className="fine">{FEATURES_NOTICE}</p>
        </>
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
