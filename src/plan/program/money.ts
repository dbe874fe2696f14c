import { BOUND_TOLERANCE } from "../../model/guardrails.ts";
import { type ChargeAmounts, HALF, NOISE, noMultiple, roundingStepOf } from "../../model/rounding.ts";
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
import { LARGEST_AMOUNT, provided, type Reader, SMALLEST_AMOUNT } from "./reader.ts";

export type OwnAmounts = ChargeAmounts<Expression>;

/** Each amount as its formula gives it, before `baseChecks`. */
export function givenAmounts(read: Reader, plan: Pick<Plan, "base" | "minPrice" | "maxPrice">): OwnAmounts {
  return {
    ...(plan.base && { base: named("base", read.sum(plan.base)) }),
    ...(plan.minPrice && { min: named("min_price", read.sum(plan.minPrice)) }),
    ...(plan.maxPrice && { max: named("max_price", read.sum(plan.maxPrice)) }),
  };
}

/** What must hold for a customer to get a price, and the reason where it does not. */
type Check = [condition: Expression, reason: string];

export const baseChecks = (base: Expression = 1): Check[] => [
  [atMost(SMALLEST_AMOUNT, base), "the base price is not above 0"],
  [atMost(base, LARGEST_AMOUNT), "the base price is too large to compute with"],
];

export function checkedAmounts(read: Reader, plan: Pick<Plan, "base" | "minPrice" | "maxPrice">): OwnAmounts {
  const amounts = givenAmounts(read, plan);
  if (amounts.base !== undefined)
    for (const [holds, reason] of baseChecks(amounts.base)) amounts.base = provided(holds, amounts.base, reason);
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
function stepsOf(
  { min, max }: OwnAmounts,
  roundTo: number,
): { inSteps(amount: Expression): Expression; fewest: Expression; most?: Expression } {
  const { size, scale } = roundingStepOf(roundTo);
  const inSteps = (amount: Expression): Expression => over(times(amount, scale), size);
  return {
    inSteps,
    fewest: min === undefined ? 1 : greatest(ceil(minus(inSteps(min), NOISE)), 1),
    most: max === undefined ? undefined : floor(plus(inSteps(max), NOISE)),
  };
}

/** The money that a customer is charged, as `moneyFor` gives it. It means nothing unless `listed` and the amounts are known. */
export function moneyExpression(listed: Expression, amounts: OwnAmounts, roundTo?: number): Expression {
  if (roundTo === undefined) return charge(amounts.base, listed);
  const { size, scale } = roundingStepOf(roundTo);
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

/** The price of those whom the plan's own choice does not apply to: a control group, or everyone at today's prices. */
export function fixedPrice(
  read: Reader,
  { today, holdout, roundTo }: Pick<Plan, "today" | "holdout" | "roundTo">,
  amounts: OwnAmounts,
): { money: Expression; reason: string } | undefined {
  const listed = holdout?.price;
  if (listed !== undefined) {
    const checks = boundChecks(amounts, roundTo, [listed, listed]).map(([holds]) => holds);
    const money = named("control_price", when(all(...checks), moneyExpression(listed, amounts, roundTo)));
    return { money, reason: "the control group's price is outside this customer's bounds" };
  }
  if (!today) return undefined;
  const paid = named("today", read.sum(today));
  const money = when(all(...baseChecks(paid).map(([holds]) => holds)), charge(paid, 1));
  return { money: named("todays_price", money), reason: "today's price is missing, or is no amount above 0" };
}

/** Unless each has a price of their own, `listed` has the lowest and the highest that they may draw. */
export function boundChecks(amounts: OwnAmounts, roundTo: number | undefined, listed: Expression[] = []): Check[] {
  const { base = 1, min, max } = amounts;
  const inside = listed.map((own, at) => isWithin(times(base, own), at === 0 ? { min } : { max }));
  const steps = roundTo === undefined ? undefined : stepsOf(amounts, roundTo);
  return [
    [all(...inside), "the plan's price is outside this customer's bounds"],
    [steps?.most === undefined ? 1 : atMost(steps.fewest, steps.most), noMultiple(roundTo)],
  ];
}
