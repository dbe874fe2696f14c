import { greatest } from "d3-array";
import { isOutcomeRule } from "../../model/distance.ts";
import { count, quoted } from "../../support/format.ts";
import { unitsOf } from "../amounts.ts";
import { measureOf } from "../result.ts";
import type { Intervals } from "./intervals.ts";
import { limitedGapIsClear } from "./limitedGap.ts";
import type { PairRange } from "./ranges.ts";
import { gapUnit, isZero, moneyUnit, PERCENT, span, written } from "./rangeText.ts";
import type { Replay } from "./replay.ts";
import { inClass, isShaky } from "./text.ts";

/** The pair with the widest gap, turned so that the second group has the higher price. */
function widestPair(pairs: PairRange[]): PairRange {
  const pair = greatest(pairs, ({ meanGap }) => Math.abs(meanGap.estimate) + 1e-6 * (meanGap.high - meanGap.low))!;
  const { estimate, low, high } = pair.meanGap;
  if (estimate >= 0) return pair;
  return {
    ...pair,
    labels: [pair.labels[1], pair.labels[0]],
    meanGap: { estimate: -estimate, low: -high, high: -low },
  };
}

function costInWords({ scenario, cost }: Intervals): string {
  if (isZero(cost)) return "nothing";
  const range = written(cost, PERCENT);
  return `${range.low === "0%" ? `up to ${range.high}` : span(range)} of ${unitsOf(scenario).earnings}`;
}

/** One price for all meets any rule on prices, so it is the choice to beat. It need not meet a rule on outcomes. */
export function preferOnePrice({ scenario, gain, claimed }: Replay): string | undefined {
  if (gain.low > 0 || !(claimed > 0) || isOutcomeRule(scenario.rule)) return undefined;
  const outcome = gain.high < 0 ? "earned less" : "did not clearly earn more";
  const one = unitsOf(scenario).multiples ? "the same rise or discount" : "one price";
  return `Give everyone ${one} until you have more offers: on customers that the fit had not seen, ${scenario.priceBy?.length ? "the rate table" : "personalised prices"} ${outcome} than that (${span(written(gain, moneyUnit(scenario), true))} per customer).`;
}

function listBinds({ everyoneAt }: Intervals): string {
  const next =
    everyoneAt === "highest" ? "try higher prices or set a sales floor" : "try lower prices or a lower floor";
  return `With or without the rule, everyone gets the ${everyoneAt} price on the list, so there is no gap to close: ${next} before you judge what fairness would cost.`;
}

/** One sentence to act on. */
export function advice(found: Intervals, replayed?: Replay): string {
  const { scenario, delta, pairs, cost, everyoneAt, ruleGap } = found;
  if (isShaky(found)) {
    return `Do not set prices from this result yet: it could not be reproduced in ${count(found.unsolvable)} of ${count(found.done)} resamples of the customers, so gather more data or loosen the limits first.`;
  }
  const onePrice = replayed && preferOnePrice(replayed);
  if (onePrice) return onePrice;
  if (everyoneAt) return listBinds(found);
  const unlimited = !scenario.absolute && delta >= 1 && isZero(cost);
  if (!limitedGapIsClear(found)) {
    const gap =
      ruleGap > 0
        ? `The gap ${cost.estimate > 0 ? "being closed" : "between the groups"} may be noise`
        : "The file shows no gap for this rule to close";
    if (unlimited) return `${gap}: lower δ to see what ruling one out would cost.`;
    const choice = isZero(cost) ? "adopt it as a safeguard" : "adopt it as a safeguard if you can afford that";
    return `${gap}, and the rule costs ${costInWords(found)}: ${choice}, but do not cite this file as proof ${ruleGap > 0 ? "of a gap" : "that there is none"}.`;
  }
  const effect = unlimited
    ? "lower δ to see what closing that gap would cost"
    : isZero(cost)
      ? "this limit costs nothing, so keep it" + (delta > 0 ? " or try a tighter one" : "")
      : `budget ${costInWords(found)} for this rule`;
  const clear = pairs.filter((pair) => pair.clear);
  if (clear.length === 0 || isOutcomeRule(scenario.rule)) {
    const what = {
      tvd: "mix of prices",
      emd: "mix of prices",
      mean: "mix of prices",
      sales: "take-up",
      surplus: "surplus",
    }[measureOf(scenario.rule)];
    return `With no rule, the groups' ${what} would differ by more than noise: ${effect}.`;
  }
  const pair = widestPair(clear);
  const [lower, higher] = pair.labels.map(quoted);
  const average = unitsOf(scenario).multiples ? "average change in price" : "average price";
  return `With no rule, the ${average}${inClass(pair)} would be ${span(written(pair.meanGap, gapUnit(scenario)))} higher for ${higher} than for ${lower}, which is more than noise: ${effect}.`;
}
