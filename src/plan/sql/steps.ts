import { max, range } from "d3-array";
import type { SqlDialect } from "./dialects.ts";
import { BREAK, type Fragment } from "./fragment.ts";

const childrenOf = ({ parts }: Fragment): Fragment[] => parts.filter((part) => typeof part !== "string");

/** How often each fragment is used, listed after those that it uses. */
function countUses(results: Fragment[]): Map<Fragment, number> {
  const uses = new Map<Fragment, number>();
  const visit = (own: Fragment): void => {
    if (!uses.has(own)) childrenOf(own).forEach(visit);
    uses.set(own, (uses.get(own) ?? 0) + 1);
  };
  results.forEach(visit);
  return uses;
}

type Namer = (wish?: string) => string;

/** Makes plain names that differ from each other and from those that are taken, whatever their case. */
function namer(taken: readonly string[]): Namer {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return (wish = "price") => {
    const words = wish.toLowerCase().replace(/[^a-z\d]+/g, "_");
    const stem = `fp_${words.slice(0, 40)}`;
    let name = stem;
    for (let copy = 2; used.has(name); copy++) name = `${stem}_${copy}`;
    used.add(name);
    return name;
  };
}

/** A value that a step computes, and the last step that uses it. */
interface StepColumn {
  name: string;
  step: number;
  lastUse: number;
  sql: string;
}

type Step = { name: string; made: StepColumn[]; carried: StepColumn[] };

export interface SqlQuery {
  table: string;
  /** The id column, which the query returns beside the price. */
  id: string;
  price: Fragment;
  arm?: Fragment;
  /** The table's own names, which no step or column may take. */
  taken: readonly string[];
  /** For a query that people read: a column of each step, by the step's title. Only named values then get columns. */
  titles?: Record<string, Fragment>;
}

/** SQL cannot reuse a value within a row, so each one that is used twice becomes a column of an earlier step. */
function layOut({ price, arm, titles }: SqlQuery, nameFor: Namer): { steps: Step[]; price: string; arms: string[] } {
  const columns = new Map<Fragment, StepColumn>();
  const needs = (own: Fragment): StepColumn[] => childrenOf(own).flatMap((child) => columns.get(child) ?? needs(child));
  const sqlOf = ({ parts }: Fragment): string =>
    parts.map((part) => (typeof part === "string" ? part : (columns.get(part)?.name ?? sqlOf(part)))).join("");
  const whole = { parts: arm ? [price, arm] : [price] };
  const counted = [...countUses([whole])];
  // A value with no name of its own is called after one that it is part of.
  for (const [own] of titles ? [] : counted.toReversed())
    for (const child of childrenOf(own)) child.name ??= own.name?.replace(/(_part)?$/, "_part");
  for (const [own, uses] of counted) {
    const shared = uses > 1 && childrenOf(own).length > 0 && (!titles || own.name !== undefined);
    if (!(shared || own.source || own.apart || own === whole)) continue;
    const inputs = needs(own);
    const step = 1 + (max(inputs, (input) => input.step) ?? 0);
    for (const input of inputs) input.lastUse = Math.max(input.lastUse, step);
    columns.set(own, { name: nameFor(own.name), step, lastUse: step, sql: sqlOf(own) });
  }
  const last = columns.get(whole)!;
  const titled = new Map(Object.entries(titles ?? {}).map(([title, own]) => [columns.get(own)?.step, title]));
  const titleOf = (step: number): string => titled.get(step) ?? (step === 1 ? "cells" : `step_${step}`);
  const steps = range(1, last.step).map((step) => ({
    name: nameFor(titleOf(step)),
    made: [...columns.values()].filter((column) => column.step === step),
    carried: [...columns.values()].filter((column) => column.step < step && column.lastUse > step),
  }));
  return { steps, price: sqlOf({ parts: [price] }), arms: arm ? [`${sqlOf(arm)} AS fair_price_arm`] : [] };
}

const indented = (lines: string[], by: string): string => by + lines.join(`,${BREAK}`).replaceAll(BREAK, `\n${by}`);

const defined = ({ sql, name }: StepColumn): string => `${sql} AS ${name}`;

/** One SELECT of the id and `fair_price`. */
export function selectInSteps(dialect: SqlDialect, query: SqlQuery): string {
  const { table, id } = query;
  const nameFor = namer(query.taken);
  const { steps, price, arms } = layOut(query, nameFor);
  if (dialect.lateral || steps.length === 0) {
    // Without OFFSET 0 the planner copies each step's expressions into the next, and the query grows exponentially.
    const joins = steps.map(
      ({ name, made }) =>
        `CROSS JOIN LATERAL (\n  SELECT\n${indented(made.map(defined), "    ")}\n  OFFSET 0\n) AS ${name}`,
    );
    return [`SELECT\n${indented([id, `${price} AS fair_price`, ...arms], "  ")}`, `FROM ${table}`, ...joins].join("\n");
  }
  const key = nameFor("id");
  let [from, latest] = [table, [] as string[]];
  const chain = steps.map(({ name, made, carried }, at) => {
    const kept = at === 0 ? `${id} AS ${key}` : [key, ...carried.map((column) => column.name)].join(", ");
    const forced = dialect.force && at > 0 ? [nameFor("computed")] : [];
    const lines = [kept, ...made.map(defined), ...forced.map((own) => `${dialect.force!(latest)} AS ${own}`)];
    const body = `${name} AS (\n  SELECT\n${indented(lines, "    ")}\n  FROM ${from}\n)`;
    [from, latest] = [name, [...forced, ...made.map((column) => column.name)]];
    return body;
  });
  const results = [
    `${key} AS ${id}`,
    `${price}${dialect.force ? ` + ${dialect.force(latest)}` : ""} AS fair_price`,
    ...arms,
  ];
  return `WITH ${chain.join(", ")}\nSELECT\n${indented(results, "  ")}\nFROM ${[from, dialect.queryEnd].join("\n").trimEnd()}`;
}
