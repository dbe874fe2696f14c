import { sum } from "d3-array";
import { evenlySpread } from "../support/evenlySpread.ts";
import { brief, tidy } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import type { Policy } from "./policy.ts";

/** Those who get one lottery each: customers, or the segments of a rate table. The tables hold values per customer. */
export interface PricingUnits {
  priceCount: number;
  weight: Float64Array;
  /** −∞ at a forbidden price. */
  profit: Float64Array;
  sales: Float64Array;
}

export interface FloorPolicy {
  policy: Policy;
  /** μ: the least that must be added to the worth of every sale for the floor to be reached. */
  saleWorth: number;
}

/** Differences this small, relatively, are rounding. */
const ROUNDING = 1e-12;
const MOST_STEPS = 200;
/** From this many units on, a sample gives the first bracket around μ. That changes only the speed. */
const SAMPLE_FROM = 50_000;
const SAMPLE = 8000;
const SAMPLE_MARGIN = 0.04;

/** The most profitable policy that sells at least `floor`, starting from each unit's `best` price with no floor. */
export function reachFloor(units: PricingUnits, best: Uint8Array, floor: number): FloorPolicy {
  const { priceCount: size, weight, sales } = units;
  let sold = 0;
  for (let i = 0; i < best.length; i++) sold += weight[i] * sales[i * size + best[i]];
  if (sold >= floor * (1 - ROUNDING)) return { policy: { choice: best, lotteries: [] }, saleWorth: 0 };

  const [needed, slack] = [floor - sold, floor * ROUNDING];
  const start =
    (best.length >= SAMPLE_FROM ? bracketFromSample(units, best, needed, slack) : undefined) ??
    widestBracket(units, best, Int32Array.from(best.keys()), needed);
  const { short, enough, changing, chance, saleWorth, gain } = narrowed(units, start, slack);
  if (chance > 1) {
    const bounded = units.profit.includes(-Infinity);
    throw refusal(
      "floor-out-of-reach",
      `The sales floor of ${brief(floor, 6)} is out of reach: the most that the ${bounded ? "allowed" : "listed"} prices can sell is ${brief(roundedDown(sold + gain), 6)}.`,
      `Lower the floor, or ${bounded ? "allow" : "list"} lower prices.`,
    );
  }
  const choice = new Int32Array(short);
  const lotteries: Float64Array[] = [];
  const codes = new Map<number, number>();
  for (const i of changing) {
    const key = short[i] * size + enough[i];
    if (chance < 1 && !codes.has(key)) {
      const lottery = new Float64Array(size);
      [lottery[short[i]], lottery[enough[i]]] = [1 - chance, chance];
      codes.set(key, size + lotteries.push(lottery) - 1);
    }
    choice[i] = codes.get(key) ?? enough[i];
  }
  return { policy: { choice, lotteries }, saleWorth };
}

/** To six digits, so that the figure in a message can be given as the floor. */
function roundedDown(value: number): number {
  const step = 10 ** Math.min(0, Math.floor(Math.log10(value || 1)) - 5);
  return Math.floor(tidy(value / step)) * step;
}

/** One policy that sells too little and one that sells most or enough. */
interface Bracket {
  short: Uint8Array;
  enough: Uint8Array;
  /** The units whose price may differ between the two. */
  changing: Int32Array;
  /** How many more must be sold than under `short`. */
  needed: number;
}

/** A bracket whose two policies are both best at μ. */
interface Crossing extends Bracket {
  saleWorth: number;
  /** The chance of the price that sells more. Above 1 where the floor is out of reach. */
  chance: number;
  /** The units gained if all of `changing` took that price. */
  gain: number;
}

function widestBracket(units: PricingUnits, best: Uint8Array, members: Int32Array, needed: number): Bracket {
  const enough = best.slice();
  for (const i of members) enough[i] = mostSelling(units, i, best[i]);
  return { short: best.slice(), enough, changing: members, needed };
}

