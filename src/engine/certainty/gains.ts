import { sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { chargeAt, costAt, type Market } from "../../model/market.ts";
import { change } from "../../model/outcome.ts";
import { type Offer, offersTo } from "../../model/policy.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { upperTail } from "../../stats/resample.ts";
import { bestAnyPrice } from "../pricing/anyPrice.ts";
import { forCustomers, type Pricing } from "../pricing/pricing.ts";
import { todaysPrices } from "../pricing/today.ts";
import type { Solved } from "../session.ts";
import type { Range } from "./ranges.ts";

/** What a seller could do without these prices. Each is absent where the result has no such baseline. */
export interface OverRivals<T> {
  overToday?: T;
  overOnePrice?: T;
}

type Rival = keyof OverRivals<unknown>;
/** The listed price, or multiple, that the customer in a row gets. */
type PriceOf = (row: number) => number;

const profitAt = (market: Market, row: number, price: number): number =>
  (chargeAt(market, row, price) - costAt(market, row)) * market.demand.units(row, price);

/** The total over one market's customers of what the demand of another gives at some prices. */
const totalAt = ({ rows, weight }: Market, truth: Market, priceOf: PriceOf): number =>
  sum(rows, (row, i) => weight[i] * profitAt(truth, row, priceOf(row)));

function rivalsOf({ roster, markets }: Pricing, onePrice?: number): [Rival, PriceOf][] {
  const [charges, { base }] = [todaysPrices(roster)!, markets.market];
  const rivals: [Rival, PriceOf][] = [];
  if (markets.today().ledgers) rivals.push(["overToday", (row) => charges[row] / (base ? base[row] : 1)]);
  if (onePrice !== undefined) rivals.push(["overOnePrice", () => onePrice]);
  return rivals;
}

/** What customers who must share a price have in common: their segment, or else their group. */
const classOf = ({ roster: { segments, customers } }: Pricing, i: number): string | number =>
  segments ? segments.crossing.names[segments.crossing.of[i]] : customers.group[i];

/** What a resample's prices earn if the file is the truth, and the market whose customers that is counted over. */
function earnedInFile(file: Solved, { pricing, optimum, problem }: Solved): { profit: number; over: Market } {
  const [truth, drawn] = [file.pricing.markets.market, pricing.markets.market];
  const [policy, { prices }] = [forCustomers(pricing, optimum.policy), truth];
  const earned = (row: number, offers: Offer[]): number =>
    sum(offers, ({ index, chance }) => chance * profitAt(truth, row, prices[index]));
  const offers = (i: number): Offer[] => offersTo(policy, i, prices.length);
  if (isFitted(pricing.roster.source))
    return { profit: sum(drawn.rows, (row, i) => drawn.weight[i] * earned(row, offers(i))), over: drawn };
  // Those who are priced by their own answers get the same prices in any sample.
  if (!pricing.pool && !traitsOf(problem.rule).onePricePerGroup) return { profit: file.optimum.profit, over: truth };
  const byClass = new Map(Array.from(drawn.rows, (_, i) => [classOf(pricing, i), offers(i)]));
  const ofClass = (i: number): Offer[] => byClass.get(classOf(file.pricing, i)) ?? offers(0);
  return { profit: sum(truth.rows, (row, i) => truth.weight[i] * earned(row, ofClass(i))), over: truth };
}

/** Answers make the best one price suit their noise too, so it is chosen again. A fit's hardly moves, and is slow to find. */
const onePriceIn = ({ roster, markets, bounds, unconstrained }: Pricing): number | undefined =>
  isFitted(roster.source) ? undefined : bestAnyPrice(markets.market, bounds, unconstrained.floor);

export interface GainStudy {
  /** By how much a resample overstates each gain of its own prices, taking the file for the truth. */
  overstated(resample: Solved): OverRivals<number>;
  /** `margin` is the share of its width that is added at each end of a range. */
  ranges(overstated: OverRivals<number>[], margin: number): OverRivals<Range>;
}

/**
 * Prices are chosen to suit the noise in a file, so the gain that they claim is too large, and is above 0 in every
 * resample even where customers are all alike. The range is therefore the claim less what resamples overstate theirs by.
 */
export function gainStudy(file: Solved, onePrice?: number): GainStudy {
  const rivals = rivalsOf(file.pricing, onePrice);
  const truth = file.pricing.markets.market;
  const claimed = ({ pricing: { markets }, optimum: { profit } }: Solved, priceOf: PriceOf): number => {
    const rival = totalAt(markets.market, markets.market, priceOf);
    return change(profit, rival) === 0 ? 0 : profit - rival;
  };
  const rounding = 1e-8 * Math.abs(file.optimum.profit);
  return {
    overstated(resample) {
      const { profit, over } = earnedInFile(file, resample);
      return Object.fromEntries(
        rivalsOf(file.pricing, onePrice && (onePriceIn(resample.pricing) ?? onePrice)).map(([name, priceOf]) => {
          const excess = claimed(resample, priceOf) - (profit - totalAt(over, truth, priceOf));
          return [name, Math.abs(excess) < rounding ? 0 : excess];
        }),
      );
    },
    ranges: (overstated, margin) =>
      Object.fromEntries(
        rivals.map(([name, priceOf]) => {
          const estimate = claimed(file, priceOf);
          const tail = (sign: number): number =>
            upperTail(
              overstated.map((own) => sign * own[name]!),
              0.025,
            ) ?? 0;
          const [below, above] = [1, -1].map((sign) => Math.max(0, tail(sign)));
          const added = margin * (below + above);
          return [name, { estimate, low: estimate - below - added, high: estimate + above + added }];
        }),
      ),
  };
}
