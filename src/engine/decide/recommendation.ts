import { max, mean } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { change, type GroupOutcome } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list, tidy } from "../../support/format.ts";
import { isStop, unlessRefused } from "../../support/refusal.ts";
import { amountsOf, rivalNames } from "../amounts.ts";
import { type Check, failures } from "../checks/check.ts";
import { checks } from "../checks/checks.ts";
import { charged } from "../exports/charged.ts";
import { stepText } from "../exports/roundingText.ts";
import type { Job } from "../job.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import type { Assessment, Measured } from "../result.ts";
import { type Choice, choiceOf, widens } from "./choice.ts";

/** What the seller should do. */
export interface Recommendation {
  action: "stop" | "test" | "keep" | "one-price" | "adopt";
  /** The advice, and then its cautions. */
  sentence: string;
  /** The end of `sentence`: what grows against today, and what the law may forbid. */
  cautions: string;
  /** With "one-price": the price as it is exported, or with a base price the multiple. */
  price?: number;
  /** The settings that give the recommended prices, where the present ones do not. With them, there are no more. */
  changes?: Partial<Scenario>;
}

/** An action with its reason, and the settings whose exports hold the prices that it is about. */
interface Verdict {
  action: Recommendation["action"];
  reason: string;
  target: Scenario;
  choice: Choice;
}

const hasFailed = (found: Check[], code: Check["code"]): boolean => failures(found).some((own) => own.code === code);

function reasonToStop({ setup }: Choice, found: Check[]): string | undefined {
  if (setup.warnings.some(({ code }) => isStop(code) || code === "purchases-only"))
    return "the warnings put the data behind them in doubt";
  if (hasFailed(found, "few-rows")) return "a few rows drive this result";
  return hasFailed(found, "misfit") ? "the demand curve misses a pattern in the data" : undefined;
}

function reasonToTest({ demand, stated, rule, priceBy }: Scenario, found: Check[]): string | undefined {
  const answered = kindOf(demand).evidence === "answers";
  if (answered && !priceBy?.length && !traitsOf(rule).onePricePerGroup)
    return "they price each person by their own answer, which no seller knows, so these figures are a ceiling";
  if (answered || stated) return "people only said what they would do";
  if (hasFailed(found, "prices-not-random"))
    return "past prices were no experiment, so they cannot show what new ones earn";
  return hasFailed(found, "untried-prices") ? "this result rests on prices that were hardly tried" : undefined;
}

/** An absolute limit at today's gap. It is rounded down, so that prices which meet it are no further apart. */
function todaysLimit({ rule }: Scenario, today: Measured): Pick<Scenario, "absolute" | "delta"> {
  const gap = today.distances[traitsOf(rule).measure];
  const digit = 10 ** (Math.floor(Math.log10(gap || 1)) - 5);
  return { absolute: true, delta: tidy(Math.floor(gap / digit) * digit) };
}

/**
 * Each step that changes a setting starts again from the new settings. So the settings that this ends on give the same
 * verdict again, and ask for nothing more.
 */
async function verdictOn(scenario: Scenario, job: Job): Promise<Verdict> {
  const [choice, { checks: found }] = [await choiceOf(scenario, job), await checks(scenario, job)];
  const verdict = (action: Verdict["action"], reason = "", target = scenario): Verdict => ({
    action,
    reason,
    target,
    choice,
  });
  const stop = reasonToStop(choice, found);
  if (stop) return verdict("stop", stop);
  const doubt = reasonToTest(scenario, found);

  async function settle(charge: Scenario["charge"], reason?: string): Promise<Verdict> {
    const target = { ...scenario, charge };
    const own = charge ? (await checks(target, job)).checks : found;
    const unsound = failures(own).find(({ code }) => code === "decoy-prices" || code === "limit-exceeded");
    const mend = unsound?.fixes.find(({ changes }) => !changes.rule);
    if (mend) return verdictOn({ ...scenario, ...mend.changes }, job);
    if (unsound) return verdict("stop", unsound.title.toLowerCase());
    const untested = doubt ?? reasonToTest(target, own);
    if (!charge && widens(scenario, choice.result, choice.today)) {
      const tighter = { ...scenario, ...todaysLimit(scenario, choice.today!) };
      const isNew = !scenario.absolute || tighter.delta < scenario.delta;
      if (isNew && (await unlessRefused(job.session.solved(tighter, job.checkpoint)))) return verdictOn(tighter, job);
      const wider = "different prices from this list would leave the groups further apart than they are today";
      return choice.fallback ? settle(choice.fallback, wider) : verdict("stop", wider);
    }
    return untested
      ? verdict("test", untested, target)
      : verdict(charge === "today" ? "keep" : (charge ?? "adopt"), reason, target);
  }
  return settle(choice.simpler);
}

