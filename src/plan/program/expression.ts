import { KERNELS, type Operator } from "./kernels.ts";

/**
 * A plan is compiled into expressions over one customer's cells. They are evaluated here and printed as SQL, so both
 * do the same arithmetic in the same order. NaN stands for NULL.
 */
export type Expression = number | Step;

/** Why a customer gets no price where a value is absent. With a column, the reason is worded from its cell. */
export type Requirement = { reason: string } | { column: string; expected: "number" | "label" };

interface Common {
  args: Expression[];
  /** What SQL calls the value. */
  name?: string;
  required?: Requirement;
}

/** A cell as a number; as the place of its label in a list; or as 1 if it holds no answer, and otherwise 0. */
export type Input = Common & { column: string } & (
    { op: "number" } | { op: "blank" } | { op: "label"; labels: string[] }
  );

/** `pick` takes the value at a place in its list, and `find` gives the place of a value. Places start at 0. */
type Lookup = Common & { op: "pick" | "find"; list: number[] };

/** It gives a value a name or a requirement of its own. With no argument, it is a value that is `given`. */
type Same = Common & { op: "same"; rows?: Float64Array };

export type Step = Input | Lookup | Same | (Common & { op: Operator });

export const isInput = (step: Step): step is Input => "column" in step;
export const isAlias = ({ op, args }: Step): boolean => op === "same" && args.length > 0;
const isConstant = (expression: Expression): expression is number => typeof expression === "number";

function operation(op: Operator, args: Expression[]): Expression {
  if (!args.every(isConstant)) return { op, args };
  const [out, values] = [new Float64Array(1), args.map((value) => Float64Array.of(value))];
  KERNELS[op](out, values);
  return out[0];
}

const operator =
  (op: Operator) =>
  (...args: Expression[]): Expression =>
    operation(op, args);

export const abs = operator("abs");
export const floor = operator("floor");
export const ceil = operator("ceil");
export const exp = operator("exp");
export const logistic = operator("logistic");
export const ln = operator("ln");
export const greatest = operator("greatest");
export const least = operator("least");
export const below = operator("below");
export const atMost = operator("atMost");
export const equal = operator("equal");
export const known = operator("known");
export const first = operator("first");
export const firstTied = operator("firstTied");
export const tiedBits = operator("tiedBits");

export function plus(...terms: Expression[]): Expression {
  const kept = terms.filter((term) => term !== 0);
  return kept.length > 1 ? operation("plus", kept) : (kept[0] ?? 0);
}

export const minus = (x: Expression, y: Expression): Expression => (y === 0 ? x : operation("minus", [x, y]));

export const times = (x: Expression, y: Expression): Expression =>
  x === 1 ? y : y === 1 ? x : operation("times", [x, y]);

/** The same, but with a factor of 0 the value is not needed at all. */
export const scaled = (value: Expression, by: Expression): Expression => (by === 0 ? 0 : times(value, by));

export const over = (x: Expression, y: Expression): Expression => (y === 1 ? x : operation("over", [x, y]));

export function all(...conditions: Expression[]): Expression {
  const open = conditions.filter((condition) => condition !== 1);
  return open.includes(0) ? 0 : open.length > 1 ? operation("all", open) : (open[0] ?? 1);
}

export const when = (condition: Expression, x: Expression, y: Expression = NaN): Expression =>
  isConstant(condition) ? (condition === 1 ? x : y) : operation("when", [condition, x, y]);

export const orElse = (x: Expression, y: Expression): Expression =>
  isConstant(x) ? (Number.isNaN(x) ? y : x) : Number.isNaN(y) ? x : operation("orElse", [x, y]);

export function pick(place: Expression, list: number[]): Expression {
  if (isConstant(place) || list.every(Number.isNaN)) return list[Number(place)] ?? NaN;
  return { op: "pick", args: [place], list };
}

export const find = (value: Expression, list: number[]): Expression =>
  isConstant(value) || list.length === 0
    ? (list.map((_, at) => at).find((at) => list[at] === value) ?? NaN)
    : { op: "find", args: [value], list };

/** A value that the caller supplies: by row to `evaluate`, or as SQL of its own. */
export const given = (rows?: Float64Array): Expression => ({ op: "same", args: [], rows });

/** Names a value, unless it has a name already. */
export function named(name: string, value: Expression): Expression {
  if (!isConstant(value)) value.name ??= name;
  return value;
}

/** The same value, without which a customer gets no price. */
export const required = (value: Expression, requirement: Requirement): Expression =>
  isConstant(value) && !Number.isNaN(value) ? value : { op: "same", args: [value], required: requirement };

/** Every step that some values rest on, each after its own arguments. */
export function stepsOf(values: readonly Expression[]): Step[] {
  const seen = new Set<Step>();
  const visit = (value: Expression): void => {
    if (isConstant(value) || seen.has(value)) return;
    value.args.forEach(visit);
    seen.add(value);
  };
  values.forEach(visit);
  return [...seen];
}

export const requiredSteps = (values: readonly Expression[]): Step[] => stepsOf(values).filter((step) => step.required);

/** Whether a customer has every required value that these rest on. */
export function complete(values: readonly Expression[]): Expression {
  const bare = (value: Expression): Expression => (!isConstant(value) && isAlias(value) ? bare(value.args[0]) : value);
  return all(...[...new Set(requiredSteps(values).map(bare))].map((value) => known(value)));
}

export const inputsOf = (values: readonly Expression[]): Input[] => stepsOf(values).filter(isInput);

export const columnsRead = (values: readonly Expression[]): string[] => [
  ...new Set(inputsOf(values).map(({ column }) => column)),
];
