import { type ReactNode, useMemo, useState } from "react";
import { sqlSizeNotice } from "../../engine/plans/report.ts";
import type { ColumnNames } from "../../plan/columns.ts";
import { columnsNeeded } from "../../plan/offers.ts";
import type { Plan } from "../../plan/schema.ts";
import { DIALECT_NAMES } from "../../plan/sql/dialects.ts";
import { planSql, type SqlOptions } from "../../plan/sql/planSql.ts";
import { Refusal } from "../../support/refusal.ts";
import { optionsOf, Select } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { download } from "../share/download.ts";

const UNSAID = "NULL if in doubt";
const DECIMALS = optionsOf({ "": UNSAID, ".": "1,200.5", ",": "1.200,5" });
const ORDERS = optionsOf({ "": UNSAID, dmy: "Day first", mdy: "Month first" });

function queryOf(plan: Plan, options: SqlOptions): { sql?: string; fault?: string } {
  try {
    return { sql: `${planSql(plan, options)}\n` };
  } catch (error) {
    if (error instanceof Refusal) return { fault: error.message };
    throw error;
  }
}

/** `id` and `columns` are those of a file that was priced, whose names the table is likely to have too. */
export function SqlOffer({ plan, id, columns }: { plan: Plan; id?: string; columns?: ColumnNames }): ReactNode {
  const [typed, setTyped] = useState<Partial<SqlOptions>>({});
  const [copied, setCopied] = useState<{ sql: string; done: boolean }>();
  const options = useMemo((): SqlOptions => {
    const needed = columnsNeeded(plan);
    const matched = Object.fromEntries(Object.entries(columns ?? {}).filter(([name]) => needed.includes(name)));
    const key = id ?? (columns ? "" : (plan.id ?? ""));
    return { dialect: "postgres", table: "customers", id: key, columns: matched, ...typed };
  }, [plan, id, columns, typed]);
  const { sql, fault } = useMemo(() => (options.id ? queryOf(plan, options) : {}), [plan, options]);
  const notice = sql && sqlSizeNotice(sql, options.dialect);
  const set = (changes: Partial<SqlOptions>): void => setTyped({ ...typed, ...changes });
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
      <hgroup>
        <h3>In your database</h3>
        <p className="fine">One SELECT gives each id the same price, for any number of rows.</p>
      </hgroup>
      <div className="stack">
        <div className="plan-fields">
          <Select
            label="Database"
            value={options.dialect}
            options={optionsOf(DIALECT_NAMES)}
            onChange={(dialect) => set({ dialect })}
          />
          <TextRow label="Table" value={options.table} onText={(table) => set({ table })} />
          <TextRow label="Id column" value={options.id} onText={(own) => set({ id: own })} />
          {plan.numbers.some(({ date }) => !date) && (
            <Select
              label="Numbers held as text"
              value={options.decimal ?? ""}
              options={DECIMALS}
              onChange={(own) => set({ decimal: own || undefined })}
            />
          )}
          {plan.numbers.some(({ date }) => date) && (
            <Select
              label="Dates held as text"
              value={options.dateOrder ?? ""}
              options={ORDERS}
              onChange={(own) => set({ dateOrder: own || undefined })}
            />
          )}
        </div>
        {!options.id && <p className="fine">Name the column that holds each customer’s id, and the query is ready.</p>}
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
