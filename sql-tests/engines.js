// ClickHouse and DuckDB in process, and a PostgreSQL server. Names and cells reach it without any of the quoting that is under test.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres } from "./postgres.js";

const quote = (name) => `"${name.replaceAll('"', '""')}"`;
const hex = (text) => [...Buffer.from(text)].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");

/**
 * `load` takes columns as [name, type] and rows as lists of text or null, which the engine casts to those types.
 * `rows` gives a query's rows as lists.
 */
export const ENGINES = {
  async clickhouse() {
    const { Session } = await import("chdb");
    const folder = mkdtempSync(join(tmpdir(), "fair-pricing-clickhouse-"));
    const session = new Session(join(folder, "data"));
    const types = {
      text: "String",
      double: "Float64",
      single: "Float32",
      integer: "Int32",
      boolean: "Bool",
      decimal: "Decimal(18, 6)",
      bigint: "Int64",
      date: "Date32",
      timestamp: "DateTime",
      time: "Time",
      uuid: "UUID",
    };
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
          ([name, type], at) => `CAST(r[${at + 1}] AS Nullable(${types[type]})) AS "${hex(name)}"`,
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
          `CREATE TABLE ${quote(table)} AS SELECT ${castsOf(columns)} FROM (SELECT unnest(CAST(CAST($1 AS JSON) AS JSON[])) AS r)`,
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
    return {
      rows: async (sql) => (await database.query({ text: sql, rowMode: "array" })).rows,
      async load(table, columns, cells) {
        await database.query(`DROP TABLE IF EXISTS ${quote(table)}`);
        await database.query(
          `CREATE TABLE ${quote(table)} AS SELECT ${castsOf(columns)} FROM json_array_elements(CAST(CAST($1 AS text) AS json)) AS r`,
          [JSON.stringify(cells)],
        );
      },
      close: () => database.end().finally(stop),
    };
  },
};

function castsOf(columns) {
  const types = {
    text: "text",
    double: "float8",
    single: "float4",
    integer: "int4",
    boolean: "boolean",
    decimal: "decimal(18, 6)",
    bigint: "int8",
    date: "date",
    timestamp: "timestamp",
    time: "time",
    uuid: "uuid",
  };
  return columns.map(([name, type], at) => `CAST(r ->> ${at} AS ${types[type]}) AS ${quote(name)}`).join(", ");
}
