import { range } from "d3-array";
import type { Lottery, PersonalPricing, Plan } from "../schema.ts";
import { type Allowed, allowedPrices, lowestBest, nearBest } from "./allowed.ts";
import { outcomeAt, type OutcomeExpressions, outcomesOf } from "./demand.ts";
import {
  below,
  type Expression,
  firstTied,
  greatest,
  minus,
  named,
  orElse,
  pick,
  plus,
  required,
  tiedBits,
  times,
  when,
} from "./expression.ts";
import {
  chargeExpressions,
  boundChecks,
  fixedPrice,
  type FixedPrice,
  moneyExpression,
  type OwnAmounts,
} from "./money.ts";
import { placeAmong, provided, Reader } from "./reader.ts";

/** A plan as expressions over one customer's cells. */
export interface PlanProgram {
  /** A price's place in the list, or the number of prices plus a place in `lotteries`. */
  offer: Expression;
  lotteries: Lottery[];
  amounts: OwnAmounts;
  /** What a customer must have every required value of, to get a price. */
  needed: Expression[];
  fixed?: FixedPrice & { outcome: OutcomeExpressions };
  /** Under a table, the place among its segments. */
  segment?: Expression;
  /** The place of the price with no rule. Under one price per group it needs demand, which the offer does not. */
  unconstrained: Expression;
  /** The place among the plan's groups. */
  group: Expression;
  outcomes: OutcomeExpressions[];
  /** The same at the money that is charged, where the plan rounds it. */
  rounded?: OutcomeExpressions[];
  /** Whether the limits count the customer. */
  counted: Expression;
  /** For personal prices: how far each price's adjusted profit falls short of the best, beyond rounding. */
  shortfalls: Expression[];
}

/** A set of tied prices is written in words of this many bits, which a double holds exactly beside a place. */
const WORD = 32;
/** A smaller rate could make a product underflow, and adds nothing. */
const SMALLEST_RATE = 1e-30;

/** A value that is looked up only if it varies. */
const lookUp = (place: Expression, values: number[]): Expression =>
  values.every((value) => value === values[0]) ? values[0] : pick(place, values);

const rateOf = (rate: number): number => (Math.abs(rate) < SMALLEST_RATE ? 0 : rate);
const scaled = (rate: Expression, quantity: Expression): Expression => (rate === 0 ? 0 : times(rate, quantity));

export function compile(plan: Omit<Plan, "origin">): PlanProgram {
  const { prices, pricing, roundTo } = plan;
  const read = new Reader(plan.numbers);
  const group = named("group", read.crossing(plan.groups));
  const amounts = chargeExpressions(read, plan);
  const outcomes = outcomesOf(read, plan, amounts.base);
  const rounded =
    roundTo === undefined
      ? undefined
      : outcomesOf(read, plan, amounts.base, (listed) => moneyExpression(listed, amounts, roundTo));
  const chargeable = (listed?: Expression[]): Expression[] =>
    boundChecks(amounts, roundTo, listed).map(([condition, reason]) => provided(condition, 1, reason));
  const lotteries: Lottery[] = [];
  const codeOf = (lottery: Lottery): number =>
    lottery.length === 1 ? lottery[0][0] : prices.length + lotteries.push(lottery) - 1;
  const price = fixedPrice(read, plan, amounts);
  const fixed = price && { ...price, outcome: outcomeAt(read, plan, amounts.base, price.money) };
  const common = {
    lotteries,
    amounts,
    group,
    outcomes,
    rounded,
    fixed,
    unconstrained: NaN,
    counted: 1,
    shortfalls: [],
  };
  if (pricing.kind === "today")
    return { ...common, offer: 0, needed: [required(fixed!.money, { reason: fixed!.reason })] };
  if (pricing.kind === "one-price") {
    const listed = prices[pricing.place];
    return { ...common, offer: pricing.place, needed: [...Object.values(amounts), ...chargeable([listed, listed])] };
  }
  if (pricing.kind === "personal") {
    const allowed = allowedPrices(prices, amounts, outcomes, pricing.noDecoys);
    const personal = personalOffer(pricing, group, outcomes, allowed, codeOf);
    return {
      ...common,
      ...personal,
      needed: [group, ...Object.values(amounts), allowed.some, personal.offer, ...chargeable()],
    };
  }
  const segment = named("segment", read.crossing(pricing.segments));
  const offer = pick(segment, pricing.lotteries.map(codeOf));
  const unconstrained = pricing.unconstrained
    ? pick(segment, pricing.unconstrained)
    : lowestBest(allowedPrices(prices, amounts, outcomes).only(outcomes.map(({ profit }) => profit)), "unconstrained");
  const extremes = [0, -1].map((end) =>
    pick(
      segment,
      pricing.lotteries.map((own) => prices[own.at(end)![0]]),
    ),
  );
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
  outcomes: OutcomeExpressions[],
  { only }: Allowed,
  codeOf: (lottery: Lottery) => number,
): Pick<PlanProgram, "offer" | "unconstrained" | "counted" | "shortfalls"> {
  const unconstrained = lowestBest(
    only(outcomes.map(({ profit, units }) => plus(profit, scaled(rateOf(saleWorth), units)))),
    "unconstrained",
  );
  const [perSale, perSurplus] = (["sales", "surplus"] as const).map((quantity) =>
    named(
      `${quantity}_rate`,
      lookUp(
        group,
        adjustments.map((own) => rateOf(own[quantity])),
      ),
    ),
  );
  const adjusted = outcomes.map(({ profit, units, surplus }, j) =>
    plus(
      profit,
      lookUp(
        group,
        adjustments.map(({ price }) => price[j]),
      ),
      scaled(perSale, units),
      scaled(perSurplus, surplus),
      bonuses
        ? lookUp(
            unconstrained,
            bonuses.map((from) => from[j]),
          )
        : 0,
    ),
  );
  const worths = only(adjusted).map((worth, j) => named(`worth_${j}`, worth));
  const near = nearBest(worths, "best");
  const shortfalls = worths.map((worth) => minus(near, worth));
  const starts = range(0, worths.length, WORD);
  const wordOf = (places: number[], start: number): number =>
    places.reduce((word, j) => word + (j >= start && j < start + WORD ? 2 ** (j - start) : 0), 0);
  const tie = placeAmong(
    [
      { code: group, size: adjustments.length },
      ...starts.map((start) => ({
        code: tiedBits(near, tolerance, ...worths.slice(start, start + WORD)),
        size: 2 ** WORD,
      })),
    ],
    ties.map((own) => [own.group, ...starts.map((start) => wordOf(own.prices, start))]),
  );
  const chosen = orElse(
    pick(
      tie,
      ties.map(({ lottery }) => codeOf(lottery)),
    ),
    firstTied(near, tolerance, ...worths),
  );
  const counted = excludePricedOut ? below(0, greatest(...only(outcomes.map(({ profit }) => profit)))) : 1;
  const offer = required(when(counted, chosen, unconstrained), { reason: "demand is too large to compute with" });
  return { offer, unconstrained, counted, shortfalls };
}
