import { range } from "d3-array";
import { BOUND_TOLERANCE, DECOY_SHARE } from "../../model/guardrails.ts";
import {
  type ChargeAmounts,
  HALF,
  NOISE,
  noMultiple,
  type RoundingStep,
  roundingStepOf,
} from "../../model/rounding.ts";
import type { Lottery, PersonalPricing, Plan } from "../schema.ts";
import { demandOf, type Purchase } from "./demand.ts";
import {
  abs,
  all,
  atMost,
  below,
  ceil,
  equal,
  type Expression,
  firstTied,
  floor,
  greatest,
  least,
  minus,
  named,
  orElse,
  over,
  pick,
  plus,
  required,
  scaled,
  tiedBits,
  times,
  when,
} from "./expression.ts";
import { bounded, LARGEST_AMOUNT, placeAmong, provided, Reader, SMALLEST_AMOUNT } from "./reader.ts";

type OwnAmounts = ChargeAmounts<Expression>;

/** Each amount as its formula gives it, before the base price is checked. */
function givenAmounts(read: Reader, plan: Pick<Plan, "base" | "minPrice" | "maxPrice">): OwnAmounts {
  return {
    ...(plan.base && { base: named("base", read.sum(plan.base)) }),
    ...(plan.minPrice && { min: named("min_price", read.sum(plan.minPrice)) }),
    ...(plan.maxPrice && { max: named("max_price", read.sum(plan.maxPrice)) }),
  };
}

/** What must hold for a customer to get a price, and the reason where it does not. */
type Check = [condition: Expression, reason: string];

const isAmount = (value: Expression = 1): Expression =>
  all(atMost(SMALLEST_AMOUNT, value), atMost(value, LARGEST_AMOUNT));

/** The money that a listed price means before rounding. With a base price it is free of binary noise, like `chargeFor`. */
function charge(base: Expression | undefined, listed: Expression): Expression {
  if (base === undefined) return listed;
  const exact = times(base, listed);
  const rounded = over(floor(plus(times(exact, 1e8), 0.5)), 1e8);
  return when(atMost(abs(minus(rounded, exact)), times(1e-15, exact)), rounded, exact);
}

/** An amount as a number of rounding steps, and the fewest and the most of them that bounds allow. */
const inSteps = (amount: Expression, { size, scale }: RoundingStep): Expression => over(times(amount, scale), size);
const mostSteps = (max: Expression, step: RoundingStep): Expression => floor(plus(inSteps(max, step), NOISE));
const fewestSteps = (min: Expression | undefined, step: RoundingStep): Expression =>
  min === undefined ? 1 : greatest(ceil(minus(inSteps(min, step), NOISE)), 1);

/** The money that a customer is charged, as `moneyFor` gives it. It means nothing unless `listed` and the amounts are known. */
export function moneyExpression(listed: Expression, { base, min, max }: OwnAmounts, roundTo?: number): Expression {
  if (roundTo === undefined) return charge(base, listed);
  const step = roundingStepOf(roundTo);
  const nearest = greatest(floor(plus(inSteps(times(base ?? 1, listed), step), HALF)), fewestSteps(min, step));
  return over(times(max === undefined ? nearest : least(nearest, mostSteps(max, step)), step.size), step.scale);
}

/** Whether a charge, before rounding, lies within a customer's bounds. */
const isWithin = (charged: Expression, { min, max }: OwnAmounts): Expression =>
  all(
    min === undefined ? 1 : atMost(times(min, 1 - BOUND_TOLERANCE), charged),
    max === undefined ? 1 : atMost(charged, times(max, 1 + BOUND_TOLERANCE)),
  );

