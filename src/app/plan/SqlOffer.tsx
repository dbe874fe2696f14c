import { type ReactNode, useMemo, useState } from "react";
import { sqlSizeNotice } from "../../engine/plans/text.ts";
import type { Plan } from "../../plan/schema.ts";
import { DIALECT_NAMES } from "../../plan/sql/dialects.ts";
import { planSql, type SqlOptions } from "../../plan/sql/planSql.ts";
import { Refusal } from "../../support/refusal.ts";
import { optionsOf, Select } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { TextField } from "../controls/TextField.tsx";
import { download } from "../share/download.ts";

function queryOf(plan: Plan, options: SqlOptions): { sql?: string; fault?: string } {
  try {
    return { sql: `${planSql(plan, options)}\n` };
  } catch (error) {
    if (error instanceof Refusal) return { fault: error.message };
    throw error;
  }
}

export function SqlOffer({ plan }: { plan: Plan }): ReactNode {
  const [options, setOptions] = useState<SqlOptions>({ dialect: "postgres", table: "customers", id: plan.id ?? "id" });
  const [copied, setCopied] = useState<{ sql: string; done: boolean }>();
  const { sql, fault } = useMemo(() => queryOf(plan, options), [plan, options]);
  const notice = sql && sqlSizeNotice(sql, options.dialect);
  const set = (changes: Partial<SqlOptions>): void => setOptions({ ...options, ...changes });
  const copy = async (text: string): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied({ sql: text, done: true });
    } catch {
      setCopied({ sql: text, done: false });
    }
  };
  return (
    <section className="offer plan-use">
      <div>
        <h3>In your database</h3>
        <p className="fine">One SELECT gives each id the same price, for any number of rows.</p>
      </div>
      <div className="stack">
        <div className="plan-fields">
          <Select
            label="Database"
            value={options.dialect}
            options={optionsOf(DIALECT_NAMES)}
            onChange={(dialect) => set({ dialect })}
          />
          <label className="field">
            Table
            <TextField value={options.table} onText={(table) => set({ table })} />
          </label>
          <label className="field">
            Id column
            <TextField value={options.id} onText={(id) => set({ id })} />
          </label>
        </div>
        {fault && <Notice tone="error">{fault}</Notice>}
        {notice && <Notice tone="warning">{notice}</Notice>}
        {sql && (
          <div className="row">
            <button onClick={() => void copy(sql)}>Copy SQL</button>
            <button onClick={() => download(`fair-prices-${options.dialect}.sql`, [sql], "text/plain")}>
              Download SQL
            </button>
            <span className="fine" aria-live="polite">
              {copied?.sql === sql && (copied.done ? "Copied." : "The browser would not copy it. Download it instead.")}
            </span>
          </div>
        )}
      </div>
    </section>
  );
}
