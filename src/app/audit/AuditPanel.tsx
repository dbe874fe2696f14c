import type { ReactNode } from "react";
import type { Audit } from "../../engine/audit/audit.ts";
import { distancesTable, featuresTable, gapsTable } from "../../engine/audit/tables.ts";
import { AUDIT_NOTICE, describeShuffles, FEATURES_NOTICE } from "../../engine/audit/verdicts.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Warnings } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import "./audit.css";
import { AuditChart } from "./AuditChart.tsx";

interface Props {
  audit: Audit;
  stale: boolean;
  /** Whether to show the audit's warnings, which the page may already show elsewhere. */
  warn: boolean;
}

/** Whether the groups were charged alike: the verdict, and then its evidence. */
export function AuditPanel({ audit, stale, warn }: Props): ReactNode {
  const { verdicts, features, warnings } = audit;
  return (
    <>
      <section className="card stack tight" data-stale={stale || undefined}>
        <h3>Were the groups charged alike?</h3>
        <p className="finding">{verdicts.prices}</p>
        {verdicts.takeUp && <p>{verdicts.takeUp}</p>}
        <TableView {...gapsTable(audit)} stacks />
        <h4>
          Distances between groups
          <GlossaryTerm name="the rules" />
        </h4>
        <TableView {...distancesTable(audit)} stacks />
        <p className="fine">
          {describeShuffles(audit)} {AUDIT_NOTICE}
        </p>
      </section>
      <AuditChart audit={audit} />
      {features.length > 0 && (
        <section className="card stack tight" data-stale={stale || undefined}>
          <h3>
            Are the groups alike in other ways?
            <GlossaryTerm name="these tests" />
          </h3>
          {warn && <Warnings warnings={warnings.filter(({ code }) => code === "features-differ")} />}
          <TableView {...featuresTable(audit)} />
          <p className="fine">{FEATURES_NOTICE}</p>
        </section>
      )}
    </>
  );
}
