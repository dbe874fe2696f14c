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
  const everyone = new Int32Array(best.length).map((_, i) => i);
  const near = best.length >= SAMPLE_FROM ? bracketFromSample(units, best, everyone, needed, slack) : undefined;
  const { short, enough, changing, chance, saleWorth, gain } = narrowed(
    units,
    near ?? widestBracket(units, best, everyone, needed),
    slack,
  );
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
function bracketFromSample(
  units: PricingUnits,
  best: Uint8Array,
  everyone: Int32Array,
  needed: number,
  slack: number,
): Bracket | undefined {
  const sample = Int32Array.from(evenlySpread(best.length, SAMPLE));
  const scaled = (needed * sum(sample, (i) => units.weight[i])) / units.weight.reduce((total, own) => total + own);
  const [short, enough] = [best.slice(), best.slice()];
  const gainAt = (share: number, chosen: Uint8Array): number => {
    const { saleWorth } = narrowed(units, widestBracket(units, best, sample.slice(), scaled * share), 0);
    return bestAt(units, everyone, saleWorth, best, chosen);
  };
  const [least, most] = [gainAt(1 - SAMPLE_MARGIN, short), gainAt(1 + SAMPLE_MARGIN, enough)];
  if (least >= needed - slack || most < needed - slack) return undefined;
  return { short, enough, changing: everyone, needed: needed - least };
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
    // Another price must be better by more than rounding.
    let top = profit[offset + best] + saleWorth * own + ROUNDING * (Math.abs(profit[offset + best]) + saleWorth * own);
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
    const more = sales[offset + j] - sales[offset + best];
    const asMuch = Math.abs(more) <= ROUNDING * sales[offset + j];
    const better = asMuch ? best !== held && j !== held && profit[offset + j] > profit[offset + best] : more > 0;
    if (better && profit[offset + j] > -Infinity) best = j;
  }
  return best;
}
