import { sum } from "d3-array";
import { slopeLimit } from "../prepare/fit/fittedDemand.ts";
import { bandCutsOf } from "./profile.ts";
import type { Category, Lottery, Plan, PlanCrossing, Sum, PlanTerm } from "./schema.ts";

const rises = (values: readonly number[]): boolean => values.every((value, at) => at === 0 || value > values[at - 1]);

const isSound = (part: PlanTerm | Category): boolean =>
  !("cuts" in part) || (part.cuts.length > 0 && rises(part.cuts) && part.bands.length === part.cuts.length + 1);

export const namesIn = (category: Category): string[] => [
  ...new Set("cuts" in category ? category.bands.filter((name) => name !== null) : category.labels.map(([, to]) => to)),
];

function isSoundCrossing({ columns, combinations }: PlanCrossing): boolean {
  const known = columns.map((column) => new Set(namesIn(column)));
  return (
    columns.every(isSound) &&
    new Set(combinations.map((names) => JSON.stringify(names))).size === combinations.length &&
    combinations.every((names) => names.length === columns.length && names.every((name, at) => known[at].has(name)))
  );
}

const isSoundSum = (own?: Sum): boolean => own?.terms.every(isSound) ?? true;

function isSoundDemand({ demand, prices }: Plan): boolean {
  switch (demand.kind) {
    case "formula":
      return [demand.a, demand.b, demand.c].every(isSoundSum);
    case "fit": {
      const { bends = [], link } = demand.curve ?? {};
      return (
        [demand.level, demand.slope, ...(demand.products?.flat() ?? []), ...bends.map(({ by }) => by)].every(
          isSoundSum,
        ) &&
        (!link || (demand.model === "logistic" && rises(link.knots) && link.slopes.length === link.knots.length + 1)) &&
        rises(bends.map(({ at }) => at)) &&
        (bends.at(-1)?.flattest ?? -Infinity) < slopeLimit(demand.model)
      );
    }
    case "valuation":
      return demand.brackets.every(([, low, high]) => low <= high);
    case "predicted":
    case "ladder":
      return demand.columns.length === prices.length;
    case "between":
    case "bids":
      return true;
  }
}

function isSoundPricing({ prices, groups, pricing }: Plan): boolean {
  const listed = (place: number): boolean => place < prices.length;
  const perPrice = ({ length }: readonly unknown[]): boolean => length === prices.length;
  const isLottery = (lottery: Lottery, allowed: (place: number) => boolean): boolean =>
    rises(lottery.map(([place]) => place)) &&
    lottery.every(([place]) => allowed(place)) &&
    Math.abs(sum(lottery, ([, chance]) => chance) - 1) < 1e-9;
  switch (pricing.kind) {
    case "today":
      return true;
    case "one-price":
      return listed(pricing.place);
    case "table":
      return (
        isSoundCrossing(pricing.segments) &&
        [pricing.lotteries, pricing.unconstrained ?? pricing.lotteries].every(
          ({ length }) => length === pricing.segments.combinations.length,
        ) &&
        pricing.lotteries.every((lottery) => isLottery(lottery, listed)) &&
        (pricing.unconstrained ?? []).every(listed)
      );
    case "personal":
      return (
        pricing.adjustments.length === groups.combinations.length &&
        pricing.adjustments.every(({ price }) => perPrice(price)) &&
        (!pricing.bonuses || [pricing.bonuses, ...pricing.bonuses].every(perPrice)) &&
        new Set(pricing.ties.map((tie) => `${tie.group} ${tie.prices.join()}`)).size === pricing.ties.length &&
        pricing.ties.every(
          (tie) =>
            tie.group < groups.combinations.length &&
            rises(tie.prices) &&
            tie.prices.every(listed) &&
            isLottery(tie.lottery, (place) => tie.prices.includes(place)),
        )
      );
  }
}

/** The first part of a plan that does not fit the others, if any. The schema has checked each part alone. */
export function inconsistentPart(plan: Plan): string | undefined {
  const { prices, base, cost, demand, groups, pricing, holdout, fairness, origin } = plan;
  const sound: Record<string, boolean> = {
    prices: rises(prices),
    base: base ? isSoundSum(base) : !(demand.kind === "fit" && demand.inMultiples),
    cost: isSoundSum(cost),
    minPrice: isSoundSum(plan.minPrice),
    maxPrice: isSoundSum(plan.maxPrice),
    today: plan.today ? isSoundSum(plan.today) : pricing.kind !== "today" && (!holdout || holdout.price !== undefined),
    numbers: plan.numbers.every(({ range }) => !range || rises(range)),
    demand: isSoundDemand(plan),
    groups: isSoundCrossing(groups),
    pricing: isSoundPricing(plan),
    fairness:
      fairness.sets.every((set) => set.groups.every((group) => group < groups.combinations.length)) &&
      fairness.pairs.every(({ sets }) => sets.every((set) => set < fairness.sets.length)),
    origin: origin.profiles.every(
      (profile) =>
        profile.shares.length === ("labels" in profile ? profile.labels.length : bandCutsOf(profile).length) + 1,
    ),
  };
  return Object.keys(sound).find((part) => !sound[part]);
}
