// ClickHouse and DuckDB in process, and a PostgreSQL server. Names and cells reach it without any of the quoting that is under test.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres } from "./postgres.js";

const quote = (name) => `"${name.replaceAll('"', '""')}"`;
const hex = (text) => [...Buffer.from(text)].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");

const named = (clickhouse, duckdb, postgres = duckdb) => ({
  clickhouse: clickhouse.includes("Nullable") ? clickhouse : `Nullable(${clickhouse})`,
  duckdb,
  postgres,
});

/** Each kind of column, as each engine has it or comes nearest to it. */
const TYPES = {
  text: named("String", "text"),
  turkish: named("LowCardinality(Nullable(String))", "text COLLATE tr", 'text COLLATE "tr-x-icu"'),
  caseless: named("String", "text COLLATE NOCASE.NOACCENT", "text COLLATE caseless"),
  padded: named("FixedString(30)", "varchar(30)", "char(30)"),
  double: named("Float64", "float8"),
  single: named("Float32", "float4"),
  integer: named("Int32", "int4"),
  bigint: named("Int64", "int8"),
  decimal: named("Decimal(18, 6)", "decimal(18, 6)"),
  amount: named("Decimal(12, 3)", "decimal(12, 3)", "amount"),
  boolean: named("Bool", "boolean"),
  date: named("Date32", "date"),
  timestamp: named("DateTime", "timestamp"),
  zoned: named("DateTime64(3, 'UTC')", "timestamptz"),
  time: named("Time", "time"),
  uuid: named("UUID", "uuid"),
};

/**
 * `load` takes columns as [name, type] and rows as lists of text or null, which the engine casts to those types.
 * `rows` gives a query's rows as lists.
 */
export const ENGINES = {
  async clickhouse() {
    const { Session } = await import("chdb");
    const folder = mkdtempSync(join(tmpdir(), "fair-pricing-clickhouse-"));
    const session = new Session(join(folder, "data"));
    const rows = async (sql) => {
      const lines = session.query(sql, "JSONCompactEachRow").split("\n");
      return lines.filter(Boolean).map((line) => JSON.parse(line));
    };
    return {
      rows,
      async load(table, columns, cells) {
        const file = join(folder, "rows.json");
        writeFileSync(file, cells.map((row) => JSON.stringify([row])).join("\n"));
        const casts = columns.map(
          ([name, type], at) => `CAST(r[${at + 1}] AS ${TYPES[type].clickhouse}) AS "${hex(name)}"`,
        );
        await rows(`DROP TABLE IF EXISTS "${hex(table)}"`);
        await rows(
          `CREATE TABLE "${hex(table)}" ENGINE = Memory AS SELECT ${casts.join(", ")}
           FROM file('${hex(file)}', JSONCompactEachRow, 'r Array(Nullable(String))') SETTINGS precise_float_parsing = 1`,
        );
      },
      close() {
        session.cleanup();
        rmSync(folder, { recursive: true, force: true });
      },
    };
  },

  async duckdb() {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const instance = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
    const connection = await instance.connect();
    return {
      rows: async (sql) => (await connection.runAndReadAll(sql)).getRowsJS(),
      async load(table, columns, cells) {
        await connection.run(`DROP TABLE IF EXISTS ${quote(table)}`);
        await connection.run(
          `CREATE TABLE ${quote(table)} AS SELECT ${castsOf(columns, "duckdb")} FROM (SELECT unnest(CAST(CAST($1 AS JSON) AS JSON[])) AS r)`,
          [JSON.stringify(cells)],
        );
      },
      close() {
        connection.closeSync();
        instance.closeSync();
      },
    };
  },

  async postgres() {
    const { Client } = await import("pg");
    const { stop, ...address } = startPostgres();
    const database = new Client({ ...address, ssl: false });
    await database.connect();
    await database.query(
      "CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level1', deterministic = false)",
    );
    await database.query("CREATE DOMAIN amount AS numeric(12, 3)");
    return {
      rows: async (sql) => (await database.query({ text: sql, rowMode: "array" })).rows,
      async load(table, columns, cells) {
        await database.query(`DROP TABLE IF EXISTS ${quote(table)}`);
        await database.query(
          `CREATE TABLE ${quote(table)} AS SELECT ${castsOf(columns, "postgres")} FROM json_array_elements(CAST(CAST($1 AS text) AS json)) AS r`,
          [JSON.stringify(cells)],
        );
      },
      close: () => database.end().finally(stop),
    };
  },
};

const castsOf = (columns, dialect) =>
  columns
    .map(([name, type], at) => {
      const [own, collation = ""] = TYPES[type][dialect].split(/(?= COLLATE)/);
      return `CAST(r ->> ${at} AS ${own})${collation} AS ${quote(name)}`;
    })
    .join(", ");
