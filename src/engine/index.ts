import { defineWarning, type Warning } from "../prepare/warning.ts";
import { DEFAULT_SCENARIO } from "../scenario/examples.ts";
import { loadScenario } from "../scenario/load.ts";
import type { Scenario, Source } from "../scenario/schema.ts";
import { type Highs, startHighs } from "../solver/highs.ts";
import { type Checkpoint, unwatched } from "../support/progress.ts";
import { Refusal, refusal } from "../support/refusal.ts";
import type { Audit } from "./audit/audit.ts";
import { type GainRanges, gainRanges } from "./certainty/gainRanges.ts";
import type { Intervals } from "./certainty/intervals.ts";
import type { Replay } from "./certainty/replay.ts";
import { type Check, failures, worstOf } from "./checks/check.ts";
import { fairestWithin } from "./compare/compare.ts";
import type { Options } from "./decide/options.ts";
import { recommend, type Recommendation } from "./decide/recommendation.ts";
import { charged, type SolvedRounding } from "./exports/charged.ts";
import type { PolicyFile } from "./exports/policyFile.ts";
import type { Inspection, Replies } from "./inspect/inspection.ts";
import type { Job } from "./job.ts";
import type { Plan } from "./plans/index.ts";
import type { PriceStudy } from "./priceList/priceStudy.ts";
import { withAnyPrice } from "./pricing/anyPrice.ts";
import { QUERIES } from "./queries.ts";
import type { Result } from "./result.ts";
import type { PriceTestFile } from "./review/priceTest.ts";
import { Session } from "./session.ts";
import type { Setup } from "./setup.ts";
import { snapshot } from "./snapshot.ts";

export type { Warning } from "../prepare/warning.ts";
export { EXAMPLES } from "../scenario/examples.ts";
export { decodeScenario, encodeScenario } from "../scenario/link.ts";
export { parseScenario, printScenario } from "../scenario/load.ts";
export { OutOfReach } from "../solver/optimum.ts";
export type { Progress } from "../support/progress.ts";
export * from "./plans/index.ts";
export type * from "./types.ts";
export { Refusal };
export type {
  Audit,
  Check,
  Inspection,
  Intervals,
  Options,
  PolicyFile,
  PriceStudy,
  PriceTestFile,
  Recommendation,
  Replay,
  Result,
  Scenario,
  Setup,
};

export interface Solution extends Setup {
  /** With several results, the worst of each check. A failure is among the warnings too. */
  checks: Check[];
  /** With `charge`, each is the outcome of those prices. `gains` needs measured demand, and `rounding` a step. */
  results: (Result & { recommendation: Recommendation; gains?: GainRanges; rounding?: SolvedRounding })[];
}

export interface EngineOptions {
  /** The customer file, for scenarios whose source is a file. */
  file?: Uint8Array;
  /** Called between steps of long work. Throwing from it cancels the work. */
  onProgress?: Checkpoint;
  /** Where a browser finds HiGHS's WebAssembly file. Node needs none. */
  wasmUrl?: string;
}

/** Keeps the table, the fit and the market between calls. Bad input rejects with a `Refusal`. */
export interface Engine {
  /** What a file seems to hold, with questions where that is only a guess. */
  inspect(source: Source, replies?: Replies, rows?: Pick<Scenario, "keep" | "drop">): Promise<Inspection>;
  /** One result for each δ, in the order given; by default the scenario's own. */
  solve(scenario: Scenario, deltas?: readonly number[]): Promise<Solution>;
  /** The smallest relative δ that costs at most `budget` (a share of profit), in thousandths; null if there is none. */
  fairestWithin(scenario: Scenario, budget: number): Promise<Result | null>;
  /** The result beside the baselines and, under a rate table, beside personalised prices. */
  options(scenario: Scenario): Promise<Options>;
  /** The rate table as CSV. */
  rateTableFile(scenario: Scenario): Promise<Uint8Array<ArrayBuffer>[]>;
  /** 95% ranges from resampled customers, for fitted demand and survey answers. */
  intervals(scenario: Scenario): Promise<Intervals>;
  /** What the plan earns over one price for all, on customers that it has not seen. It needs `randomPrices`. */
  replay(scenario: Scenario): Promise<Replay>;
  priceStudy(scenario: Scenario): Promise<PriceStudy>;
  audit(scenario: Scenario): Promise<Audit>;
  policyFile(scenario: Scenario): Promise<PolicyFile>;
  /** The customers in random order, each with a listed price drawn at random. It needs no rule to be met. */
  priceTestFile(scenario: Scenario): Promise<PriceTestFile>;
  /** What prices customers who were not in the file. */
  plan(scenario: Scenario): Promise<Plan>;
  /** The full linear program in CPLEX LP format, in pieces to be joined. */
  lpFile(scenario: Scenario): Promise<string[]>;
}

