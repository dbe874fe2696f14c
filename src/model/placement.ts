import { range, sum } from "d3-array";
import { bestPrice } from "./bestPrice.ts";
import type { PricingUnits } from "./salesFloor.ts";

/** Some of the candidate prices, by their indices in rising order. */
export interface Placement {
  chosen: number[];
  /** Whether no other choice of as many prices earns more. Otherwise it is the best that was found. */
  exact: boolean;
}

/** Totals this close, relatively, are equal. */
const ROUNDING = 1e-12;
/** How often the worth of a sale may double before a floor is given up, and how often its bracket is then halved. */
const DOUBLINGS = 20;
const HALVINGS = 8;

/**
 * Returns a function that chooses the `count` candidates that earn most when each unit takes its best one, and that
 * sell at least `floor`. Without a floor, the units are read once for all counts.
 */
export function placer(units: PricingUnits, floor = 0): (count: number) => Placement {
  const plain = placerAt(units, 0);
  if (floor === 0) return plain;
  const firstWorth = sum(units.profit, (profit) => Math.max(0, profit)) / sum(units.sales);
  return (count) => {
    let found = plain(count);
    const sellsEnough = ({ chosen }: Placement, saleWorth: number): boolean =>
      sold(units, chosen, saleWorth) >= floor * (1 - ROUNDING);
    if (sellsEnough(found, 0)) return found;
    // The more each sale is worth, the more the best list sells. The least worth that reaches the floor is sought.
    let [low, high] = [0, firstWorth];
    for (let step = 0; !sellsEnough((found = placerAt(units, high)(count)), high) && step < DOUBLINGS; step++)
      [low, high] = [high, 2 * high];
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      const tried = placerAt(units, middle)(count);
      if (sellsEnough(tried, middle)) [high, found] = [middle, tried];
      else low = middle;
    }
    return { ...found, exact: false };
  };
}

/** The units sold when each takes the chosen price with the highest profit + μ · sales. */
function sold({ priceCount: size, weight, profit, sales }: PricingUnits, chosen: number[], saleWorth: number): number {
  const worth = new Float64Array(chosen.length);
  return sum(weight, (customers, i) => {
    chosen.forEach((j, k) => (worth[k] = profit[i * size + j] + saleWorth * sales[i * size + j]));
    return customers * sales[i * size + chosen[bestPrice(worth, 0, worth.length)]];
  });
}

function placerAt(units: PricingUnits, saleWorth: number): (count: number) => Placement {
  const size = units.priceCount;
  const { worth, scale } = worthTable(units, saleWorth);
  const peaks = Uint8Array.from(units.weight, (_, i) => bestPrice(worth, i * size, size));
  const between = worthBetween(worth, peaks, size);
  const onePeakEach = peaks.every((peak, i) => hasOnePeak(worth, i * size, size, peak));
  const needed = new Set(peaks).size;
  return (count) => {
    const chosen = bestChain(between, count, ROUNDING * scale);
    const exact = onePeakEach || count >= needed;
    return { chosen: exact ? chosen : withBestSwaps(worth, size, chosen, ROUNDING * scale), exact };
  };
}

/** Each unit's total profit + μ · sales. A forbidden price costs more than all can earn, so fewest go without a price. */
function worthTable(
  { priceCount: size, weight, profit, sales }: PricingUnits,
  saleWorth: number,
): { worth: Float64Array; scale: number } {
  const worth = new Float64Array(profit.length);
  let scale = 0;
  for (let i = 0, at = 0; i < weight.length; i++) {
    let largest = 0;
    for (let j = 0; j < size; j++, at++) {
      const own = (worth[at] = weight[i] * (profit[at] + saleWorth * sales[at]));
      if (own > -Infinity && Math.abs(own) > largest) largest = Math.abs(own);
    }
    scale += largest;
  }
  for (let at = 0; at < worth.length; at++) if (worth[at] === -Infinity) worth[at] = -2 * scale - 1;
  return { worth, scale };
}

