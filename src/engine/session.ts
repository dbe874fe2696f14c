import { sum } from "d3-array";
import { choosePrices } from "../prepare/choosePrices.ts";
import { buildRoster, type Roster, rosterSettings } from "../prepare/roster.ts";
import type { Warning } from "../prepare/warning.ts";
import { sampleCsv } from "../scenario/samples.ts";
import type { FileSource, Scenario, Source } from "../scenario/schema.ts";
import type { Highs } from "../solver/highs.ts";
import { optimise } from "../solver/optimise.ts";
import type { Optimum } from "../solver/optimum.ts";
import { OutOfReach } from "../solver/outOfReach.ts";
import { type Problem, problemOf } from "../solver/problem.ts";
import { count } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { LruCache } from "../support/lruCache.ts";
import type { Checkpoint } from "../support/progress.ts";
import { refusal } from "../support/refusal.ts";
import { syntheticTable } from "../table/synthetic.ts";
import type { Table } from "../table/table.ts";
import { type Markets, marketsAt, meanCost } from "./pricing/markets.ts";
import { fairnessOf, type Pricing, pricingOf } from "./pricing/pricing.ts";
import { type Result, resultOf } from "./result.ts";
import { describeSetup, type Setup } from "./setup.ts";
import { untriedPrices } from "./wording/priceWarnings.ts";

export interface Solved {
  pricing: Pricing;
  problem: Problem;
  optimum: Optimum;
  milliseconds: number;
}

export interface TimedResult {
  result: Result;
  /** Present if the rule's prices, whatever those with no rule do, are often ones that were never tried. */
  untried?: Warning;
  /** How long the solve took when it was done. */
  milliseconds: number;
}

/** Each stage hangs from the one before it, and goes when that one does. */
function stage<Owner extends object, T>(capacity: number): (owner: Owner) => LruCache<T> {
  const caches = new WeakMap<Owner, LruCache<T>>();
  return (owner) => caches.get(owner) ?? caches.set(owner, new LruCache(capacity)).get(owner)!;
}

export interface SolveOptions {
  /** Sets the rate table aside, and gives the same customers a price each. */
  personal?: boolean;
  /** Where δ is out of reach, solves at the smallest δ that can be met rather than refusing. */
  nearest?: boolean;
}

/** File or generator → table → roster → listed market → priced → policy → result. A change redoes only the stages after it. */
export class Session {
  readonly #highs: () => Promise<Highs>;
  readonly #bytesOf: (source: FileSource) => Promise<Uint8Array>;
  /** Two, so that looking at a new file does not cost the one in use. */
  readonly #files = new LruCache<Table>(2);
  readonly #generated = new LruCache<Table>(2);
  readonly #rosters = stage<Table, Roster>(1);
  readonly #markets = stage<Roster, Markets>(1);
  /** Two, for a rate table and the personalised prices that it is compared with. */
  readonly #pricing = stage<Markets, Pricing>(2);
  readonly #setups = stage<Pricing, Setup>(8);
  readonly #policies = stage<Pricing, Solved>(1);
  readonly #results = stage<Pricing, TimedResult>(400);
  /** For each rule, the smallest δ that can be met, once a smaller one has been refused. */
  readonly #reach = stage<Pricing, { refusal?: OutOfReach; delta?: number }>(20);
  readonly #otherLists = stage<Roster, Result>(100);

  constructor(highs: () => Promise<Highs>, bytesOf: (source: FileSource) => Promise<Uint8Array>) {
    this.#highs = highs;
    this.#bytesOf = bytesOf;
  }

