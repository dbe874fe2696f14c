import { brief, tidy } from "../support/format.ts";
import { Refusal } from "../support/refusal.ts";
import type { Problem } from "./problem.ts";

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
