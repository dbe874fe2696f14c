import { deviation, max } from "d3-array";
import { gapBetween, isOutcomeRule, type Rule, traitsOf, type Treatment } from "../../model/distance.ts";
import { change, type GroupOutcome, type Outcome } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Interval } from "../../stats/interval.ts";
import { percentileInterval, upperTail } from "../../stats/resample.ts";
import type { Pricing } from "../pricing/pricing.ts";
import { setKey, type Trial, type Trials } from "./resamples.ts";

/** The file's own figure, and its 95% range. */
export interface Range extends Interval {
  estimate: number;
}

/** Two compared sets with no rule. */
export interface PairRange {
  groups: [string, string];
  labels: [string, string];
  column?: string;
  within?: string;
  /** The second's average price less the first's. */
  meanGap: Range;
  /** Whether that gap stands out from noise, allowing for the number of pairs. */
  clear: boolean;
}

/** What the resamples say of the gaps that a rule would close. It does not depend on δ. */
export interface Gaps {
  pairs: PairRange[];
  /** Whether any pair's gap stands out from noise in the rule's own measure, such as the mix of prices or take-up. */
  ruleGapClear: boolean;
  /** Whether the gap that the rule limits stands out. A gap in average price is one for every rule on prices. */
  limitedGapClear: boolean;
  /** The file's own widest gap by that measure. */
  ruleGap: number;
}

function rangeOf({ own, centre, trials }: Trials, valueIn: (trial: Trial) => number): Range {
  const estimate = valueIn(own);
  const shift = estimate - valueIn(centre) || 0;
  return {
    estimate,
    ...percentileInterval(
      estimate,
      trials.map((trial) => valueIn(trial) + shift),
    ),
  };
}

/**
 * Survey answers are all or nothing, so many policies earn almost the same, and who bears the cost jumps with a few
 * answers. Resampling understates that. This share of a range's width, added at each end, restores its coverage.
 */
export const marginOf = ({ demand }: Pick<Scenario, "demand">): number =>
  kindOf(demand).evidence === "answers" ? 0.25 : 0;

/**
 * Which gaps are larger than resampling moves them. Each is measured in its own typical error, and judged against each
 * resample's largest, which allows for the number of gaps. An error is NaN in a resample that lacks the pair.
 */
function standOut(gaps: { size: number; errors: number[] }[], rounding: number, level = 0.05): boolean[] {
  const units = gaps.map(({ errors }) =>
    Math.max(rounding, deviation(errors.flatMap((error) => [error, -error])) ?? 0),
  );
  const largest = gaps[0].errors.map((_, b) => max(gaps, ({ errors }, at) => errors[b] / units[at]) ?? 0);
  const threshold = Math.max(1, upperTail(largest, level) ?? Infinity);
  return gaps.map(({ size }, at) => size / units[at] > threshold * (1 + 1e-9));
}

const added = (one: Treatment, other: Treatment): Treatment => ({
  shares: one.shares.map((share, j) => share + other.shares[j]),
  takeUp: one.takeUp + other.takeUp,
  benefit: one.benefit + other.benefit,
});

export function gapsOf({ comparison, market: { prices } }: Pricing, rule: Rule, found: Trials): Gaps {
  const { own, centre, trials } = found;
  const rounding = 1e-9 * prices.at(-1)!;
  const described = comparison.pairs.map((pair) => {
    const [first, second] = pair.map((set) => comparison.sizes[set]);
    const inEach =
      (measure: (a: GroupOutcome, b: GroupOutcome) => number) =>
      ({ unconstrained: { sets } }: Trial): number => {
        const [a, b] = [sets.get(setKey(first)), sets.get(setKey(second))];
        return a && b ? measure(a, b) : NaN;
      };
    const meanGap = inEach((a, b) => (Math.abs(b.meanPrice - a.meanPrice) < rounding ? 0 : b.meanPrice - a.meanPrice));
    const [x, y] = [first, second].map((set) => centre.unconstrained.sets.get(setKey(set))!);
    // Every measure depends only on the difference of its two sides, so this is the size of (a − b) − (x − y).
    const ruleError = inEach((a, b) => gapBetween(rule, added(a, y), added(b, x), prices));
    return {
      first,
      second,
      meanGap: rangeOf(found, meanGap),
      mean: { size: Math.abs(meanGap(own)), errors: trials.map((trial) => Math.abs(meanGap(trial) - meanGap(centre))) },
      ruled: { size: inEach((a, b) => gapBetween(rule, a, b, prices))(own), errors: trials.map(ruleError) },
    };
  });
  const clear =
    described.length > 1
      ? standOut(
          described.map(({ mean }) => mean),
          rounding,
        )
      : [true];
  const pairs = described.map(({ first, second, meanGap }, at): PairRange => ({
    groups: [first.name, second.name],
    labels: [first.label, second.label],
    column: first.column,
    within: first.within,
    meanGap,
    clear: clear[at] && (meanGap.low > 0 || meanGap.high < 0),
  }));
  // A rule on prices has had one chance to show a gap, in the averages, so this second one is kept small.
  const ruleGapClear = standOut(
    described.map(({ ruled }) => ruled),
    rounding,
    isOutcomeRule(rule) ? 0.05 : 0.01,
  ).includes(true);
  return {
    pairs,
    ruleGapClear,
    limitedGapClear:
      (ruleGapClear && traitsOf(rule).measure !== "mean") || (!isOutcomeRule(rule) && pairs.some((pair) => pair.clear)),
    ruleGap: max(described, ({ ruled: { size } }) => (size < rounding ? 0 : size)) ?? 0,
  };
}

/** A figure of the outcome under a rule, against the outcome with none. */
type Effect = (ruled: Outcome, unconstrained: Outcome) => number;

const costOfFairness: Effect = (ruled, unconstrained) => Math.max(0, -change(ruled.profit, unconstrained.profit));

/**
 * Ranges of what the rule does, at one of the δs that the trials were solved at.
 *
 * Noise alone opens gaps, and closing any gap has a cost. So the file overstates a rule's effects, and its resamples
 * overstate them again. Two things correct for that. Each range also covers its own mirror image about the estimate (for
 * the cost, on the scale of its root, which grows in step with a gap). And where no gap stands out, each range holds 0,
 * unless the rule costs something even between like groups, as one price per group does.
 */
export function effectRanges(
  found: Trials,
  at: number,
  { scenario, limitedGapClear }: Gaps & { scenario: Scenario },
): { of(effect: Effect): Range; cost: Range } {
  const [mayBeNothing, margin] = [!limitedGapClear && !traitsOf(scenario.rule).onePricePerGroup, marginOf(scenario)];
  const of = (effect: Effect): Range => {
    const valueIn = ({ ruled, unconstrained }: Trial): number => (ruled[at] ? effect(ruled[at], unconstrained) : NaN);
    const { estimate, low, high } = rangeOf(found, valueIn);
    const mirrored = 2 * estimate - (estimate > 0 ? high : low);
    // The mirror image only ever reaches towards 0, and never across it.
    const nearest = mayBeNothing || mirrored * estimate <= 0 ? 0 : mirrored;
    return { estimate, low: Math.min(low, nearest), high: Math.max(high, nearest) };
  };
  const root = of((ruled, unconstrained) => Math.sqrt(costOfFairness(ruled, unconstrained)));
  const widened = (effect: Effect): Range => {
    const { estimate, low, high } = of(effect);
    return { estimate, low: low - margin * (high - low), high: high + margin * (high - low) };
  };
  return { of: widened, cost: { estimate: root.estimate ** 2, low: Math.max(0, root.low) ** 2, high: root.high ** 2 } };
}
