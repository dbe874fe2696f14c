import { max } from "d3-array";
import { list, percent } from "../../support/format.ts";
import { unitsOf } from "../amounts.ts";
import { type BranchPrices, type Challenge, scoreOf } from "./challenge.ts";

export const { money: euros } = unitsOf({ currency: "€", cost: 0 });

const amount = (value: number): string => (value < 0.005 ? "under a cent" : euros(value));

/** The most that one price at every branch earns. It leaves no gap, so it is always within the limit. */
export const onePriceRevenue = (challenge: Challenge): number =>
  max(challenge.prices, (_, j) => scoreOf(challenge, Array<number>(challenge.branches.length).fill(j)).revenue)!;

export const challengeBrief = ({ branches, limit }: Challenge): string =>
  `You run ${branches.length} simulated cafés, each with one price for a coffee. Earn as much as you can, while the average prices offered to locals and to tourists stay within ${euros(limit)} of each other.`;

export interface ChallengeVerdict {
  standing: "over" | "within" | "best";
  headline: string;
  detail: string;
}

export function challengeVerdict(challenge: Challenge, table: BranchPrices): ChallengeVerdict {
  const { revenue, gap, averages, withinLimit } = scoreOf(challenge, table);
  if (!withinLimit) {
    const dearer = challenge.groups[averages[1] > averages[0] ? 1 : 0];
    return {
      standing: "over",
      headline: `The gap exceeds the limit by ${amount(gap - challenge.limit)}.`,
      detail: `Charge less where most customers are ${dearer}, or more where few are.`,
    };
  }
  const [best, onePrice] = [scoreOf(challenge, challenge.best).revenue, onePriceRevenue(challenge)];
  if (revenue >= best * (1 - 1e-12)) {
    return {
      standing: "best",
      headline: `You ${revenue > best * (1 + 1e-12) ? "beat" : "matched"} the solver!`,
      detail: `The rule costs you only ${percent(1 - revenue / scoreOf(challenge, challenge.noRule).revenue)} of revenue.`,
    };
  }
  const lead = revenue - onePrice;
  return {
    standing: "within",
    headline: `Within the limit, and ${amount(best - revenue)} short of the solver.`,
    detail:
      lead === 0
        ? "That is what the best single price earns."
        : `That is ${amount(Math.abs(lead))} ${lead > 0 ? "more" : "less"} than the best single price earns.`,
  };
}

/** What the solver does, against each branch's own best price. */
export function solutionNote({ branches, best, noRule }: Challenge): string {
  const moves = [-1, 1].flatMap((way) => {
    const moved = branches.filter((_, at) => Math.sign(best[at] - noRule[at]) === way).map(({ name }) => name);
    return moved.length === 0 ? [] : `${way < 0 ? "cuts" : "raises"} the price at ${list(moved)}`;
  });
  return `The solver ${moves.join(", and ")}. Small steps from a café's best price cost little, and a cut helps only where the café serves a larger share of all tourists than of all locals.`;
}