/** The price of those whom the plan's own choice does not apply to: a control group, or everyone at today's prices. */
function fixedPrice(read: Reader, plan: Omit<Plan, "origin">, amounts: OwnAmounts): PlanProgram["fixed"] {
  const { today, holdout, roundTo } = plan;
  const listed = holdout?.price;
  if (listed !== undefined) {
    const checks = boundChecks(amounts, roundTo, [listed, listed]).map(([holds]) => holds);
    const money = named("control_price", when(all(...checks), moneyExpression(listed, amounts, roundTo)));
    return { money, reason: "the control group's price is outside this customer's bounds" };
  }
  if (!today) return undefined;
  const paid = named("today", read.sum(today));
  const money = named("todays_price", when(isAmount(paid), charge(paid, 1)));
  return { money, reason: "today's price is missing, or is no amount above 0" };
}

/** Unless each has a price of their own, `listed` has the lowest and the highest that they may draw. */
function boundChecks(amounts: OwnAmounts, roundTo: number | undefined, listed: Expression[] = []): Check[] {
  const { base = 1, min, max } = amounts;
  const inside = listed.map((own, at) => isWithin(times(base, own), at === 0 ? { min } : { max }));
  const step = roundTo === undefined ? undefined : roundingStepOf(roundTo);
  return [
    [all(...inside), "the plan's price is outside this customer's bounds"],
    [step && max !== undefined ? atMost(fewestSteps(min, step), mostSteps(max, step)) : 1, noMultiple(roundTo)],
  ];
}

/** For a query that finds the `listed` price by itself: the money, and what must hold for it to be charged. */
export function moneyAndChecks(plan: Plan, listed: Expression, extremes: Expression[]): Expression[] {
  const amounts = givenAmounts(new Reader(plan.numbers), plan);
  const bounds = boundChecks(amounts, plan.roundTo, extremes).map(([holds]) => holds);
  return [moneyExpression(listed, amounts, plan.roundTo), isAmount(amounts.base), ...bounds];
}

/** Values this close to the best, relatively, differ only by rounding. The solver's `bestPrice` uses the same. */
const ROUNDING = 1e-12;
/** The worth of a forbidden price. It is a number, because engines differ on the greatest of values with a NULL. */
const FORBIDDEN = -1e200;

function nearBest(worths: Expression[], name: string): Expression {
  const best = named(name, greatest(...worths));
  return named(`near_${name}`, minus(best, times(ROUNDING, abs(best))));
}

/** The place of the lowest price that is as good as any. */
const lowestBest = (worths: Expression[], name: string): Expression =>
  named(name, firstTied(nearBest(worths, `best_${name}`), 0, ...worths));

export interface Outcome extends Purchase {
  profit: Expression;
}

/** The prices that one customer may have. */
interface Allowed {
  /** The same worths, but for those of forbidden prices, which no other can lose to. */
  only(worths: Expression[]): Expression[];
  /** Absent, with a reason, if the bounds leave them none. */
  some: Expression;
}

/** The plan's side of `guarded` in the model. */
function allowedPrices(prices: number[], amounts: OwnAmounts, outcomes: Outcome[], noDecoys = false): Allowed {
  const onlyWhere = (conditions: Expression[], worths: Expression[]): Expression[] =>
    worths.map((worth, j) => when(conditions[j], worth, FORBIDDEN));
  const inside = prices.map((listed, j) =>
    named(`in_bounds_${j}`, isWithin(times(amounts.base ?? 1, listed), amounts)),
  );
  const most = greatest(...inside.map((condition) => when(condition, 1, 0)));
  const some = provided(equal(most, 1), 1, "no listed price lies within this customer's bounds");
  if (!noDecoys) return { only: (worths) => onlyWhere(inside, worths), some };
  const profits = outcomes.map(({ profit }) => profit);
  const own = lowestBest(onlyWhere(inside, profits), "own_price");
  const bought = plus(...outcomes.map(({ units }, j) => when(equal(own, j), units, 0)));
  const fewest = named("fewest_units", times(DECOY_SHARE, bought));
  const open = outcomes.map(({ units }, j) => named(`allowed_${j}`, all(inside[j], atMost(fewest, units))));
  return { only: (worths) => onlyWhere(open, worths), some };
}

