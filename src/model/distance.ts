export const RULES = ["tvd", "emd", "mean", "single", "sales", "surplus"] as const;
export type Rule = (typeof RULES)[number];

/** Every way to measure a gap: three between mixes of prices, take-up (`sales`) and benefit (`surplus`). */
export const MEASURES = ["tvd", "emd", "mean", "sales", "surplus"] as const;
export type Measure = (typeof MEASURES)[number];

/** What groups get from their prices, which a rule can limit in place of the prices themselves. */
export type OutcomeRule = "sales" | "surplus";

export interface RuleTraits {
  gap(x: Treatment, y: Treatment, prices: ArrayLike<number>): number;
  /** A share from 0 to 1, a listed price, or an amount of an outcome per customer. */
  unit: "share" | "price" | OutcomeRule;
  /** Whether a gap of 0 means the same mix of prices, and not only the same average of something. */
  wholeMix: boolean;
  /** The gap that the rule limits. */
  measure: Measure;
  /** Whether each group has one price. Such a rule has no floor, rate table, classes or exclusion. */
  onePricePerGroup: boolean;
}

const ON_MIX = { wholeMix: true, onePricePerGroup: false };
const ON_AVERAGE = { wholeMix: false, onePricePerGroup: false };
const meanPriceGap: RuleTraits["gap"] = (x, y, prices) =>
  Math.abs(meanPrice(x.shares, prices) - meanPrice(y.shares, prices));

/** Each measure is also the name of the rule that limits it. */
const RULE_TRAITS: Record<Rule, RuleTraits> = {
  tvd: { ...ON_MIX, measure: "tvd", unit: "share", gap: (x, y) => totalVariation(x.shares, y.shares) },
  emd: { ...ON_MIX, measure: "emd", unit: "price", gap: (x, y, prices) => earthMovers(x.shares, y.shares, prices) },
  mean: { ...ON_AVERAGE, measure: "mean", unit: "price", gap: meanPriceGap },
  single: { ...ON_AVERAGE, measure: "mean", unit: "price", gap: meanPriceGap, onePricePerGroup: true },
  sales: { ...ON_AVERAGE, measure: "sales", unit: "sales", gap: (x, y) => Math.abs(x.takeUp - y.takeUp) },
  surplus: { ...ON_AVERAGE, measure: "surplus", unit: "surplus", gap: (x, y) => Math.abs(x.benefit - y.benefit) },
};

export const traitsOf = (rule: Rule): RuleTraits => RULE_TRAITS[rule];

/** The outcome that a rule limits; undefined for a rule on prices. */
export function limitedOutcome(rule: Rule): OutcomeRule | undefined {
  const { unit } = traitsOf(rule);
  return unit === "share" || unit === "price" ? undefined : unit;
}

export const isOutcomeRule = (rule: Rule): rule is OutcomeRule => limitedOutcome(rule) !== undefined;

/** The share of one group that is offered each listed price. */
export type Shares = ArrayLike<number>;

/** ½ Σ_j |x_j − y_j| */
export function totalVariation(x: Shares, y: Shares): number {
  let total = 0;
  for (let j = 0; j < x.length; j++) total += Math.abs(x[j] - y[j]);
  return total / 2;
}

/** Σ_{j<l} (p_{j+1} − p_j) · |Σ_{t≤j} (x_t − y_t)| */
function earthMovers(x: Shares, y: Shares, prices: ArrayLike<number>): number {
  let total = 0;
  let below = 0;
  for (let j = 0; j + 1 < prices.length; j++) {
    below += x[j] - y[j];
    total += Math.abs(below) * (prices[j + 1] - prices[j]);
  }
  return total;
}

function meanPrice(shares: Shares, prices: ArrayLike<number>): number {
  let total = 0;
  for (let j = 0; j < prices.length; j++) total += shares[j] * prices[j];
  return total;
}

/** All that a rule can compare about a set of customers. */
export interface Treatment {
  shares: number[];
  /** Units bought per customer. */
  takeUp: number;
  /** Surplus per customer. */
  benefit: number;
}

export const gapBetween = (rule: Rule, x: Treatment, y: Treatment, prices: ArrayLike<number>): number =>
  traitsOf(rule).gap(x, y, prices);

/** The size against which rounding in a price rule's distances is judged: 1 for shares, the top price for money. */
export const distanceUnit = (rule: Rule, prices: readonly number[]): number =>
  traitsOf(rule).unit === "share" ? 1 : prices.at(-1)!;

export function pairsOf(groupCount: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let first = 0; first < groupCount; first++) {
    for (let second = first + 1; second < groupCount; second++) pairs.push([first, second]);
  }
  return pairs;
}

/** A rule's plain name, which leads wherever it is named. */
export const RULE_TITLES: Record<Rule, string> = {
  tvd: "Same mix of prices",
  emd: "Similar prices",
  mean: "Same average",
  single: "One price per group",
  sales: "Same take-up",
  surplus: "Same surplus",
};

/** A rule's technical name. */
export const RULE_NAMES: Record<Rule, string> = {
  tvd: "TVD",
  emd: "EMD",
  mean: "Mean price",
  single: "Single price",
  sales: "Sales",
  surplus: "Surplus",
};

/** "Same mix of prices (TVD)", or the plain name alone where it says enough. */
export const ruleTitle = (rule: Rule): string =>
  traitsOf(rule).wholeMix ? `${RULE_TITLES[rule]} (${RULE_NAMES[rule]})` : RULE_TITLES[rule];

/** A rule by its short name or by any name that the page gives it, whatever the case, spaces and hyphens. */
export function ruleNamed(text: string): Rule | undefined {
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, "");
  return RULES.find((rule) =>
    [rule, RULE_TITLES[rule], RULE_NAMES[rule], ruleTitle(rule)].some((name) => bare(name) === bare(text)),
  );
}
