import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Checkpoint } from "../support/progress.ts";
import { type BendTerm, linkSlope, travelled } from "./linkBends.ts";

export type Family = "gaussian" | "poisson" | "binomial";

/** Terms of which at most one is not zero in any row: a number, or the levels of a category. */
export interface Block {
  /** For each observation, its term; -1 for none. A number's block has one term for all. */
  term: Int16Array | number;
  /** The term's value; 1 where absent. */
  value?: Float64Array;
}

export interface Design {
  /** Term 0 is the intercept. Where terms are collinear, the later one is dropped. */
  termCount: number;
  blocks: Block[];
  outcome: Float64Array;
  /** Frequencies: an observation stands for this many. */
  weight: Float64Array;
  /** Binomial only: a term whose block is all 0, and whose estimate θ makes the mean (1 − θ) × the usual one. */
  ceiling?: number;
  /** Binomial only: terms whose blocks are all 0, and which bend the link. */
  bends?: BendTerm[];
}

export function heightsOf({ blocks, outcome }: Design, estimates: number[]): Float64Array {
  const heights = new Float64Array(outcome.length);
  for (const { term, value } of blocks)
    for (let i = 0; i < heights.length; i++)
      heights[i] += (estimates[typeof term === "number" ? term : term[i]] ?? 0) * (value ? value[i] : 1);
  return heights;
}

export interface Regression {
  /** 0 for a dropped term. */
  estimates: number[];
  covariance: number[][];
  /** The likelihood's own, without any prior. */
  information: Float64Array[];
  /** The covariance before any scaling by the dispersion. */
  inverseInformation: number[][];
  /** What is left of the score, which is 0 once the steps have converged. */
  score: number[];
  dropped: number[];
  deviance: number;
  fitted: Float64Array;
}

interface Likelihood {
  link(mean: number): number;
  mean(linear: number): number;
  variance(mean: number): number;
  deviance(observed: number, linear: number, mean: number): number;
}

/** ln(1 + e^x), which never forms a large power. */
export const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

export const LIKELIHOODS: Record<Family, Likelihood> = {
  gaussian: { link: (mean) => mean, mean: (eta) => eta, variance: () => 1, deviance: (y, eta) => (y - eta) ** 2 },
  poisson: {
    link: Math.log,
    mean: Math.exp,
    variance: (mean) => mean,
    deviance: (y, eta, mean) => 2 * ((y > 0 ? y * (Math.log(y) - eta) : 0) - (y - mean)),
  },
  binomial: {
    link: (mean) => Math.log(mean / (1 - mean)),
    mean: (eta) => 1 / (1 + Math.exp(-eta)),
    variance: (mean) => mean * (1 - mean),
    deviance: (y, eta) => 2 * (softplus(eta) - y * eta),
  },
};

/** A term is collinear when those before it explain all but this share of its sum of squares. */
const COLLINEAR = 1e-10;
const CONVERGED = 1e-12;
/** Bends put corners in the likelihood, at which the steps close in slowly. */
const BENT_CONVERGED = 1e-7;
/** A step that gains this share of the deviance is followed by one that gains about its square; more under a bent link. */
const ROUGHLY = 1e-4;
const MOST_STEPS = 100;
/** Under a bent link the steps may creep on for long, and gain next to nothing. */
const BENT_STEPS = 10;
const ROWS_PER_PAUSE = 20_000;

interface Pass {
  deviance: number;
  pearson: number;
  score: Float64Array;
  information: Float64Array[];
  fitted: Float64Array;
}

export interface RegressionOptions {
  /** For each term, the precision of a normal prior around 0. */
  precision?: readonly number[];
  /** Estimates to start from. */
  start?: number[];
  /** Stops once the deviance is known to a fraction of 1, which is enough to compare fits. */
  roughly?: boolean;
}

/**
 * Maximum likelihood by Newton's method with step halving.
 * Standard errors are classical, and scaled by Pearson's dispersion except in the binomial family.
 */
