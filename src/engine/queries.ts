import type { Scenario } from "../scenario/schema.ts";
import { lpText } from "../solver/full/lpText.ts";
import { problemOf } from "../solver/problem.ts";
import { curve } from "./explore/deltaCurve.ts";
import { drawnSnapshot, solveAhead } from "./explore/dragging.ts";
import type { Job } from "./job.ts";
import { fairnessOf } from "./pricing/pricing.ts";
import type { Setup } from "./setup.ts";
import type { Snapshot } from "./snapshot.ts";

export type { Snapshot };

/** Loads a query's code when it is first asked. */
const onDemand =
  <Input, Output>(load: () => Promise<(input: Input, job: Job<Output>) => Promise<Output>>) =>
  async (input: Input, job: Job<Output>): Promise<Output> =>
    (await load())(input, job);

/** Everything that can be asked of the engine. Answers are summaries; rows stay in the session. */
export const QUERIES = {
  snapshot: drawnSnapshot,
  setup: (scenario: Scenario, { session, checkpoint }: Job): Promise<Setup> => session.setup(scenario, checkpoint),
  curve,
  solveAhead,
  checks: onDemand(async () => (await import("./checks/checks.ts")).checks),
  options: onDemand(async () => (await import("./decide/options.ts")).options),
  compare: onDemand(async () => (await import("./compare/compare.ts")).compare),
  ruleCurves: onDemand(async () => (await import("./compare/compare.ts")).ruleCurves),
  budgetSearch: onDemand(async () => (await import("./compare/compare.ts")).budgetSearch),
  priceStudy: onDemand(async () => (await import("./priceList/priceStudy.ts")).priceStudy),
  decision: onDemand(async () => (await import("./decide/decision.ts")).decision),
  explain: onDemand(async () => (await import("./explain/explain.ts")).explain),
  dots: onDemand(async () => (await import("./explain/explain.ts")).dots),
  likeForLike: onDemand(async () => (await import("./explain/likeForLike.ts")).likeForLike),
  challenge: onDemand(async () => (await import("./teaching/challenge.ts")).challenge),
  nonBuyers: onDemand(async () => (await import("./teaching/nonBuyers.ts")).nonBuyers),
  intervals: onDemand(async () => (await import("./certainty/intervals.ts")).intervals),
  band: onDemand(async () => (await import("./certainty/intervals.ts")).band),
  replay: onDemand(async () => (await import("./certainty/replay.ts")).replay),
  inspect: onDemand(async () => (await import("./inspect/inspection.ts")).inspect),
  firstAnswer: onDemand(async () => (await import("./firstAnswer/firstAnswer.ts")).firstAnswer),
  audit: onDemand(async () => (await import("./audit/audit.ts")).audit),
  policyFile: onDemand(async () => (await import("./exports/policyFile.ts")).policyFile),
  priceTestFile: onDemand(async () => (await import("./review/priceTest.ts")).priceTestFile),
  rateTableFile: onDemand(async () => (await import("./exports/policyFile.ts")).rateTableFile),
  plan: onDemand(async () => (await import("./plans/makePlan.ts")).plan),
  rounding: onDemand(async () => (await import("./exports/charged.ts")).rounding),
  applyPlan: onDemand(async () => (await import("./plans/upload.ts")).runPlan),
  async lpFile(scenario: Scenario, { session, checkpoint }: Job): Promise<string[]> {
    const { market, unconstrained, comparison, roster } = await session.pricing(scenario, checkpoint);
    await checkpoint({ stage: "writing" });
    return lpText(problemOf(market, unconstrained, fairnessOf(scenario), comparison), roster.segments?.crossing.names);
  },
};

export type QueryName = keyof typeof QUERIES;
export type InputOf<Name extends QueryName> = Parameters<(typeof QUERIES)[Name]>[0];
export type AnswerOf<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>;

export function ask<Name extends QueryName>(
  name: Name,
  input: InputOf<Name>,
  job: Job<AnswerOf<Name>>,
): Promise<AnswerOf<Name>> {
  return (QUERIES[name] as (input: InputOf<Name>, job: Job<AnswerOf<Name>>) => Promise<AnswerOf<Name>>)(input, job);
}
