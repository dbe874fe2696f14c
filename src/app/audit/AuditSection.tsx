import type { ReactNode } from "react";
import type { Audit } from "../../engine/audit/audit.ts";
import { auditSections } from "../../engine/audit/tables.ts";
import { auditUnits } from "../../engine/audit/verdicts.ts";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Figure, Stale } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER } from "../charts/Histogram.tsx";
import { groupLegend } from "../charts/look.ts";
import { sharesTable } from "../charts/stacks.tsx";
import { Chips } from "../controls/Choice.tsx";
import { Notice, Warnings } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { Parts } from "../decide/Parts.tsx";
import { useQuery } from "../store/queries.ts";
import { auditInput } from "./auditInput.ts";

/** The prices already charged, as in the paper's Figure 5a. */
export function AuditChart({ audit }: { audit: Audit }): ReactNode {
  const { groups, prices, binWidth, basePrice } = audit;
  const labels = groups.map(({ label }) => label);
  const units = auditUnits(audit);
  // The middle of a bin of multiples needs only the digits that tell it from the next.
  const digits = units.multiples && binWidth ? Math.max(0, Math.ceil(-Math.log10(binWidth))) : undefined;
  const listed = digits === undefined ? prices : prices.map((price) => Number(price.toFixed(digits)));
  const shares = { prices: listed, labels, units, shares: groups.map((group) => group.shares) };
  const notes = [
    basePrice !== undefined && "Each price is measured against the customer's base price.",
    binWidth && `Each bar is a bin ${units.priceGap(binWidth)} wide; the first and last hold all beyond them.`,
  ];
  return (
    <Figure
      title="Audit: prices charged to each group"
      note={notes.filter(Boolean).join(" ")}
      legend={labels.length > MOST_TOGETHER ? undefined : groupLegend(labels, "bar")}
      table={() => sharesTable(shares)}
    >
      <Histogram {...shares} />
    </Figure>
  );
}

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
  const [prices, ...others] = (audit ? auditSections(audit) : []).map(({ name, title, parts }) => (
    <section key={name} className="card stack tight" data-stale={!current || undefined}>
      <h3>
        {title}
        {name === "features" && <GlossaryTerm name="these tests" />}
      </h3>
      <Parts of={parts} />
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
