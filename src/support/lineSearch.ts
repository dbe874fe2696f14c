import { greatest } from "d3-array";

/** Searches along one positive variable, for functions that are costly to evaluate. */
type Curve = (x: number) => number;

const MOST_STEPS = 60;
/** Near a peak the value changes with the square of the distance, so its place need not be known as closely as a root's. */
const ROOT_TOLERANCE = 1e-9;
const PEAK_TOLERANCE = 1e-6;
const GOLDEN_STEP = (3 - Math.sqrt(5)) / 2;

/** The Illinois method, for a falling function that is at least 0 at `low`. */
export function lastAtOrAboveZero(valueAt: Curve, low: number, high: number): number {
  let [above, below] = [valueAt(low), valueAt(high)];
  if (below >= 0) return high;
  for (let step = 0, last = 0; step < MOST_STEPS && high - low > ROOT_TOLERANCE * high; step++) {
    const x = above > 0 ? low + ((high - low) * above) / (above - below) : (low + high) / 2;
    const value = valueAt(x);
    if (value >= 0) [low, above, below, last] = [x, value, last > 0 ? below / 2 : below, 1];
    else [high, below, above, last] = [x, value, last < 0 ? above / 2 : above, -1];
  }
  return low;
}

/** The highest of the peaks that are reached by climbing from some places on a rising grid. */
export function highestPeak(curve: Curve, grid: readonly number[], starts: readonly number[]): number {
  const known = new Map<number, number>();
  const valueAt: Curve = (x) => known.get(x) ?? known.set(x, curve(x)).get(x)!;
  const peaks = starts.map((top) => {
    for (const way of [1, -1]) while (top + way in grid && valueAt(grid[top + way]) > valueAt(grid[top])) top += way;
    return peakBetween(valueAt, grid[top - 1] ?? grid[top], grid[top], grid[top + 1] ?? grid[top]);
  });
  return greatest(peaks, (x) => valueAt(x))!;
}

/** Steps to the top of the parabola through three points, of which `best` is highest. Every third step is a golden section. */
function peakBetween(valueAt: Curve, low: number, best: number, high: number): number {
  for (let step = 0; step < MOST_STEPS && high - low > PEAK_TOLERANCE * best; step++) {
    const [left, right] = [best - low, high - best];
    const [overLow, overHigh] = [valueAt(best) - valueAt(low), valueAt(best) - valueAt(high)];
    const toTop = (right ** 2 * overLow - left ** 2 * overHigh) / (2 * (right * overLow + left * overHigh));
    const wider = right > left ? right : -left;
    let move = step % 3 === 2 ? GOLDEN_STEP * wider : toTop;
    // At an end, or once the parabola has settled, a tiny step shows whether the wider side holds anything better.
    if (!(Math.abs(move) > (PEAK_TOLERANCE / 3) * best)) move = Math.sign(wider) * (PEAK_TOLERANCE / 3) * best;
    const x = best + move;
    if (valueAt(x) > valueAt(best)) [low, best, high] = move > 0 ? [best, x, high] : [low, x, best];
    else [low, high] = move > 0 ? [low, x] : [x, high];
  }
  return best;
}
