import { sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { capitalised, formulaText, rivalNames } from "../amounts.ts";
import { type GainRanges, gainRanges } from "../certainty/gainRanges.ts";
import type { Range } from "../certainty/ranges.ts";
import { checks } from "../checks/checks.ts";
import { type Charged, charged } from "../exports/charged.ts";
import type { Job } from "../job.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import { todaysPrices } from "../pricing/today.ts";
import type { Measured } from "../result.ts";
import { type Choice, choiceOf } from "./choice.ts";
import { type Alternative, type Decision, documentOf } from "./document.ts";
import { type Options, options } from "./options.ts";
import { type Payers, payersOf } from "./payers.ts";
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

/** Prices are compared with today's, else with a base price, else with their own average. */
function whoPays(prices: Charged, scenario: Scenario, { today }: Choice): Payers {
  const { roster, markets } = prices.solved.pricing;
  const [charges, { base, rows, weight }] = [todaysPrices(roster), markets.market];
  if (today) return payersOf(prices, scenario, "today's prices", (row) => charges![row]);
  if (base)
    return payersOf(
      prices,
      scenario,
      formulaText(scenario.basePrice!).replace(/^1$/, "the full price"),
      (row) => base[row],
    );
  const average = sum(rows, (row, i) => weight[i] * prices.money(row)) / sum(weight);
  return payersOf(prices, scenario, "the average price", () => average);
}

interface Ranges {
  own?: GainRanges;
  personal?: GainRanges;
  noRule?: GainRanges;
}

/** What the seller could do, from the least personal to the most. The one that is exported has its exported figures. */
function alternativesOf(found: Options, exported: Measured, ranges: Ranges, canChargeOne: boolean): Alternative[] {
  const { scenario, setup, result, personal } = found;
  const { today, tried, anyPrice } = setup.baselines;
  const names = rivalNames(scenario, tried);
  const gainIn = (gains?: GainRanges): Range | undefined => (today && !tried ? gains?.overToday : gains?.overOnePrice);
  const ownName = traitsOf(scenario.rule).onePricePerGroup ? "prices by group" : "personalised prices";
  type Row = [Alternative["key"], name: string, Measured | undefined, Range | undefined, Partial<Scenario> | undefined];
  const rows: Row[] = [
    ["today", names.today, today, undefined, tried ? undefined : { charge: "today" }],
    [
      "one-price",
      names.onePrice,
      anyPrice,
      tried ? undefined : ranges.own?.onePriceOverToday,
      canChargeOne ? { charge: "one-price" } : undefined,
    ],
    ["solved", setup.rateTable ? "the rate table" : ownName, result, gainIn(ranges.own), {}],
    ["personal", ownName, personal?.result, gainIn(ranges.personal), PERSONAL],
    [
      "no-rule",
      setup.rateTable ? "the table with no rule" : "no rule",
      result.constrained ? setup.unconstrained : undefined,
      gainIn(ranges.noRule),
      withNoRule(scenario),
    ],
  ];
  return rows.flatMap(([key, name, outcome, gain, changes]) => {
    const chosen = key === (scenario.charge ?? "solved");
    if (!outcome) return [];
    const own = chosen ? exported : outcome;
    const range = gain && ([gain.low, gain.high].map((end) => own.profit + end - gain.estimate) as [number, number]);
    return {
      key,
      name: capitalised(name),
      outcome: own,
      range,
      chosen,
      changes: changes && { charge: undefined, ...changes },
    };
  });
}

/** The recommendation and its figures come first, as a partial answer. The other options need further solves. */
export async function decision(scenario: Scenario, job: Job<Decision>): Promise<Decision> {
  const quiet = { ...job, partial: () => undefined };
  const solvedOnly = { ...scenario, charge: undefined };
  const recommendation = await recommend(scenario, quiet);
  const [choice, made, prices] = [
    await choiceOf(scenario, quiet),
    await checks(scenario, quiet),
    await charged(scenario, quiet),
  ];
  const parts = {
    recommendation,
    checks: made.checks,
    exported: prices.outcome(),
    payers: whoPays(prices, scenario, choice),
    onePrice: await onePrice(prices.solved.pricing, scenario),
    gains: choice.gains,
  };
  const written = (found: Options, ranges: Ranges): Decision =>
    documentOf(found, {
      ...parts,
      alternatives: alternativesOf(found, parts.exported, ranges, parts.onePrice !== undefined),
    });
  job.partial(
    written({ scenario, setup: choice.setup, result: choice.result, milliseconds: 0 }, { own: choice.gains }),
  );
  const found = { ...(await options(solvedOnly, quiet)), scenario };
  return written(found, {
    own: choice.gains,
    personal: found.personal && (await gainRanges(solvedOnly, quiet, { personal: true })),
    noRule: found.result.constrained ? await gainRanges({ ...solvedOnly, ...withNoRule(scenario) }, quiet) : undefined,
  });
}