/** A plan as expressions over one customer's cells. */
export interface PlanProgram {
  /** A price's place in the list, or the number of prices plus a place in `lotteries`. */
  offer: Expression;
  lotteries: Lottery[];
  amounts: OwnAmounts;
  /** What a customer must have every required value of, to get a price. */
  needed: Expression[];
  /** The price of a control group, or of everyone at today's prices. It is absent for some, for this `reason`. */
  fixed?: { money: Expression; reason: string };
  /** Under a table, the place among its segments. */
  segment?: Expression;
  /** The place of the price with no rule. Under one price per group it needs demand, which the offer does not. */
  unconstrained?: Expression;
  /** The place among the plan's groups. */
  group: Expression;
  cost: Expression;
  /** What the customer does at each listed price, before any rounding, and when charged any money. */
  outcomes: Outcome[];
  outcomeAt(money: Expression, multiple?: Expression): Outcome;
  /** Whether the limits count the customer, where they may not. */
  counted?: Expression;
  /** For personal prices: how far each price's adjusted profit falls short of the best, beyond rounding. */
  shortfalls?: Expression[];
}

/** A set of tied prices is written in words of this many bits, which a double holds exactly beside a place. */
const WORD = 32;
/** A smaller rate could make a product underflow, and adds nothing. */
const SMALLEST_RATE = 1e-30;

/** A value that is looked up only if it varies. */
const lookUp = (place: Expression, values: number[]): Expression =>
  values.every((value) => value === values[0]) ? values[0] : pick(place, values);

const rateOf = (rate: number): number => (Math.abs(rate) < SMALLEST_RATE ? 0 : rate);

export function compile(plan: Omit<Plan, "origin">): PlanProgram {
  const { prices, pricing, roundTo } = plan;
  const read = new Reader(plan.numbers);
  const group = named("group", read.crossing(plan.groups));
  const amounts = givenAmounts(read, plan);
  if (plan.base) amounts.base = provided(isAmount(amounts.base), amounts.base!, "the base price is no amount above 0");
  const [demand, anyCost] = [demandOf(read, plan, amounts.base), bounded(read.sum(plan.cost), "the unit cost")];
  const cost = named("cost", provided(atMost(0, anyCost), anyCost, "the unit cost is negative"));
  function outcomeAt(money: Expression, multiple?: Expression): Outcome {
    const { units, surplus } = demand(money, multiple);
    return { units, surplus, profit: times(minus(money, cost), units) };
  }
  const outcomes = prices.map((listed, j) => {
    const outcome = outcomeAt(named(`charge_${j}`, charge(amounts.base, listed)), listed);
    for (const part of ["units", "surplus", "profit"] as const) named(`${part}_${j}`, outcome[part]);
    return outcome;
  });
  const chargeable = (listed?: Expression[]): Expression[] =>
    boundChecks(amounts, roundTo, listed).map(([condition, reason]) => provided(condition, 1, reason));
  const lotteries: Lottery[] = [];
  const codeOf = (lottery: Lottery): number =>
    lottery.length === 1 ? lottery[0][0] : prices.length + lotteries.push(lottery) - 1;
  const fixed = fixedPrice(read, plan, amounts);
  const common = { lotteries, amounts, group, cost, outcomes, outcomeAt, fixed };
  if (pricing.kind === "today")
    return { ...common, offer: 0, needed: [required(fixed!.money, { reason: fixed!.reason })] };
  if (pricing.kind === "one-price") {
    const listed = prices[pricing.place];
    return { ...common, offer: pricing.place, needed: [...Object.values(amounts), ...chargeable([listed, listed])] };
  }
  if (pricing.kind === "personal") {
    const allowed = allowedPrices(prices, amounts, outcomes, pricing.noDecoys);
    const personal = personalOffer(pricing, group, outcomes, allowed, codeOf);
    const needed = [group, ...Object.values(amounts), allowed.some, personal.offer, ...chargeable()];
    return { ...common, ...personal, needed };
  }
  const segment = named("segment", read.crossing(pricing.segments));
  const offer = pick(segment, pricing.lotteries.map(codeOf));
  const unconstrained = pricing.unconstrained
    ? pick(segment, pricing.unconstrained)
    : lowestBest(allowedPrices(prices, amounts, outcomes).only(outcomes.map(({ profit }) => profit)), "unconstrained");
  const ends = (end: number): number[] => pricing.lotteries.map((own) => prices[own.at(end)![0]]);
  const extremes = [pick(segment, ends(0)), pick(segment, ends(-1))];
  const needed = [offer, ...Object.values(amounts), ...chargeable(extremes)];
  return { ...common, offer, needed, unconstrained, segment };
}

