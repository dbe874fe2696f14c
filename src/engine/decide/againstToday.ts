import { sum } from "d3-array";
import { RULE_TITLES, traitsOf } from "../../model/distance.ts";
import { change, type GroupOutcome, type Outcome } from "../../model/outcome.ts";
import type { Fix } from "../../prepare/warning.ts";
import { brief, list, percent, quoted, tidy } from "../../support/format.ts";
import { amountsOf, gapNoun } from "../amounts.ts";
import { measureOf } from "../result.ts";
import type { Options } from "./options.ts";
import { excludes, namesOf } from "./optionsText.ts";
import { type PriceChanges, STEEP_RISE } from "./priceChanges.ts";

/** "rises 4.0%", or with `plural` "rise 4.0%". */
function moves(by: number, plural = false): string {
  const s = plural ? "" : "s";
  return Math.abs(by) < 5e-4 ? `hardly move${s}` : `${by > 0 ? "rise" : "fall"}${s} ${percent(Math.abs(by))}`;
}

const THIN_MARGIN = 0.15;
const LARGE_CHANGE = 0.15;

/** A large change in a thin profit is hard to believe until it is set against revenue. */
export function thinMargin(options: Options): string | undefined {
  const { setup, result } = options;
  const { today } = setup.baselines;
  if (!today || !(today.profit > 0) || today.profit > THIN_MARGIN * today.revenue) return undefined;
  if (Math.abs(change(result.profit, today.profit)) < LARGE_CHANGE) return undefined;
  const costs = ({ revenue, profit }: Outcome): number => revenue - profit;
  return `At ${namesOf(options).today}, profit is only ${percent(today.profit / today.revenue)} of revenue, so its percentages run large: revenue ${moves(change(result.revenue, today.revenue))} and costs ${moves(change(costs(result), costs(today)), true)}.`;
}

/** A gap is wider than today's once it has grown by this share of its measure's scale. */
const NOTICEABLE = 0.005;

/** Says so where the rule's own gap, or else the gap in average price, ends up wider than it is today. */
export function openedGap(options: Options): { finding: string; cause: string; remedy?: Fix } | undefined {
  const { scenario, setup, result } = options;
  const names = namesOf(options);
  const { today } = setup.baselines;
  if (!today) return undefined;
  const amounts = amountsOf(scenario);
  const [price, customers] = [today.groups[0].meanPrice, sum(setup.groups, (group) => group.customers)];
  const scales = { tvd: 4, emd: price, mean: price, sales: today.takeUp, surplus: today.surplus / customers };
  const own = measureOf(scenario.rule);
  const measure = ([own, "mean"] as const).find(
    (name) => result.distances[name] - today.distances[name] > NOTICEABLE * scales[name],
  );
  if (!measure) return undefined;
  const [before, after] = [today, result].map(({ distances }) => amounts.gap(measure, distances[measure]));
  const finding = `These prices leave the groups further apart than ${names.today} do: the ${gapNoun(measure, amounts)} goes from ${before} to ${after}.`;
  const limit = { absolute: true, delta: tidy(today.distances[measure], 3) };
  if (measure !== own)
    return {
      finding,
      cause: "The rule limits a different gap.",
      remedy: { label: `Use ${quoted(RULE_TITLES.mean)} at ${names.then}'s gap`, changes: { ...limit, rule: "mean" } },
    };
  if (result.askedDelta !== undefined) return { finding, cause: "A tighter limit is out of reach." };
  const cause = scenario.absolute
    ? `The limit allows more than ${names.then}'s gap.`
    : `δ is a share of the gap ${traitsOf(scenario.rule).onePricePerGroup ? "between the groups' best prices" : "with no rule"}, not of ${names.then}'s.`;
  return { finding, cause, remedy: { label: `Hold it to ${names.then}'s gap`, changes: limit } };
}

/** From this difference between the two averages' changes, the size of the base price matters to who pays. */
const SKEW = 0.01;

/** How the average price moves, and whether large base prices bear more of that than small ones. */
function averageMove({ scenario, setup: { groups, baselines }, result }: Options): string[] {
  const { today } = baselines;
  if (!today || excludes(scenario)) return [];
  const moved = (figure: keyof GroupOutcome & `mean${string}`): number => {
    const total = (outcome: Outcome): number =>
      sum(groups, ({ customers }, u) => customers * outcome.groups[u][figure]);
    return change(total(result), total(today));
  };
  const skew = moved("meanCharge") - moved("meanPrice");
  const bearers = `, and customers with ${skew > 0 ? "larger" : "smaller"} base prices tend to fare worse than the others`;
  return [`The average price offered ${moves(moved("meanCharge"))}${Math.abs(skew) > SKEW ? bearers : ""}.`];
}

/** The share of all customers on one side. */
export const shareOfAll = ({ setup: { groups } }: Options, changes: PriceChanges[], side: keyof PriceChanges): number =>
  sum(groups, ({ customers }, u) => customers * changes[u][side]) / sum(groups, ({ customers }) => customers);

/** How many customers would be asked for more than today, and how many for less. */
export function whoPaysMore(options: Options, changes: PriceChanges[]): string {
  const [higher, lower, steep] = (["higher", "lower", "steep"] as const).map((side) =>
    shareOfAll(options, changes, side),
  );
  const { then } = namesOf(options);
  if (higher + lower === 0) return `Every customer keeps ${then}'s price.`;
  const sides = [
    `${higher > 0 ? `${percent(higher)} of customers are` : "Nobody is"} offered a higher price than ${then}'s`,
    lower > 0 ? `${percent(lower)} a lower one` : "nobody a lower one",
  ];
  return [
    `${list(sides)}.`,
    ...(steep > 0 ? [`For ${percent(steep)} of all customers, it is over ${brief(STEEP_RISE * 100)}% higher.`] : []),
    ...averageMove(options),
  ].join(" ");
}
