import { cases } from "./fragment.ts";

export const DIALECT_NAMES = { clickhouse: "ClickHouse", duckdb: "DuckDB", postgres: "PostgreSQL" } as const;
export type DialectName = keyof typeof DIALECT_NAMES;

/** What differs between engines. Every number is a double, so that each engine rounds as JavaScript does. */
export interface SqlDialect {
  identifier(name: string): string;
  string(text: string): string;
  number(value: number): string;
  double(value: string): string;
  /** Digits as a whole number. */
  integer(text: string): string;
  /** Whether text is a whole number with nothing to tidy. It may miss long ones. */
  isPlainWhole(text: string): string;
  /** A column of any type as text that compares byte by byte, whatever its collation. */
  text(column: string): string;
  /** The same with a date's year first, if a setting could have it otherwise. */
  dateText?(column: string): string;
  /** Text that spells a plain number, as a double. */
  parse(text: string): string;
  /** A column of a numeric type as a double, and any other as `fromText`. */
  unlessNumeric(column: string, fromText: string): string;
  /** A quicker test than a pattern. It passes only plain numbers, and unless `settled` none with three decimals. */
  isPlainNumber?(text: string, settled: boolean): string;
  lower(text: string): string;
  /** The same for the letters of ASCII at least, which may be quicker. */
  lowerAscii(text: string): string;
  replaceAll(text: string, pattern: string, by: string): string;
  /** A pattern for a run of what JavaScript takes as white space. */
  spaces: string;
  matches(text: string, pattern: string): string;
  exp(value: string): string;
  ln(value: string): string;
  /** The item at a place in a list, and the place of an item. Places start at 0, and NULL stands for none. */
  pick(items: string[], place: string): string;
  find(items: string[], item: string): string;
  /** The first eight hex digits of the MD5 of some text, as a number. */
  ticket(text: string): string;
  /** An expression that is 0, and has the engine compute some columns for every row. */
  force?(columns: string[]): string;
  /** Whether the steps are lateral subqueries beside the table, rather than a chain of common table expressions. */
  lateral?: boolean;
  /** Ends the whole query. */
  queryEnd?: string;
}

const RE2_SPACES = String.raw`[\t-\r\pZ]+`;
const CONTROL = /\p{Cc}/gu;
const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, "0");
const doubleQuoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const singleQuoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

const backslashed = (text: string, quote: string): string =>
  quote +
  text
    .replaceAll("\\", "\\\\")
    .replaceAll(quote, `\\${quote}`)
    .replace(CONTROL, (control) =>
      Array.from(new TextEncoder().encode(control), (byte) => `\\x${hex(byte, 2)}`).join(""),
    ) +
  quote;

const clickhouse: SqlDialect = {
  identifier: (name) => backslashed(name, "`"),
  string: (text) => backslashed(text, "'"),
  number: (value) => (/[.e]/.test(`${value}`) ? `${value}` : `${value}.0`),
  double: (value) => `CAST(${value} AS Nullable(Float64))`,
  isPlainWhole: (text) => `toString(toUInt64OrZero(${text})) = ${text}`,
  integer: (text) => `toUInt8OrZero(${text})`,
  text: (column) => `CAST(${column} AS Nullable(String))`,
  parse: (text) => `toFloat64OrNull(${text})`,
  unlessNumeric(column, fromText) {
    const is = (types: string): string => `match(toTypeName(${column}), '^(LowCardinality.)?(Nullable.)?(${types})')`;
    // A single or a decimal goes through its text, so that 8.7 is the double nearest to 8.7.
    const shown = clickhouse.parse(clickhouse.text(column));
    return `if(${is("U?Int[0-9]|Float64")}, ${clickhouse.double(column)}, if(${is("Float|Decimal")}, ${shown}, ${fromText}))`;
  },
  isPlainNumber: (text, settled) =>
    `${clickhouse.parse(text)} IS NOT NULL${settled ? "" : ` AND position(${text}, '.') != greatest(length(${text}) - 3, 1)`}`,
  lowerAscii: (text) => `lower(${text})`,
  lower: (text) => `lowerUTF8(toValidUTF8(${text}))`,
  replaceAll: (text, pattern, by) => `replaceRegexpAll(${text}, ${pattern}, ${by})`,
  spaces: RE2_SPACES,
  matches: (text, pattern) => `match(${text}, ${pattern})`,
  // Some releases approximate exp and log, with errors that could decide a tie.
  exp: (value) => `pow(e(), ${value})`,
  ln: (value) => `(log2(${value}) * ${Math.LN2})`,
  pick: (items, place) =>
    `arrayElementOrNull([${items.join(", ")}], toInt64(ifNull(${place} + 1, ${items.length + 1})))`,
  find: (items, item) => `(nullIf(indexOf([${items.join(", ")}], ${item}), 0) - 1.0)`,
  ticket: (text) => `reinterpretAsUInt32(reverse(substring(MD5(${text}), 1, 4)))`,
  // Left to itself it computes a column that only CASE branches use once for each use, which takes exponential time.
  // Without `materialize` it takes the result for a constant, and drops the columns again.
  force: (columns) => `materialize(ignore(${columns.join(", ")}))`,
  queryEnd: "SETTINGS precise_float_parsing = 1",
};