export async function regress(
  design: Design,
  family: Family,
  checkpoint: Checkpoint,
  { precision = [], start, roughly }: RegressionOptions = {},
): Promise<Regression> {
  const likelihood = LIKELIHOODS[family];
  const isBent = design.bends !== undefined || design.ceiling !== undefined;
  const tolerance = roughly ? ROUGHLY / (isBent ? 10 : 1) : design.bends ? BENT_CONVERGED : CONVERGED;
  const steps = roughly && family === "gaussian" ? 1 : roughly && design.bends ? BENT_STEPS : MOST_STEPS;
  const total = design.weight.reduce((sum, weight) => sum + weight, 0);
  const mean = design.outcome.reduce((sum, y, i) => sum + y * design.weight[i], 0) / total;
  let estimates = start ?? Array.from({ length: design.termCount }, (_, t) => (t === 0 ? likelihood.link(mean) : 0));
  let pass = await evaluate(design, likelihood, estimates, checkpoint);
  const kept = independentTerms(pass.information);
  const penalised = (deviance: number, at: number[]): number =>
    precision.reduce((sum, prior, t) => sum + prior * at[t] ** 2, deviance);
  const scoreOf = (t: number): number => pass.score[t] - (precision[t] ?? 0) * estimates[t];
  const invert = (): number[][] =>
    inverse(kept.map((s) => kept.map((t) => pass.information[s][t] + (s === t ? (precision[s] ?? 0) : 0))));

  for (
    let step = 0, gain = Infinity;
    step < steps && gain > tolerance * (pass.deviance + 1e-3 * total * mean);
    step++
  ) {
    const score = kept.map(scoreOf);
    const direction = invert().map((row) => row.reduce((sum, value, t) => sum + value * score[t], 0));
    gain = 0;
    for (let length = 1; length > 1e-3; length /= 2) {
      const tried = [...estimates];
      kept.forEach((t, at) => (tried[t] += length * direction[at]));
      const next = await evaluate(design, likelihood, tried, checkpoint);
      const drop = penalised(pass.deviance, estimates) - penalised(next.deviance, tried);
      if (!(drop >= -CONVERGED * pass.deviance)) continue;
      [estimates, pass, gain] = [tried, next, drop];
      break;
    }
  }
  const dispersion = family === "binomial" ? 1 : pass.pearson / (total - kept.length);
  const inverseInformation = estimates.map(() => estimates.map(() => 0));
  invert().forEach((row, s) => row.forEach((value, t) => (inverseInformation[kept[s]][kept[t]] = value)));
  const covariance = inverseInformation.map((row) => row.map((value) => value * dispersion));
  const dropped = [...estimates.keys()].filter((t) => !kept.includes(t));
  const score = estimates.map((_, t) => scoreOf(t));
  const { information, deviance, fitted } = pass;
  return { estimates, covariance, information, inverseInformation, score, dropped, deviance, fitted };
}

async function evaluate(
  design: Design,
  likelihood: Likelihood,
  estimates: number[],
  checkpoint: Checkpoint,
): Promise<Pass> {
  const pass: Pass = {
    deviance: 0,
    pearson: 0,
    score: new Float64Array(estimates.length),
    information: estimates.map(() => new Float64Array(estimates.length)),
    fitted: new Float64Array(design.outcome.length),
  };
  for (let start = 0; start < design.outcome.length; start += ROWS_PER_PAUSE) {
    await checkpoint({ stage: "fitting" });
    accumulate(pass, design, likelihood, estimates, start, Math.min(design.outcome.length, start + ROWS_PER_PAUSE));
  }
  const { information } = pass;
  for (let s = 0; s < estimates.length; s++)
    for (let t = 0; t < s; t++) information[s][t] = information[t][s] += information[s][t];
  return pass;
}

