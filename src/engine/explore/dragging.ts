// The page's main query, and the same query asked ahead of a drag.
import { range, sort, sum } from "d3-array";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { ALL_SETTINGS, stage } from "../../scenario/stage.ts";
import { tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { Refusal } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import { snapshot, type Snapshot } from "../snapshot.ts";
import { deltaRange, deltaSteps } from "./deltaCurve.ts";
import { demandLines } from "./demandLines.ts";

/** There is room for every step of both sliders. */
const snapshotStage = stage({ reads: ALL_SETTINGS, keep: 320 }, async (_: Roster, scenario, job: Job) => {
  const demand = await demandLines(scenario, job);
  const result = await snapshot(scenario, job, { nearest: true }, (first) => job.partial({ ...first, demand }));
  return { ...result, demand };
});

/** A result with all that Explore draws of it. */
export async function drawnSnapshot(scenario: Scenario, job: Job): Promise<Snapshot> {
  const roster = await job.session.roster(scenario, job.checkpoint);
  return { ...(await snapshotStage(roster, scenario, job)), scenario };
}

/** Only steps that take under this many milliseconds are worth solving unasked. */
const QUICK = 80;

/** Another list displaces the market in use, so it is tried only where that is rebuilt in a moment. */
const FEW_CUSTOMERS = 2000;

/** Asks for each step of a slider, the nearest to `from` first, and says whether they were all quick enough. */
async function askWhileQuick(
  steps: number[],
  from: number,
  at: (step: number) => Scenario,
  job: Job,
): Promise<boolean> {
  // The first few are slow while the browser compiles the solver.
  let patience = 5;
  for (const step of sort(steps, (value) => Math.abs(value - from))) {
    await job.checkpoint({ stage: "solving" });
    const start = performance.now();
    await drawnSnapshot(at(step), { ...job, partial: () => undefined }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    });
    if (performance.now() - start > QUICK && --patience === 0) return false;
  }
  return true;
}

/** Solves the other steps of δ, and then of the number of prices, so that a drag only has to draw them. */
export async function solveAhead(scenario: Scenario, job: Job): Promise<void> {
  const { setup, milliseconds } = await drawnSnapshot(scenario, job);
  if (milliseconds > 4 * QUICK) return;
  const { prices } = scenario;
  const [top, steps] = [deltaRange(scenario, setup.prices, setup.unconstrained), deltaSteps(scenario)];
  const deltas = range(steps + 1).map((step) => tidy((top * step) / steps));
  const quick = await askWhileQuick(deltas, scenario.delta, (delta) => ({ ...scenario, delta }), job);
  if (!quick || prices.kind !== "even" || sum(setup.groups, ({ customers }) => customers) > FEW_CUSTOMERS) return;
  const withCount = (count: number): Scenario => ({ ...scenario, prices: { ...prices, count } });
  await askWhileQuick(range(2, LIMITS.prices + 1), prices.count, withCount, job);
}
