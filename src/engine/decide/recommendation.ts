import { limitedOutcome } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { WarningCode } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { preferOnePrice } from "../certainty/advice.ts";
import type { Replay } from "../certainty/replay.ts";
import { type Check, type CheckCode, failures } from "../checks/check.ts";
import type { Options } from "./options.ts";
import { isCeiling, namesOf, onePriceOf, onePriceText } from "./optionsText.ts";

const TEST_FIRST =
  "Test these prices on a random sample of customers before adopting them: the past offers cannot show what they would earn.";

/** What each failure means for the decision, the gravest first. That of the gain depends on what it is a gain over. */
const IF_FAILED: Record<Exclude<CheckCode, "gain-in-noise" | "limit-exceeded">, string> = {
  "few-rows": "Do not set prices yet: first check the few rows that drive this result.",
  "prices-not-random": TEST_FIRST,
  "untried-prices": TEST_FIRST,
  misfit: "Do not set prices yet: first fit a demand curve that follows the data.",
  "decoy-prices":
    "Do not adopt these prices: they meet the rule by quoting some customers prices that they would hardly pay.",
};

/** Warnings that the file may not mean what it was taken to. */
const GRAVE: readonly string[] = [
  "outcome-leak",
  "weak-price-effect",
  "suspect-code",
  "several-products",
  "purchases-only",
  "mixed-currency",
  "choose-one",
] satisfies WarningCode[];

/** One price for all meets any rule on prices, so personalising must beat it. It need not meet a rule on outcomes. */
function onePriceInstead(options: Options, gain: Check | undefined): string | undefined {
  const { scenario, setup, result } = options;
  const one = onePriceOf(setup);
  if (!one || limitedOutcome(scenario.rule)) return undefined;
  const give = `Give everyone ${onePriceText(options, one.price)}`;
  if (change(result.profit, one.profit) > 0) {
    if (!gain?.facts.overOnePrice) return undefined;
    return `${give} until you have more data: different prices are not shown to earn more.`;
  }
  return one.price === setup.prices.at(-1)
    ? `${give}, the top of the list, and test higher prices: within the list, different prices earn no more.`
    : `${give}: under these limits, different prices from the list earn no more.`;
}

/** One sentence to act on. It never says to adopt prices while a check fails. */
export function recommendationOf(options: Options, checks: readonly Check[], replay?: Replay): string {
  const { setup, result } = options;
  const failing = new Set<string>(failures(checks).map(({ code }) => code));
  const stop = Object.entries(IF_FAILED).find(([code]) => failing.has(code));
  if (stop) return stop[1];
  if (setup.warnings.some(({ code }) => GRAVE.includes(code)))
    return "Do not set prices yet: the warnings put the data behind them in doubt.";
  if (isCeiling(options))
    return "Read these figures as a ceiling, not a plan: they price each person by their own answer, which a seller does not know.";
  const gain = checks.find(({ code }) => code === "gain-in-noise");
  const { today } = setup.baselines;
  const names = namesOf(options);
  const instead = onePriceInstead(options, gain) ?? (replay && preferOnePrice(replay));
  const bestInstead = Math.max(result.profit, (instead && onePriceOf(setup)?.profit) || -Infinity);
  if (today && change(bestInstead, today.profit) < 0)
    return `Change prices only for the sake of the limits: these earn less than ${names.today}.`;
  if (instead) return instead;
  const legal = setup.rateTable?.blind ? "" : " They can depend on a customer's group, so take legal remedy first.";
  return adoption(options, gain) + legal;
}

/** What to do with prices that no other check speaks against. */
function adoption({ scenario, setup }: Options, gain: Check | undefined): string {
  if (gain?.status === "failed")
    return "Adopt these prices only for the sake of the limits: they are not shown to earn more.";
  const best = "they are the most profitable found within the limits";
  if (kindOf(scenario.demand).evidence === "answers")
    return `Try these prices on real customers: by what people said they would pay, ${best}.`;
  if (!setup.fit) return `If demand is as given, adopt these prices: ${best}.`;
  return gain?.status === "passed"
    ? `Adopt these prices: ${best}, and no check fails.`
    : "Count on no gain from these prices until it is shown to be beyond noise.";
}
