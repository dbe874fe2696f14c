import { BOUND_TOLERANCE } from "../../model/guardrails.ts";
import { type Amounts, HALF, NOISE, stepOf } from "../../model/rounding.ts";
import type { Plan } from "../schema.ts";
import {
  abs,
  all,
  atMost,
  ceil,
  type Expression,
  floor,
  greatest,
  least,
  minus,
  named,
  over,
  plus,
  times,
  when,
} from "./expression.ts";
import { bounded, LARGEST_AMOUNT, provided, type Reader, SMALLEST_AMOUNT } from "./reader.ts";

export type OwnAmounts = Amounts<Expression>;

export function amountsOf(read: Reader, plan: Pick<Plan, "base" | "minPrice" | "maxPrice">): OwnAmounts {
  const amounts: OwnAmounts = {};
  if (plan.base) {
    const value = named("base", read.sum(plan.base));
    const positive = provided(atMost(SMALLEST_AMOUNT, value), value, "the base price is not above 0");
    amounts.base = provided(atMost(value, LARGEST_AMOUNT), positive, "the base price is too large to compute with");
  }
  if (plan.minPrice) amounts.min = named("min_price", bounded(read.sum(plan.minPrice), "the lowest allowed price"));
  if (plan.maxPrice) amounts.max = named("max_price", bounded(read.sum(plan.maxPrice), "the highest allowed price"));
  return amounts;
}

/** The money that a listed price means before rounding. With a base price it is free of binary noise, like `chargeFor`. */
export function charge(base: Expression | undefined, listed: Expression): Expression {
  if (base === undefined) return listed;
  const exact = times(base, listed);
  const rounded = over(floor(plus(times(exact, 1e8), 0.5)), 1e8);
  return when(atMost(abs(minus(rounded, exact)), times(1e-15, exact)), rounded, exact);
}

/** An amount as a number of steps, and the fewest and the most steps that a customer may be charged. */
function stepsOf({ min, max }: OwnAmounts, roundTo: number) {
  const { size, scale } = stepOf(roundTo);
  const inSteps = (amount: Expression): Expression => over(times(amount, scale), size);
  return {
    inSteps,
    fewest: min === undefined ? 1 : greatest(ceil(minus(inSteps(min), NOISE)), 1),
    most: max === undefined ? undefined : floor(plus(inSteps(max), NOISE)),
  };
}

/** The money that a customer is charged, as `moneyFor` gives it. It means nothing unless `listed` and the amounts are known. */
export function money(listed: Expression, amounts: OwnAmounts, roundTo?: number): Expression {
  if (roundTo === undefined) return charge(amounts.base, listed);
  const { size, scale } = stepOf(roundTo);
  const { inSteps, fewest, most } = stepsOf(amounts, roundTo);
  const nearest = greatest(floor(plus(inSteps(times(amounts.base ?? 1, listed)), HALF)), fewest);
  return over(times(most === undefined ? nearest : least(nearest, most), size), scale);
}

/** Whether a charge, before rounding, lies within a customer's bounds. */
export const isWithin = (charged: Expression, { min, max }: OwnAmounts): Expression =>
  all(
    min === undefined ? 1 : atMost(times(min, 1 - BOUND_TOLERANCE), charged),
    max === undefined ? 1 : atMost(charged, times(max, 1 + BOUND_TOLERANCE)),
  );

/** What must hold for a customer to be charged. Under a table, `listed` has their segment's lowest and highest price. */
export function boundChecks(
  amounts: OwnAmounts,
  roundTo: number | undefined,
  listed: Expression[] = [],
): [condition: Expression, reason: string][] {
  const inside = listed.map((own) => isWithin(times(amounts.base ?? 1, own), amounts));
  const steps = roundTo === undefined ? undefined : stepsOf(amounts, roundTo);
  return [
    [all(...inside), "the table's price is outside this customer's bounds"],
    [
      steps?.most === undefined ? 1 : atMost(steps.fewest, steps.most),
      `no multiple of ${roundTo} lies within this customer's bounds`,
    ],
  ];
}
