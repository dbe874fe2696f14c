/** Beyond ± this, e^x counts as 0 or as too large. PostgreSQL raises an error where a result underflows or overflows. */
export const LARGEST_EXPONENT = 200;

/** Fills `out` from the same rows of its arguments. NaN stands for SQL's NULL, and a condition is 1 or 0. */
export type Kernel = (out: Float64Array, args: Float64Array[]) => void;

/** Each operation has a loop of its own, so that each compiles to plain arithmetic. */
export const KERNELS = {
  plus(out, args) {
    const [x, y] = args;
    for (let i = 0; i < out.length; i++) out[i] = x[i] + y[i];
    for (let k = 2; k < args.length; k++) for (let i = 0, z = args[k]; i < out.length; i++) out[i] += z[i];
  },
  minus(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] - y[i];
  },
  times(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] * y[i];
  },
  over(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = y[i] === 0 ? NaN : x[i] / y[i];
  },
  abs(out, [x]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.abs(x[i]);
  },
  floor(out, [x]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.floor(x[i]);
  },
  ceil(out, [x]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.ceil(x[i]);
  },
  exp(out, [x]) {
    for (let i = 0; i < out.length; i++)
      out[i] = x[i] < -LARGEST_EXPONENT ? 0 : x[i] <= LARGEST_EXPONENT ? Math.exp(x[i]) : NaN;
  },
  /** 1 / (1 + e^−x) */
  logistic(out, [x]) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] < -LARGEST_EXPONENT ? 0 : 1 / (1 + Math.exp(-x[i]));
  },
  ln(out, [x]) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] > 0 ? Math.log(x[i]) : NaN;
  },
  /** Engines differ on the greatest of values that include NULL, so no price may rest on that case. */
  greatest(out, args) {
    out.set(args[0]);
    for (const x of args.slice(1)) for (let i = 0; i < out.length; i++) if (x[i] > out[i]) out[i] = x[i];
  },
  least(out, args) {
    out.set(args[0]);
    for (const x of args.slice(1)) for (let i = 0; i < out.length; i++) if (x[i] < out[i]) out[i] = x[i];
  },
  below(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = +(x[i] < y[i]);
  },
  atMost(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = +(x[i] <= y[i]);
  },
  equal(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = +(x[i] === y[i]);
  },
  known(out, [x]) {
    for (let i = 0; i < out.length; i++) out[i] = +(x[i] === x[i]);
  },
  all(out, args) {
    out.fill(1);
    for (const x of args) for (let i = 0; i < out.length; i++) out[i] *= x[i];
  },
  when(out, [condition, x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = condition[i] === 1 ? x[i] : y[i];
  },
  orElse(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] === x[i] ? x[i] : y[i];
  },
  /** The place of the first condition that holds. */
  first(out, args) {
    for (let i = 0; i < out.length; i++) {
      let k = 0;
      while (k < args.length && args[k][i] !== 1) k++;
      out[i] = k < args.length ? k : NaN;
    }
  },
  /** The place of the first value that is tied: one that falls short of `best` by no more than `tolerance`. */
  firstTied(out, [best, tolerance, ...values]) {
    for (let i = 0; i < out.length; i++) {
      let k = 0;
      while (k < values.length && !(best[i] - values[k][i] <= tolerance[i])) k++;
      out[i] = k < values.length ? k : NaN;
    }
  },
  /** Σ 2^k over the values k that are tied. */
  tiedBits(out, [best, tolerance, ...values]) {
    out.fill(0);
    for (let k = 0, bit = 1; k < values.length; k++, bit *= 2)
      for (let i = 0, x = values[k]; i < out.length; i++) out[i] += bit * +(best[i] - x[i] <= tolerance[i]);
  },
} satisfies Record<string, Kernel>;

export type Operator = keyof typeof KERNELS;
