import { afterAll, beforeAll, describe, expect } from "vitest";
import { applyPlan, columnsNeeded, planSql } from "../src/engine/plans/index.ts";
import { bytesOf, planned as solve } from "../src/engine/plans/plans.fixtures.ts";
import { ENGINES } from "./engines.js";

export const NAME = "new 'customers' `\"\\";

/** The price that `apply` gives each row, and how many drew theirs. */
export async function pricesOf(plan, rows) {
  const { priceOf, lotteries } = await applyPlan(plan, bytesOf(rows), { id: "id" });
  return { lotteries, prices: rows.map((_, row) => priceOf(row)) };
}

const solved = new Map();

/** Each case is solved once, for all the engines. */
export function planned(given) {
  const key = JSON.stringify(given);
  return solved.get(key) ?? solved.set(key, solve(given)).get(key);
}

function helpersFor(dialect, engine) {
  /** Each row's id and price. A column holds doubles if any of its cells is a number, unless `types` says otherwise. */
  async function select({ plan, rows, columns = columnsNeeded(plan), options }, types = {}, before = async () => {}) {
    const typeOf = (name) => types[name] ?? (rows.some((row) => typeof row[name] === "number") ? "double" : "text");
    const typed = ["id", ...columns].map((name) => [name, typeOf(name)]);
    const cellOf = (cell, type) => (cell === null || (cell === "" && type !== "text") ? null : String(cell));
    const cells = rows.map((row) => typed.map(([name, type]) => cellOf(row[name], type)));
    await engine.load(NAME, typed, cells);
    const sql = planSql(plan, { dialect, table: NAME, id: "id", ...options });
    await before(sql);
    return engine.rows(sql);
  }

  async function expectSamePrices(made, types, before) {
    const found = await select(made, types, before);
    const byId = new Map(found.map(([id, price]) => [String(id), price]));
    expect(found).toHaveLength(made.rows.length);
    const differing = made.rows.flatMap((row, at) => {
      const [sql, apply] = [byId.get(String(row.id)), made.prices[at]];
      return sql === apply ? [] : [{ sql, apply, cells: columnsNeeded(made.plan).map((name) => [name, row[name]]) }];
    });
    expect(JSON.stringify(differing.slice(0, 3))).toBe("[]");
  }

  return { engine, select, expectSamePrices };
}

/** Declares the same tests for each engine, which is started before them and stopped after. */
export const onEachEngine = (declare) =>
  describe.each(Object.keys(ENGINES))("%s", (dialect) => {
    const engine = {};
    beforeAll(async () => void Object.assign(engine, await ENGINES[dialect]()));
    afterAll(() => engine.close?.());
    declare(dialect, helpersFor(dialect, engine));
  });