/** The opening scenario with some settings changed. */
export const createScenario = (changes: Partial<Scenario> = {}): Scenario =>
  loadScenario({ ...DEFAULT_SCENARIO, ...changes });

const fileUnused = defineWarning("setting-unused", () => ({
  finding: "The scenario's customers are simulated, so the file that was given is not used.",
  remedy: 'To use the file, set the scenario\'s source to { kind: "file", name }.',
}));

export function createEngine({ file, onProgress = unwatched, wasmUrl }: EngineOptions = {}): Engine {
  let highs: Promise<Highs> | undefined;
  const session = new Session(
    () => (highs ??= startHighs(wasmUrl)),
    async ({ name }) => {
      if (!file)
        throw refusal(
          "file-missing",
          `This scenario was made for the file “${name}” and does not hold its rows.`,
          "Give that file too.",
        );
      return file;
    },
  );
  const job: Job = { session, checkpoint: onProgress, partial: () => undefined };
  const checked =
    <Answer>(query: (scenario: Scenario, job: Job) => Promise<Answer>) =>
    async (scenario: Scenario): Promise<Answer> =>
      query(loadScenario(scenario), job);
  /** What the session keeps leaves as a copy, so that a caller who changes an answer changes no later one. */
  const copied = <Answer>(
    query: (scenario: Scenario, job: Job) => Promise<Answer>,
  ): ((scenario: Scenario) => Promise<Answer>) =>
    checked(async (scenario) => structuredClone(await query(scenario, job)));
  return {
    inspect: async (source, replies = {}, rows = {}) =>
      structuredClone(await QUERIES.inspect({ source, seed: DEFAULT_SCENARIO.seed, replies, ...rows }, job)),
    async solve(scenario, deltas) {
      const loaded = loadScenario(scenario);
      const setup = await withAnyPrice(await session.pricing(loaded, onProgress), await QUERIES.setup(loaded, job));
      const results: Solution["results"] = [];
      const [lists, ofDeltas]: [Check[][], Warning[]] = [[], []];
      for (const delta of deltas ?? [scenario.delta]) {
        const own = loadScenario({ ...scenario, delta });
        const found = await snapshot(own, job, { nearest: false });
        const exported = own.charge && {
          ...(await charged(own, job)).outcome(),
          gap: 0,
          tied: false,
          movesLeast: false,
        };
        const rounding = await QUERIES.rounding(own, job);
        lists.push((await QUERIES.checks(own, job)).checks);
        results.push({
          ...(exported ?? found.result),
          gains: own.charge ? undefined : await gainRanges(own, job),
          recommendation: await recommend(own, job),
          ...(rounding && { rounding }),
        });
        ofDeltas.push(...found.setup.warnings.filter((warning) => !setup.warnings.includes(warning)));
      }
      const checks = worstOf(lists);
      const unused = file && scenario.source.kind !== "file" ? [fileUnused({})] : [];
      const warnings = [...unused, ...setup.warnings, ...ofDeltas, ...failures(checks)];
      return structuredClone({ ...setup, checks, warnings, results });
    },
    options: copied(QUERIES.options),
    rateTableFile: checked(QUERIES.rateTableFile),
    fairestWithin: (scenario, budget) =>
      copied((loaded) => fairestWithin(session, loaded, budget, onProgress))(scenario),
    intervals: copied(QUERIES.intervals),
    replay: copied(QUERIES.replay),
    priceStudy: copied(QUERIES.priceStudy),
    audit: copied(QUERIES.audit),
    policyFile: checked(QUERIES.policyFile),
    priceTestFile: checked(QUERIES.priceTestFile),
    plan: copied(QUERIES.plan),
    lpFile: checked(QUERIES.lpFile),
  };
}
