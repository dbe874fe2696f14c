import { cumsum, min, sum } from "d3-array";
import { randomNormal } from "d3-random";

/** Past this many customers at one value, the normal approximation to dealing them one by one is as good. */
const MOST_DEALT = 2000;

/** Whole numbers with the same running total, give or take a half. */
const wholeCounts = (weights: ArrayLike<number>, scale: number): Float64Array =>
  cumsum(weights as number[], (weight) => weight * scale)
    .map(Math.round)
    .map((end, at, ends) => end - (at > 0 ? ends[at - 1] : 0));

/**
 * Given each group's customers at each value, returns a function that gives the same table with the group labels
 * shuffled among the customers. It works on counts, so a row that stands for many customers is not moved as one.
 */
export function labelShuffler(
  counts: readonly Float64Array[],
  rows: number,
  random: () => number,
): () => Float64Array[] {
  const sizes = counts.map((group) => sum(group));
  // Weights that are shares rather than counts are scaled up to one customer a row.
  const scale = Math.max(1, rows / sum(sizes), 1 / min(sizes)!);
  const pooled = wholeCounts(
    counts[0].map((_, j) => sum(counts, (group) => group[j])),
    scale,
  );
  const normal = randomNormal.source(random)();
  return () => {
    const labels = wholeCounts(sizes, scale);
    const dealt = counts.map((group) => new Float64Array(group.length));
    let left = sum(labels);
    pooled.forEach((customers, j) => {
      const deal = (u: number, taken: number): void => {
        dealt[u][j] += taken;
        labels[u] -= taken;
        left -= taken;
      };
      if (customers <= MOST_DEALT) {
        for (let one = 0; one < customers && left > 0; one++) {
          let u = 0;
          for (let pick = Math.floor(random() * left); pick >= labels[u]; u++) pick -= labels[u];
          deal(u, 1);
        }
        return;
      }
      let [draws, pool] = [customers, left];
      labels.forEach((own, u) => {
        const share = pool > 0 ? own / pool : 0;
        const spread = Math.sqrt((draws * share * (1 - share) * Math.max(0, pool - draws)) / Math.max(1, pool - 1));
        const taken = Math.min(
          own,
          draws,
          Math.max(0, draws - (pool - own), Math.round(draws * share + spread * normal())),
        );
        deal(u, taken);
        [draws, pool] = [draws - taken, pool - own];
      });
    });
    return dealt;
  };
}
