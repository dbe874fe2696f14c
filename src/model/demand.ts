import { DEMAND_MODELS, type Model, type Parameter } from "./demandModels.ts";

/** What the customer in each row of a table does at a price. */
export interface Demand {
  units(row: number, price: number): number;
  surplus(row: number, price: number): number;
  /** Writes a row's units at `count` evenly spaced prices into `to`, from `at` on. It agrees with `units` to rounding. */
  unitsInSteps?(row: number, steps: { first: number; step: number; count: number }, to: Float64Array, at: number): void;
  /** Whether every customer buys one unit or none, so that many of them earn the seller exactly the same. */
  allOrNothing?: boolean;
}

export function curveDemand(model: Model, { a, b, c }: Record<Parameter, Float64Array>): Demand {
  const { units, surplus } = DEMAND_MODELS[model];
  return {
    units: (row, price) => units(a[row], b[row], c[row], price),
    surplus: (row, price) => surplus(a[row], b[row], c[row], price),
    unitsInSteps: model === "logistic" ? logisticInSteps(a, b, c) : undefined,
  };
}

/** Each step in price multiplies the odds against a sale by the same factor, which spares an exponential for each. */
const logisticInSteps =
  (a: Float64Array, b: Float64Array, c: Float64Array): Demand["unitsInSteps"] =>
  (row, { first, step, count }, to, at) => {
    const most = a[row] > 0 ? a[row] : 0;
    const factor = Math.exp(c[row] * step);
    let odds = Math.exp(c[row] * first) / b[row];
    for (let j = 0; j < count; j++, odds *= factor) to[at + j] = most / (1 + odds);
  };

/** One unit, bought at any price up to and including the customer's valuation. */
export function valuationDemand(valuations: Float64Array): Demand {
  return {
    units: (row, price) => (valuations[row] >= price ? 1 : 0),
    surplus: (row, price) => Math.max(0, valuations[row] - price),
    allOrNothing: true,
  };
}

/** Defined at `prices` only. Surplus is the trapezoid area up to the top price, so it omits whatever lies above. */
export function predictedDemand(prices: readonly number[], columns: readonly Float64Array[]): Demand {
  const position = new Map(prices.map((price, j) => [price, j]));
  return {
    units: (row, price) => columns[position.get(price)!][row],
    surplus(row, price) {
      let area = 0;
      for (let j = position.get(price)! + 1; j < prices.length; j++) {
        area += ((prices[j] - prices[j - 1]) * (columns[j][row] + columns[j - 1][row])) / 2;
      }
      return area;
    },
  };
}

/**
 * Demand at a multiple of each customer's base price, with surplus in money. `inMultiples` says that `demand` takes
 * multiples already, so that only its surplus needs scaling.
 */
export function demandAtMultiples(demand: Demand, base: Float64Array, inMultiples = false): Demand {
  if (inMultiples) return { ...demand, surplus: (row, multiple) => base[row] * demand.surplus(row, multiple) };
  return {
    allOrNothing: demand.allOrNothing,
    units: (row, multiple) => demand.units(row, chargeFor(base[row], multiple)),
    surplus: (row, multiple) => demand.surplus(row, chargeFor(base[row], multiple)),
  };
}

/** base × multiple without binary noise, so that someone willing to pay 110 buys at 1.1 × 100. */
export function chargeFor(base: number, multiple: number): number {
  const charge = base * multiple;
  const rounded = Math.round(charge * 1e8) / 1e8;
  return Math.abs(rounded - charge) <= 1e-15 * charge ? rounded : charge;
}
