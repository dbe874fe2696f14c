import { greatest, least, range } from "d3-array";
import { change } from "../../model/outcome.ts";
import { count, percent } from "../../support/format.ts";
import { amountsOf, capitalised, changeText } from "../amounts.ts";
import type { Intervals } from "../certainty/intervals.ts";
import { isZero, PERCENT, span, written } from "../certainty/rangeText.ts";
import { isShaky } from "../certainty/text.ts";
import type { Check } from "../checks/check.ts";
import { shareOfAll } from "./againstToday.ts";
import type { Options } from "./options.ts";
import { isUnproven, namesOf, onePriceOf, referenceOf } from "./optionsText.ts";
import type { PriceChanges } from "./priceChanges.ts";
import { costFinding, type Finding, ruleAndOrder } from "./rateTable.ts";

/** What has come in beside the options. */
export interface Evidence {
  changes?: PriceChanges[] | null;
  checks?: readonly Check[];
  intervals?: Intervals;
}

const hasRealPrices = ({ setup: { baselines } }: Options): boolean => baselines.today !== undefined && !baselines.tried;

/** Today's prices. Without those it is one price for all, since nobody would keep a trial's random prices that earn less. */
function yardstickOf(options: Options): ReturnType<typeof referenceOf> {
  const [{ today }, one] = [options.setup.baselines, onePriceOf(options.setup)];
  if (hasRealPrices(options) || !one || (today && today.profit > one.profit)) return referenceOf(options);
  return { name: namesOf(options).onePrice, outcome: one };
}

/** The groups with the highest and the lowest average price. */
function dearestGroup({ scenario, setup, result }: Options): Omit<Finding, "title"> {
  const priceOf = (u: number): number => result.groups[u].meanPrice;
  const [top, bottom] = [greatest, least].map((pick) => pick(range(setup.groups.length), priceOf)!);
  const [high, low] = [top, bottom].map((u) => amountsOf(scenario).average(priceOf(u)));
  if (high === low) return { figure: "No group", text: `each averages ${high}` };
  return { figure: setup.groups[top].label, text: `${high} on average; ${setup.groups[bottom].label}: ${low}` };
}

function paysMore(options: Options, { changes }: Evidence): Omit<Finding, "title"> {
  if (!hasRealPrices(options)) return dearestGroup(options);
  if (!changes) return { figure: "…", text: "" };
  const [higher, lower] = (["higher", "lower"] as const).map((side) => percent(shareOfAll(options, changes, side)));
  return { figure: higher, text: `of customers, against today; ${lower} are offered less` };
}

/** What a decision turns on: profit, sales, who pays more, and what the rule costs. */
export function keyFigures(options: Options, evidence: Evidence): Finding[] {
  const { scenario, setup, result } = options;
  const { checks, intervals } = evidence;
  const amounts = amountsOf(scenario);
  const { name, outcome } = yardstickOf(options);
  const moved = (after: number, before: number, write: (size: number) => string): string =>
    `${change(after, before) === 0 ? "no change" : changeText(after, before, write)} against ${name}`;
  const unproven = isUnproven(checks) && change(result.profit, outcome.profit) > 0;
  const ranged = intervals && !isShaky(intervals) && !isZero(intervals.cost);
  return [
    {
      title: `${capitalised(amounts.earnings)}${isUnproven(checks) ? ", on paper" : ""}`,
      figure: amounts.total(result.profit),
      text: `${moved(result.profit, outcome.profit, amounts.total)}${unproven ? ", unproven" : ""}`,
    },
    { title: "Units sold", figure: count(result.sales), text: moved(result.sales, outcome.sales, count) },
    { title: "Who pays more", ...paysMore(options, evidence) },
    costFinding(scenario, ruleAndOrder(scenario), result.profit, setup.unconstrained.profit, (lost) =>
      ranged ? `${lost}; the 95% range is ${span(written(intervals.cost, PERCENT))}` : `${lost}, against no rule`,
    ),
  ];
}
