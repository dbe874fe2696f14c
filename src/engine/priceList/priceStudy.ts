import { max, range, sort, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { checkMarketSize } from "../../model/market.ts";
import { choosePrices } from "../../prepare/choosePrices.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Refusal, refusal } from "../../support/refusal.ts";
import type { UnitSettings } from "../amounts.ts";
import { type CurvePoint, pointOf } from "../explore/deltaCurve.ts";
import { type Job, stepOf } from "../job.ts";
import { meanCost, type Placed } from "../pricing/markets.ts";

/** Thirty prices stand in for continuous ones, as in the paper. */
export const FINEST_LIST = 30;
export const LONGEST_STUDIED = 20;

export interface PriceStudy {
  min: number;
  max: number;
  cost: number;
  units: UnitSettings;
  /** Whether a setting is in force that the paper's theorems do not cover. */
  general: boolean;
  /** By rising number of prices; the last is the finest list. */
  points: (CurvePoint & { count: number })[];
  /** The same for lists that are placed where they earn most with no rule. */
  placed: (CurvePoint & Pick<Placed, "exact" | "sample"> & { count: number; prices: readonly number[] })[];
}

const byCount = <Point extends { count: number }>(points: Point[]): Point[] => sort(points, ({ count }) => count);

export async function priceStudy(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<PriceStudy>,
): Promise<PriceStudy> {
  const roster = await session.roster(scenario, checkpoint);
  if (roster.source.prices) {
    throw refusal(
      "not-available",
      "Predicted demand exists only at its own prices, so other lists cannot be tried.",
      "Predict demand at other prices, or fit it from past offers.",
    );
  }
  const cost = meanCost(roster, scenario.cost);
  const prices = choosePrices(roster, scenario.prices, cost);
  checkMarketSize(roster.customers.rows.length, FINEST_LIST);
  const { currency, basePrice, costFormula, minSales, priceBy, separately, within, rule } = scenario;
  const study: PriceStudy = {
    min: prices[0],
    max: prices.at(-1)!,
    cost,
    units: { currency, basePrice, cost, costFormula },
    general:
      Boolean(basePrice || minSales || priceBy?.length || separately || within?.length) || !traitsOf(rule).wholeMix,
    points: [],
    placed: [],
  };
  const counts = [FINEST_LIST, ...range(2, LONGEST_STUDIED + 1)];
  for (const [at, count] of counts.entries()) {
    const step = stepOf(checkpoint, sum(counts.slice(0, at)) / sum(counts));
    await step({ stage: "solving" });
    const list = { kind: "even", min: study.min, max: study.max, count } as const;
    for (const bestPrices of [false, true]) {
      try {
        const { result, prices, placed } = await session.resultAside({ ...scenario, prices: list, bestPrices }, step);
        const point = { count, ...pointOf(result) };
        if (!placed) study.points = byCount([...study.points, point]);
        else
          study.placed = byCount([...study.placed, { ...point, prices, exact: placed.exact, sample: placed.sample }]);
      } catch (error) {
        // A short list can miss every price at which some group is profitable, or every way to meet the limits; it then has no point.
        if (!(error instanceof Refusal) || (count === FINEST_LIST && !bestPrices)) throw error;
      }
    }
    partial(study);
  }
  return study;
}

/** The shortest of some lists whose profit is within `share` of the best even list's. */
function shortestOf<List extends CurvePoint>(lists: List[], { points }: PriceStudy, share: number): List | undefined {
  const best = max(points, (point) => point.profit)!;
  return lists.find(({ profit }) => profit >= best - (share + 1e-9) * Math.abs(best));
}

export const shortestList = (study: PriceStudy, share: number): PriceStudy["points"][number] =>
  shortestOf(study.points, study, share)!;

/** Lists are placed for profit with no rule, so under a rule it can be that none is enough. */
export const shortestPlaced = (study: PriceStudy, share: number): PriceStudy["placed"][number] | undefined =>
  shortestOf(study.placed, study, share);
