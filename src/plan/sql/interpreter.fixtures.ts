// Runs the SQL that the printer writes, in all three dialects, so that the quick tests need no database.
// It knows only what the printer uses, and throws at anything else. sql-tests/ checks the same on the real engines.
import { createHash } from "node:crypto";

const TOKEN = /--.*|E?'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\d[\d.]*(?:e[-+]?\d+)?|\w+|<=|>=|!=|#>>|::|\|\||\S/g;
const BACKSLASHED = new RegExp(String.raw`--.*|'(?:[^'\\]|\\.)*'|\x60(?:[^\x60\\]|\\.)*\x60|${TOKEN.source}`, "g");

/** NULL in, NULL out. */
const strict =
  (compute) =>
  (...args) =>
    args.includes(null) ? null : compute(...args);
const toNumber = (text) => (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : null);
const regex = (pattern, flags = "") => new RegExp(pattern.replace("\\pZ", "\\p{Z}"), `u${flags}`);
const matches = (text, pattern) => regex(pattern).test(text);
const replaced = (text, pattern, by) => text.replace(regex(pattern, "g"), by.replaceAll("\\", "$"));
const md5 = (text) => createHash("md5").update(text).digest();
const coalesce = (...args) => args.find((arg) => arg !== null) ?? null;
const skippingNull =
  (choose) =>
  (...args) =>
    coalesce(...args) === null ? null : choose(...args.filter((arg) => arg !== null));
const position = (list, item) => list.indexOf(item) + 1 || null;

const STRICT = {
  ...{ abs: Math.abs, floor: Math.floor, ceil: Math.ceil, exp: Math.exp, ln: Math.log, log2: Math.log2 },
  ...{ e: () => Math.E, pow: Math.pow, toint64: Math.trunc, tofloat64ornull: toNumber, tovalidutf8: String },
  ...{ regexp_matches: matches, match: matches, regexp_replace: replaced, replaceregexpall: replaced },
  ...{ list_position: position, array_position: position, indexof: (list, item) => list.indexOf(item) + 1 },
  tostring: String,
  touint64orzero: (text) => (/^\d+$/.test(text) ? BigInt(text) : 0),
  touint8orzero: (text) => toNumber(text) ?? 0,
  arrayelementornull: (list, place) => list[place - 1] ?? null,
  trim: (text) => text.replace(/^ +| +$/g, ""),
  lower: (text) => text.toLowerCase(),
  lowerutf8: (text) => text.toLowerCase(),
  length: (text) => text.length,
  left: (text, size) => text.slice(0, size),
  right: (text, size) => text.slice(-size),
  rpad: (text, size, by) => text.padEnd(size, by).slice(0, size),
  md5: (text) => md5(text).toString("hex"),
  MD5: md5,
  position: (text, part) => text.indexOf(part) + 1,
  substring: (bytes, start, size) => bytes.subarray(start - 1, start - 1 + size),
  reverse: (bytes) => Buffer.from(bytes).reverse(),
  reinterpretasuint32: (bytes) => bytes.readUInt32LE(),
};
const FUNCTIONS = {
  ...Object.fromEntries(Object.entries(STRICT).map(([name, compute]) => [name, strict(compute)])),
  ...{ coalesce, ifnull: coalesce, greatest: skippingNull(Math.max), least: skippingNull(Math.min) },
  nullif: (x, y) => (x === y ? null : x),
  if: (condition, x, y) => (condition ? x : y),
  totypename: (value) => (typeof value === "number" ? "Float64" : "String"),
  typeof: (value) => (typeof value === "number" ? "DOUBLE" : "VARCHAR"),
  pg_typeof: (value) => (typeof value === "number" ? "float8" : "text"),
  to_json: (value) => value,
  ignore: () => 0,
  materialize: (value) => value,
};

const and = (x, y) => (x === false || y === false ? false : x && y);
/** From the loosest to the tightest. */
const LEVELS = [
  { OR: (x, y) => (x || y ? true : x === null ? null : y) },
  { AND: and },
  {
    "<": (x, y) => x < y,
    "<=": (x, y) => x <= y,
    ">": (x, y) => x > y,
    ">=": (x, y) => x >= y,
    "=": (x, y) => x === y,
    "!=": (x, y) => x !== y,
  },
  { "||": (x, y) => x + y, "~": matches },
  { "+": (x, y) => x + y, "-": (x, y) => x - y },
  { "*": (x, y) => x * y, "/": (x, y) => x / y },
];
const COMPARISONS = 2;

function cast(value, type) {
  if (/text|VARCHAR|String/.test(type)) return String(value);
  return typeof value === "string" ? (/^0?x/.test(value) ? parseInt(value.split("x")[1], 16) : toNumber(value)) : value;
}