/** What the recommended settings change, in words that follow "these prices". */
function changesText(scenario: Scenario, target: Scenario): string {
  const parts = [
    target.absolute && (!scenario.absolute || target.delta < scenario.delta) && "the gap held to today's",
    target.noDecoys && !scenario.noDecoys && "decoys forbidden",
    target.roundTo !== scenario.roundTo && `rounding to ${stepText(target.roundTo!, amountsOf(target))}`,
  ].filter((part) => typeof part === "string");
  return parts.length > 0 ? `, with ${list(parts)}` : "";
}

function adviceOf({ action, reason, target, choice }: Verdict, scenario: Scenario, price?: number): string {
  const { setup, result, gains, today, allowed, beats } = choice;
  const [names, changed] = [rivalNames(target), changesText(scenario, target)];
  const one = price === undefined ? undefined : amountsOf(target).quote(price);
  const solved = setup.rateTable ? "the rate table" : "the prices that were solved";
  const prices = one ? `${one} for everyone` : scenario.charge ? solved : "these prices";
  const given = (advice: string): string =>
    gains ? advice : `If demand is as given, ${advice[0].toLowerCase()}${advice.slice(1)}`;
  switch (action) {
    case "stop":
      return `Do not set prices yet: ${reason}.`;
    case "test":
      if (target.charge === "today") return `Keep today's prices until you have tested others: ${reason}.`;
      return `Test ${prices}${changed && `${changed},`} on a random sample first: ${reason}.`;
    case "keep":
      return given(
        `Keep today's prices: they meet the rule, and ${reason || `nothing is shown to earn more${changed}`}.`,
      );
    case "one-price": {
      const top = price === setup.prices.at(-1) ? " That is the top of the list, so test higher prices too." : "";
      const others = setup.rateTable ? "the rate table is" : "different prices are";
      return given(`Give everyone ${one}${changed}: ${reason || `${others} not shown to earn more`}.${top}`);
    }
    case "adopt": {
      const beaten = [beats.onePrice && names.onePrice, beats.today && names.today].filter((name) => name !== false);
      const loses = today && !allowed.today && change(result.profit, today.profit) < 0;
      const why = loses
        ? "they earn less than today's prices, but those do not meet the limits"
        : beaten.length > 0
          ? `they meet the rule, and ${gains ? "by the fit " : ""}earn more than ${list(beaten)}`
          : "no simpler prices meet the limits";
      return given(`Adopt ${prices}${changed}: ${why}.`);
    }
  }
}

/** A gap has grown once it has done so by this share of the groups' average. */
const NOTICEABLE = 0.005;

/** Says where the gap in money or in take-up is wider than it is today. */
function growthText(scenario: Scenario, prices: Assessment, today: Measured): string[] {
  const { money, gap, gapName } = amountsOf(scenario);
  const figures: [name: string, keyof GroupOutcome & ("meanCharge" | "takeUp"), write: (size: number) => string][] = [
    ["gap in average price", "meanCharge", money],
    [gapName("sales").toLowerCase(), "takeUp", (size) => gap("sales", size)],
  ];
  return figures.flatMap(([name, figure, write]) => {
    const [before, after] = [today, prices].map(({ compared }) =>
      max(prices.pairs, ({ sets: [u, v] }) => Math.abs(compared[u][figure] - compared[v][figure]))!,
    );
    const grows = after - before > NOTICEABLE * mean(today.compared, (set) => set[figure])!;
    return grows
      ? `The groups' ${name} grows from ${write(tidy(before, 9) < 1e-9 * after ? 0 : before)} to ${write(after)}.`
      : [];
  });
}

async function cautionsOf({ action, target, choice: { setup, today } }: Verdict, job: Job): Promise<string> {
  if (action === "stop" || target.charge === "today") return "";
  const growth = today ? growthText(target, (await charged(target, job)).outcome(), today) : [];
  const seesGroup = !target.charge && !setup.rateTable?.blind;
  return [...growth, ...(seesGroup ? ["Prices can depend on the group, so take legal advice."] : [])].join(" ");
}

/** The one recommendation, which the page, the report, the command line and the library all show. */
export async function recommend(scenario: Scenario, job: Job): Promise<Recommendation> {
  const verdict = await verdictOn({ ...scenario, charge: undefined }, job);
  const { action, target } = verdict;
  const pricing = await job.session.pricing(target, job.checkpoint);
  const price = target.charge === "one-price" ? await onePrice(pricing, target) : undefined;
  const cautions = await cautionsOf(verdict, job);
  const changed = Object.entries(target).filter(([name, value]) => value !== scenario[name as keyof Scenario]);
  return {
    action,
    sentence: `${adviceOf(verdict, scenario, price)} ${cautions}`.trimEnd(),
    cautions,
    ...(action === "one-price" && { price }),
    ...(action !== "stop" && changed.length > 0 && { changes: Object.fromEntries(changed) }),
  };
}
