import { bisectRight, groups } from "d3-array";
import { onceEach } from "../../support/once.ts";
import { foldLabel } from "../../table/find.ts";
import { NO_VALUE, spellsDate } from "../../table/parse/cells.ts";
import { type DateForm, dateForms, FIRST_OLD_YEAR, MONTHS } from "../../table/parse/date.ts";
import { type DecimalMark, looseNumber, otherMark } from "../../table/parse/number.ts";
import { formOf, LARGEST_CELL, rangeOf, spellingsOf, TRUTH_WORDS } from "../program/cells.ts";
import type { Input } from "../program/expression.ts";
import type { Category, Conventions, NumberForm } from "../schema.ts";
import { operand, type SqlDialect } from "./dialects.ts";
import { cases, type Fragment, fragment } from "./fragment.ts";

/** Where no order is given, a date with its year last is read only if a number over 12 proves its order. */
const PROOFS = ["^(1[3-9]|[23][0-9])[-/.]", "^[0-9]+[-/.](1[3-9]|[23][0-9])[-/.]"];

function formsFor(dayFirst?: boolean): { form: DateForm; proof?: string }[] {
  const forms = dateForms(dayFirst).map((form) => ({ form }));
  const isNew = ([pattern]: DateForm): boolean => !forms.some(({ form }) => form[0] === pattern);
  const yearLast = [true, false].flatMap((order, at) =>
    dateForms(order)
      .filter(isNew)
      .map((form) => ({ form, proof: PROOFS[at] })),
  );
  return [...forms, ...yearLast];
}

/** A date's text in years, as `yearsOf` gives it, or NULL. */
function yearsIn(dialect: SqlDialect, column: string, text: Fragment, dayFirst?: boolean): Fragment {
  const { string, number, replaceAll, matches, parse, find } = dialect;
  const step = (name: string, args: Fragment[], print: (...args: string[]) => string): Fragment => ({
    ...fragment(args, print, `${column}_${name}`),
    apart: true,
  });
  const parts = step("parts", [text], (own) =>
    cases(
      formsFor(dayFirst).map(({ form: [pattern, year, month, day], proof }) => {
        const inOrder = string(`\\${year} \\${month} ${day ? `\\${day}` : 1}`);
        const tests = [pattern, ...(proof ? [proof] : [])].map((test) => matches(own, string(test)));
        return `${tests.join(" AND ")} THEN ${replaceAll(own, string(pattern), inOrder)}`;
      }),
    ),
  );
  const partOf = (all: string, group: number): string =>
    replaceAll(all, string("^(.+) (.+) (.+)$"), string(`\\${group}`));
  const year = step("year", [parts], (all) => parse(partOf(all, 1)));
  const month = step("month", [parts], (all) =>
    cases([`${matches(all, "'[a-z]'")} THEN ${find(MONTHS.map(string), partOf(all, 2))} + 1`], parse(partOf(all, 2))),
  );
  const day = step("day", [parts], (all) => parse(partOf(all, 3)));
  return step("years", [year, month, day], (y, m, d) => {
    const century = `CASE WHEN ${y} < ${FIRST_OLD_YEAR} THEN 2000 WHEN ${y} < 100 THEN 1900 ELSE 0 END`;
    const days = `(${y} + ${century}) * 372 + ${m} * 31 + ${d} - 32`;
    return cases([`${m} BETWEEN 1 AND 12 AND ${d} BETWEEN 1 AND 31 THEN (${days}) / ${number(372)}`]);
  });
}

/** A pattern for a number with a decimal mark and no grouping. Unless `settled`, it leaves out one such as 1.055. */
function plainPattern(mark: DecimalMark, settled: boolean): string {
  const decimals = settled
    ? `[0-9]*[${mark}][0-9]+`
    : `[0-9]*[${mark}]([0-9][0-9]?|[0-9]{4,})|(0[0-9]*|[0-9]{4,})?[${mark}][0-9]{3}`;
  return `[-+]?([0-9]+[${mark}]?|${decimals})([eE][-+]?[01]?[0-9]?[0-9])?`;
}

/** The same for a number whose thousands are grouped. */
const groupedPattern = (mark: DecimalMark, settled: boolean): string => {
  const [group, decimals] = [`[${otherMark(mark)}][0-9]{3}`, `[${mark}][0-9]+`];
  return `-?[1-9][0-9]{0,2}((${group})+${decimals}|(${group}){${settled ? 1 : 2},})`;
};

