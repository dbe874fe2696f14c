import { sum } from "d3-array";
import { refusal } from "../support/refusal.ts";
import { bestPrice } from "./bestPrice.ts";
import type { ComparedSet, Comparison } from "./comparison.ts";
import { allowedProfitOf, type Market } from "./market.ts";
import { offeredByAtom, type Policy, totalByAtom } from "./policy.ts";
import { quantityOf, segmentTotals } from "./quantity.ts";
import { type FloorPolicy, reachFloor } from "./salesFloor.ts";

/** What the seller does with no fairness rule. It meets the sales floor, and keeps to the segments and the allowed prices. */
export interface Unconstrained {
  policy: Policy;
  /** The index of each customer's price; for those whom the floor splits, the lower one. */
  best: Uint8Array;
  /** The fewest units to sell, or 0, and the μ that reaches it. */
  floor: number;
  saleWorth: number;
  /** 1 for customers with no positive profit at any price that they may have. */
  pricedOut: Uint8Array;
  /** For each atom, the weight at each price: of everyone, and of those who yield a profit at their best price. */
  offered: Float64Array[];
  buyers: Float64Array[];
  profit: number;
  /** The profit (zero or a loss) that priced-out customers yield at their best price. */
  pricedOutProfit: number;
  /** The mean best profit of those who yield one. It is always positive, and sets the scale of rounding. */
  typicalProfit: number;
}

export function unconstrained(market: Market, floor = 0): Unconstrained {
  const { prices, atoms, weight, pooled, guardrails } = market;
  const [size, atom, profit] = [prices.length, atoms.of, allowedProfitOf(market)];
  const [best, pricedOut] = [new Uint8Array(atom.length), new Uint8Array(atom.length)];
  const buyers = atoms.groups.map(() => new Float64Array(size));
  let gained = 0;
  let lost = 0;
  for (let i = 0; i < atom.length; i++) {
    const j = (best[i] = bestPrice(profit, i * size, size));
    const top = profit[i * size + j];
    if (top > 0) {
      buyers[atom[i]][j] += weight[i];
      gained += weight[i] * top;
    } else {
      pricedOut[i] = 1;
      lost += weight[i] * top;
    }
  }
  if (gained === 0) {
    throw refusal(
      "no-profit",
      `No ${pooled ? "segment" : "customer"} yields a profit at any listed price${guardrails?.levels ? " within their bounds" : ""}.`,
      `List prices that customers are willing to pay and that are above the unit cost, or check the ${guardrails?.levels ? "bounds" : "demand settings"}.`,
    );
  }
  const typicalProfit = gained / sum(buyers, (weights) => sum(weights));
  const common = { best, floor, pricedOut, buyers, pricedOutProfit: lost, typicalProfit };
  if (!pooled && floor === 0) {
    const policy = { choice: best, lotteries: [] };
    const offered = pricedOut.includes(1) ? offeredByAtom(market, policy) : buyers;
    return { ...common, policy, saleWorth: 0, offered, profit: gained + lost };
  }
  const { policy, saleWorth } = pooled
    ? bySegment(market, pooled, floor)
    : reachFloor({ priceCount: size, weight, profit, sales: quantityOf(market, "sales").values }, best, floor);
  const lower = policy.lotteries.map((lottery) => lottery.findIndex((chance) => chance > 0));
  for (let i = 0; i < best.length; i++)
    best[i] = policy.choice[i] < size ? policy.choice[i] : lower[policy.choice[i] - size];
  const offered = offeredByAtom(market, policy);
  return { ...common, policy, saleWorth, offered, profit: sum(totalByAtom(market, policy, market.profit)) };
}

/** Each segment's best price, for everyone in it. */
function bySegment(market: Market, { segment, segments }: NonNullable<Market["pooled"]>, floor: number): FloorPolicy {
  const size = market.prices.length;
  const units = { priceCount: size, weight: new Float64Array(segments).fill(1), ...segmentTotals(market) };
  const best = new Uint8Array(segments).map((_, s) => bestPrice(units.profit, s * size, size));
  const { policy, saleWorth } = reachFloor(units, best, floor);
  return { policy: { choice: segment.map((s) => policy.choice[s]), lotteries: policy.lotteries }, saleWorth };
}

/** A compared set that has nobody left once priced-out customers are excluded. */
export const emptiedBy = ({ buyers }: Unconstrained, { sets }: Comparison): ComparedSet | undefined =>
  sets.find(({ atoms }) => atoms.every((a) => sum(buyers[a]) === 0));
