import { offersTo, type Policy } from "../../model/policy.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import type { Pricing } from "./pricing.ts";

const CUSTOMERS_SEEN = 2000;

/** Of the surplus under a policy, the share that lies above the highest price that a fit saw. It is estimated on a sample. */
export function surplusBeyond({ roster: { source }, markets, pool }: Pricing, policy: Policy): number | undefined {
  if (!source.fit) return undefined;
  const { rows, weight, prices, demand, base } = markets.market;
  let [all, beyond] = [0, 0];
  for (const i of evenlySpread(rows.length, CUSTOMERS_SEEN)) {
    const top = source.fit.offered[1] / (base && !source.inMultiples ? base[rows[i]] : 1);
    for (const { index, chance } of offersTo(policy, pool ? pool.placeOf[i] : i, prices.length)) {
      all += weight[i] * chance * demand.surplus(rows[i], prices[index]);
      beyond += weight[i] * chance * demand.surplus(rows[i], Math.max(top, prices[index]));
    }
  }
  return all > 0 ? beyond / all : 0;
}
