import fc from "fast-check";
import { expect } from "vitest";
import { withFullModel } from "./full/fullProgram.ts";
import { lpText } from "./full/lpText.ts";
import { startHighs } from "./highs.ts";

export const highs = await startHighs();
export const holds = (numRuns, ...args) =>
  fc.assert(fc.asyncProperty(...args), {
    seed: Number(process.env.SEED ?? 7),
    numRuns: numRuns * Number(process.env.RUNS ?? 1),
  });
export const expectClose = (got, want, relative) =>
  expect(Math.abs(got - want)).toBeLessThanOrEqual(relative * Math.abs(want));
export const fullOptimum = (problem, leastRise = false) =>
  withFullModel(
    highs,
    problem,
    (run, model) => {
      model.options.set({
        dual_feasibility_tolerance: 1e-10,
        primal_feasibility_tolerance: 1e-10,
        mip_feasibility_tolerance: 1e-9,
      });
      return run();
    },
    leastRise,
  );
/** The exported file, solved at HiGHS's default tolerances. The objective is turned back into money. */
export function solveLpFile(problem) {
  const text = lpText(problem).join("");
  const { Status, ObjectiveValue } = highs.solve(text, { mip_rel_gap: 0 });
  return { Status, ObjectiveValue: ObjectiveValue * Number(/in units of (\S+)\.\n/.exec(text)?.[1] ?? 1) };
}
export const customersIn = (group) => ({
  groupNames: ["A", "B"],
  rows: Int32Array.from(group.keys()),
  group: Uint8Array.from(group),
  weight: new Float64Array(group.length).fill(1),
});
