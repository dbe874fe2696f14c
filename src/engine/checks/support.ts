import { bisectCenter, bisectLeft, cumsum, range, sort } from "d3-array";
import type { Offers } from "../../prepare/fit/offers.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";

/** What customers who are alike were offered. Prices are on the fit's scale: money, or multiples of a base price. */
export interface Tried {
  /** The prices that were offered often enough, with others near them, in rising order. */
  prices: number[];
  /** The stretches of prices that those support, in rising order. */
  spans: [low: number, high: number][];
}

/** A customer is compared with this share of the offers, and with no fewer than so many. */
const ALIKE = 0.1;
const FEWEST_ALIKE = 60;
/** Offers count towards a price within this share of the range, which leaves out `TAIL` of the offers at each end. */
const NEAR = 0.05;
const TAIL = 0.005;
/** How many offers near a price are enough, of so many like the customer. */
const enoughOf = (alike: number): number => Math.max(3, Math.min(100, 0.02 * alike));
/** Demand is known between two tried prices that are at most this many times apart. */
const WIDEST_GAP = { money: 2, multiples: 1.15 };
/** Customers share the neighbours of the nearest of this many typical ones, found among this many offers at most. */
const TYPICAL = 50;
const MOST_OFFERS = 30_000;

interface Past {
  price: number;
  /** How many independent offers it stands for. */
  count: number;
  expected: number;
}

function triedAmong(alike: Past[], near: number, widestGap: number): Tried {
  const sorted = sort(alike, ({ price }) => price);
  const running = cumsum(sorted, ({ count }) => count);
  const enough = enoughOf(running.at(-1)!);
  const [prices, spans]: [Tried["prices"], Tried["spans"]] = [[], []];
  let marked = 0;
  sorted.forEach(({ price: first }, from) => {
    const to = bisectLeft(running, (running[from - 1] ?? 0) + enough);
    if (to === sorted.length || sorted[to].price - first > 2 * near) return;
    const [low, high, last] = [sorted[to].price - near, first + near, spans.at(-1)];
    // Prices are rounded, so a gap of just the widest size may come out a hair wider.
    if (last && (low <= last[1] || first <= prices.at(-1)! * widestGap * 1.001)) last[1] = high;
    else spans.push([low, high]);
    for (marked = Math.max(marked, from); marked <= to; marked++)
      if (sorted[marked].price !== prices.at(-1)) prices.push(sorted[marked].price);
  });
  return { prices, spans };
}

/** The offers nearest to one in expected price, with all that tie with the furthest. `past` rises in expected price. */
function nearestTo(past: Past[], at: number, wanted: number): Past[] {
  const distance = (i: number): number => (past[i] ? Math.abs(past[i].expected - past[at].expected) : Infinity);
  let [below, above, held, reach] = [at, at + 1, 0, 0];
  while (below >= 0 || above < past.length) {
    const next = distance(below) <= distance(above) ? below : above;
    if (held >= wanted && distance(next) > reach) break;
    [held, reach] = [held + past[next].count, distance(next)];
    if (next === below) below--;
    else above++;
  }
  return past.slice(below + 1, above);
}

/**
 * Returns what was tried on the like of the customer in a row: those whom the fit's other columns would lead one to expect
 * the same price for. Without `expectedFor`, prices did not depend on the customer, and all offers count.
 */
export function triedOn(
  offers: Offers,
  scale: keyof typeof WIDEST_GAP,
  expectedFor?: (row: number) => number,
): (row: number) => Tried {
  const past = evenlySpread(offers.rows.length, MOST_OFFERS).map((i) => ({
    price: offers.prices[i],
    count: offers.counts ? offers.weight[i] : 1,
    expected: expectedFor?.(offers.rows[i]) ?? 0,
  }));
  const [low, high] = placesAt(
    past.sort((a, b) => a.price - b.price),
    [TAIL, 1 - TAIL],
  ).map((at) => past[at].price);
  const near = NEAR * (high - low || past.at(-1)!.price - past[0].price);
  past.sort((a, b) => a.expected - b.expected);
  const wanted = Math.max(FEWEST_ALIKE, ALIKE * past.reduce((total, { count }) => total + count, 0));
  const places = placesAt(
    past,
    range(TYPICAL + 1).map((step) => step / TYPICAL),
  ).filter((at, k, all) => past[at].expected !== past[all[k - 1]]?.expected);
  const typical = places.map((at) => past[at].expected);
  const tried = places.map((at) => triedAmong(nearestTo(past, at, wanted), near, WIDEST_GAP[scale]));
  return (row) => tried[expectedFor ? bisectCenter(typical, expectedFor(row)) : 0];
}

/** Where in a list these shares of its offers have been passed. */
function placesAt(past: Past[], shares: number[]): number[] {
  const running = cumsum(past, ({ count }) => count);
  return shares.map((share) => bisectLeft(running, share * running.at(-1)!));
}

export const supports = ({ spans }: Tried, price: number): boolean =>
  spans.some(([low, high]) => low <= price && price <= high);
