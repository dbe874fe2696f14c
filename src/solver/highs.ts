import loadHighs, { type Highs, type Model, type Solution } from "highs";

export type { Highs, Model };

/** Starts HiGHS. A browser passes the address of the WebAssembly file; Node finds it by itself. */
export function startHighs(wasmUrl?: string): Promise<Highs> {
  return loadHighs(wasmUrl === undefined ? {} : { locateFile: () => wasmUrl });
}

/** HiGHS takes no coefficient this small. */
export const SMALLEST_COEFFICIENT = 1e-12;

/**
 * An empty, silent model to maximise. The caller disposes of it. Presolve is off: it costs our small programs more than
 * it saves, and has called integer programs infeasible when one price for all met them.
 */
export function createModel(highs: Highs): Model {
  const model = highs.createModel();
  model.options.set({ output_flag: false, presolve: "off", small_matrix_value: SMALLEST_COEFFICIENT });
  model.changeObjectiveSense(highs.constants.objectiveSense.maximize);
  return model;
}

/** HiGHS cannot be interrupted from outside, so it stops after this many simplex steps and carries on from there. */
const STEPS_PER_SLICE = 1000;
/** A program that is not solved by then is taken to be cycling. */
const MOST_SLICES = 5000;

/** Solves a linear program, with a pause between slices of the work. Undefined if no feasible point was found. */
export async function runInSlices(
  highs: Highs,
  model: Model,
  pause: () => void | Promise<void>,
): Promise<Solution | undefined> {
  const { optimal, iterationLimit, infeasible, unknown } = highs.constants.modelStatus;
  model.options.set("simplex_iteration_limit", STEPS_PER_SLICE);
  let restarted = false;
  for (let slice = 0; slice < MOST_SLICES; slice++) {
    const status = model.run().modelStatus;
    if (status === optimal || (status !== iterationLimit && restarted)) break;
    if (status !== iterationLimit) {
      // A warm start can end in numerical trouble that a fresh start does not meet.
      model.clearSolver();
      restarted = true;
    }
    await pause();
  }
  // Simplex ends with "unknown" both where no point is feasible, and where it cannot take a last step of next to no
  // worth. Callers prove their own bounds, so that point will do.
  const status = model.getModelStatus();
  if (status === infeasible) return undefined;
  if (status !== unknown) checkOptimal(highs, model);
  else if (!hasFeasiblePoint(highs, model)) return undefined;
  return model.getSolution();
}

export const hasFeasiblePoint = (highs: Highs, model: Model): boolean =>
  model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;

/** A model's values mean nothing under any other status. */
export function checkOptimal(highs: Highs, model: Model): void {
  const { modelStatus } = highs.constants;
  const status = model.getModelStatus();
  if (status === modelStatus.optimal) return;
  const name = Object.entries(modelStatus).find(([, code]) => code === status)?.[0];
  throw new Error(`HiGHS ended with the status "${name}" on a program that has an optimum.`);
}