/** Parses a query or an expression into functions of a row, which is a record of named values. */
function parser(sql, backslashes) {
  const tokens = sql.match(backslashes ? BACKSLASHED : TOKEN).filter((token) => !token.startsWith("--"));
  let at = 0;
  const takes = (...words) => words.every((word, k) => tokens[at + k] === word) && Boolean((at += words.length));
  const expect = (...words) => {
    if (!takes(...words)) throw new SyntaxError(`${words.join(" ")} expected at ${tokens.slice(at, at + 6).join(" ")}`);
  };
  const unescaped = (text) => text.replace(/\\(.)/g, "$1");
  const name = () => {
    const bare = tokens[at++].replace(/^["`]|["`]$/g, "");
    return backslashes ? unescaped(bare) : bare.replaceAll('""', '"');
  };
  const several = (item, close) => {
    const items = [];
    if (tokens[at] !== close)
      do items.push(item());
      while (takes(","));
    if (close) expect(close);
    return items;
  };
  const apply =
    (compute, ...args) =>
    (row) =>
      compute(...args.map((arg) => arg(row)));
  const list = (close) => apply((...items) => items, ...several(expression, close));

  function branches() {
    const arms = [];
    while (takes("WHEN")) arms.push([expression(), (expect("THEN"), expression())]);
    const otherwise = takes("ELSE") ? expression() : () => null;
    expect("END");
    return (row) => (arms.find(([test]) => test(row) === true)?.[1] ?? otherwise)(row);
  }

  function casting() {
    const value = expression();
    expect("AS");
    let type = "";
    for (let depth = 1; (depth += { "(": 1, ")": -1 }[tokens[at++]] ?? 0);) type += tokens[at - 1];
    return apply(
      strict((own) => cast(own, type)),
      value,
    );
  }

  function atom() {
    if (takes("-"))
      return apply(
        strict((x) => -x),
        operand(),
      );
    if (takes("(")) return several(expression, ")")[0];
    if (takes("[") || takes("ARRAY", "[")) return list("]");
    if (takes("CASE")) return branches();
    if (takes("CAST", "(") || takes("TRY_CAST", "(")) return casting();
    const token = tokens[at];
    if (/^E?'/.test(token)) {
      const text = tokens[at++].replace(/^E?'|'$/g, "").replaceAll("''", "'");
      return () => (backslashes || token[0] === "E" ? unescaped(text) : text);
    }
    const word = name();
    if (/^\d/.test(token)) return () => Number(token);
    if (/^(NULL|TRUE|FALSE)$/.test(token)) return () => JSON.parse(token.toLowerCase());
    if (takes("(")) return apply(FUNCTIONS[word] ?? FUNCTIONS[word.toLowerCase()], ...several(expression, ")"));
    return (row) => {
      if (word in row) return row[word];
      throw new ReferenceError(`There is no column ${word}.`);
    };
  }

  function operand() {
    const value = atom();
    while (takes("::") || takes("COLLATE") || takes("#>>")) at++;
    return takes("[") ? apply(FUNCTIONS.arrayelementornull, value, ...several(expression, "]")) : value;
  }

  function test(value) {
    if (takes("IS", "NULL")) return apply((x) => x === null, value);
    if (takes("IS", "NOT", "NULL")) return apply((x) => x !== null, value);
    if (takes("IN", "("))
      return apply(
        strict((x, items) => items.includes(x)),
        value,
        list(")"),
      );
    const inside = !takes("NOT");
    if (!takes("BETWEEN")) return value;
    const ends = [expression(COMPARISONS + 1), (expect("AND"), expression(COMPARISONS + 1))];
    return apply(
      strict((x, low, high) => (low <= x && x <= high) === inside),
      value,
      ...ends,
    );
  }

  function expression(level = 0) {
    if (level === LEVELS.length) return operand();
    let value = expression(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens[at])) {
      const compute = LEVELS[level][tokens[at++]];
      value = apply(level < COMPARISONS ? compute : strict(compute), value, expression(level + 1));
    }
    return level === COMPARISONS ? test(value) : value;
  }

  function select() {
    expect("SELECT");
    const columns = several(() => [expression(), takes("AS") || at--, name()], null);
    if (takes("FROM")) name();
    return (row) => Object.fromEntries(columns.map(([value, , alias]) => [alias, value(row)]));
  }

  function query() {
    const steps = takes("WITH") ? several(() => (name(), expect("AS", "("), several(select, ")")[0]), null) : [];
    const last = select();
    while (takes("CROSS", "JOIN", "LATERAL", "(")) {
      const beside = select();
      steps.push((row) => ({ ...row, ...beside(row) }));
      expect("OFFSET", "0", ")", "AS");
      name();
    }
    if (!takes("SETTINGS") && at < tokens.length) expect("the end");
    return (row) => last(steps.reduce((own, step) => step(own), row));
  }
  return { expression, query };
}

export const expressionIn = (sql) => parser(sql).expression();

/** A query as a function from a row of its table to a row of its result. */
export const queryIn = (sql, dialect) => parser(sql, dialect === "clickhouse").query();