/** Text as a number, if it is plain or in the plan's own style. Where it could be two numbers, it is NULL. */
function numberIn(dialect: SqlDialect, form: NumberForm, text: string): string {
  const { string, matches, replaceAll, parse, isPlainNumber } = dialect;
  const { decimal = ".", settled = [] } = form;
  const [asDecimals, asThousands] = [decimal, otherMark(decimal)].map((mark) => settled.includes(mark));
  const asPlain = decimal === "." && asDecimals;
  const own = String.raw`^\s*(${plainPattern(decimal, asDecimals)}|${groupedPattern(decimal, asThousands)})\s*$`;
  const bare = replaceAll(text, string(String.raw`[\s${otherMark(decimal)}]`), "''");
  const isPlain = isPlainNumber?.(text, asPlain) ?? matches(text, string(`^${plainPattern(".", asPlain)}$`));
  return cases([
    `${isPlain} THEN ${parse(text)}`,
    `${matches(text, string(own))} THEN ${parse(decimal === "," ? replaceAll(bare, "','", "'.'") : bare)}`,
  ]);
}

/** A cell's text in lower case, for the letters of ASCII and for all, and its number. */
type Readings = Record<"folded" | "wide" | "parsed", Fragment>;

/** A column of any type can be read, and no value can raise an error. */
function readingsOf(dialect: SqlDialect, form: NumberForm, identifier: string, missing: string[]): Readings {
  const { column, date } = form;
  const text = ((date && dialect.dateText) ?? dialect.text)(identifier);
  const spaced = `trim(${dialect.replaceAll(text, dialect.string(dialect.spaces), "' '")})`;
  const [folded, wide] = [dialect.lowerAscii, dialect.lower].map((lower): Fragment => ({
    parts: [lower(spaced)],
    name: `${column}_text`,
    source: true,
  }));
  if (date) {
    // A day such as 1970-01-01 can be a code for no answer.
    const codes = missing.filter(spellsDate).map((code) => dialect.string(foldLabel(code)));
    const unlessCode = (own: string): string => cases([`${own} NOT IN (${codes.join(", ")}) THEN ${own}`]);
    const day = codes.length > 0 ? fragment([folded], unlessCode, `${column}_date`) : folded;
    return { folded, wide, parsed: yearsIn(dialect, column, day, date.settled ? date.dayFirst : undefined) };
  }
  const value = dialect.unlessNumeric(identifier, numberIn(dialect, form, text));
  return { folded, wide, parsed: { parts: [value], name: `${column}_number`, source: true } };
}

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** Engines differ on the lower case of letters beyond ASCII, so each is asked for its own, of every likely spelling. */
function literalsFor({ string, lower }: SqlDialect, folded: string, typed: string): string[] {
  if (isAscii(typed)) return [string(folded)];
  const spellings = [typed.replace(/[\s\0]+/g, " ").trim(), folded, folded.toUpperCase()];
  return [...new Set(spellings.flatMap((text) => [text, text.normalize("NFD")]))].map((text) => lower(string(text)));
}

/** Up to this many labels are matched by a CASE. More are looked up in a list, which is quicker and harder to read. */
const MOST_CASES = 200;

export interface CellPrinter {
  input(input: Input): Fragment;
  /** A column as the names that a rate table gives its labels or bands. */
  names(category: Category): Fragment;
}

