import { greatest, range } from "d3-array";
import { change } from "../../../model/outcome.ts";
import { count, percent } from "../../../support/format.ts";
import type { Check } from "../../checks/check.ts";
import type { Options } from "../../studies/options.ts";
import type { PriceChanges } from "../../studies/priceChanges.ts";
import { amountsOf, capitalised, changeText } from "../amounts.ts";
import { shareOfAll } from "./againstToday.ts";
import { isUnproven, namesOf, referenceOf } from "./options.ts";
import { costFinding, type Finding, ruleAndOrder } from "./rateTable.ts";

/** Where today's prices are not known: the group whose average price the rule raises most. */
function dearerGroup({ scenario, setup, result }: Options): Omit<Finding, "title"> {
  const [after, before] = [result, setup.unconstrained].map(({ groups }) => groups.map((group) => group.meanCharge));
  const u = greatest(range(after.length), (at) => after[at] - before[at])!;
  if (!(change(after[u], before[u]) > 0)) return { figure: "No group", text: "on average, against no rule" };
  const { money } = amountsOf(scenario);
  return {
    figure: setup.groups[u].label,
    text: `${money(after[u])} on average, against ${money(before[u])} with no rule`,
  };
}

function paysMore(options: Options, changes: PriceChanges[] | null | undefined): Omit<Finding, "title"> {
  if (!options.setup.baselines.today) return dearerGroup(options);
  if (!changes) return { figure: "…", text: "" };
  const [higher, lower] = (["higher", "lower"] as const).map((side) => percent(shareOfAll(options, changes, side)));
  return { figure: higher, text: `of customers, against ${namesOf(options).then}; ${lower} are offered less` };
}

/** What a decision turns on: profit, sales, who pays more, and what the rule costs. */
export function keyFigures(
  options: Options,
  changes: PriceChanges[] | null | undefined,
  checks?: readonly Check[],
): Finding[] {
  const { scenario, setup, result } = options;
  const amounts = amountsOf(scenario);
  const { name, outcome } = referenceOf(options);
  const moved = (after: number, before: number, write: (size: number) => string): string =>
    change(after, before) === 0 ? `no change against ${name}` : `${changeText(after, before, write)} against ${name}`;
  const unproven = isUnproven(checks) && change(result.profit, outcome.profit) > 0;
  return [
    {
      title: `${capitalised(amounts.earnings)}${isUnproven(checks) ? ", on paper" : ""}`,
      figure: amounts.total(result.profit),
      text: `${moved(result.profit, outcome.profit, amounts.total)}${unproven ? ", unproven" : ""}`,
    },
    { title: "Units sold", figure: count(result.sales), text: moved(result.sales, outcome.sales, count) },
    { title: "Who pays more", ...paysMore(options, changes) },
    costFinding(
      scenario,
      ruleAndOrder(scenario),
      result.profit,
      setup.unconstrained.profit,
      (lost) => `${lost}, against no rule`,
    ),
  ];
}