const duckdb: SqlDialect = {
  identifier: doubleQuoted,
  string: (text) => singleQuoted(text).replace(CONTROL, (control) => `' || chr(${control.charCodeAt(0)}) || '`),
  number: (value) => (`${value}`.includes("e") ? `${value}` : `${value}e0`),
  double: (value) => `CAST(${value} AS DOUBLE)`,
  isPlainWhole: (text) => `${text} ~ '^[1-9][0-9]*$'`,
  integer: (text) => `CAST(${text} AS INTEGER)`,
  text: (column) => `CAST(${column} AS VARCHAR) COLLATE "C"`,
  parse: (text) => `TRY_CAST(${text} AS DOUBLE)`,
  unlessNumeric(column, fromText) {
    const numeric = duckdb.matches(`typeof(${column})`, "'^([A-Z]*INT|DECIMAL|FLOAT|DOUBLE)'");
    return cases([`${numeric} THEN ${duckdb.parse(duckdb.text(column))}`], fromText);
  },
  lower: (text) => `lower(${text})`,
  lowerAscii: (text) => `lower(${text})`,
  replaceAll: (text, pattern, by) => `regexp_replace(${text}, ${pattern}, ${by}, 'g')`,
  spaces: RE2_SPACES,
  matches: (text, pattern) => `regexp_matches(${text}, ${pattern})`,
  exp: (value) => `exp(${value})`,
  ln: (value) => `ln(${value})`,
  pick: (items, place) => `[${items.join(", ")}][CAST(${place} AS INTEGER) + 1]`,
  find: (items, item) => `(list_position([${items.join(", ")}], ${item}) - 1e0)`,
  ticket: (text) => `CAST('0x' || left(md5(${text}), 8) AS BIGINT)`,
};

const NUMERIC_TYPES = ["int2", "int4", "int8", "numeric", "float4", "float8"].map((type) => `'${type}'::regtype`);

const postgres: SqlDialect = {
  ...duckdb,
  // An E string means the same whether or not standard_conforming_strings is on.
  string: (text) =>
    /[\\\p{Cc}]/u.test(text)
      ? `E${singleQuoted(text.replaceAll("\\", "\\\\")).replace(CONTROL, (control) => `\\u${hex(control.charCodeAt(0), 4)}`)}`
      : singleQuoted(text),
  number: (value) => `${value}::float8`,
  double: (value) => `CAST(${value} AS float8)`,
  text: (column) => `CAST(${column} AS text) COLLATE "C"`,
  dateText: (column) => `(to_json(${column}) #>> '{}') COLLATE "C"`,
  // A cast raises an error on a number that is too large or too small for a double.
  parse: (text) => `CASE WHEN length(${text}) < 100 THEN CAST(${text} AS float8) END`,
  // The coalesce gives a domain's own type.
  unlessNumeric(column, fromText) {
    const numeric = `pg_typeof(coalesce(${column}, NULL)) IN (${NUMERIC_TYPES.join(", ")})`;
    return cases([`${numeric} THEN ${postgres.parse(postgres.text(column))}`], fromText);
  },
  lowerAscii: (text) => `lower(${text} COLLATE "C")`,
  // The letters of ASCII go first, because a Turkish database would take the dot off I.
  lower: (text) => `lower(lower(${text} COLLATE "C") COLLATE "default") COLLATE "C"`,
  spaces: String.raw`[\t-\r \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+`,
  matches: (text, pattern) => `${text} ~ ${pattern}`,
  pick: (items, place) => `(ARRAY[${items.join(", ")}])[CAST(${place} AS integer) + 1]`,
  find: (items, item) => `(array_position(ARRAY[${items.join(", ")}], ${item}) - 1::float8)`,
  ticket: (text) => `CAST(CAST('x' || left(md5(${text}), 8) AS bit(32)) AS bigint)`,
  // The id then comes straight from the table, so a test on it can use the table's index.
  lateral: true,
};

/** A constant that meets a double, which every engine then takes it as. A short one needs no type, and reads better without. */
export function operand({ number }: SqlDialect, value: number): string {
  const text = `${value}`;
  return text.includes("e") || text.replace(/\D/g, "").length <= 9 ? text : number(value);
}

export const DIALECTS: Record<DialectName, SqlDialect> = { clickhouse, duckdb, postgres };
