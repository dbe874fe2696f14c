import { kindOf } from "../../scenario/demandKinds.ts";
import { brief, count, percent, plural, quoted } from "../../support/format.ts";
import { rivalNames, unitsOf } from "../amounts.ts";
import type { TextTable } from "../document.ts";
import type { Result } from "../result.ts";
import { rulesOutClaim } from "./available.ts";
import { bandAround } from "./bandAround.ts";
import type { Band, Intervals, Resampled } from "./intervals.ts";
import type { PairRange, Range } from "./ranges.ts";
import { gapUnit, isZero, moneyUnit, PERCENT, span, type Unit, written } from "./rangeText.ts";
import type { Replay } from "./replay.ts";

/** Fewer solved resamples than this would give a range that looks sure only because it is so short of evidence. */
const FEWEST = 20;

const inClass = ({ within }: PairRange): string => (within === undefined ? "" : ` within ${quoted(within)}`);

/** The gains that have a range, each with what it is a gain over. */
function namedGains({ scenario, gain, tried }: Intervals): { rival: string; range: Range }[] {
  const { today, onePrice } = rivalNames(scenario, tried);
  return [
    { rival: today, range: gain.overToday },
    { rival: onePrice, range: gain.overOnePrice },
  ].flatMap(({ rival, range }) => (range ? [{ rival, range }] : []));
}

export function rangesTable(found: Intervals): TextTable {
  const { scenario, groups, pairs, cost } = found;
  const row = (name: string, range: Range, unit: Unit, signs = true): TextTable["rows"][number] => {
    const words = written(range, unit, signs);
    return [
      name,
      { value: range.estimate, text: words.estimate },
      { value: range.high - range.low, text: found.done - found.unsolvable < FEWEST ? "unknown" : span(words) },
    ];
  };
  return {
    label: "How sure the result is",
    columns: ["Figure", "Estimate", "95% range"],
    rows: [
      ...namedGains(found).map(({ rival, range }) => row(`Gain over ${rival}`, range, moneyUnit(scenario))),
      row(`Share of ${unitsOf(scenario).earnings} that the rule would cost if demand were known`, cost, PERCENT, false),
      ...groups.map(({ label, surplus, surplusPerCustomer }) =>
        surplus
          ? row(`Change in surplus: ${label}`, surplus, PERCENT)
          : row(`Change in surplus per customer: ${label}`, surplusPerCustomer, moneyUnit(scenario)),
      ),
      ...pairs.map((pair) =>
        row(
          `Price gap with no rule: ${pair.labels[1]} against ${pair.labels[0]}${inClass(pair)}`,
          pair.meanGap,
          gapUnit(scenario),
        ),
      ),
    ],
  };
}

export function describeResamples({ scenario, done, unsolvable }: Intervals): string {
  const fitted = kindOf(scenario.demand).evidence === "offers";
  const steps = `the customers were resampled ${count(done)} times and the prices solved again${fitted ? ", each time with another demand curve that the offers leave plausible" : ""}`;
  const lost =
    unsolvable > 0 ? ` ${plural(unsolvable, "resample")} could not be solved, and the ranges are of the others.` : "";
  const limit = fitted
    ? "a demand curve of the wrong shape, or for past prices that were not random"
    : "answers that differ from what people would really pay";
  return `For these ranges, ${steps}.${lost} They allow for chance in who is in the file, but not for ${limit}.`;
}

/** Stands above the ranges until all the work is in. */
export function resamplesSoFar(found: Intervals | undefined, stopped: boolean): string {
  const progress = found && ` These ranges rest on ${count(found.done)} of ${count(found.resamples)} resamples.`;
  return `${stopped ? "Stopped before the answer was complete." : "Checking how far chance could move this result…"}${progress ?? ""}`;
}

export const BAND_NOTE = "Shading shows the 95% range.";

