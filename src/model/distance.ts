export const RULES = ["tvd", "emd", "mean", "single", "sales", "surplus"] as const;
export type Rule = (typeof RULES)[number];

/** The rules that limit what groups get from their prices, rather than the prices themselves. */
export type OutcomeRule = "sales" | "surplus";
export type PriceRule = Exclude<Rule, OutcomeRule>;
export const isOutcomeRule = (rule: Rule): rule is OutcomeRule => rule === "sales" || rule === "surplus";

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

export function meanPrice(shares: Shares, prices: ArrayLike<number>): number {
  let total = 0;
  for (let j = 0; j < prices.length; j++) total += shares[j] * prices[j];
  return total;
}

/** Under `single` each group has one price, so the gap between means is the gap between those prices. */
export function distance(rule: PriceRule, x: Shares, y: Shares, prices: ArrayLike<number>): number {
  if (rule === "tvd") return totalVariation(x, y);
  if (rule === "emd") return earthMovers(x, y, prices);
  return Math.abs(meanPrice(x, prices) - meanPrice(y, prices));
}

/** All that a rule can compare about a set of customers. */
export interface Treatment {
  shares: number[];
  /** Units bought per customer. */
  takeUp: number;
  /** Surplus per customer. */
  benefit: number;
}

export function gapBetween(rule: Rule, x: Treatment, y: Treatment, prices: ArrayLike<number>): number {
  if (rule === "sales") return Math.abs(x.takeUp - y.takeUp);
  if (rule === "surplus") return Math.abs(x.benefit - y.benefit);
  return distance(rule, x.shares, y.shares, prices);
}

/** The size against which rounding in a rule's distances is judged: 1 for shares, the top price for money. */
export const distanceUnit = (rule: PriceRule, prices: readonly number[]): number =>
  rule === "tvd" ? 1 : prices.at(-1)!;

export function pairsOf(groupCount: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let first = 0; first < groupCount; first++) {
    for (let second = first + 1; second < groupCount; second++) pairs.push([first, second]);
  }
  return pairs;
}
