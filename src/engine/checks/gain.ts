import { defineWarning, type Fix, PRICE_TEST } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list } from "../../support/format.ts";
import { rivalNames } from "../amounts.ts";
import { intervalsRefusal } from "../certainty/available.ts";
import type { Intervals } from "../certainty/intervals.ts";
import type { Range } from "../certainty/ranges.ts";
import { moneyUnit, span, written } from "../certainty/rangeText.ts";
import { isShaky, namedGains } from "../certainty/text.ts";
import { ruleConflict } from "../pricing/pricing.ts";
import { type Check, failed, passed, unknown } from "./check.ts";

const CODE = "gain-in-noise";

type Gains = { rival: string; range: Range }[];

const rangesText = (gains: Gains, scenario: Scenario): string =>
  `The gain's 95% range is ${list(gains.map(({ rival, range }) => `${span(written(range, moneyUnit(scenario), true))} over ${rival}`))}`;

interface Found {
  gains: Gains;
  overOnePrice: boolean;
}

const inNoise = (scenario: Scenario): ReturnType<typeof defineWarning<Found>> =>
  defineWarning(CODE, ({ gains }: Found) => ({
    finding: `${rangesText(gains, scenario)}, so there may be none.`,
    remedy: "Keep the simpler prices until a price test gives more data.",
  }));

function onePriceRemedy(scenario: Scenario): Fix | undefined {
  const changes = {
    rule: "single",
    delta: 0,
    priceBy: undefined,
    noLottery: undefined,
    rising: undefined,
    falling: undefined,
    within: undefined,
    separately: undefined,
  } as const;
  if (ruleConflict({ ...scenario, ...changes })) return undefined;
  return { label: `Use ${rivalNames(scenario).onePrice}`, changes };
}

/** Whether the gain stands out from noise. It cannot be told without the ranges, which take long to work out. */
export function gainCheck(scenario: Scenario, found?: Intervals): Check {
  if (!found)
    return unknown(
      CODE,
      intervalsRefusal(scenario)?.finding ?? "That needs the 95% ranges, which have not been worked out.",
    );
  if (isShaky(found)) return unknown(CODE, "Too many resamples of the customers could not be solved.");
  // Prices that are themselves one price for all claim nothing over it.
  const gains = namedGains(found).filter(({ range }) => range.estimate !== 0);
  if (gains.length === 0) return unknown(CODE, "These prices claim no gain over any others.");
  const doubtful = gains.filter(({ range }) => range.low <= 0 && range.high >= 0);
  if (doubtful.length === 0) return passed(CODE, `${rangesText(gains, scenario)}.`);
  const overOnePrice = doubtful.some(({ range }) => range === found.gain.overOnePrice);
  return failed(
    CODE,
    inNoise(scenario)(
      { gains: doubtful, overOnePrice },
      overOnePrice ? onePriceRemedy(scenario) : undefined,
      PRICE_TEST,
    ),
  );
}

/** The checks, with that of the gain made from these ranges. */
export const withRanges = (checks: readonly Check[], found: Intervals | undefined): Check[] =>
  checks.map((check) => (found && check.code === CODE ? gainCheck(found.scenario, found) : check));
