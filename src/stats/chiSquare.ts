/** ln Γ(x) by Stirling's series, after raising x to where the series is exact to double precision. */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const y = 1 / (x * x);
  const series = (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** The chance that a chi-square variable exceeds `statistic`: the upper incomplete gamma function Q(a, x). */
export function chiSquareTail(statistic: number, degrees: number): number {
  const [a, x] = [degrees / 2, statistic / 2];
  if (Number.isNaN(x)) return NaN;
  if (x <= 0 || x === Infinity) return Number(x <= 0);
  const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    // 1 − Q = scale · Σ xⁿ / (a (a + 1) … (a + n))
    let total = 0;
    for (let n = 0, term = 1 / a; term > total * Number.EPSILON; term *= x / (a + ++n)) total += term;
    return 1 - scale * total;
  }
  // Legendre's continued fraction, summed from its far end. It converges in about √a steps.
  let tail = 0;
  for (let n = 100 + Math.ceil(10 * Math.sqrt(a)); n > 0; n--) tail = (n * (a - n)) / (x + 2 * n + 1 - a + tail);
  return scale / (x + 1 - a + tail);
}
