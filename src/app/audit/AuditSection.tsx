import type { ReactNode } from "react";
import { controlledTable, partsTable } from "../../engine/audit/tables.ts";
import { PROXY_NOTICE } from "../../engine/audit/verdicts.ts";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Stale } from "../charts/Figure.tsx";
import { Chips } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { useQuery } from "../store/queries.ts";
import { auditInput } from "./auditInput.ts";
import { AuditPanel } from "./AuditPanel.tsx";

interface Props {
  scenario: Scenario;
  columns: ColumnInfo[];
  hold(controls?: string[]): void;
  /** Whether to show the audit's warnings and refusal, which the page may already show elsewhere. */
  warn: boolean;
}

/** The audit of a file's past prices, with the choice of factors to hold equal. */
export function AuditSection({ scenario, columns, hold, warn }: Props): ReactNode {
  const input = auditInput(scenario);
  const { value, current, failure } = useQuery("audit", input);
  const { demand, groups, weight, controls = [] } = scenario;
  const audit = failure ? undefined : value;
  if (!("price" in demand)) return null;
  const taken = [demand.price, demand.outcome, weight, ...groups.map(({ column }) => column)];
  const proxy = audit?.warnings.find(({ code }) => code === "control-proxy");
  return (
    <Stale value={!current}>
      {audit && <AuditPanel audit={audit} stale={!current} warn={warn} />}
      <section className="card stack tight">
        <h3>Is there a gap between like customers?</h3>
        <Chips
          label="Hold equal what may rightly change a price"
          options={columns.flatMap(({ name, takenAs, type }) =>
            taken.includes(name) || takenAs === "id" || type === "empty" ? [] : [[name, name] as const],
          )}
          chosen={controls}
          onChange={(chosen) => hold(chosen.length > 0 ? chosen : undefined)}
        />
        {warn && failure?.status === "refused" && <Notice tone="error">{failure.message}</Notice>}
        {audit?.verdicts.controlled && (
          <div className="stack tight" data-stale={!current || undefined}>
            <p className="finding">{audit.verdicts.controlled}</p>
            <TableView {...controlledTable(audit)} stacks />
            <h4>What accounts for the raw gap</h4>
            <TableView {...partsTable(audit)} stacks />
            {proxy && warn ? <Notice tone="warning">{proxy.message}</Notice> : <p className="fine">{PROXY_NOTICE}</p>}
          </div>
        )}
      </section>
    </Stale>
  );
}
