import { foldLabel } from "../../table/find.ts";
import { NO_VALUE } from "../../table/parse/cells.ts";
import { looseNumber } from "../../table/parse/number.ts";
import type { Input } from "../program/expression.ts";
import { formOf, LARGEST_CELL, rangeOf } from "../program/numbers.ts";
import { spellingsOf, TRUTH_WORDS } from "../program/spellings.ts";
import type { Conventions, NumberForm } from "../schema.ts";
import type { Dialect } from "./dialects.ts";
import { type Fragment, fragment } from "./steps.ts";

/** A column is read through its text, so that its type does not matter and no value can raise an error. */
function readingsOf(dialect: Dialect, column: string, identifier: string): Record<"folded" | "parsed", Fragment> {
  const { string } = dialect;
  const text = { parts: [dialect.text(identifier)], name: `${column}_cell`, source: true };
  const spaced = (cell: string): string => dialect.replaceAll(cell, string(dialect.spaces), "' '");
  return {
    folded: fragment([text], (cell) => dialect.lower(`trim(${spaced(cell)})`), `${column}_text`),
    parsed: fragment([text], (cell) => dialect.parse(dialect.trim(cell)), `${column}_parsed`),
  };
}

/** Engines differ on the lower case of letters beyond ASCII, so each is asked for its own, of every likely spelling. */
function literalsFor({ string, lower }: Dialect, folded: string, typed: string): string[] {
  if (/^[ -~]*$/.test(typed)) return [string(folded)];
  const spellings = [typed.replace(/[\s\0]+/g, " ").trim(), folded, folded.toUpperCase()];
  return [...new Set(spellings.flatMap((text) => [text, text.normalize("NFD")]))].map((text) => lower(string(text)));
}

/** Prints a plan's inputs so that they read a table's cells as program/cells.ts reads a file's. */
export function inputPrinter(
  dialect: Dialect,
  conventions: Conventions,
  identifierOf: (column: string) => string,
): (input: Input) => Fragment {
  const { number, string, pick, find } = dialect;
  const { missing } = conventions;
  const readings = new Map<string, ReturnType<typeof readingsOf>>();
  const codes = missing.map((code) => looseNumber(code)).filter((value) => !Number.isNaN(value));
  const isCode = (value: string): string => `${value} IN (${codes.map(number).join(", ")})`;

  function asNumber(form: NumberForm, value: string, text: string): string {
    const [low, high] = rangeOf(form);
    const cases = [
      codes.length > 0 && `${isCode(value)} THEN NULL`,
      low <= 0 && high >= 0 && `abs(${value}) < ${number(1 / LARGEST_CELL)} THEN ${number(0)}`,
      `${value} BETWEEN ${number(low)} AND ${number(high)} THEN ${value}`,
      ...TRUTH_WORDS.map(
        (words, truth) => form.yesNo && `${text} IN (${words.map(string).join(", ")}) THEN ${number(truth)}`,
      ),
    ];
    return `CASE WHEN ${cases.filter(Boolean).join(" WHEN ")} END`;
  }

  function asBlank(text: string, value: string): string {
    const words = missing.flatMap((code) => literalsFor(dialect, foldLabel(code), code));
    const tests = [
      `${text} IS NULL`,
      dialect.matches(text, string(NO_VALUE)),
      ...words.map((word) => `${text} = ${word}`),
      ...(codes.length > 0 ? [isCode(value)] : []),
    ];
    return `CASE WHEN ${tests.join(" OR ")} THEN ${number(1)} ELSE ${number(0)} END`;
  }

  function asLabel(labels: string[], text: string, value: string): string {
    const { texts, values } = spellingsOf(labels);
    const lookUp = (pairs: [string, number][], item: string): string => {
      const place = find(
        pairs.map(([key]) => key),
        item,
      );
      if (pairs.every(([, own], at) => own === at)) return place;
      return pick(
        pairs.map(([, own]) => number(own)),
        place,
      );
    };
    const byText = [...texts].flatMap(([folded, at]) =>
      literalsFor(dialect, folded, labels[at]).map((literal): [string, number] => [literal, at]),
    );
    const byValue = [...values].map(([own, at]): [string, number] => [number(own), at]);
    return byValue.length > 0 ? `coalesce(${lookUp(byText, text)}, ${lookUp(byValue, value)})` : lookUp(byText, text);
  }

  return (input) => {
    const { column, name } = input;
    if (!readings.has(column)) readings.set(column, readingsOf(dialect, column, identifierOf(column)));
    const { folded, parsed } = readings.get(column)!;
    if (input.op === "number") {
      const form = formOf(conventions, column);
      return fragment([parsed, folded], (value, text) => asNumber(form, value, text), name);
    }
    if (input.op === "blank") return fragment([folded, parsed], asBlank, name);
    return fragment([folded, parsed], (text, value) => asLabel(input.labels, text, value), name);
  };
}