function hasOnePeak(worth: Float64Array, offset: number, size: number, peak: number): boolean {
  const slack = ROUNDING * Math.abs(worth[offset + peak]);
  for (let j = 1, at = offset + 1; j < size; j++, at++)
    if ((j <= peak ? worth[at - 1] - worth[at] : worth[at] - worth[at - 1]) > slack) return false;
  return true;
}

/**
 * `between[a][b]` is what the units whose peak is above candidate a, and at most b, earn at the better of the two.
 * Candidates count from 1 here, so that 0 stands for no lower price and `size` + 1 for no higher one.
 */
function worthBetween(worth: Float64Array, peaks: Uint8Array, size: number): Float64Array[] {
  const [lower, higher] = [0, 1].map(() => range(size + 2).map(() => new Float64Array(size + 2)));
  for (let i = 0; i < peaks.length; i++) {
    // Walking outwards from the peak, the better side beats every price further out on the other side.
    const offset = i * size - 1;
    for (let a = peaks[i], b = a + 1; a > 0 || b <= size;) {
      if (b > size || (a > 0 && worth[offset + a] > worth[offset + b])) lower[a][b] += worth[offset + a--];
      else higher[a][b] += worth[offset + b++];
    }
  }
  for (const row of lower) for (let b = 1; b < row.length; b++) row[b] += row[b - 1];
  for (let a = size; a >= 0; a--) for (let b = 0; b <= size; b++) higher[a][b] += higher[a + 1][b];
  return lower.map((row, a) => row.map((own, b) => own + higher[a][b]));
}

/** The dynamic program over neighbouring prices. Of lists that earn the same, it takes the most evenly spread. */
function bestChain(between: Float64Array[], count: number, slack: number): number[] {
  const end = between.length - 1;
  let [total, spread] = [between[0], between[0].map((_, b) => b ** 2)];
  const before: Uint8Array[] = [];
  for (let placed = 1; placed <= count; placed++) {
    const [totals, spreads] = [new Float64Array(end + 1).fill(-Infinity), new Float64Array(end + 1)];
    const from = new Uint8Array(end + 1);
    for (let a = placed; a < end - count + placed; a++) {
      for (let b = a + 1; b <= end - count + placed; b++) {
        const earned = total[a] + between[a][b];
        if (earned < totals[b] - slack) continue;
        const gaps = spread[a] + (b - a) * (b - a);
        if (earned <= totals[b] + slack && gaps >= spreads[b]) continue;
        totals[b] = earned;
        spreads[b] = gaps;
        from[b] = a;
      }
    }
    [total, spread] = [totals, spreads];
    before.unshift(from);
  }
  let at = end;
  return before.map((from) => (at = from[at]) - 1).reverse();
}

/** With several peaks a unit may prefer a price further off. Swaps one price for another while that earns more. */
function withBestSwaps(worth: Float64Array, size: number, start: number[], slack: number): number[] {
  const chosen = [...start];
  for (let step = 0; step < size; step++) {
    // What candidate j would add, and what dropping the kth chosen price would then lose.
    const [added, lost] = [new Float64Array(size), new Float64Array(chosen.length * size)];
    for (let offset = 0; offset < worth.length; offset += size) {
      let [top, next, held] = [-Infinity, -Infinity, 0];
      chosen.forEach((j, k) => {
        if (worth[offset + j] > top) [next, top, held] = [top, worth[offset + j], k];
        else next = Math.max(next, worth[offset + j]);
      });
      for (let j = 0; j < size; j++) {
        if (worth[offset + j] > top) added[j] += worth[offset + j] - top;
        else lost[held * size + j] += top - Math.max(next, worth[offset + j]);
      }
    }
    const gains = lost.map((loss, at) => added[at % size] - loss);
    const best = bestPrice(gains, 0, gains.length);
    if (gains[best] <= slack) break;
    chosen[Math.floor(best / size)] = best % size;
  }
  return chosen.sort((a, b) => a - b);
}
