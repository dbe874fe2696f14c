import { isAllowed } from "../../model/guardrails.ts";
import { type Market, unitsAt } from "../../model/market.ts";
import type { Policy } from "../../model/policy.ts";
import type { Adjustment } from "../../solver/refine/cell.ts";
import type { Solved } from "../session.ts";
import { forCustomers } from "./pricing.ts";

/** A solution with one entry for each customer, whether or not it is a rate table. */
export interface ByCustomer {
  market: Market;
  policy: Policy;
  unconstrained: Policy;
  /** The index of each customer's price with no rule; for those whom a floor splits, the lower one. */
  best: Uint8Array;
  /** Whether the customer yields no profit at any price that they may have. */
  pricedOut(customer: number): boolean;
}

export function byCustomer({ pricing, optimum }: Solved): ByCustomer {
  const { pool, unconstrained } = pricing;
  const market = pool ? pricing.markets.market : pricing.market;
  const size = market.prices.length;
  return {
    market,
    policy: forCustomers(pricing, optimum.policy),
    unconstrained: forCustomers(pricing, unconstrained.policy),
    best: pool ? new Uint8Array(pool.placeOf.map((place) => unconstrained.best[place])) : unconstrained.best,
    pricedOut: (i) =>
      market.prices.every(
        (_, j) => !(market.profit[i * size + j] > 0 && isAllowed(pricing.market, pool ? pool.placeOf[i] : i, j)),
      ),
  };
}

/** What the limits add to one customer's profit at each price: λ + μ · units + ν · surplus. */
export const adjustmentOf = (market: Market, i: number, { price, sales, surplus }: Adjustment): number[] =>
  market.prices.map(
    (listed, j) =>
      price[j] +
      (sales && sales * unitsAt(market, i, j)) +
      (surplus && surplus * market.demand.surplus(market.rows[i], listed)),
  );
