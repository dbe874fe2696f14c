import { sum } from "d3-array";
import { buildRoster, type Roster } from "../prepare/roster.ts";
import { stopAt } from "../prepare/warning.ts";
import { sampleCsv } from "../scenario/samples.ts";
import type { FileSource, Scenario, Source } from "../scenario/schema.ts";
import { allBut, stage } from "../scenario/stage.ts";
import type { Highs } from "../solver/highs.ts";
import { optimise } from "../solver/optimise.ts";
import { type Optimum, OutOfReach } from "../solver/optimum.ts";
import { type Problem, problemOf } from "../solver/problem.ts";
import { count } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import type { Checkpoint } from "../support/progress.ts";
import { refusal } from "../support/refusal.ts";
import { syntheticTable } from "../table/synthetic.ts";
import type { Table } from "../table/table.ts";
import { hasWholePrices } from "./pricing/guardrails.ts";
import { asListed, LIST_SETTINGS, listedMarkets, type Markets } from "./pricing/markets.ts";
import {
  FAIRNESS_SETTINGS,
  fairnessOf,
  type FairnessSettings,
  type Pricing,
  PRICING_SETTINGS,
  pricingOf,
} from "./pricing/pricing.ts";
import { priceWarnings } from "./pricing/warnings.ts";
import { type Result, resultOf } from "./result.ts";
import { describeSetup, type Setup } from "./setup.ts";

export interface Solved {
  pricing: Pricing;
  problem: Problem;
  optimum: Optimum;
  milliseconds: number;
}

export interface TimedResult {
  result: Result;
  /** How long the solve took when it was done. */
  milliseconds: number;
}

/** A result with the list that it was found at. */
type Listed = Pick<Setup, "prices" | "placed"> & { result: Result };

export interface SolveOptions {
  /** Sets the rate table aside, and gives the same customers a price each. */
  personal?: boolean;
  /** Where δ is out of reach, solves at the smallest δ that can be met rather than refusing. */
  nearest?: boolean;
  /** Given the first table with no lotteries that meets the limits, while the search for a better one goes on. */
  onFirst?: (first: Solved) => void;
}

/** Two files, so that looking at a new one does not cost the one in use. */
const fileStage = stage(
  { reads: ["source"], keep: 2 },
  async (_: Session, { source }, bytes: () => Promise<Uint8Array>, checkpoint: Checkpoint) => {
    const { readTable } = await import("../table/read/read.ts");
    return readTable(await bytes(), source.kind === "file" ? source.reading : undefined, checkpoint);
  },
);
const simulatedStage = stage({ reads: ["source", "seed"], keep: 2 }, (_: Session, { source, seed }) =>
  simulatedTable(source as Exclude<Source, FileSource>, seed),
);
const marketStage = stage({ reads: LIST_SETTINGS }, listedMarkets);
const pricingStage = stage({ reads: PRICING_SETTINGS }, (markets: Markets, settings) => pricingOf(markets, settings));
/** The personalised prices that a rate table is compared with. */
const personalStage = stage({ reads: PRICING_SETTINGS }, (markets: Markets, settings) =>
  pricingOf(markets, settings, true),
);
const setupStage = stage(
  { reads: allBut("delta", "charge", "holdout", "story", "roundTo"), keep: 8 },
  (pricing: Pricing, settings) => {
    const scenario = { ...settings, delta: 0 };
    const setup = describeSetup(pricing, scenario);
    return { ...setup, warnings: [...priceWarnings(pricing, scenario, setup), ...setup.warnings] };
  },
);
const solveIn = (
  _: Pricing,
  settings: FairnessSettings,
  solve: (settings: FairnessSettings) => Promise<Solved>,
): Promise<Solved> => solve(settings);
/** A policy has an entry for each customer, so only one is kept. A rate table's is small, and can be slow to find. */
const policyStage = stage({ reads: FAIRNESS_SETTINGS }, solveIn);
const tableStage = stage({ reads: FAIRNESS_SETTINGS, keep: 50 }, solveIn);
/** The largest δ that has been refused, with its refusal. */
const reachStage = stage(
  { reads: FAIRNESS_SETTINGS.filter((name) => name !== "delta"), keep: 20 },
  (): { refusal?: OutOfReach; delta?: number } => ({}),
);
const resultStage = stage(
  { reads: FAIRNESS_SETTINGS, keep: 400 },
  async (_: Pricing, { delta }, solved: () => Promise<Solved>) => timedResult(await solved(), delta),
);
/** Only the result is kept, so the market in use stays where it is. */
const otherListStage = stage(
  { reads: [...LIST_SETTINGS, ...PRICING_SETTINGS, ...FAIRNESS_SETTINGS], keep: 100 },
  async (roster: Roster, scenario, session: Session, checkpoint: Checkpoint): Promise<Listed> => {
    const markets = await listedMarkets(roster, scenario, checkpoint);
    const { pricing, problem, optimum } = await session.solve(pricingOf(markets, scenario), scenario, checkpoint);
    return { prices: markets.market.prices, placed: markets.placed, result: resultOf(pricing, problem, optimum) };
  },
);

