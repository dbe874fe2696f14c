import type { Policy } from "../model/policy.ts";
import { brief, tidy } from "../support/format.ts";
import { Refusal } from "../support/refusal.ts";
import type { Problem } from "./problem.ts";
import type { Adjustment } from "./refine/cell.ts";
import type { Round } from "./refine/refine.ts";

/** The relative gap that a linear program, and the integer program of a lottery-free table, are solved to. */
export const PROMISED_GAP = 1e-9;
export const PROMISED_INTEGER_GAP = 1e-4;

/** How far past its limit a recomputed distance may be, in the rule's unit, and sales below the floor, relatively. */
export const LIMIT_TOLERANCE = 1e-9;

export interface Optimum {
  policy: Policy;
  profit: number;
  /** (proven upper bound − profit) / |profit| */
  gap: number;
  /** Whether the limits change anything. If not, the best prices meet them as they are and nothing was solved. */
  constrained: boolean;
  /** By atom. Absent for the integer programs, which have no duals. */
  adjustments?: Adjustment[];
  rounds: Round[];
  /** Whether another policy was found that earns the same. */
  tied: boolean;
  /**
   * Present where the policy is the optimal one that moves prices least. Each customer then has a price with the
   * highest profit + `bonuses[their unconstrained price]` + these adjustments.
   */
  tieBreak?: { bonuses: Float64Array[]; adjustments: Adjustment[] };
}

export const relativeGap = (bound: number, profit: number, unconstrainedProfit: number): number =>
  bound <= profit ? 0 : (bound - profit) / (Math.abs(profit) || Math.abs(unconstrainedProfit));

/** No policy meets the limits at this δ. That is an answer, and it comes with the smallest δ that can be met. */
export class OutOfReach extends Refusal {
  /** Rounded up to three digits, so that it can be met as it is written. */
  readonly smallestDelta: number;

  /** `proven` is false where the integer program stopped before it could rule out a smaller δ. */
  constructor({ delta, market, unconstrained, noLottery }: Problem, excess: number, proven = true) {
    const least = delta + excess;
    const step = 10 ** (Math.floor(Math.log10(least || 1e-9)) - 2);
    const rounded = tidy(Math.ceil(least / step - 1e-7) * step);
    const smallest = rounded > delta ? rounded : tidy(rounded + step);
    const remedies = [
      "use a wider price list",
      market.guardrails?.levels && "widen the bounds on prices",
      market.guardrails?.noDecoys && "allow decoys",
      market.pooled?.order ? "drop the table's order" : noLottery && "allow lotteries",
      unconstrained.floor > 0 && "lower the sales floor",
    ];
    super(
      "out-of-reach",
      proven
        ? `No ${market.guardrails || market.pooled?.order ? "allowed" : "listed"} prices meet the rule at δ = ${brief(delta, 6)}. The smallest δ that can be met is ${brief(smallest, 6)}.`
        : `No prices were found that meet the rule at δ = ${brief(delta, 6)}. The smallest δ that the search could meet is ${brief(smallest, 6)}.`,
      `Use that δ, or ${remedies.filter(Boolean).join(", or ")}.`,
      {
        facts: { delta, smallestDelta: smallest, proven },
        fixes: [{ label: `Use δ = ${brief(smallest, 6)}`, changes: { delta: smallest } }],
      },
    );
    this.smallestDelta = smallest;
  }
}
