import { listQuoted, quoted } from "../../support/format.ts";
import {
  type ByLabel,
  type Category,
  namesIn,
  type NumberForm,
  type PlanCrossing,
  type PlanTerm,
  type Sum,
} from "../schema.ts";
import { LARGEST_CELL } from "./cells.ts";
import {
  abs,
  atMost,
  below,
  equal,
  type Expression,
  find,
  first,
  known,
  minus,
  named,
  orElse,
  pick,
  plus,
  required,
  times,
  when,
} from "./expression.ts";

/** Amounts and parameters are held between these sizes, so that no later step overflows or underflows. */
export const SMALLEST_AMOUNT = 1e-50;
export const LARGEST_AMOUNT = 1e50;

/** A coefficient that could make a product underflow counts as 0. */
const flushed = (value: number): number => (Math.abs(value) < 1 / LARGEST_CELL ? 0 : value);

/** Builds the expressions that read a customer's cells. Each reading of a column is built once. */
export class Reader {
  readonly #built = new Map<string, Expression>();
  readonly #forms: NumberForm[];

  constructor(forms: NumberForm[]) {
    this.#forms = forms;
  }

  #once(key: unknown[], build: () => Expression): Expression {
    const text = JSON.stringify(key);
    return this.#built.get(text) ?? this.#built.set(text, build()).get(text)!;
  }

  number(column: string): Expression {
    return this.#once(["number", column], () => ({ op: "number", args: [], column, name: column }));
  }

  requiredNumber(column: string): Expression {
    return this.term({ column, times: 1 });
  }

  /** A cell's value, which may be absent only because the cell is blank. Anything else stops the price. */
  #unlessBlank(column: string, value: Expression): Expression {
    const usable = required(orElse(value, when(equal(this.blank(column), 1), 0)), { column, expected: "number" });
    return when(known(usable), value);
  }

  /** A number that may be blank. Where the plan knows no range for it, any other text counts as blank too. */
  optionalNumber(column: string): Expression {
    const checked = this.#forms.some((form) => form.column === column && form.range);
    return checked ? this.#unlessBlank(column, this.number(column)) : this.number(column);
  }

  /** The place of the cell's label among `labels`. */
  label(column: string, labels: string[]): Expression {
    if (labels.length === 0) return NaN;
    return this.#once(["label", column, labels], () => ({ op: "label", args: [], column, labels, name: column }));
  }

  /** 1 where the cell holds no answer, and otherwise 0. */
  blank(column: string): Expression {
    return this.#once(["blank", column], () => ({ op: "blank", args: [], column, name: `no_${column}` }));
  }

  /** A term's value, or its `blank` where the cell holds no answer. */
  #orBlank({ column, blank }: PlanTerm, value: Expression): Expression {
    return blank === undefined ? value : orElse(value, when(equal(this.blank(column), 1), flushed(blank)));
  }

  byLabel(term: ByLabel): Expression {
    const [labels, values] = [term.labels.map(([label]) => label), term.labels.map(([, own]) => flushed(own))];
    return this.#orBlank(term, pick(this.label(term.column, labels), values));
  }

  term(term: PlanTerm): Expression {
    const { column, blank } = term;
    if ("labels" in term) return required(named(`${column}_term`, this.byLabel(term)), { column, expected: "label" });
    const worded = "cuts" in term ? term.worded : undefined;
    const cell = this.#once(["cell", column, worded], () =>
      orElse(this.number(column), this.byLabel({ column, labels: worded ?? [] })),
    );
    const value = this.#once(["readable", column, worded, blank === undefined], () =>
      blank === undefined ? required(cell, { column, expected: "number" }) : this.#unlessBlank(column, cell),
    );
    if ("times" in term) {
      // Engines differ on the greatest of 0 and NULL, and an absent number must stay absent.
      const counted = term.above === undefined ? value : when(below(value, term.above), 0, minus(value, term.above));
      return this.#orBlank(term, times(flushed(term.times), counted));
    }
    const band = this.#once(["band", column, term.cuts, worded, blank === undefined], () =>
      named(`${column}_band`, first(...term.cuts.map((cut) => below(value, cut)), known(value))),
    );
    const bands = term.bands.map((own) => flushed(own ?? NaN));
    return required(this.#orBlank(term, pick(band, bands)), {
      reason: `${quoted(column)} is in a band that the plan has never seen`,
    });
  }

  sum({ constant, terms }: Sum): Expression {
    return plus(flushed(constant), ...terms.map((term) => this.term(term)));
  }

  /** The place of a customer's combination of categories among those that the plan knows. */
  crossing({ columns, combinations }: PlanCrossing): Expression {
    const names = columns.map(namesIn);
    const parts = columns.map((column, at) => ({ code: this.term(coded(column, names[at])), size: names[at].length }));
    const codes = combinations.map((own) => own.map((name, at) => names[at].indexOf(name)));
    const what = listQuoted(columns.map(({ column }) => column));
    return required(placeAmong(parts, codes), { reason: `the plan has never seen this combination of ${what}` });
  }
}

function coded(category: Category, names: string[]): PlanTerm {
  const blank = category.blank === undefined ? undefined : names.indexOf(category.blank);
  return "cuts" in category
    ? { ...category, blank, bands: category.bands.map((name) => (name === null ? null : names.indexOf(name))) }
    : { ...category, blank, labels: category.labels.map(([label, name]) => [label, names.indexOf(name)]) };
}

/** The place of some codes among known lists of them. They are joined one at a time, which keeps every key exact. */
export function placeAmong(parts: { code: Expression; size: number }[], lists: number[][]): Expression {
  let place: Expression = 0;
  let places = lists.map(() => 0);
  parts.forEach(({ code, size }, at) => {
    const keys = lists.map((codes, k) => places[k] * size + codes[at]);
    const distinct = [...new Set(keys)];
    const placeOf = new Map(distinct.map((key, k) => [key, k]));
    const inOrder = at === 0 && distinct.length === size && distinct.every((key, k) => key === k);
    place = inOrder ? code : find(plus(times(place, size), code), distinct);
    places = keys.map((key) => placeOf.get(key)!);
  });
  return place;
}

/** An amount or a parameter, of a size that can be computed with. `what` names it in a reason. */
export function bounded(value: Expression, what: string): Expression {
  const size = abs(value);
  const held = when(below(size, SMALLEST_AMOUNT), 0, when(atMost(size, LARGEST_AMOUNT), value));
  return required(held, { reason: `${what} is too large to compute with` });
}

/** The value, where a condition holds that every priced customer must meet. */
export const provided = (condition: Expression, value: Expression, reason: string): Expression =>
  required(when(condition, value), { reason });