function accumulate(
  pass: Pass,
  { blocks, outcome, weight, ceiling, bends }: Design,
  likelihood: Likelihood,
  estimates: number[],
  start: number,
  end: number,
): void {
  const terms = new Int32Array(blocks.length);
  const values = new Float64Array(blocks.length);
  for (let i = start; i < end; i++) {
    let used = 0;
    let linear = 0;
    for (const { term, value } of blocks) {
      const t = typeof term === "number" ? term : term[i];
      if (t < 0) continue;
      terms[used] = t;
      linear += estimates[t] * (values[used++] = value ? value[i] : 1);
    }
    if (bends) {
      const [height, slope] = [linear, linkSlope(bends, estimates, linear)];
      for (let s = 0; s < used; s++) values[s] *= slope;
      for (const bend of bends)
        linear += estimates[bend.term] * (values[terms.lastIndexOf(bend.term, used - 1)] = travelled(bend, height));
    }
    let mean = likelihood.mean(linear);
    if (ceiling !== undefined) {
      const most = 1 - estimates[ceiling];
      mean *= most;
      linear = likelihood.link(mean);
      const share = passedOn(mean, most);
      for (let s = 0; s < used; s++) values[s] = terms[s] === ceiling ? -1 / (most * (1 - mean)) : values[s] * share;
    }
    pass.fitted[i] = mean;
    const variance = likelihood.variance(mean);
    pass.deviance += weight[i] * likelihood.deviance(outcome[i], linear, mean);
    if (variance > 0) pass.pearson += (weight[i] * (outcome[i] - mean) ** 2) / variance;
    for (let s = 0; s < used; s++) {
      pass.score[terms[s]] += weight[i] * (outcome[i] - mean) * values[s];
      const row = pass.information[terms[s]];
      const factor = weight[i] * variance * values[s];
      for (let t = 0; t <= s; t++) row[terms[t]] += factor * values[t];
    }
  }
}

/** Under a ceiling of `most`, the share of a change in the terms that reaches the log odds of the mean. */
const passedOn = (mean: number, most: number): number => Math.max(1e-12, 1 - mean / most) / (1 - mean);

export type Linearised = Design & { information: Float64Array };

/**
 * A fit as the weighted least squares that it is near its estimates: the score is X′ × weight × (outcome − fitted), and the
 * information X′ × `information` × X. Only a ceiling and bends change the design.
 */
export function linearised(
  design: Design,
  family: Family,
  { estimates, fitted }: Pick<Regression, "estimates" | "fitted">,
): Linearised {
  const { blocks, outcome, weight, ceiling, bends = [] } = design;
  const information = fitted.map((mean, i) => weight[i] * LIKELIHOODS[family].variance(mean));
  if (ceiling === undefined && bends.length === 0) return { ...design, information };
  const most = ceiling === undefined ? 1 : 1 - estimates[ceiling];
  const heights = heightsOf(design, estimates);
  const slopes = heights.map((height) => linkSlope(bends, estimates, height));
  const shares = fitted.map((mean, i) => slopes[i] * (most === 1 ? 1 : passedOn(mean, most)));
  const values = new Map<Block["term"], Float64Array>(
    bends.map((bend) => [bend.term, heights.map((height, i) => travelled(bend, height) / slopes[i])]),
  );
  if (ceiling !== undefined)
    values.set(
      ceiling,
      fitted.map((mean, i) => -1 / (most * (1 - mean) * shares[i])),
    );
  return {
    ...design,
    blocks: blocks.map(({ term, value }) => ({ term, value: values.get(term) ?? value })),
    outcome: fitted.map((mean, i) => mean + shares[i] * (outcome[i] - mean)),
    information: information.map((own, i) => own * shares[i] ** 2),
  };
}

/** Gaussian elimination in the terms' own order, passing over each that adds nothing to those before it. */
function independentTerms(information: Float64Array[]): number[] {
  const rest = information.map((row) => row.slice());
  return [...rest.keys()].filter((t) => {
    if (!(rest[t][t] > COLLINEAR * information[t][t])) return false;
    for (let r = t + 1; r < rest.length; r++) {
      const factor = rest[r][t] / rest[t][t];
      for (let c = t; c < rest.length; c++) rest[r][c] -= factor * rest[t][c];
    }
    return true;
  });
}

/** Scaled to a unit diagonal first, so that the terms' units do not matter. */
function inverse(matrix: number[][]): number[][] {
  const scale = matrix.map((row, t) => 1 / Math.sqrt(row[t] || 1e-300));
  const unit = matrix.map((row, s) => row.map((value, t) => (s === t ? 1 : value * (scale[s] * scale[t]))));
  // Under separation the matrix tends to a singular one, and needs a little added to its diagonal.
  for (let ridge = 0; ridge < 1; ridge = ridge * 100 || 1e-14) {
    const factors = new CholeskyDecomposition(new Matrix(unit).add(Matrix.eye(unit.length).mul(ridge)));
    if (!factors.isPositiveDefinite()) continue;
    return factors
      .solve(Matrix.eye(unit.length))
      .to2DArray()
      .map((row, s) => row.map((value, t) => value * scale[s] * scale[t]));
  }
  throw new Error("The fit's information matrix is not finite.");
}