/** The best policies at a sample's μ for a little less and a little more. Undefined if they miss the floor. */
function bracketFromSample(units: PricingUnits, best: Uint8Array, needed: number, slack: number): Bracket | undefined {
  const { weight } = units;
  const sample = Int32Array.from(evenlySpread(best.length, SAMPLE));
  let total = 0;
  for (let i = 0; i < weight.length; i++) total += weight[i];
  const scaled = (needed * sum(sample, (i) => weight[i])) / total;
  const [low, high] = [1 - SAMPLE_MARGIN, 1 + SAMPLE_MARGIN].map(
    (share) => narrowed(units, widestBracket(units, best, sample.slice(), scaled * share), 0).saleWorth,
  );
  const { priceCount: size, profit, sales } = units;
  const [short, enough, changing] = [best.slice(), best.slice(), new Int32Array(best.length)];
  let [least, most, count] = [0, 0, 0];
  // Both policies come from one pass, because reading the two tables is most of the time.
  for (let i = 0; i < best.length; i++) {
    const offset = i * size;
    const held = offset + best[i];
    let lowAt = held;
    let highAt = held;
    let lowTop = toBeat(profit[held], low * sales[held]);
    let highTop = toBeat(profit[held], high * sales[held]);
    for (let at = offset; at < offset + size; at++) {
      const atLow = profit[at] + low * sales[at];
      const atHigh = profit[at] + high * sales[at];
      if (atLow > lowTop) {
        lowTop = atLow;
        lowAt = at;
      }
      if (atHigh > highTop) {
        highTop = atHigh;
        highAt = at;
      }
    }
    short[i] = lowAt - offset;
    enough[i] = highAt - offset;
    least += weight[i] * (sales[lowAt] - sales[held]);
    most += weight[i] * (sales[highAt] - sales[held]);
    if (lowAt !== highAt) changing[count++] = i;
  }
  if (least >= needed - slack || most < needed - slack) return undefined;
  return { short, enough, changing: changing.subarray(0, count), needed: needed - least };
}

/**
 * At the μ where a bracket's policies are worth the same, either no unit has a better price and μ is found, or the
 * better policy replaces one of them. A unit that has the same price in both keeps it at every μ between, and is not
 * looked at again.
 */
function narrowed(units: PricingUnits, { short, enough, changing, needed }: Bracket, slack: number): Crossing {
  const { priceCount: size, weight, profit, sales } = units;
  const tried = new Uint8Array(short.length);
  for (let step = 0; ; step++) {
    let [gain, loss, kept] = [0, 0, 0];
    for (const i of changing) {
      if (short[i] === enough[i]) continue;
      changing[kept++] = i;
      gain += weight[i] * (sales[i * size + enough[i]] - sales[i * size + short[i]]);
      loss += weight[i] * (profit[i * size + short[i]] - profit[i * size + enough[i]]);
    }
    changing = changing.subarray(0, kept);
    const saleWorth = Math.max(0, loss / gain || 0);
    const chance = Math.abs(needed - gain) <= slack ? 1 : needed / gain;
    const gained = chance > 1 ? 0 : bestAt(units, changing, saleWorth, short, tried);
    if (gained === 0 || step >= MOST_STEPS) return { short, enough, changing, needed, saleWorth, gain, chance };
    const replaced = gained >= needed - slack ? enough : short;
    for (const i of changing) replaced[i] = tried[i];
    if (replaced === short) needed -= gained;
  }
}

/** What another price must be worth to replace one with this profit and this worth of sales. */
const toBeat = (profit: number, salesWorth: number): number =>
  profit + salesWorth + ROUNDING * (Math.abs(profit) + salesWorth);

/** Writes each member's best price at μ into `chosen`, and returns the units that they gain over `held`. */
function bestAt(
  { priceCount: size, weight, profit, sales }: PricingUnits,
  members: Int32Array,
  saleWorth: number,
  held: Uint8Array,
  chosen: Uint8Array,
): number {
  let gained = 0;
  for (let t = 0; t < members.length; t++) {
    const i = members[t];
    const offset = i * size;
    let best = held[i];
    const own = sales[offset + best];
    let top = toBeat(profit[offset + best], saleWorth * own);
    for (let j = 0; j < size; j++) {
      const worth = profit[offset + j] + saleWorth * sales[offset + j];
      if (worth > top) {
        top = worth;
        best = j;
      }
    }
    chosen[i] = best;
    gained += weight[i] * (sales[offset + best] - own);
  }
  return gained;
}

/** The most profitable of the prices that sell most. */
function mostSelling({ priceCount: size, profit, sales }: PricingUnits, unit: number, held: number): number {
  const offset = unit * size;
  let best = held;
  for (let j = 0; j < size; j++) {
    if (profit[offset + j] === -Infinity) continue;
    const more = sales[offset + j] - sales[offset + best];
    if (
      more > ROUNDING * sales[offset + j] ||
      (more >= -ROUNDING * sales[offset + j] &&
        j !== held &&
        best !== held &&
        profit[offset + j] > profit[offset + best])
    )
      best = j;
  }
  return best;
}
