import { unitsOf } from "../engine/amounts.ts";
import type { Dots } from "../engine/explain/explain.ts";
import type { PriceStudy } from "../engine/priceList/priceStudy.ts";
import type { Setup } from "../engine/setup.ts";
import type { Snapshot } from "../engine/snapshot.ts";
import type { SplitShares } from "../engine/teaching/nonBuyers.ts";
import { change, type GroupOutcome, type Totals } from "../model/outcome.ts";
import { EXAMPLES } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";
import { fixed, percent, signedPercent } from "../support/format.ts";

/** The live numbers. The optional ones are there for the lessons that chart them. */
export interface LessonEvidence extends Snapshot {
  /** The setup that the lesson opened with. */
  opening: Setup;
  study?: PriceStudy;
  /** Buyers apart from those who never buy, now and as the lesson opened. */
  split?: SplitShares[];
  openingSplit?: SplitShares[];
  /** Each customer's own price. */
  people?: Dots["dots"];
}

interface SliderControl {
  label: string;
  /** Written after the label. */
  symbol?: string;
  track: { min: number; max: number; step: number };
  /** What the two ends of the track mean. */
  ends: [string, string];
  read(scenario: Scenario): number;
  write(value: number): Partial<Scenario>;
}

interface ChoiceControl {
  label: string;
  options: Record<string, Partial<Scenario>>;
}

const alreadyHas = (scenario: Scenario, settings: Partial<Scenario>): boolean =>
  JSON.stringify({ ...scenario, ...settings }) === JSON.stringify(scenario);

export const optionInForce = ({ options }: ChoiceControl, scenario: Scenario): string | undefined =>
  Object.keys(options).find((name) => alreadyHas(scenario, options[name]));

/** A figure that is shown above the chart. One that belongs to a group has its index. */
interface LessonReading {
  label: string;
  value: string;
  /** What it was when the lesson opened. */
  was?: string;
  group?: number;
}

export interface Lesson {
  /** A question that does not give its answer away. */
  title: string;
  setting: string;
  question: string;
  options: string[];
  /** The index of the right option. Tests hold it, and every other claim, to the engine's numbers. */
  answer: number;
  start: Scenario;
  /** A curve takes the place of the people only after the guess. */
  chart: "demand" | "mixes" | "people" | "buyers" | "priceCurve" | "welfareCurve" | "twins" | "rateTable" | "takeUp";
  control: SliderControl | ChoiceControl;
  /** Offered once the task is done. The question was about its first option. */
  followUp?: ChoiceControl;
  task: string;
  /** The settings that do the task. Where others do it too, `done` says which. */
  solution: Partial<Scenario>;
  done?(now: LessonEvidence): boolean;
  readings(now: LessonEvidence): LessonReading[];
  /** Shown only while the task is done. It says what the chart shows, and each of its figures is among the readings. */
  explain(now: LessonEvidence): string;
  /** What the chart shows where the explanation has invited the reader to go on. Elsewhere the takeaway stands in. */
  aside?(now: LessonEvidence): string | undefined;
  takeaway: string;
  /** Where real data comes from, and what it cannot tell. */
  credit?: string;
}

export const taskIsDone = ({ done, solution }: Lesson, now: LessonEvidence): boolean =>
  done?.(now) ?? alreadyHas(now.scenario, solution);

/** The café with no rule. Its first group is the locals, and its second the tourists. */
export const CAFE: Scenario = { ...EXAMPLES.cafe.scenario, delta: 1 };

export const deltaSlider = (atZero = "same mix of prices"): SliderControl => ({
  label: "Fairness degree",
  symbol: "δ",
  track: { min: 0, max: 1, step: 0.01 },
  ends: [`0: ${atZero}`, "1: no rule"],
  read: ({ delta }) => delta,
  write: (delta) => ({ delta }),
});

export const inMoney = ({ scenario }: LessonEvidence, amount: number): string =>
  unitsOf(scenario).withCurrency(fixed(amount, 2));

/** A total's change against no rule, as a share. */
export const totalChange = ({ result, setup }: LessonEvidence, total: keyof Totals): number =>
  change(result[total], setup.unconstrained[total]);

export const surplusAgainstNoRule = ({ result, setup }: LessonEvidence, group: number): number =>
  change(result.groups[group].surplus, setup.unconstrained.groups[group].surplus);

/** The second group's average price less the first's. Each is first rounded to the cent, as the chart shows it. */
export const priceGap = ({ groups }: { groups: { meanPrice: number }[] }): number =>
  (Math.round(100 * groups[1].meanPrice) - Math.round(100 * groups[0].meanPrice)) / 100;

/** The share of revenue that the rule costs. */
export const costOf = (now: LessonEvidence): string => percent(-totalChange(now, "revenue"));

export const mixesDiffer = ({ result, opening }: LessonEvidence): LessonReading => ({
  label: "Mixes differ by",
  value: percent(result.distances.tvd),
  was: percent(opening.unconstrained.distances.tvd),
});

export const averagesDiffer = (now: LessonEvidence, label = "Averages differ by"): LessonReading => ({
  label,
  value: inMoney(now, Math.abs(priceGap(now.result))),
  was: inMoney(now, Math.abs(priceGap(now.opening.unconstrained))),
});

/** A figure of each group, and what it was `before`. */
export const groupReadings = (
  now: LessonEvidence,
  labels: string[],
  write: (group: GroupOutcome) => string,
  before: { groups: GroupOutcome[] } = now.opening.unconstrained,
): LessonReading[] =>
  labels.map((label, group) => ({
    label,
    value: write(now.result.groups[group]),
    was: write(before.groups[group]),
    group,
  }));

export const surplusReading = (now: LessonEvidence, group: number): LessonReading => ({
  label: `${["Locals", "Tourists"][group]}' surplus`,
  value: signedPercent(surplusAgainstNoRule(now, group)),
  group,
});

export const revenueReading = (now: LessonEvidence, seller = "Café"): LessonReading => ({
  label: `${seller}'s revenue`,
  value: signedPercent(totalChange(now, "revenue")),
});
