import { offersTo } from "../../model/policy.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";

/** A group's share at each price, in two parts that together add up to 1. */
export type SplitShares = Record<"buyers" | "nonBuyers", number[]>;

/** Which prices go to those who yield no profit at any listed price, and which to the rest. */
export async function nonBuyers(scenario: Scenario, { session, checkpoint }: Job): Promise<SplitShares[]> {
  const { pricing, optimum } = await session.solved(scenario, checkpoint);
  const { prices, group, weight, groupNames } = pricing.market;
  const sizes = groupNames.map(() => 0);
  group.forEach((u, i) => (sizes[u] += weight[i]));
  const shares = groupNames.map(() => ({ buyers: prices.map(() => 0), nonBuyers: prices.map(() => 0) }));
  group.forEach((u, i) => {
    const part = shares[u][pricing.unconstrained.pricedOut[i] ? "nonBuyers" : "buyers"];
    for (const { index, chance } of offersTo(optimum.policy, i, prices.length))
      part[index] += (weight[i] * chance) / sizes[u];
  });
  return shares;
}
