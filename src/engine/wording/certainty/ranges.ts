import { kindOf } from "../../../scenario/demandKinds.ts";
import { count, list, plural, quoted } from "../../../support/format.ts";
import type { PairRange, Range } from "../../studies/certainty/ranges.ts";
import type { Intervals } from "../../studies/intervals.ts";
import type { TextTable } from "../audit/auditTables.ts";
import { rivalNames } from "../rivals.ts";
import { unitsOf } from "../units.ts";
import { gapUnit, moneyUnit, PERCENT, span, type Unit, written } from "./rounding.ts";

/** Fewer solved resamples than this would give a range that looks sure only because it is so short of evidence. */
const FEWEST = 20;

export const inClass = ({ within }: PairRange): string => (within === undefined ? "" : ` within ${quoted(within)}`);

/** The gains that have a range, each with what it is a gain over. */
export function namedGains({ scenario, gain, tried }: Intervals): { rival: string; range: Range }[] {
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
      row(`Cost of the rule, as a share of ${unitsOf(scenario).earnings}`, cost, PERCENT, false),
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
  const steps = list([
    `the customers were resampled ${count(done)} times`,
    ...(fitted ? ["demand was fitted again"] : []),
    "the prices were solved again",
  ]);
  const lost =
    unsolvable > 0 ? ` ${plural(unsolvable, "resample")} could not be solved, and the ranges are of the others.` : "";
  const limit = fitted
    ? "a demand curve of the wrong shape, or for past prices that were not random"
    : "answers that differ from what people would really pay";
  return `For these ranges, ${steps}.${lost} They allow for chance in who is in the file, but not for ${limit}.`;
}

/** Stands in for the advice until all the work is in. */
export function resamplesSoFar(found: Intervals | undefined, stopped: boolean): string {
  const progress = found && ` These ranges rest on ${count(found.done)} of ${count(found.resamples)} resamples.`;
  return `${stopped ? "Stopped before the answer was complete." : "Checking how far chance could move this result…"}${progress ?? ""}`;
}

export const BAND_NOTE = "Shading shows the 95% range.";