  /** A session over another file, which shares this solver and leaves these caches alone. */
  withFile(bytes: Uint8Array): Session {
    return new Session(this.#highs, async () => bytes);
  }

  table(source: Source, seed: number, checkpoint: Checkpoint): Promise<Table> {
    if (source.kind === "synthetic") {
      if (sum(source.sizes) > LIMITS.rows) {
        throw refusal(
          "over-limit",
          `The groups add up to ${count(sum(source.sizes))} customers; the limit is ${count(LIMITS.rows)}.`,
          "Make them smaller.",
        );
      }
      return this.#generated.get([source, seed], () => syntheticTable({ ...source, seed }));
    }
    return (source.kind === "file" ? this.#files : this.#generated).get(source, async () => {
      const { readTable } = await import("../table/read/read.ts");
      if (source.kind === "sample") return readTable(new TextEncoder().encode(sampleCsv(source.name)));
      return readTable(await this.#bytesOf(source), source.reading, checkpoint);
    });
  }

  async roster(scenario: Scenario, checkpoint: Checkpoint): Promise<Roster> {
    const table = await this.table(scenario.source, scenario.seed, checkpoint);
    return this.#rosters(table).get(rosterSettings(scenario), () => buildRoster(table, scenario, checkpoint));
  }

  async pricing(scenario: Scenario, checkpoint: Checkpoint, { personal = false }: SolveOptions = {}): Promise<Pricing> {
    const roster = await this.roster(scenario, checkpoint);
    const { prices, cost, minSales, separately } = scenario;
    const markets = await this.#markets(roster).get([prices, cost], () =>
      marketsAt(roster, choosePrices(roster, prices, meanCost(roster, cost)), cost, checkpoint),
    );
    return this.#pricing(markets).get([minSales, separately, personal && roster.segments !== undefined], () =>
      pricingOf(markets, scenario, personal),
    );
  }

  async setup(scenario: Scenario, checkpoint: Checkpoint, options?: SolveOptions): Promise<Setup> {
    const pricing = await this.pricing(scenario, checkpoint, options);
    const { rule, pricedOut, noLottery, currency } = scenario;
    return this.#setups(pricing).get([rule, pricedOut, noLottery, currency], () => describeSetup(pricing, scenario));
  }

  /** Every solve starts afresh, so a scenario gives the same numbers however it was reached. */
  async solved(scenario: Scenario, checkpoint: Checkpoint, options: SolveOptions = {}): Promise<Solved> {
    const pricing = await this.pricing(scenario, checkpoint, options);
    const fairness = fairnessOf(scenario);
    const known = await this.#reach(pricing).get({ ...fairness, delta: 0 }, () => ({}));
    try {
      // A linear program that is out of reach at one δ is so at every smaller one, and names the same smallest δ.
      if (options.nearest && known.refusal && !fairness.noLottery && scenario.delta <= known.delta!)
        throw known.refusal;
      return await this.#policies(pricing).get(fairness, () => this.solve(pricing, scenario, checkpoint));
    } catch (error) {
      if (!(error instanceof OutOfReach) || !options.nearest) throw error;
      [known.refusal, known.delta] = [error, Math.max(known.delta ?? 0, scenario.delta)];
      return this.solved({ ...scenario, delta: error.smallestDelta }, checkpoint, options);
    }
  }

  async result(scenario: Scenario, checkpoint: Checkpoint, options: SolveOptions = {}): Promise<TimedResult> {
    const pricing = await this.pricing(scenario, checkpoint, options);
    const timed = await this.#results(pricing).get([fairnessOf(scenario), scenario.currency], async () => {
      const { problem, optimum, milliseconds } = await this.solved(scenario, checkpoint, options);
      const result = resultOf(pricing, problem, optimum);
      if (problem.delta !== scenario.delta) result.askedDelta = scenario.delta;
      return { result, milliseconds, untried: untriedPrices(pricing, scenario, optimum.policy, "With the rule, ") };
    });
    // What was kept for a caller who takes the nearest δ is no answer for one who does not. This throws the refusal.
    if (timed.result.askedDelta !== undefined && !options.nearest) await this.solved(scenario, checkpoint, options);
    return timed;
  }

  /** The result at another price list, leaving the market in use where it is. */
  async resultAt(scenario: Scenario, prices: number[], checkpoint: Checkpoint): Promise<Result> {
    const roster = await this.roster(scenario, checkpoint);
    const { cost, minSales, separately } = scenario;
    return this.#otherLists(roster).get([prices, cost, minSales, separately, fairnessOf(scenario)], async () => {
      const pricing = pricingOf(await marketsAt(roster, prices, cost, checkpoint), scenario);
      const { problem, optimum } = await this.solve(pricing, scenario, checkpoint);
      return resultOf(pricing, problem, optimum);
    });
  }

  /** Solves a market that the session need not hold, such as a resampled one. Nothing is kept. */
  async solve(pricing: Pricing, scenario: Scenario, checkpoint: Checkpoint): Promise<Solved> {
    const highs = await this.#highs();
    const start = performance.now();
    const problem = problemOf(pricing.market, pricing.unconstrained, fairnessOf(scenario), pricing.comparison);
    const optimum = await optimise(highs, problem, checkpoint);
    return { pricing, problem, optimum, milliseconds: performance.now() - start };
  }
}
