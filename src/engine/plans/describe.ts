import { bisectRight, extent, greatest, groups } from "d3-array";
import { DEMAND_MODELS } from "../../model/demandModels.ts";
import { currencyAsCells, unitIn } from "../../plan/program/cells.ts";
import { type PlanProgram, pricedBy, readBy } from "../../plan/program/compile.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import type { ByLabel, Category, NumberForm, Plan, PlanDemand, PlanTerm, Sum } from "../../plan/schema.ts";
import { yesOrNo } from "../../prepare/demand/answers.ts";
import { isValuation } from "../../prepare/demand/valuation.ts";
import type { FittedColumn, FittedProduct, Line } from "../../prepare/fit/fittedDemand.ts";
import type { Roster } from "../../prepare/roster.ts";
import { bandOf, lowerEnds, wordedIn } from "../../prepare/rows/bands.ts";
import type { Attribute } from "../../prepare/rows/groups.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import { quoted, tidy } from "../../support/format.ts";
import { type Refusal, refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { dayOf } from "../../table/parse/date.ts";
import { type DecimalMark, looseNumber, otherMark, parseAmount } from "../../table/parse/number.ts";
import { bindFormula, type Predictor, type Variable } from "../../table/predictor.ts";
import { spreadRows } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";

/**
 * The values seen, widened each way by their span or by half their size if that is more, and rounded outwards. Where
 * none was negative, none may be. It is wide because it is there to stop codes and wrong units, not unusual customers.
 */
function widened(least: number, most: number): [low: number, high: number] {
  const margin = Math.max(most - least, Math.abs(least) / 2, Math.abs(most) / 2) || 1;
  const grain = 10 ** (Math.floor(Math.log10(2 * margin)) - 1);
  const low = tidy(Math.floor((least - margin) / grain) * grain);
  return [least >= 0 ? Math.max(low, 0) : low, tidy(Math.ceil((most + margin) / grain) * grain)];
}

/** In years. */
const DATE_MARGIN = 10;

/** A cell such as 1.055 has two readings. One is ruled out if it lies this many times beyond every customer's number. */
const RULED_OUT = 10;

function styleOf(column: Column, rows: number[], least: number, high: number): Pick<NumberForm, "decimal" | "settled"> {
  const needs = (mark: DecimalMark): boolean =>
    rows.some((row) => {
      const [own, other] = [mark, otherMark(mark)].map((one) => parseAmount(column.cell(row), one)?.value);
      return own === column.numbers()[row] && own !== other;
    });
  const decimal = needs(",") ? "," : ".";
  if (high * RULED_OUT <= 1000) return { decimal, settled: [decimal] };
  return { decimal, settled: needs(decimal) && least >= (RULED_OUT * high) / 1000 ? [otherMark(decimal)] : [] };
}

/** What a column of numbers held for some rows. One that showed no unit may later be written in the plan's currency. */
function describeNumbers(column: Column, rows: Int32Array, currency = ""): NumberForm {
  const values = column.numbers();
  const known = rows.filter((row) => Math.abs(values[row]) < 1e100);
  if (known.length === 0) return { column: column.name };
  const [least, most] = extent(known, (row) => values[row]) as [number, number];
  const yesNo = known.every((row) => values[row] === 0 || values[row] === 1);
  // No date is a code or in a wrong unit, but a trend says little of years that are far off.
  if (column.type() === "date")
    return { column: column.name, range: [Math.floor(least) - DATE_MARGIN, Math.ceil(most) + DATE_MARGIN] };
  const [sample, range] = [spreadRows(known), widened(least, most)];
  const units = sample.map((row) => unitIn(column.cell(row)));
  const unit = greatest(groups(units.filter(Boolean), String), ([, { length }]) => length)?.[0];
  const style = styleOf(column, sample, least, Math.max(range[1], -range[0]));
  return { column: column.name, range, unit: unit ?? currencyAsCells(currency), ...(yesNo && { yesNo }), ...style };
}

/** Where each of a column's labels is a day of its own, those days, written year first. */
function daysOf(column: Column): string[] | undefined {
  if (column.type() !== "date" || column.twoWayDate?.() !== undefined) return undefined;
  const days = column.labels().levels.map((label) => {
    const day = /[1-9]\d?:|:\d?[1-9]/.test(label) ? undefined : dayOf(label, column.dayFirst?.() ?? true);
    return day?.map((part) => `${part}`.padStart(2, "0")).join("-") ?? "";
  });
  return days.includes("") || new Set(days).size < days.length ? undefined : days;
}

/** How a plan is to read its columns. Only those that a price rests on get a range. */
export function describeReading(
  program: PlanProgram,
  { selection: { table }, customers }: Roster,
  { source, currency }: Scenario,
): Pick<Plan, "numbers" | "literal"> {
  const [needed, read] = [inputsOf(pricedBy(program)), inputsOf(readBy(program))];
  const forms = new Map<string, NumberForm>();
  const literal = new Set<string>();
  // The order that one file proves says nothing of the next file. One that the user gives is their own custom.
  const order = source.kind === "file" ? source.reading?.dateOrder : undefined;
  for (const input of read) {
    const column = findColumn(table, input.column);
    const form = forms.get(input.column) ?? { column: input.column };
    if (input.op === "number" && needed.includes(input))
      Object.assign(form, describeNumbers(column, customers.rows, currency));
    if (input.op === "label" ? daysOf(column) : input.op === "number" && column.type() === "date")
      form.date = { dayFirst: order && column.dayFirst?.() };
    if (form.range ?? form.date) forms.set(input.column, form);
    if (input.op === "label" && column.type() === "text" && input.labels.some((label) => looseNumber(label) % 1))
      literal.add(input.column);
  }
  return { numbers: [...forms.values()], literal: literal.size > 0 ? [...literal] : undefined };
}

export const ADDRESS = /[^\s@]@[^\s@]+\.\p{L}/u;
/** A column names people if at least this many of its labels, and most of its rows, are one customer's alone. */
const FEWEST_NAMES = 20;

const namesPeople = ({ name }: Column): Refusal =>
  refusal(
    "bad-column",
    `A plan lists the labels that it prices by, and those of ${quoted(name)} name people.`,
    "Price without that column, or leave out the rows in which it names someone.",
  );

/** The customers' labels in a column, each with a row that holds it. An e-mail address is left out, and gets no price. */
function labelRows(column: Column, { customers }: Roster): [label: string, row: number][] {
  const { rows, weight, surveyWeight } = customers;
  const { codes, levels } = column.labels();
  const days = daysOf(column);
  const found = new Map<string, [string, number]>();
  const cells = new Set<string>();
  const holders = new Float64Array(levels.length);
  rows.forEach((row, i) => {
    if (codes[row] < 0) return;
    holders[codes[row]] += surveyWeight ? 1 : weight[i];
    if (cells.has(column.cell(row))) return;
    cells.add(column.cell(row));
    // A workbook may show a label in a form of its own, and a database holds 1.055 as the number that it stood for.
    const spellings = days ? [days[codes[row]]] : [levels[codes[row]], column.cell(row).trim()];
    const value = column.type() === "number" ? column.numbers()[row] : NaN;
    if (!Number.isNaN(value) && value !== looseNumber(spellings[0])) spellings.push(`${value}`);
    for (const label of spellings)
      if (!found.has(foldLabel(label)) && !ADDRESS.test(label)) found.set(foldLabel(label), [label, row]);
  });
  const alone = holders.filter((held) => held === 1).length;
  if (found.size === 0 ? cells.size > 0 : column.type() === "text" && alone >= Math.max(FEWEST_NAMES, rows.length / 2))
    throw namesPeople(column);
  return [...found.values()];
}

/** A variable that depends only on its column's label, as a list of the labels that give it a value. */
function byLabel({ column, at }: Variable, roster: Roster, coefficient = 1): ByLabel {
  const labels = labelRows(column, roster).flatMap(([label, row]): ByLabel["labels"] =>
    Number.isNaN(at(row)) ? [] : [[label, coefficient * at(row) + 0]],
  );
  const blankRow = column.labels().codes.findIndex((code, row) => code < 0 && column.missing(row));
  return { column: column.name, labels, ...(blankRow >= 0 && !Number.isNaN(at(blankRow)) && { blank: at(blankRow) }) };
}

export const describeSum = ({ constant, terms }: Predictor, roster: Roster): Sum => ({
  constant,
  terms: terms.map(({ coefficient, variable }) =>
    variable.numeric ? { column: variable.column.name, times: coefficient } : byLabel(variable, roster, coefficient),
  ),
});

/** The cells such as "65+" that lie in one band, in order of size. */
function wordedFor(column: Column, cuts: readonly number[]): { worded?: [string, number][] } {
  const inOne = wordedIn(column).filter(({ range }) => bandOf(cuts, range) >= 0);
  const worded = inOne.map(({ label, range: [low] }): [string, number] => [label, low]);
  return worded.length > 0 ? { worded: worded.sort((a, b) => a[1] - b[1]) } : {};
}

/** A column's labels or bands, as far as they lead to one of the names in use. */
export function describeCategory(attribute: Attribute, used: Set<string>, roster: Roster): Category {
  const { column, codes, levels, banded, edges } = attribute;
  const nameAt = (row = -1): string | undefined => (used.has(levels[codes[row]]) ? levels[codes[row]] : undefined);
  const blank = nameAt(roster.customers.rows.find((row) => column.missing(row)));
  if (!banded) {
    const labels = labelRows(column, roster).map(([label, row]): [string, string] => [label, levels[codes[row]]]);
    const listed = new Set([...labels.map(([, name]) => name), blank]);
    if ([...used].some((name) => !listed.has(name))) throw namesPeople(column);
    return { column: column.name, labels: labels.filter(([, name]) => used.has(name)), blank };
  }
  const bands = new Array<string | null>(edges.length + 1).fill(null);
  lowerEnds(column).forEach((value, row) => {
    if (!Number.isNaN(value)) bands[bisectRight(edges, value)] ??= nameAt(row) ?? null;
  });
  return { column: column.name, cuts: edges, bands, ...wordedFor(column, edges), blank };
}

function describePart(fitted: FittedColumn, part: (line: Line) => number, roster: Roster): PlanTerm {
  const { column } = fitted;
  const common = { column, ...(fitted.blank && { blank: part(fitted.blank) }) };
  if (fitted.kind === "number") return { ...common, times: part(fitted.line), above: fitted.above };
  const own = findColumn(roster.selection.table, column);
  if (fitted.kind === "bands") {
    const bands = fitted.bands.map((line) => line && part(line));
    return { ...common, cuts: fitted.cuts, bands, ...wordedFor(own, fitted.cuts) };
  }
  const lines = new Map(fitted.labels.map(({ label, line }) => [label, part(line)]));
  const { codes, levels } = own.labels();
  const at = (row: number): number => lines.get(levels[codes[row]]) ?? NaN;
  return { ...byLabel({ column: own, numeric: false, at }, roster), ...common };
}

function describeProduct({ times, sides }: FittedProduct, roster: Roster): [Sum, Sum] {
  const [first, second] = sides.map(({ part, less }, at): Sum => {
    const by = at === 0 ? times : 1;
    return { constant: 0 - by * less, terms: [describePart(part, ({ level }) => by * level + 0, roster)] };
  });
  return [first, second];
}

const valuesIn = (term: PlanTerm): (number | null)[] =>
  "times" in term ? [term.times] : "bands" in term ? term.bands : term.labels.map(([, value]) => value);

function describeFit(roster: Roster): PlanDemand {
  const { model, priceScale, constant, columns, products, curve } = roster.source.fit!.demand;
  const termsOf = (part: (line: Line) => number): PlanTerm[] =>
    columns.map((fitted) => describePart(fitted, part, roster));
  const matters = (term: PlanTerm): boolean => [term.blank, ...valuesIn(term)].some(Boolean);
  const sumOf = (part: (line: Line) => number): Sum => ({
    constant: part(constant),
    terms: termsOf(part).filter(matters),
  });
  return {
    kind: "fit",
    model,
    inMultiples: priceScale === "multiple",
    level: { constant: constant.level, terms: termsOf(({ level }) => level) },
    slope: sumOf(({ slope }) => slope),
    products: products?.map((product) => describeProduct(product, roster)),
    curve: curve && {
      pivot: curve.pivot,
      ceiling: curve.ceiling,
      link: curve.link,
      flattest: curve.flattest[0],
      bends: curve.knots.map((at, k) => ({
        at,
        by: sumOf(({ bends }) => bends?.[k] ?? 0),
        flattest: curve.flattest[k + 1],
      })),
    },
  };
}

function describeValuation(roster: Roster, spec: DemandOf<"valuation">): PlanDemand {
  const { source, selection, customers } = roster;
  const { table } = selection;
  const column = findColumn(table, spec.column);
  if (spec.bids) {
    const [followUps, replies] = [spec.bids.followUps, spec.bids.answers].map((names) =>
      names.map((name) => findColumn(table, name)),
    );
    const [first, second] = yesOrNo(replies, spec.bought).map((answer) => byLabel(answer, roster));
    return { kind: "bids", first: column.name, followUps: followUps.map(({ name }) => name), answers: [first, second] };
  }
  if (spec.upTo !== undefined) return { kind: "between", lower: column.name, upper: findColumn(table, spec.upTo).name };
  const brackets = new Map<string, [string, number, number]>();
  if (isValuation(source)) {
    const { low, high } = source.answers;
    for (const row of customers.rows.filter((own) => Number.isNaN(column.numbers()[own]))) {
      const label = column.cell(row).trim();
      brackets.set(foldLabel(label), [label, low[row], high[row] === Infinity ? low[row] : high[row]]);
    }
  }
  // In order of size, which says nothing of the rows that they came from.
  return { kind: "valuation", column: column.name, brackets: [...brackets.values()].sort((a, b) => a[1] - b[1]) };
}

function describePredicted({ source, customers }: Roster, { bought }: DemandOf<"predicted">): PlanDemand {
  const columns = source.columns.map(({ name }) => name);
  if (!bought?.length && source.columns.every((column) => column.type() !== "text"))
    return { kind: "predicted", columns };
  const demand = source.demand(0);
  const labels = new Map<string, 0 | 1>();
  source.columns.forEach((column, j) => {
    const { codes, levels } = column.labels();
    const folded = levels.map(foldLabel);
    for (const row of customers.rows)
      if (codes[row] >= 0) labels.set(folded[codes[row]], demand.units(row, source.prices![j]) ? 1 : 0);
  });
  const held = new Set(source.columns.flatMap((column) => column.labels().levels.map(foldLabel)));
  return { kind: "ladder", columns, labels: [...labels], ticks: held.size === 1 };
}

/** A roster's demand as plain data, which applies to any table with the same columns. */
export function describeDemand(roster: Roster, { demand }: Scenario): PlanDemand {
  const { table } = roster.selection;
  if (demand.kind === "valuation") return describeValuation(roster, demand);
  if (demand.kind === "predicted") return describePredicted(roster, demand);
  if (demand.kind === "fit" || demand.kind === "charged") return describeFit(roster);
  const [a, b, c] = (["a", "b", "c"] as const).map((parameter) =>
    DEMAND_MODELS[demand.model].parameters.includes(parameter)
      ? describeSum(bindFormula(table, demand[parameter]!), roster)
      : { constant: 0, terms: [] },
  );
  return { kind: "formula", model: demand.model, a, b, c };
}
