import { type Command, Option } from "commander";
import { RULE_NAMES, RULE_TITLES, ruleTitle } from "../../engine/rules.ts";
import { type Rule, RULES } from "../../model/distance.ts";
import { isRoundingStep, ROUNDING_STEP_ADVICE } from "../../model/rounding.ts";
import type { PriceSpec, Scenario } from "../../scenario/schema.ts";
import { quoted, tidy } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { categoryColumns } from "./customers.ts";
import { amount, collect, names, numbers, type TextFlags } from "./values.ts";

export interface PricingFlags extends TextFlags<
  | "rule"
  | "minPrice"
  | "maxPrice"
  | "prices"
  | "cost"
  | "delta"
  | "basePrice"
  | "today"
  | "minSales"
  | "priceBy"
  | "roundTo"
  | "within"
> {
  metric?: Rule;
  absolute?: boolean;
  separately?: boolean;
  /** False under --no-lottery. */
  lottery?: boolean;
  /** False under --no-decoys. */
  decoys?: boolean;
  rising?: string[];
  falling?: string[];
  pricedOut?: Scenario["pricedOut"];
}

export function addPricingFlags(command: Command): void {
  command
    .optionsGroup("Rule and prices:")
    .option(
      "--rule <name>",
      `${RULES.map((rule) => `${rule} (${RULE_TITLES[rule].toLowerCase()})`).join(", ")}; either name will do (default: tvd)`,
    )
    .addOption(new Option("--metric <rule>", "the same as --rule, by the short name").choices(RULES))
    .option("--delta <numbers>", "fairness degrees, from 0 (parity) to 1 (no constraint) (default: 0.5)")
    .option("--absolute", "δ is the limit itself, not a share of the unconstrained distance")
    .addOption(
      new Option("--priced-out <setting>", "customers who yield no profit (default: count)").choices([
        "count",
        "exclude",
      ]),
    )
    .option("--prices <list>", "MIN:MAX:COUNT, P,P,… or observed (default: a list that suits the data)")
    .option("--separately", "compare groups within each sensitive column, not across their crossings")
    .option("--within <columns>", "compare groups only inside each class of these columns")
    .optionsGroup("The business:")
    .option("--cost <formula>", "the cost of one unit: a number, a column or a formula (default: 0)")
    .option("--base-price <formula>", "each customer's base price; the list then holds multiples of it")
    .option("--today <formula>", "what each customer pays now (default: a fit's price, or the base price)")
    .option("--min-sales <units>", "sell at least this many units in all, or 'today' for today's sales")
    .option("--price-by <columns>", "make a rate table: the price depends only on these columns")
    .option("--no-lottery", "give each segment of the table exactly one price")
    .option("--round-to <step>", "a plan and --policy charge a multiple of this much money, such as 0.01")
    .optionsGroup("Guardrails:")
    .option("--min-price <formula>", "each customer's lowest price, in money, such as 1.1*cost")
    .option("--max-price <formula>", "each customer's highest price, in money, such as 'premium + 30'")
    .option("--no-decoys", "offer nobody a price at which they would hardly buy")
    .option("--rising <column>", "the table's price never falls along this column; repeats", collect)
    .option("--falling <column>", "the table's price never rises along this column; repeats", collect);
}

/** A rule by its short name or by any name that the page gives it, whatever the case, spaces and hyphens. */
function ruleOf({ rule: text, metric }: PricingFlags): Rule | undefined {
  if (text === undefined) return metric;
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, "");
  const found = RULES.find((rule) =>
    [rule, RULE_TITLES[rule], RULE_NAMES[rule], ruleTitle(rule)].some((name) => bare(name) === bare(text)),
  );
  if (!found) {
    const choices = RULES.map((rule) => `${rule} or ${quoted(RULE_TITLES[rule].toLowerCase())}`);
    throw refusal("bad-flag", `No rule is called ${quoted(text)}.`, `Use one of these: ${choices.join("; ")}.`);
  }
  if (metric === undefined || metric === found) return found;
  throw refusal("bad-flag", `--rule names ${found} and --metric names ${metric}.`, "Give one of the two flags.");
}

function pricesOf(text: string): PriceSpec {
  if (text.trim() === "observed") return { kind: "observed" };
  if (!text.includes(":")) return { kind: "list", values: numbers("--prices", text) };
  const [min, max, count, ...more] = numbers("--prices", text, ":");
  if (count === undefined || more.length > 0)
    throw refusal(
      "bad-flag",
      `--prices is ${quoted(text)}.`,
      "Write MIN:MAX:COUNT, such as 1:3:11, or list the prices with commas.",
    );
  return { kind: "even", min, max, count };
}

/** Digits alone are one cost for everyone. Anything else is a formula. */
const costOf = (text: string): Pick<Scenario, "cost" | "costFormula"> =>
  /^\s*[-+]?[\d.,]*(e[-+]?\d+)?\s*$/i.test(text)
    ? { cost: amount("--cost", text), costFormula: undefined }
    : { cost: 0, costFormula: text };

const floorOf = (text: string): Scenario["minSales"] =>
  text.trim().toLowerCase() === "today" ? "today" : amount("--min-sales", text);

function stepOf(text: string): number {
  const step = amount("--round-to", text);
  if (isRoundingStep(step)) return step;
  throw refusal("bad-flag", `--round-to is ${quoted(text)}.`, ROUNDING_STEP_ADVICE);
}

/** Each δ may be written as a percentage. */
export const deltasOf = (text: string): number[] =>
  text
    .split(",")
    .map((part) =>
      /%\s*$/.test(part) ? tidy(amount("--delta", part.replace(/%\s*$/, "")) / 100) : amount("--delta", part),
    );

export function pricingFromFlags(flags: PricingFlags, base: Scenario): Partial<Scenario> {
  return {
    prices: flags.prices === undefined ? base.prices : pricesOf(flags.prices),
    ...(flags.cost !== undefined && costOf(flags.cost)),
    basePrice: flags.basePrice ?? base.basePrice,
    today: flags.today ?? base.today,
    minSales: flags.minSales === undefined ? base.minSales : floorOf(flags.minSales),
    priceBy: (flags.priceBy ?? base.priceBy) ? categoryColumns(flags.priceBy, base.priceBy) : undefined,
    within: (flags.within ?? base.within) ? categoryColumns(flags.within, base.within) : undefined,
    noLottery: flags.lottery === false || base.noLottery,
    minPrice: flags.minPrice ?? base.minPrice,
    maxPrice: flags.maxPrice ?? base.maxPrice,
    noDecoys: flags.decoys === false || base.noDecoys,
    rising: flags.rising?.flatMap((text) => names(text)) ?? base.rising,
    falling: flags.falling?.flatMap((text) => names(text)) ?? base.falling,
    roundTo: flags.roundTo === undefined ? base.roundTo : stepOf(flags.roundTo),
    separately: flags.separately ?? base.separately,
    rule: ruleOf(flags) ?? base.rule,
    absolute: flags.absolute ?? base.absolute,
    pricedOut: flags.pricedOut ?? base.pricedOut,
  };
}
