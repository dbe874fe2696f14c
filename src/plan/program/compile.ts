import { range } from "d3-array";
import { DECOY_SHARE } from "../../model/guardrails.ts";
import type { Lottery, PersonalPricing, Plan } from "../schema.ts";
import { outcomeAt, type Outcome, outcomesOf } from "./demand.ts";
import {
  abs,
  all,
  atMost,
  below,
  equal,
  type Expression,
  firstTied,
  greatest,
  minus,
  named,
  orElse,
  pick,
  plus,
  required,
  scaled,
  tiedBits,
  times,
  when,
} from "./expression.ts";
import { boundChecks, checkedAmounts, fixedPrice, isWithin, moneyExpression, type OwnAmounts } from "./money.ts";
import { placeAmong, provided, Reader } from "./reader.ts";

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
  fixed?: { money: Expression; reason: string; outcome: Outcome };
  /** Under a table, the place among its segments. */
  segment?: Expression;
  /** The place of the price with no rule. Under one price per group it needs demand, which the offer does not. */
  unconstrained?: Expression;
  /** The place among the plan's groups. */
  group: Expression;
  outcomes: Outcome[];
  /** The same at the money that is charged, after any rounding. */
  rounded: Outcome[];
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
  const amounts = checkedAmounts(read, plan);
  const outcomes = outcomesOf(read, plan, amounts.base);
  const money = (listed: number): Expression => moneyExpression(listed, amounts, roundTo);
  const rounded = roundTo === undefined ? outcomes : outcomesOf(read, plan, amounts.base, money);
  const chargeable = (listed?: Expression[]): Expression[] =>
    boundChecks(amounts, roundTo, listed).map(([condition, reason]) => provided(condition, 1, reason));
  const lotteries: Lottery[] = [];
  const codeOf = (lottery: Lottery): number =>
    lottery.length === 1 ? lottery[0][0] : prices.length + lotteries.push(lottery) - 1;
  const price = fixedPrice(read, plan, amounts);
  const fixed = price && { ...price, outcome: outcomeAt(read, plan, price.money, amounts.base) };
  const common = { lotteries, amounts, group, outcomes, rounded, fixed };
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