export function replayVerdict({ scenario, gain, claimed, fromMixing }: Replay): string {
  const unit = moneyUnit(scenario);
  const one = unitsOf(scenario).multiples ? "the same rise or discount for all" : "one price for all";
  if (isZero(gain)) return `In the replay, the best plan was itself ${one}, so personalising gained nothing.`;
  const found = written(gain, unit, true);
  const [claim, mixing] = [claimed, fromMixing].map((estimate) => written({ ...gain, estimate }, unit, true).estimate);
  const verdict =
    gain.low > 0
      ? `The gain is more than noise${claimed > gain.high ? ", but smaller than the model claims" : ""}.`
      : gain.high < 0
        ? "The loss is more than noise."
        : rulesOutClaim({ gain, claimed })
          ? "That shows no gain, and rules out the model's claim."
          : "The replay is too rough to confirm that claim or to rule it out.";
  const floor =
    fromMixing > Math.abs(claimed) / 5
      ? ` By the model, ${mixing} of the gain needs no personalising: the one price sells more than the floor requires, and a random mix of two prices would not.`
      : "";
  return `On customers that the fit had not seen, prices set in this way would have earned ${found.estimate} per customer against ${one} (95% range ${span(found)}), where the model claims ${claim}. ${verdict}${floor}`;
}

export function describeReplay({ scenario, delta, folds, prices, banded, untested }: Replay): string {
  const listed = banded
    ? `The prices offered were put into ${prices.length} bands, which served as the price list`
    : `The ${prices.length} prices that were offered served as the price list`;
  const reach = delta > scenario.delta ? `, and with them δ had to be as large as ${brief(delta)}` : "";
  const apart =
    untested > 0
      ? ` For ${percent(untested)} of customers, their class was hardly offered their price or the one price for all, so they count as no gain.`
      : "";
  return `The customers were split into ${folds} parts, and each was priced by a plan made from the others. ${listed}${reach}.${apart} The estimate rests on what those customers really did, and holds only if past prices were random.`;
}

/** What resampling adds to a headline. */
export interface Sureness {
  /** The size of a change in profit, or in group u's surplus, rounded to what the data supports. */
  about(size: number, u?: number): string | undefined;
  noise?: string;
}

/** Beyond this share of resamples that cannot be solved, the others no longer make a 95% range. */
const MOST_UNSOLVABLE = 0.05;
const isShaky = ({ unsolvable, done }: Resampled): boolean => unsolvable > MOST_UNSOLVABLE * done;

/** It is absent where the gaps stand out, and where the file has none. `closing` is whether the rule changes any price. */
export function noiseNote(found: Resampled, closing = true): string | undefined {
  const { pairs, ruleGap } = found;
  if (isShaky(found)) return "Many resamples of these customers could not be solved, so do not rely on these figures.";
  if (!found.limitedGapClear)
    return ruleGap > 0 ? `The gap ${closing ? "being closed" : "between the groups"} may be noise.` : undefined;
  if (pairs.some(({ clear }) => clear) || pairs.every(({ meanGap }) => isZero(meanGap))) return undefined;
  return "The gap in average price may be noise, though the gap that this rule measures stands out.";
}

/** A range for the `cost` stands in for the study's own. */
export function surenessOf(found: Band | Intervals, { delta, constrained }: Result, cost?: Range): Sureness {
  const rangeOf = (size: number, u?: number): Range | undefined => {
    if (cost && u === undefined) return cost;
    if (!("points" in found)) return u === undefined ? found.cost : found.groups[u].surplus;
    if (u !== undefined) return bandAround(found, delta, 0, "surplus", u);
    const profit = bandAround(found, delta, -size, "profit");
    return profit && { estimate: size, low: Math.max(0, -profit.high), high: -profit.low };
  };
  return {
    about(size, u) {
      const range = rangeOf(size, u);
      if (!range) return undefined;
      const words = written({ ...range, estimate: size }, PERCENT);
      // Between groups that may not differ, the cost may all be noise, so only its range is given.
      if (u === undefined && !found.limitedGapClear && range.high > 0) return `anything from ${span(words)}`;
      return size < 5e-5 ? undefined : `about ${words.estimate}`;
    },
    noise: noiseNote(found, constrained),
  };
}
