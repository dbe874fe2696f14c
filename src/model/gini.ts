import type { Shares } from "./distance.ts";

const NEGLIGIBLE_SHARE = 1e-9;

/** Σ_j [Σ_u Σ_v |α_uj − α_vj|] / [2 Σ_u α_uj] (equation 15). Unused prices add 0, and the sum can exceed 1. */
export function gini(shares: readonly Shares[]): number {
  let total = 0;
  for (let j = 0; j < shares[0].length; j++) {
    const atPrice = shares.map((group) => (group[j] < NEGLIGIBLE_SHARE ? 0 : group[j]));
    let spread = 0;
    let sum = 0;
    for (const x of atPrice) {
      sum += x;
      for (const y of atPrice) spread += Math.abs(x - y);
    }
    if (sum > 0) total += spread / (2 * sum);
  }
  return total;
}