/** Prints the reading of a table's cells, as program/cells.ts reads a file's. */
export function cellPrinter(
  dialect: SqlDialect,
  plan: Conventions,
  identifierOf: (column: string) => string,
): CellPrinter {
  const { number, string, pick, find } = dialect;
  const { missing } = plan;
  const readings = onceEach((column: string) =>
    readingsOf(dialect, formOf(plan, column), identifierOf(column), missing),
  );
  const codes = missing.map((code) => looseNumber(code)).filter((value) => !Number.isNaN(value));
  const constant = (value: number): string => operand(dialect, value);
  const isAmong = (value: string, items: string[]): string =>
    items.length === 1 ? `${value} = ${items[0]}` : `${value} IN (${items.join(", ")})`;
  const isCode = (value: string): string[] => (codes.length > 0 ? [isAmong(value, codes.map(constant))] : []);

  /** `words` are those that the cell's text is compared with. */
  function reading(column: string, words: string[], print: (text: string, value: string) => string): Fragment {
    const { folded, wide, parsed } = readings(column);
    return fragment([words.every(isAscii) ? folded : wide, parsed], print, column);
  }

  const truths = (form: NumberForm, text: string, resultOf: (truth: number) => string): string[] =>
    form.yesNo ? TRUTH_WORDS.map((words, truth) => `${isAmong(text, words.map(string))} THEN ${resultOf(truth)}`) : [];

  function asNumber(form: NumberForm, text: string, value: string): string {
    const [low, high] = rangeOf(form);
    const flushes = low <= 0 && high >= 0;
    const flushed = `CASE WHEN abs(${value}) < ${constant(1 / LARGEST_CELL)} THEN ${number(0)} ELSE ${value} END`;
    return cases([
      ...isCode(value).map((test) => `${test} THEN NULL`),
      `${value} BETWEEN ${constant(low)} AND ${constant(high)} THEN ${flushes ? flushed : value}`,
      ...truths(form, text, number),
    ]);
  }

  function asBand(form: NumberForm, cuts: number[], results: string[], text: string, value: string): string {
    const [low, high] = rangeOf(form).map(constant);
    return cases([
      `${[`${value} NOT BETWEEN ${low} AND ${high}`, ...isCode(value)].join(" OR ")} THEN NULL`,
      ...cuts.map((cut, at) => `${value} < ${constant(cut)} THEN ${results[at]}`),
      `${value} >= ${constant(cuts.at(-1)!)} THEN ${results.at(-1)}`,
      ...truths(form, text, (truth) => results[bisectRight(cuts, truth)]),
    ]);
  }

  function isBlank(text: string, value: string): string {
    const words = missing.flatMap((code) => literalsFor(dialect, foldLabel(code), code));
    const spelt = [dialect.matches(text, string(NO_VALUE)), ...words.map((word) => `${text} = ${word}`)];
    return [`${text} IS NULL`, ...spelt, ...isCode(value)].join(" OR ");
  }
  const asBlank = (text: string, value: string): string =>
    `CASE WHEN ${isBlank(text, value)} THEN ${number(1)} ELSE ${number(0)} END`;

  function asLabel(column: string, labels: [string, string][], text: string, value: string): string {
    const { texts, values } = spellingsOf(
      labels.map(([label]) => label),
      column,
      plan,
    );
    const few = labels.length <= MOST_CASES;
    const byText = [...texts].flatMap(([folded, at]) =>
      literalsFor(dialect, folded, labels[at][0]).map((key) => [key, labels[at][1]]),
    );
    const byValue = [...values].map(([own, at]) => [(few ? constant : number)(own), labels[at][1]]);
    const ways = [[text, byText] as const, [value, byValue] as const].filter(([, pairs]) => pairs.length > 0);
    const [keysOf, resultsOf] = [0, 1].map((part) => (pairs: string[][]) => pairs.map((pair) => pair[part]));
    if (!few)
      return `coalesce(${ways.map(([cell, pairs]) => pick(resultsOf(pairs), find(keysOf(pairs), cell))).join(", ")})`;
    return cases(
      ways.flatMap(([cell, pairs]) =>
        groups(pairs, ([, result]) => result).map(([result, own]) => `${isAmong(cell, keysOf(own))} THEN ${result}`),
      ),
    );
  }

  const numberOf = onceEach((column: string) =>
    reading(column, [], (text, value) => asNumber(formOf(plan, column), text, value)),
  );
  const quote = (name: string | null): string => (name === null ? "NULL" : string(name));

  return {
    input(input) {
      if (input.op === "number") return numberOf(input.column);
      if (input.op === "blank") return { ...reading(input.column, missing, asBlank), name: input.name };
      const places = input.labels.map((label, at): [string, string] => [label, number(at)]);
      return reading(input.column, input.labels, (text, value) => asLabel(input.column, places, text, value));
    },
    names(category) {
      const { column, blank } = category;
      const bandAt = (value: number): string | null =>
        "cuts" in category ? category.bands[bisectRight(category.cuts, value)] : null;
      const labels = ("cuts" in category ? (category.worded ?? []) : category.labels).map(
        ([label, to]): [string, string] => [label, quote(typeof to === "string" ? to : bandAt(to))],
      );
      return reading(column, [...labels.flat(), ...(blank === undefined ? [] : missing)], (text, value) => {
        const ways = [
          "cuts" in category && asBand(formOf(plan, column), category.cuts, category.bands.map(quote), text, value),
          labels.length > 0 && asLabel(column, labels, text, value),
          blank !== undefined && cases([`${isBlank(text, value)} THEN ${quote(blank)}`]),
        ].filter((way) => way !== false);
        return ways.length > 1 ? `coalesce(${ways.join(", ")})` : ways[0];
      });
    },
  };
}
