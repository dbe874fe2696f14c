import { bisectLeft, range } from "d3-array";

/** One group's offers in one band of prices, with their average price, outcome and prediction. */
export interface CalibrationPoint {
  group: string;
  price: number;
  observed: number;
  fitted: number;
  offers: number;
}

interface Offers extends Record<"weight" | "prices" | "units", Float64Array> {
  groupNames: readonly string[];
  group: ArrayLike<number>;
  /** Whether the weights count offers. */
  counts: boolean;
}

/** Up to this many distinct prices have a point each. More are cut into eighths. */
const MOST_PRICES = 12;

/** What each group bought at each price, beside what a fit predicts for the same offers. */
export function calibration(
  { groupNames, group, weight, prices, units, counts }: Offers,
  fitted = units,
): CalibrationPoint[] {
  const sorted = prices.toSorted();
  const distinct = sorted.filter((price, at) => price !== sorted[at - 1]);
  const tops =
    distinct.length <= MOST_PRICES
      ? distinct
      : range(1, 9).map((part) => sorted[Math.ceil((part * sorted.length) / 8) - 1]);
  const points = groupNames.map((name) =>
    Array.from(tops, () => ({ group: name, price: 0, observed: 0, fitted: 0, offers: 0 })),
  );
  const totals = groupNames.map(() => new Float64Array(tops.length));
  prices.forEach((price, i) => {
    const band = bisectLeft(tops, price);
    const point = points[group[i]][band];
    const share = weight[i] / (totals[group[i]][band] += weight[i]);
    point.offers += counts ? weight[i] : 1;
    point.price += share * (price - point.price);
    point.observed += share * (units[i] - point.observed);
    point.fitted += share * (fitted[i] - point.fitted);
  });
  return points.flat().filter(({ offers }) => offers > 0);
}
