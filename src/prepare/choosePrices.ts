import { bisectLeft, cumsum, greatest, nice, quantile, range, ticks } from "d3-array";
import { evenPrices, listedPrices } from "../model/priceList.ts";
import type { PriceSpec } from "../scenario/schema.ts";
import { evenlySpread } from "../support/evenlySpread.ts";
import { plural, tidy } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { refusal } from "../support/refusal.ts";
import { isValuation } from "./demand/valuation.ts";
import type { Roster } from "./roster.ts";

const PROPOSED_COUNT = 11;
/** From 10% off to 20% more, in steps of 5%. */
const PROPOSED_MULTIPLES = [0.9, 1.2, 7] as const;
const SAMPLE = 200;

export function choosePrices(roster: Roster, spec: PriceSpec, cost: number): number[] {
  if (roster.source.prices) return roster.source.prices;
  if (spec.kind === "list") return listedPrices(spec.values);
  if (spec.kind === "even") return evenPrices(spec.min, spec.max, spec.count);
  if (spec.kind === "observed") return observedPrices(roster);
  if (roster.money.base) return proposedMultiples(roster);
  // Fitted demand is known best where prices were tried. The list spans those, in round steps.
  const offered = roster.source.fit?.offered;
  if (!offered) return evenPrices(...(bestPriceRange(roster, cost) ?? [1, 3]), PROPOSED_COUNT);
  const [min, max] = offered.map((price) => tidy(price, 6));
  const step = tidy((max - min) / (PROPOSED_COUNT - 1), 6);
  if (min > 0 && step > 0 && step === tidy(step, 2)) return evenPrices(min, max, PROPOSED_COUNT);
  return listedPrices(
    ticks(offered[0], offered[1], PROPOSED_COUNT + 3)
      .filter((price) => price > 0)
      .map((price) => tidy(price)),
  );
}

/** The usual rises and discounts, or where a fit was made on other multiples (discounts alone, say), those. */
function proposedMultiples({ source, money, customers }: Roster): number[] {
  const [{ offeredPrices, inMultiples }, [lowest, highest]] = [source, PROPOSED_MULTIPLES];
  if (!offeredPrices || !inMultiples) return evenPrices(...PROPOSED_MULTIPLES);
  const offered = Float64Array.from(customers.rows, (row) => offeredPrices[row] / money.base!.values[row]);
  const [low, high] = [0.005, 0.995].map((share) => quantile(offered, share)!);
  const round = ticks(low - 1e-3, high + 1e-3, 8).filter((multiple) => multiple > 0);
  const usual = (low <= lowest + 0.01 && high >= highest - 0.01) || round.length < 2;
  return usual ? evenPrices(...PROPOSED_MULTIPLES) : listedPrices(round.map((multiple) => tidy(multiple)));
}

/** The distinct answers given or prices offered, as multiples where there is a base price. */
function observedPrices({ source, money: { base }, customers: { rows } }: Roster): number[] {
  const amounts = isValuation(source) ? [source.answers.low, source.answers.high] : [source.offeredPrices];
  const distinct = new Set<number>();
  for (const values of new Set(amounts)) {
    if (!values)
      throw refusal("bad-prices", "Demand from formulas has no answers or past offers to list.", "Give a price list.");
    for (const row of rows) distinct.add(values[row] / (base ? base.values[row] : 1));
  }
  // "$5 to $9.99" ends where "$10 to $14.99" starts, and 9.99 would sell no more than 10 does.
  if (isValuation(source) && !base && source.answers.low !== source.answers.high) {
    const starts = new Set(Array.from(rows, (row) => source.answers.low[row]));
    for (const value of distinct) if (!starts.has(value) && starts.has(tidy(value + 0.01))) distinct.delete(value);
  }
  const listed = (value: number): number => {
    // A price above an answer by any amount loses that customer, so answers are never rounded up.
    if (isValuation(source)) return base ? Math.ceil(value * 1e6 - 1) / 1e6 : value;
    // Rounding to the cent blurs the multiple that was offered, and single precision blurs a price.
    return base ? Math.round(value * 200) / 200 : tidy(value, 6);
  };
  const prices = [...new Set([...distinct].map(listed))].filter((price) => price > 0 && price < Infinity);
  if (prices.length >= 2 && prices.length <= LIMITS.prices) return listedPrices(prices);
  throw refusal(
    "bad-prices",
    `The file holds ${plural(prices.length, `different ${base ? "multiple" : isValuation(source) ? "answer" : "price"}`)} above 0, and a price list needs from 2 to ${LIMITS.prices}.`,
    "Use an even list, or type your own.",
  );
}

/** Up to SAMPLE customers, counted from 0, each standing for an equal share of the total weight. */
function typicalCustomers(weight: Float64Array): number[] {
  if (weight.every((value) => value === weight[0])) return evenlySpread(weight.length, SAMPLE);
  const [running, steps] = [cumsum(weight), 1e6];
  return evenlySpread(steps, SAMPLE).map((step) => bisectLeft(running, ((step + 0.5) / steps) * running.at(-1)!));
}

/** Round prices that span where most customers' best prices would lie if any price could be charged. */
export function bestPriceRange({ source, customers }: Roster, cost: number): [number, number] | undefined {
  const demand = source.demand(Infinity);
  const best = typicalCustomers(customers.weight).flatMap((i) => {
    const row = customers.rows[i];
    const profit = (markup: number): number => markup * demand.units(row, cost + markup) || 0;
    const rough = greatest(
      range(-9, 12, 0.25).map((power) => 10 ** power),
      profit,
    )!;
    const markup = greatest(
      range(-0.25, 0.25, 0.01).map((power) => rough * 10 ** power),
      profit,
    )!;
    return profit(markup) > 0 ? [cost + markup] : [];
  });
  if (best.length === 0) return undefined;
  const [low, high] = [quantile(best, 0.02)! * 0.95, quantile(best, 0.98)! * 1.05];
  const [min, max] = nice(low, high, 8);
  return [min > cost ? min : tidy(low, 2), max];
}
