import { traitsOf } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { capitalised, rivalNames } from "../amounts.ts";
import { type GainRanges, gainRanges } from "../certainty/gainRanges.ts";
import type { Range } from "../certainty/ranges.ts";
import { checks } from "../checks/checks.ts";
import { charged } from "../exports/charged.ts";
import type { Job } from "../job.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import type { Measured } from "../result.ts";
import { choiceOf } from "./choice.ts";
import { type Alternative, type Decision, documentOf, type DecisionFacts } from "./document.ts";
import { options } from "./options.ts";
import { payersOf } from "./payers.ts";
import { recommend } from "./recommendation.ts";

const NO_ORDER = { rising: undefined, falling: undefined };
const PERSONAL = { ...NO_ORDER, priceBy: undefined, noLottery: undefined };

/** The settings under which the rule limits nothing. */
const withNoRule = ({ rule }: Scenario): Partial<Scenario> => ({
  ...NO_ORDER,
  delta: 1,
  absolute: false,
  rule: traitsOf(rule).onePricePerGroup ? "tvd" : rule,
});

/** What the seller could do, from the least personal to the most. The one that is exported has its exported figures. */
function alternativesOf(facts: DecisionFacts, ofPersonal?: GainRanges, ofNoRule?: GainRanges): Alternative[] {
  const { scenario, setup, result, personal, exported, gains, onePrice: one } = facts;
  const { today, tried, anyPrice } = setup.baselines;
  const names = rivalNames(scenario, tried);
  const gainIn = (own?: GainRanges): Range | undefined => (today && !tried ? own?.overToday : own?.overOnePrice);
  const gainOfOne = tried ? undefined : gains?.onePriceOverToday;
  const ownName = traitsOf(scenario.rule).onePricePerGroup ? "prices by group" : "personalised prices";
  const [solved, free] = setup.rateTable ? ["the rate table", "the table with no rule"] : [ownName, "no rule"];
  type Row = [Alternative["key"], name: string, Measured | undefined, Range | undefined, Partial<Scenario> | undefined];
  const rows: Row[] = [
    ["today", names.today, today, undefined, tried ? undefined : { charge: "today" }],
    ["one-price", names.onePrice, anyPrice, gainOfOne, one === undefined ? undefined : { charge: "one-price" }],
    ["solved", solved, result, gainIn(gains), {}],
    ["personal", ownName, personal?.result, gainIn(ofPersonal), PERSONAL],
    ["no-rule", free, result.constrained ? setup.unconstrained : undefined, gainIn(ofNoRule), withNoRule(scenario)],
  ];
  return rows.flatMap(([key, name, found, gain, settings]) => {
    if (!found) return [];
    const chosen = key === (scenario.charge ?? "solved");
    const outcome = chosen ? exported : found;
    const range = gain && [gain.low, gain.high].map((end) => outcome.profit + end - gain.estimate);
    const changes = settings && { charge: undefined, ...settings };
    return { key, name: capitalised(name), outcome, range, chosen, changes };
  });
}

/** The recommendation and its figures come first, as a partial answer. The other options need further solves. */
export async function decision(scenario: Scenario, job: Job<Decision>): Promise<Decision> {
  const quiet = { ...job, partial: () => undefined };
  const recommendation = await recommend(scenario, quiet);
  const { setup, result, gains, today } = await choiceOf(scenario, quiet);
  const made = await checks(scenario, quiet);
  const prices = await charged(scenario, quiet);
  const first: DecisionFacts = {
    scenario,
    setup,
    result,
    milliseconds: 0,
    gains,
    recommendation,
    checks: made.checks,
    exported: prices.outcome(),
    payers: payersOf(prices, scenario, today !== undefined),
    onePrice: await onePrice(prices.solved.pricing, scenario),
  };
  job.partial(documentOf(first, alternativesOf(first)));
  const solvedOnly = { ...scenario, charge: undefined };
  const all = { ...first, ...(await options(solvedOnly, quiet)), scenario };
  const ofPersonal = all.personal && (await gainRanges(solvedOnly, quiet, { personal: true }));
  const ofNoRule = result.constrained ? await gainRanges({ ...solvedOnly, ...withNoRule(scenario) }, quiet) : undefined;
  return documentOf(all, alternativesOf(all, ofPersonal, ofNoRule));
}