export function timedResult({ pricing, problem, optimum, milliseconds }: Solved, askedDelta: number): TimedResult {
  const result = resultOf(pricing, problem, optimum);
  if (problem.delta !== askedDelta) result.askedDelta = askedDelta;
  return { result, milliseconds };
}

/** File or generator → table → demand → roster → markets → pricing → policy → result. A change redoes only the stages after it. */
export class Session {
  readonly #highs: () => Promise<Highs>;
  readonly #bytesOf: (source: FileSource) => Promise<Uint8Array>;

  constructor(highs: () => Promise<Highs>, bytesOf: (source: FileSource) => Promise<Uint8Array>) {
    this.#highs = highs;
    this.#bytesOf = bytesOf;
  }

  /** A session over another file, which shares this solver and leaves these caches alone. */
  withFile(bytes: Uint8Array): Session {
    return new Session(this.#highs, async () => bytes);
  }

  table(source: Source, seed: number, checkpoint: Checkpoint): Promise<Table> {
    return source.kind === "file"
      ? fileStage(this, { source }, () => this.#bytesOf(source), checkpoint)
      : simulatedStage(this, { source, seed });
  }

  async roster(scenario: Scenario, checkpoint: Checkpoint): Promise<Roster> {
    const table = await this.table(scenario.source, scenario.seed, checkpoint);
    const roster = await buildRoster(table, scenario, checkpoint);
    stopAt(roster.warnings, scenario);
    return roster;
  }

  async pricing(scenario: Scenario, checkpoint: Checkpoint, { personal = false }: SolveOptions = {}): Promise<Pricing> {
    const roster = await this.roster(scenario, checkpoint);
    const markets = await marketStage(roster, asListed(scenario), checkpoint);
    return (personal && roster.segments ? personalStage : pricingStage)(markets, scenario);
  }

  async setup(scenario: Scenario, checkpoint: Checkpoint, options?: SolveOptions): Promise<Setup> {
    return setupStage(await this.pricing(scenario, checkpoint, options), scenario);
  }

  /** Every solve starts afresh, so a scenario gives the same numbers however it was reached. */
  async solved(scenario: Scenario, checkpoint: Checkpoint, options: SolveOptions = {}): Promise<Solved> {
    const pricing = await this.pricing(scenario, checkpoint, options);
    const known = await reachStage(pricing, scenario);
    try {
      // A linear program that is out of reach at one δ is so at every smaller one, and names the same smallest δ.
      if (options.nearest && known.refusal && !hasWholePrices(scenario) && scenario.delta <= known.delta!)
        throw known.refusal;
      return await (pricing.pool ? tableStage : policyStage)(pricing, scenario, (settings) =>
        this.solve(pricing, settings, checkpoint, options.onFirst),
      );
    } catch (error) {
      if (!(error instanceof OutOfReach) || !options.nearest) throw error;
      [known.refusal, known.delta] = [error, Math.max(known.delta ?? 0, scenario.delta)];
      return this.solved({ ...scenario, delta: error.smallestDelta }, checkpoint, options);
    }
  }

  async result(scenario: Scenario, checkpoint: Checkpoint, options: SolveOptions = {}): Promise<TimedResult> {
    const pricing = await this.pricing(scenario, checkpoint, options);
    const timed = await resultStage(pricing, scenario, () => this.solved(scenario, checkpoint, options));
    // What was kept for a caller who takes the nearest δ is no answer for one who does not. This throws the refusal.
    if (timed.result.askedDelta !== undefined && !options.nearest) await this.solved(scenario, checkpoint, options);
    return timed;
  }

  /** The result at the scenario's price list, leaving the market in use where it is. */
  async resultAside(scenario: Scenario, checkpoint: Checkpoint): Promise<Listed> {
    return otherListStage(await this.roster(scenario, checkpoint), scenario, this, checkpoint);
  }

  /** Solves a market that the session need not hold, such as a resampled one. Nothing is kept. */
  async solve(
    pricing: Pricing,
    scenario: FairnessSettings,
    checkpoint: Checkpoint,
    onFirst?: SolveOptions["onFirst"],
  ): Promise<Solved> {
    const highs = await this.#highs();
    const start = performance.now();
    const problem = problemOf(pricing.market, pricing.unconstrained, fairnessOf(scenario), pricing.comparison);
    const solved = (optimum: Optimum): Solved => ({
      pricing,
      problem,
      optimum,
      milliseconds: performance.now() - start,
    });
    return solved(await optimise(highs, problem, checkpoint, (first) => onFirst?.(solved(first))));
  }
}

async function simulatedTable(source: Exclude<Source, FileSource>, seed: number): Promise<Table> {
  if (source.kind === "sample") {
    const { readTable } = await import("../table/read/read.ts");
    return readTable(new TextEncoder().encode(sampleCsv(source.name)));
  }
  if (sum(source.sizes) <= LIMITS.rows) return syntheticTable({ ...source, seed });
  throw refusal(
    "over-limit",
    `The groups add up to ${count(sum(source.sizes))} customers; the limit is ${count(LIMITS.rows)}.`,
    "Make them smaller.",
  );
}
