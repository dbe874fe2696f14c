import type { Linearised, Regression } from "../../../stats/regression.ts";

/** Sorts offers into cells, within each of which every term of one family is a mix of 1 and a few `bases`. */
export interface Grid {
  cell: Int32Array;
  bases: Float64Array[];
}

/** A term on a grid. It is 0 outside the cells from `from` to below `to`. */
export interface Sketch {
  grid: Grid;
  from: number;
  to: number;
  /** The multiples of 1 and of each base. */
  mix(cell: number): number[];
}

/** A term adds nothing when those in the fit explain all but this share of its sum of squares. */
const COLLINEAR = 1e-8;

/** About how far the deviance would fall if a term were added, and if it took the place of each term in the fit. */
export interface Prospect {
  alone: number;
  /** Whether its estimate would be above 0. */
  positive: boolean;
  inPlaceOf(t: number): number;
  /** The fall that would be expected if it, and not term t, were the truth. It says how well the two can be told apart. */
  apartFrom(t: number): number;
}

/**
 * Rao's score statistic for adding each term z to a fit: (z′r)² ÷ (z′Wz − z′WX (X′WX)⁻¹ X′Wz). Replacing a term takes from
 * that the Wald statistic that the old term would then have. The sums are made once for each grid, so a term costs its
 * cells and not its offers.
 */
export function scoreTests(design: Linearised, regression: Regression, sketches: Sketch[]): Prospect[] {
  const { estimates, inverseInformation: inverse } = regression;
  const { termCount } = design;
  const sums = new Map<Grid, Float64Array>();
  const cross = new Float64Array(termCount);
  return sketches.map(({ grid, from, to, mix }) => {
    if (!sums.has(grid)) sums.set(grid, cellSums(design, regression.fitted, grid));
    const table = sums.get(grid)!;
    const size = grid.bases.length + 1;
    const width = termCount + 1 + size;
    let [score, squares] = [0, 0];
    cross.fill(0);
    for (let cell = from; cell < to && cell * size * width < table.length; cell++) {
      const multiples = mix(cell);
      for (let b = 0; b < size; b++) {
        const multiple = multiples[b];
        if (multiple === 0) continue;
        const at = (cell * size + b) * width;
        for (let t = 0; t < termCount; t++) cross[t] += multiple * table[at + t];
        score += multiple * table[at + termCount];
        for (let c = 0; c < size; c++) squares += multiple * multiples[c] * table[at + termCount + 1 + c];
      }
    }
    // The regression of z on the fit's terms.
    const explained = new Float64Array(termCount);
    let variance = squares;
    for (let s = 0; s < termCount; s++) {
      for (let t = 0; t < termCount; t++) explained[s] += inverse[s][t] * cross[t];
      variance -= explained[s] * cross[s];
      // A fit that stopped a little short leaves some score in its own terms, which is not this term's to gain.
      score -= explained[s] * regression.score[s];
    }
    if (!(variance > COLLINEAR * squares))
      return { alone: 0, positive: false, inPlaceOf: () => -Infinity, apartFrom: () => 0 };
    const alone = score ** 2 / variance;
    return {
      alone,
      positive: score > 0,
      apartFrom: (t) => variance * (estimates[t] / explained[t]) ** 2,
      inPlaceOf: (t) =>
        alone -
        (estimates[t] - (explained[t] * score) / variance) ** 2 / (inverse[t][t] + explained[t] ** 2 / variance),
    };
  });
}

/** For each cell and each of 1 and the bases: its products with the fit's terms, with the residual, and with each other. */
function cellSums(
  { blocks, outcome, weight, termCount, information: informations }: Linearised,
  fitted: Float64Array,
  { cell, bases }: Grid,
): Float64Array {
  const size = bases.length + 1;
  const width = termCount + 1 + size;
  const table = new Float64Array((cell.reduce((most, own) => Math.max(most, own)) + 1) * size * width);
  const [places, values] = [new Int32Array(blocks.length + 1 + size), new Float64Array(blocks.length + 1 + size)];
  for (let i = 0; i < outcome.length; i++) {
    const information = informations[i];
    let used = 0;
    for (const { term, value } of blocks) {
      places[used] = typeof term === "number" ? term : term[i];
      if (places[used] >= 0) values[used++] = value ? information * value[i] : information;
    }
    places[used] = termCount;
    values[used++] = weight[i] * (outcome[i] - fitted[i]);
    for (let b = 0; b < size; b++) {
      places[used] = termCount + 1 + b;
      values[used++] = b === 0 ? information : information * bases[b - 1][i];
    }
    for (let b = 0; b < size; b++) {
      const base = b === 0 ? 1 : bases[b - 1][i];
      const at = (cell[i] * size + b) * width;
      for (let s = 0; s < used; s++) table[at + places[s]] += base * values[s];
    }
  }
  return table;
}