/** All that any customer's price may rest on, in either arm. */
export const pricedBy = ({ needed, fixed }: PlanProgram): Expression[] => [...needed, fixed?.money ?? 0];

/** That, and what the report on their prices rests on. */
export const readBy = (program: PlanProgram): Expression[] => [
  program.group,
  ...pricedBy(program),
  ...program.outcomes.map(({ profit }) => profit),
];

/** Each customer takes an allowed price with the highest profit + λ + μ · units + ν · surplus + the tie-break's bonus. */
function personalOffer(
  { saleWorth, excludePricedOut, adjustments, bonuses, tolerance, ties }: PersonalPricing,
  group: Expression,
  outcomes: Outcome[],
  { only }: Allowed,
  codeOf: (lottery: Lottery) => number,
): Pick<PlanProgram, "offer" | "unconstrained" | "counted" | "shortfalls"> {
  const free = only(outcomes.map(({ profit, units }) => plus(profit, scaled(units, rateOf(saleWorth)))));
  const unconstrained = lowestBest(free, "unconstrained");
  const [perSale, perSurplus] = (["sales", "surplus"] as const).map((quantity) => {
    const rates = adjustments.map((own) => rateOf(own[quantity]));
    return named(`${quantity}_rate`, lookUp(group, rates));
  });
  const atPrice = (j: number): number[] => adjustments.map(({ price }) => price[j]);
  const adjusted = outcomes.map(({ profit, units, surplus }, j) => {
    const added = lookUp(group, atPrice(j));
    const bonus = lookUp(unconstrained, bonuses?.map((from) => from[j]) ?? [0]);
    return plus(profit, added, scaled(units, perSale), scaled(surplus, perSurplus), bonus);
  });
  const worths = only(adjusted).map((worth, j) => named(`worth_${j}`, worth));
  const near = nearBest(worths, "best");
  const shortfalls = worths.map((worth) => minus(near, worth));
  const starts = range(0, worths.length, WORD);
  const wordOf = (places: number[], start: number): number =>
    places.reduce((word, j) => word + (j >= start && j < start + WORD ? 2 ** (j - start) : 0), 0);
  const words = starts.map((start) => tiedBits(near, tolerance, ...worths.slice(start, start + WORD)));
  const tie = placeAmong(
    [{ code: group, size: adjustments.length }, ...words.map((code) => ({ code, size: 2 ** WORD }))],
    ties.map((own) => [own.group, ...starts.map((start) => wordOf(own.prices, start))]),
  );
  const codes = ties.map(({ lottery }) => codeOf(lottery));
  const chosen = orElse(pick(tie, codes), firstTied(near, tolerance, ...worths));
  const counted = excludePricedOut ? below(0, greatest(...only(outcomes.map(({ profit }) => profit)))) : 1;
  const offer = required(when(counted, chosen, unconstrained), { reason: "demand is too large to compute with" });
  return { offer, unconstrained, counted, shortfalls };
}
