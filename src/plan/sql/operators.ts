import { type Expression, given, isInput, type Step } from "../program/expression.ts";
import { LARGEST_EXPONENT, type Operator } from "../program/kernels.ts";
import { type SqlDialect, operand } from "./dialects.ts";
import { type Fragment, fragment } from "./fragment.ts";
import type { CellPrinter } from "./inputs.ts";

/** The SQL of each of program/kernels.ts. A comparison with NULL is NULL, which every use of it takes as false. */
export function operatorsOf(dialect: SqlDialect): Record<Operator, (...args: string[]) => string> {
  const { number, exp, ln } = dialect;
  const joined =
    (sign: string) =>
    (...args: string[]): string =>
      `(${args.join(` ${sign} `)})`;
  const compared = (sign: string) => (x: string, y: string) => `${x} ${sign} ${y}`;
  const called =
    (name: string) =>
    (...args: string[]): string =>
      `${name}(${args.join(", ")})`;
  const [zero, one, largest] = [number(0), number(1), number(LARGEST_EXPONENT)];
  const first = (...conditions: string[]): string =>
    `CASE ${conditions.map((own, at) => `WHEN ${own} THEN ${number(at)}`).join(" ")} END`;
  const bit = (holds: string, at: number): string => `CASE WHEN ${holds} THEN ${number(2 ** at)} ELSE ${zero} END`;
  return {
    plus: joined("+"),
    minus: joined("-"),
    times: joined("*"),
    over: (x, y) => `(${x} / nullif(${y}, ${zero}))`,
    abs: called("abs"),
    floor: called("floor"),
    ceil: called("ceil"),
    exp: (x) => `CASE WHEN ${x} < -${largest} THEN ${zero} WHEN ${x} <= ${largest} THEN ${exp(x)} END`,
    logistic: (x) =>
      `CASE WHEN ${x} < -${largest} THEN ${zero} WHEN ${x} > ${largest} THEN ${one} ELSE ${one} / (${one} + ${exp(`-(${x})`)}) END`,
    ln: (x) => `CASE WHEN ${x} > ${zero} THEN ${ln(x)} END`,
    greatest: called("greatest"),
    least: called("least"),
    below: compared("<"),
    atMost: compared("<="),
    equal: compared("="),
    known: (x) => `${x} IS NOT NULL`,
    all: (...conditions) => conditions.join(" AND "),
    when: (condition, x, y) => `CASE WHEN ${condition} THEN ${x}${y === undefined ? "" : ` ELSE ${y}`} END`,
    orElse: called("coalesce"),
    first,
    firstTied: (best, tolerance, ...values) => first(...values.map((value) => `${best} - ${value} <= ${tolerance}`)),
    tiedBits: (best, tolerance, ...values) =>
      joined("+")(...values.map((value, at) => bit(`${best} - ${value} <= ${tolerance}`, at))),
  };
}

const takesCondition = (op: Step["op"], at: number): boolean =>
  op === "all" || op === "first" || (op === "when" && at === 0);

/** Whether an argument meets one that is no constant, and so is a double, before anything else is done with it. */
const meetsDouble = ({ op, args }: Step, at: number): boolean =>
  ["plus", "minus", "times", "over", "below", "atMost", "equal", "greatest", "least"].includes(op) &&
  (at > 1 ? args.slice(0, at) : args.slice(0, 2)).some((arg) => typeof arg !== "number");

/** Prints a plan's values in one dialect. */
export interface Printer {
  dialect: SqlDialect;
  cells: CellPrinter;
  /** Each step is printed once. */
  print(value: Expression): Fragment;
  /** A value that has SQL of its own. */
  supplied(sql: Fragment): Expression;
}

export function printerOf(dialect: SqlDialect, cells: CellPrinter): Printer {
  const printed = new Map<Expression, Fragment>();
  const operators = operatorsOf(dialect);
  const constant = (value: number): string => (Number.isNaN(value) ? dialect.double("NULL") : dialect.number(value));

  function printStep(step: Step): Fragment {
    if (isInput(step)) return cells.input(step);
    const used = step.op === "when" && Number.isNaN(step.args[2]) ? step.args.slice(0, 2) : step.args;
    const args = used.map((arg, at): Fragment => {
      if (typeof arg !== "number" || Number.isNaN(arg)) return print(arg);
      if (takesCondition(step.op, at)) return { parts: [arg === 1 ? "TRUE" : "FALSE"] };
      return meetsDouble(step, at) ? { parts: [operand(dialect, arg)] } : print(arg);
    });
    if (step.op === "over" && typeof step.args[1] === "number" && step.args[1] !== 0)
      return fragment(args, (x, y) => `(${x} / ${y})`, step.name);
    if ("list" in step) return fragment(args, (arg) => dialect[step.op](step.list.map(constant), arg), step.name);
    if (step.op !== "same") return fragment(args, operators[step.op], step.name);
    args[0].name ??= step.name;
    return args[0];
  }

  function print(value: Expression): Fragment {
    if (typeof value === "number") return { parts: [constant(value)] };
    return printed.get(value) ?? printed.set(value, printStep(value)).get(value)!;
  }

  function supplied(sql: Fragment): Expression {
    const value = given();
    printed.set(value, sql);
    return value;
  }
  return { dialect, cells, print, supplied };
}
