import { max, maxIndex, range, shuffler, sum } from "d3-array";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list, percent, tidy } from "../../support/format.ts";
import { seeded } from "../../support/random.ts";
import { unitsOf } from "../amounts.ts";
import type { Job } from "../job.ts";

// Links name a challenge by its seed, so what is generated here is part of their format.

/** In the order in which the engine sorts them. */
const BRANCHES = ["Campus", "Harbour", "Market", "Old town", "Station"];
const GROUPS = ["locals", "tourists"];
const PRICES = range(16).map((step) => tidy(1.4 + 0.2 * step));
/** Of every ten customers of a branch, the tourists. */
const TOURISTS = [1, 3, 5, 7, 9];
/** The limit, as a share of the gap with no rule, before rounding. */
const STRICTNESS = 0.4;

/** A café with one price at each branch, whose two groups' average prices may differ by at most `limit`. */
export interface Challenge {
  seed: number;
  groups: string[];
  prices: number[];
  /** Each has its number of customers in each group, and its revenue at each listed price. */
  branches: { name: string; customers: number[]; revenue: number[] }[];
  limit: number;
  /** Tables, which hold the index of each branch's price. `best` is the solver's. */
  noRule: number[];
  best: number[];
}

/** One row for each group at each branch, with linear demand. Tourists are willing to pay more than locals. */
function customersCsv(seed: number): string {
  const chance = seeded(seed);
  const between = (low: number, high: number): number => tidy(low + chance() * (high - low), 3);
  const rows = shuffler(chance)([...TOURISTS]).flatMap((tourists, at) => {
    const tens = 5 * Math.round(between(2, 8));
    const c = between(3.4, 4.6) + 0.14 * tourists;
    return [
      [BRANCHES[at], GROUPS[0], tens * (10 - tourists), between(1.6, 2.4), tidy(c)],
      [BRANCHES[at], GROUPS[1], tens * tourists, between(1.6, 2.4), tidy(c + between(1.8, 2.8))],
    ];
  });
  return [["branch", "group", "customers", "a", "c"], ...rows].join("\n");
}

const SCENARIO: Scenario = {
  ...DEFAULT_SCENARIO,
  source: { kind: "file", name: "branches.csv" },
  weight: "customers",
  demand: { kind: "formula", model: "linear", a: "a", c: "c" },
  prices: { kind: "list", values: PRICES },
  priceBy: [{ column: "branch" }],
  noLottery: true,
  rule: "mean",
  absolute: true,
};

type Score = Record<"revenue" | "gap", number> & { dearer: string; withinLimit: boolean };

/** What a table earns, and the gap that it leaves. `dearer` is the group with the higher average price. */
export function scoreOf({ branches, limit }: Challenge, table: number[]): Score {
  const [locals, tourists] = GROUPS.map(
    (_, u) =>
      sum(branches, ({ customers }, at) => customers[u] * PRICES[table[at]]) /
      sum(branches, ({ customers }) => customers[u]),
  );
  const [revenue, gap] = [sum(branches, (branch, at) => branch.revenue[table[at]]), Math.abs(tourists - locals)];
  return { revenue, gap, dearer: GROUPS[tourists > locals ? 1 : 0], withinLimit: gap <= limit + 1e-9 };
}

export async function challenge({ seed }: { seed: number }, job: Job): Promise<Challenge> {
  const session = job.session.withFile(new TextEncoder().encode(customersCsv(seed)));
  const { unconstrained } = await session.setup(SCENARIO, job.checkpoint);
  const gap = Math.abs(unconstrained.groups[1].meanPrice - unconstrained.groups[0].meanPrice);
  const limit = tidy(Math.round(STRICTNESS * gap * 20) / 20);
  const { result } = await session.result({ ...SCENARIO, delta: limit }, job.checkpoint);
  // Under a rate table the market has one entry for each segment and group, in that order.
  const { weight, profit } = (await session.pricing(SCENARIO, job.checkpoint)).market;
  const branches = BRANCHES.map((name, at) => {
    const entries = GROUPS.map((_, u) => at * GROUPS.length + u);
    return {
      name,
      customers: entries.map((i) => weight[i]),
      revenue: PRICES.map((_, j) => sum(entries, (i) => weight[i] * profit[i * PRICES.length + j])),
    };
  });
  const [noRule, best] = [unconstrained, result].map(({ segments }) => segments!.map(({ shares }) => maxIndex(shares)));
  return { seed, groups: GROUPS, prices: PRICES, branches, limit, noRule, best };
}

export const { money: euros } = unitsOf({ currency: "€", cost: 0 });

const amount = (value: number): string => (value < 0.005 ? "under a cent" : euros(value));

/** The most that one price at every branch earns. It leaves no gap, so it is always within the limit. */
export const onePriceRevenue = (challenge: Challenge): number =>
  max(challenge.prices, (_, j) => scoreOf(challenge, Array<number>(challenge.branches.length).fill(j)).revenue)!;

interface ChallengeVerdict {
  standing: "over" | "within" | "best";
  headline: string;
  detail: string;
}

export function challengeVerdict(challenge: Challenge, table: number[]): ChallengeVerdict {
  const { revenue, gap, dearer, withinLimit } = scoreOf(challenge, table);
  const [best, noRule] = [challenge.best, challenge.noRule].map((other) => scoreOf(challenge, other).revenue);
  if (!withinLimit)
    return {
      standing: "over",
      headline: `The gap exceeds the limit by ${amount(gap - challenge.limit)}.`,
      detail: `Charge less where most customers are ${dearer}, or more where few are.`,
    };
  if (revenue < best * (1 - 1e-12))
    return {
      standing: "within",
      headline: `Within the limit, and ${amount(best - revenue)} short of the solver.`,
      detail: `The best single price earns ${euros(onePriceRevenue(challenge))}.`,
    };
  return {
    standing: "best",
    headline: `You ${revenue > best * (1 + 1e-12) ? "beat" : "matched"} the solver!`,
    detail: `The rule costs you only ${percent(1 - revenue / noRule)} of revenue.`,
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
