import { max, maxIndex, range, shuffler, sum } from "d3-array";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list, percent, tidy } from "../../support/format.ts";
import { seeded } from "../../support/random.ts";
import { unitsOf } from "../amounts.ts";
import type { Job } from "../job.ts";
import type { Measured } from "../result.ts";

// Links name a challenge by its seed, so what is generated here is part of their format.

/** In the order in which the engine sorts them. */
const BRANCHES = ["Campus", "Harbour", "Market", "Old town", "Station"];
const GROUPS = ["locals", "tourists"];
const PRICES = range(16).map((step) => tidy(1.4 + 0.2 * step));
/** Of every ten customers of a branch, the tourists. */
const TOURISTS = [1, 3, 5, 7, 9];
/** The limit, as a share of the gap with no rule, before rounding. */
const STRICTNESS = 0.4;

export interface Branch {
  name: string;
  /** The number of customers in each group. */
  customers: number[];
  /** At each listed price. */
  revenue: number[];
}

/** The index of each branch's price. */
export type BranchPrices = number[];

/** A café with one price at each branch, whose two groups' average prices may differ by at most `limit`. */
export interface Challenge {
  seed: number;
  groups: string[];
  prices: number[];
  branches: Branch[];
  limit: number;
  noRule: BranchPrices;
  /** The solver's answer. */
  best: BranchPrices;
}

export interface Score {
  revenue: number;
  /** By group. */
  averages: number[];
  gap: number;
  withinLimit: boolean;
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

export function scoreOf(
  { branches, groups, prices, limit }: Omit<Challenge, "best" | "noRule">,
  table: BranchPrices,
): Score {
  const averages = groups.map(
    (_, u) =>
      sum(branches, ({ customers }, at) => customers[u] * prices[table[at]]) /
      sum(branches, ({ customers }) => customers[u]),
  );
  const gap = Math.abs(averages[1] - averages[0]);
  return {
    revenue: sum(branches, ({ revenue }, at) => revenue[table[at]]),
    averages,
    gap,
    withinLimit: gap <= limit + 1e-9,
  };
}

export async function challenge({ seed }: { seed: number }, job: Job): Promise<Challenge> {
  const session = job.session.withFile(new TextEncoder().encode(customersCsv(seed)));
  const { unconstrained } = await session.setup(SCENARIO, job.checkpoint);
  const gap = Math.abs(unconstrained.groups[1].meanPrice - unconstrained.groups[0].meanPrice);
  const limit = tidy(Math.round(STRICTNESS * gap * 20) / 20);
  const { result } = await session.result({ ...SCENARIO, delta: limit }, job.checkpoint);
  const tableOf = ({ segments }: Measured): BranchPrices => segments!.map(({ shares }) => maxIndex(shares));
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
  return {
    seed,
    groups: GROUPS,
    prices: PRICES,
    branches,
    limit,
    noRule: tableOf(unconstrained),
    best: tableOf(result),
  };
}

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
