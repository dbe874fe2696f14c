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
/** This many slow steps in a row end the attempt. The first few are slow while the browser compiles the solver. */
const PATIENCE = 5;

/** Another list displaces the market in use, so it is tried only where that is rebuilt in a moment. */
const FEW_CUSTOMERS = 2000;

const nearestFirst = (steps: number[], from: number): number[] => sort(steps, (step) => Math.abs(step - from));

/** Solves the other steps of δ, and then of the number of prices, so that a drag only has to draw them. */
export async function solveAhead(scenario: Scenario, job: Job): Promise<void> {
  const { setup, milliseconds } = await drawnSnapshot(scenario, job);
  if (milliseconds > 4 * QUICK) return;
  const { prices } = scenario;
  const [top, steps] = [deltaRange(scenario, setup.prices, setup.unconstrained), deltaSteps(scenario)];
  const deltas = range(steps + 1).map((step) => tidy((top * step) / steps));
  const ahead: Partial<Scenario>[] = nearestFirst(deltas, scenario.delta).map((delta) => ({ delta }));
  if (prices.kind === "even" && sum(setup.groups, ({ customers }) => customers) <= FEW_CUSTOMERS)
    for (const count of nearestFirst(range(2, LIMITS.prices + 1), prices.count))
      ahead.push({ prices: { ...prices, count } });
  let slowInRow = 0;
  for (const changes of ahead) {
    await job.checkpoint({ stage: "solving" });
    const start = performance.now();
    await drawnSnapshot({ ...scenario, ...changes }, { ...job, partial: () => undefined }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    });
    slowInRow = performance.now() - start > QUICK ? slowInRow + 1 : 0;
    if (slowInRow === PATIENCE) return;
  }
}
