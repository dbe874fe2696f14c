import { chiSquareTail } from "./chiSquare.ts";
import { moments } from "./describe.ts";
import { clusterSquares, effectiveSize, type Sample } from "./sample.ts";

/** A 95% interval. */
export interface Interval {
  low: number;
  high: number;
}

/** An estimate, its 95% interval, and the two-sided p-value of its being 0. */
export interface Difference extends Interval {
  estimate: number;
  standardError: number;
  p: number;
}

/** Beyond this many degrees of freedom, the normal distribution gives the same interval to three digits. */
const AS_NORMAL = 2000;

/** P(|T| > t) for Student's T, by the finite series for whole degrees of freedom (Abramowitz and Stegun, 26.7.3–4). */
export function studentTail(t: number, degrees: number): number {
  if (degrees > AS_NORMAL) return chiSquareTail(t * t, 1);
  const whole = Math.max(1, Math.floor(degrees + 1e-9));
  const angle = Math.atan(Math.abs(t) / Math.sqrt(whole));
  const odd = whole % 2;
  let [series, term] = [0, Math.cos(angle) ** odd];
  for (let k = odd; k <= whole - 2; k += 2) {
    series += term;
    term *= (Math.cos(angle) ** 2 * (k + 1)) / (k + 2);
  }
  const within = odd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
  return Math.max(0, 1 - within);
}

export function differenceOf(estimate: number, standardError: number, degrees = Infinity): Difference {
  let [inside, outside] = [1.9, 13];
  while (outside - inside > 1e-10) {
    const middle = (inside + outside) / 2;
    if (studentTail(middle, degrees) > 0.05) inside = middle;
    else outside = middle;
  }
  const p = estimate === 0 ? 1 : standardError === 0 ? 0 : studentTail(estimate / standardError, degrees);
  const margin = inside * standardError;
  return { estimate, standardError, low: estimate - margin, high: estimate + margin, p };
}

/** The Welch–Satterthwaite degrees of freedom for the difference of two means, of n and m observations that vary alike. */
export const welchDegrees = (n: number, m: number): number =>
  (1 / n + 1 / m) ** 2 / (1 / (n * n * (n - 1)) + 1 / (m * m * (m - 1)));

/**
 * The second share less the first. The interval is Agresti and Caffo's, which adds a success and a failure to each
 * side, so that it does not vanish where everyone in a small group did the same.
 */
export function shareDifference(first: { share: number; size: number }, second: typeof first): Difference {
  const [a, b] = [first, second].map(({ share, size }) => {
    const shrunk = (share * size + 1) / (size + 2);
    return { shrunk, variance: (shrunk * (1 - shrunk)) / (size + 2) };
  });
  const found = differenceOf(b.shrunk - a.shrunk, Math.sqrt(a.variance + b.variance));
  return {
    ...found,
    estimate: second.share - first.share,
    low: Math.max(-1, found.low),
    high: Math.min(1, found.high),
  };
}

/** A weighted mean, with an error that counts each independent observation once. */
export function meanOf(values: readonly number[], sample: Sample): Difference {
  const { weight, counts } = sample;
  const total = weight.reduce((sum, own) => sum + own, 0);
  const { mean, meanSquare } = moments(values, weight);
  const squares = counts ? meanSquare * total : clusterSquares(sample, (i) => weight[i] * (values[i] - mean));
  return differenceOf(mean, Math.sqrt(squares) / total, effectiveSize(sample) - 1);
}
