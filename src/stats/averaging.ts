import { cumsum, bisectLeft, max, range, sum } from "d3-array";
import { randomNormal } from "d3-random";
import { onceEach } from "../support/once.ts";
import type { Checkpoint } from "../support/progress.ts";
import { seeded } from "../support/random.ts";

/** Terms that are either all 0, or normal around 0 with this precision. `odds` are the prior odds of the latter. */
export interface Effect {
  terms: number[];
  precision: number[][];
  odds: number;
}

/** The log likelihood of the coefficients θ near a fit: pull · θ − θ′ × information × θ ÷ 2. */
export interface Quadratic {
  information: number[][];
  pull: number[];
}

/** The average over which effects are present, each choice weighted by its chance in the light of the data. */
export interface Average {
  estimates: number[];
  /** For each effect, the chance that it is present. */
  chances: number[];
  /** Coefficients drawn from the same mixture. */
  draw(random: () => number): number[];
  /** The same with every effect present, so that none is ever taken to be exactly 0. */
  drawWithAll(random: () => number): number[];
}

/** The fit with some effects present. `lower` is the Cholesky factor of its precision, and `half` is lower⁻¹ × pull. */
interface Subset {
  terms: number[];
  lower: Float64Array[];
  half: Float64Array;
  logEvidence: number;
}

const SWEEPS = 100;
/** The sweeps end early once this many in a row have met no new subset. */
const IDLE_SWEEPS = 10;

/** Factors in place a symmetric matrix that is given by its lower triangle, and returns half its log determinant. */
function cholesky(lower: Float64Array[]): number {
  let halfLogDeterminant = 0;
  for (let s = 0; s < lower.length; s++) {
    const row = lower[s];
    for (let t = 0; t <= s; t++) {
      const other = lower[t];
      let rest = row[t];
      for (let k = 0; k < t; k++) rest -= row[k] * other[k];
      row[t] = t < s ? rest / other[t] : Math.sqrt(Math.max(rest, 1e-14 * row[t], 1e-300));
    }
    halfLogDeterminant += Math.log(row[s]);
  }
  return halfLogDeterminant;
}

/** A subset's estimates, or with `noise` that is standard normal, a draw about them. */
function coefficients({ terms, lower, half }: Subset, size: number, noise = (): number => 0): number[] {
  const [rest, found] = [half.map((value) => value + noise()), new Array<number>(size).fill(0)];
  for (let s = terms.length - 1; s >= 0; s--) {
    const value = (found[terms[s]] = rest[s] / lower[s][s]);
    for (let t = 0; t < s; t++) rest[t] -= lower[s][t] * value;
  }
  return found;
}

/**
 * Bayesian model averaging. The `free` terms are always in, with a flat prior. Gibbs sweeps find the likely subsets of
 * the effects, and all that they meet are weighted by their exact evidence, which leaves little to chance.
 */
export async function average(
  { information, pull }: Quadratic,
  free: number[],
  effects: Effect[],
  checkpoint: Checkpoint,
): Promise<Average> {
  const size = pull.length;
  const precision = information.map((row) => [...row]);
  const priors = effects.map(({ terms, precision: own, odds }) => {
    terms.forEach((s, a) => terms.forEach((t, b) => (precision[s][t] += own[a][b])));
    return Math.log(odds) + cholesky(own.map((row) => Float64Array.from(row)));
  });

  /** A subset is named by a 1 for each effect that is present, and a 0 for each other. */
  function subsetOf(name: string): Subset {
    const terms = [...free];
    let logEvidence = 0;
    effects.forEach((effect, e) => {
      if (name[e] === "0") return;
      terms.push(...effect.terms);
      logEvidence += priors[e];
    });
    const lower = terms.map((s, a) => {
      const row = new Float64Array(a + 1);
      for (let b = 0; b <= a; b++) row[b] = precision[s][terms[b]];
      return row;
    });
    logEvidence -= cholesky(lower);
    const half = new Float64Array(terms.length);
    for (let a = 0; a < terms.length; a++) {
      let rest = pull[terms[a]];
      for (let b = 0; b < a; b++) rest -= lower[a][b] * half[b];
      half[a] = rest / lower[a][a];
      logEvidence += half[a] ** 2 / 2;
    }
    return { terms, lower, half, logEvidence };
  }

  const met: { name: string; logEvidence: number; estimates: number[] }[] = [];
  const evidenceOf = onceEach((name: string) => {
    const subset = subsetOf(name);
    met.push({ name, logEvidence: subset.logEvidence, estimates: coefficients(subset, size) });
    return subset.logEvidence;
  });
  const [all, dice] = ["1".repeat(effects.length), seeded(0)];
  evidenceOf(all);
  for (let sweep = 0, idle = 0, name = all; sweep < SWEEPS && idle < IDLE_SWEEPS; sweep++) {
    await checkpoint({ stage: "fitting" });
    const known = met.length;
    for (let e = 0; e < effects.length; e++) {
      const other = name.slice(0, e) + (name[e] === "1" ? "0" : "1") + name.slice(e + 1);
      if (dice() < 1 / (1 + Math.exp(evidenceOf(name) - evidenceOf(other)))) name = other;
    }
    idle = met.length === known ? idle + 1 : 0;
  }

  const top = max(met, ({ logEvidence }) => logEvidence)!;
  const weights = met.map(({ logEvidence }) => Math.exp(logEvidence - top));
  const [running, total] = [cumsum(weights), sum(weights)];
  const averaged = (of: (subset: (typeof met)[number]) => number): number =>
    met.reduce((so, subset, at) => so + weights[at] * of(subset), 0) / total;
  const [names, factored] = [met.map(({ name }) => name), onceEach(subsetOf)];
  const drawFrom = (name: string, random: () => number): number[] =>
    coefficients(factored(name), size, randomNormal.source(random)());
  return {
    estimates: range(size).map((t) => averaged(({ estimates }) => estimates[t])),
    chances: effects.map((_, e) => averaged(({ name }) => Number(name[e]))),
    draw: (random) => drawFrom(names[bisectLeft(running, random() * running.at(-1)!)], random),
    drawWithAll: (random) => drawFrom(all, random),
  };
}
