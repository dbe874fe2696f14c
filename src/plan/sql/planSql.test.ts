import { cross, range } from "d3-array";
import { describe, expect, test } from "vitest";
import { ROWS, storedPlans } from "../../engine/plans/stored.fixtures.ts";
import { createPricer } from "../offers.ts";
import { KERNELS } from "../program/kernels.ts";
import { DIALECTS } from "./dialects.ts";
import { expressionIn, queryIn } from "./interpreter.fixtures.ts";
import { operatorsOf } from "./operators.ts";
import { planSql } from "./planSql.ts";

const NUMBERS = [NaN, -250, -1.5, 0, 1, 2.5, 200, 250];
const SOME = [NaN, 0, 1, 2];
const TRUTHS = [NaN, false, true];
/** The values that each operator's arguments are tried at, unless it takes any one or two numbers. */
const ARGUMENTS = {
  abs: [NUMBERS],
  floor: [NUMBERS],
  ceil: [NUMBERS],
  plus: [SOME, SOME, SOME],
  greatest: Array(3).fill([-1, 0, 2]),
  least: Array(3).fill([-1, 0, 2]),
  all: [TRUTHS, TRUTHS],
  first: [TRUTHS, TRUTHS],
  when: [TRUTHS, SOME, SOME],
  firstTied: [SOME, [0, 1], SOME, SOME],
  tiedBits: [SOME, [0, 1], SOME, SOME],
};
const CONDITIONS = ["below", "atMost", "equal", "known", "all"];

const STORED = [1, 2, 3].flatMap((version) => storedPlans(version).map((stored) => ({ version, ...stored })));
const TABLE = STORED.findLast(({ name }) => name.startsWith("a table with lotteries")).plan;
const sqlOf = (plan, dialect) => planSql(plan, { dialect, table: "customers", id: "id" });
const pricesOf = (plan, dialect, rows) => rows.map(queryIn(sqlOf(plan, dialect), dialect)).map((row) => row.fair_price);

describe.each(Object.keys(DIALECTS))("in %s", (dialect) => {
  test.each(Object.entries(operatorsOf(DIALECTS[dialect])))("%s computes what apply does", (op, print) => {
    const tried = ARGUMENTS[op] ?? Array(print.length || 2).fill(NUMBERS);
    const sql = expressionIn(print(...tried.map((_, at) => `x${at}`)));
    for (const args of cross(...tried)) {
      const out = new Float64Array(1);
      KERNELS[op](
        out,
        args.map((value) => Float64Array.of(value)),
      );
      const found = sql(Object.fromEntries(args.map((value, at) => [`x${at}`, Number.isNaN(value) ? null : value])));
      const [message, [wanted]] = [`${op}(${args})`, out];
      if (CONDITIONS.includes(op)) expect(found === true, message).toBe(wanted === 1);
      else if (Number.isNaN(wanted)) expect(found, message).toBeNull();
      else expect(Math.abs((found ?? NaN) - wanted), message).toBeLessThanOrEqual(1e-13 * Math.abs(wanted));
    }
  });

  test.each(STORED)("a plan of format $version gives its prices: $name", ({ plan, prices }) => {
    // A database reads no currency sign.
    const isPlain = (_, row) => !ROWS[row].base.includes("£");
    expect(pricesOf(plan, dialect, ROWS.filter(isPlain))).toEqual(prices.filter(isPlain));
  });

  test("a table agrees with apply at the ends of each band and range, and on every form of id", () => {
    const ends = (column, cuts = []) =>
      [...cuts, ...TABLE.numbers.find((form) => form.column === column).range].flatMap((end) =>
        [-0.01, 0, 0.01].map((by) => ({ [column]: end + by })),
      );
    const uuid = "0A1B2C3D-0000-4000-8000-00000000000";
    const ids = range(1, 9).flatMap((k) => [
      `${k}.0`,
      `-0${k}`,
      `${k},001`,
      `1.${k}e+17`,
      `{${uuid}${k}}`,
      `c${k}`,
      " ",
    ]);
    const quote = createPricer(TABLE);
    const split = ROWS.find((row) => quote(row, 1).lottery);
    const changes = [...ends("age", [35, 55]), ...ends("base"), ...ids.map((id) => ({ id }))];
    const rows = changes.map((change) => ({ ...split, ...change }));
    const prices = rows.map((row) => quote(row, row.id).price);
    expect(new Set(prices.slice(-ids.length)).size).toBe(3);
    expect(pricesOf(TABLE, dialect, rows)).toEqual(prices);
  });

  test("a blank has the price of the segment that the plan names for it, and else none", () => {
    const { segments } = TABLE.pricing;
    const columns = segments.columns.map((column, at) => ({ ...column, blank: segments.combinations[0][at] }));
    const plan = { ...TABLE, pricing: { ...TABLE.pricing, segments: { ...segments, columns } } };
    const cells = ["", "NA", null, "unheard of"];
    const rows = columns.flatMap(({ column }) => cells.map((cell) => ({ ...ROWS[0], [column]: cell })));
    const prices = rows.map((row) => createPricer(plan)(row, row.id).price);
    expect(prices.map((price) => price > 0)).toEqual(columns.flatMap(() => [true, true, true, false]));
    expect(pricesOf(plan, dialect, rows)).toEqual(prices);
    expect(pricesOf(TABLE, dialect, rows)).toEqual(rows.map(() => null));
  });

  test("a table's query has a line for each of the table's own, under the table's names", () => {
    const sql = sqlOf(TABLE, dialect);
    const { segments, lotteries } = TABLE.pricing;
    segments.combinations.forEach(([gender, age], at) => {
      const price = lotteries[at].length > 1 ? "CASE" : TABLE.prices[lotteries[at][0][0]];
      expect(sql).toContain(`WHEN fp_gender = '${gender}' AND fp_age = '${age}' THEN ${price}\n`);
    });
    expect(sql.match(/\bSELECT\b/g)).toHaveLength(5);
  });
});

test("dbt's ref passes as it is, unless the model would then hold another template", () => {
  const options = { dialect: "postgres", table: "{{ ref('customers') }}", id: "id" };
  expect(planSql(TABLE, options).replace(options.table, '"customers"')).toBe(sqlOf(TABLE, "postgres"));
  for (const table of ["{{ ref('vc', v=1) }}", `{{ref("shop", 'vc', version = "2")}}`, "{{ source('shop', 'vc') }}"])
    expect(planSql(TABLE, { ...options, table })).toContain(`FROM ${table}\n`);
  for (const table of ["{{ other() }}", "shop.{{ ref('vc') }}", "{% if x %}a{% endif %}"])
    expect(() => planSql(TABLE, { ...options, table })).toThrow("not a plain ref or source");
  expect(() => planSql(TABLE, { ...options, columns: { age: "{{ age }}" } })).toThrow("dbt would take for a template");
});
