import { max, sum } from "d3-array";
import { type Rule, RULES } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { curve, type CurvePoint, type DeltaCurve } from "../explore/deltaCurve.ts";
import { type Job, stepOf } from "../job.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import { ruleConflict } from "../pricing/pricing.ts";
import type { Result } from "../result.ts";
import type { Session } from "../session.ts";
import type { Setup } from "../setup.ts";

// Rules measure in different units, so they are always compared at relative limits.

const NEAREST = { nearest: true };

const rulesFor = (scenario: Scenario): Rule[] => RULES.filter((rule) => !ruleConflict({ ...scenario, rule }));

export interface RuleComparison {
  scenario: Scenario;
  setup: Setup;
  delta: number;
  results: Partial<Record<Rule, Result>>;
  /** Why a rule has no result. One that is in neither list is still being solved. */
  refusals: Partial<Record<Rule, string>>;
}

/** A comparison that takes longer than this, in milliseconds, shows each rule as it is solved. */
const STREAM_AFTER = 500;

export async function compare(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<RuleComparison>,
): Promise<RuleComparison> {
  const setup = await session.setup({ ...scenario, rule: "tvd" }, checkpoint);
  let { delta } = scenario;
  if (scenario.absolute) {
    const widest = max((await session.result(scenario, checkpoint, NEAREST)).result.pairs, (pair) => pair.reference)!;
    delta = delta < widest ? tidy(delta / widest, 3) : 1;
  }
  const comparison: RuleComparison = { scenario, setup, delta, results: {}, refusals: {} };
  for (const rule of RULES) comparison.refusals[rule] = ruleConflict({ ...scenario, rule });
  const start = performance.now();
  for (const [done, rule] of rulesFor(scenario).entries()) {
    const step = stepOf(checkpoint, done / RULES.length);
    await step({ stage: "solving" });
    const { result } = await session.result({ ...scenario, rule, delta, absolute: false }, step, NEAREST);
    comparison.results[rule] = result;
    if (performance.now() - start > STREAM_AFTER) partial(comparison);
  }
  return comparison;
}

/** Beyond this many customers × prices, studies of every rule at every δ take more than a few seconds. */
const MOST_PAIRS_AT_ONCE = 120_000;

/** Whether `ruleCurves` and `budgetSearch` are slow enough that they should wait to be asked for. */
export const studiesAreSlow = (scenario: Scenario, { rateTable, groups, prices }: Setup): boolean =>
  rateTable ? hasWholePrices(scenario) : sum(groups, ({ size }) => size) * prices.length > MOST_PAIRS_AT_ONCE;

export type RuleCurves = Partial<Record<Rule, CurvePoint[]>>;

export async function ruleCurves(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<RuleCurves>,
): Promise<RuleCurves> {
  const curves: RuleCurves = {};
  for (const [done, rule] of rulesFor(scenario).entries()) {
    const step: Checkpoint = (own) => checkpoint({ stage: "solving", done: (done + (own.done ?? 0)) / RULES.length });
    const show = ({ points }: DeltaCurve): void => partial({ ...curves, [rule]: points });
    const job = { session, checkpoint: step, partial: show };
    curves[rule] = (await curve({ ...scenario, rule, absolute: false }, job)).points;
  }
  return curves;
}

/** δ is searched in thousandths: first among the points of its curve, which are likely solved already, and then between two. */
const BUDGET_STEPS = 1000;
const CURVE_STEP = 50;

/** The smallest δ whose profit is within `budget` (a share) of the unconstrained profit; null if even δ = 1 is not. */
export async function fairestWithin(
  session: Session,
  scenario: Scenario,
  budget: number,
  checkpoint: Checkpoint,
): Promise<Result | null> {
  const { profit } = (await session.setup(scenario, checkpoint)).unconstrained;
  const at = async (step: number): Promise<Result> =>
    (await session.result({ ...scenario, absolute: false, delta: step / BUDGET_STEPS }, checkpoint, NEAREST)).result;
  // The solver's own gap must not make a free rule look as if it cost something.
  const affordable = async (step: number): Promise<boolean> =>
    (await at(step)).profit >= profit - (budget + 1e-9) * Math.abs(profit);
  if (!(await affordable(BUDGET_STEPS))) return null;
  if (await affordable(0)) return at(0);
  let [over, within] = [0, BUDGET_STEPS];
  while (within - over > 1) {
    const stride = within - over > CURVE_STEP ? CURVE_STEP : 1;
    const middle = Math.floor((over + within) / 2 / stride) * stride;
    if (await affordable(middle)) within = middle;
    else over = middle;
  }
  return at(within);
}

export interface BudgetAnswer {
  scenario: Scenario;
  budget: number;
  unconstrainedProfit: number;
  fairest: Partial<Record<Rule, Result | null>>;
}

export async function budgetSearch(
  { scenario, budget }: { scenario: Scenario; budget: number },
  { session, checkpoint, partial }: Job<BudgetAnswer>,
): Promise<BudgetAnswer> {
  const unconstrainedProfit = (await session.setup(scenario, checkpoint)).unconstrained.profit;
  const answer: BudgetAnswer = { scenario, budget, unconstrainedProfit, fairest: {} };
  for (const [done, rule] of rulesFor(scenario).entries()) {
    const step = stepOf(checkpoint, done / RULES.length);
    answer.fairest[rule] = await fairestWithin(session, { ...scenario, rule }, budget, step);
    partial(answer);
  }
  return answer;
}
