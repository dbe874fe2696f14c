import type { Tables } from "../refine/partition.ts";

/** A price stays in play while a step leaves it within this chance of being offered. */
const NEARLY_OFFERED = 2e-3;

/** Some customers' lotteries, which move step by step towards the prices that are worth most. */
export class MovingLotteries {
  /** α_aj, by atom and then price. */
  readonly shares: Float64Array;
  readonly #size: number;
  readonly #atom: Int32Array;
  /** Each customer's part of their atom's weight. */
  readonly #part: Float64Array;
  readonly #profit: Float64Array;
  readonly #chances: Float64Array;
  /** For each customer, the prices in play, and how many they are. */
  readonly #inPlay: Uint8Array;
  readonly #count: Uint8Array;

  /** `customers` holds each one's index, atom, part of that atom's weight, and first price. */
  constructor(
    { profit, sales, priceCount: size }: Tables,
    saleWorth: number,
    atomCount: number,
    customers: { index: number; atom: number; part: number; price: number }[],
  ) {
    this.#size = size;
    this.shares = new Float64Array(atomCount * size);
    this.#atom = Int32Array.from(customers, ({ atom }) => atom);
    this.#part = Float64Array.from(customers, ({ part }) => part);
    this.#profit = new Float64Array(customers.length * size);
    this.#chances = new Float64Array(customers.length * size);
    this.#inPlay = new Uint8Array(customers.length * size);
    this.#count = new Uint8Array(customers.length);
    customers.forEach(({ index, atom, part, price }, i) => {
      for (let j = 0, at = index * size; j < size; j++, at++)
        this.#profit[i * size + j] = profit[at] + (sales ? saleWorth * sales[at] : 0);
      this.#chances[i * size + price] = 1;
      this.shares[atom * size + price] += part;
    });
  }

  /**
   * x ← the lottery nearest to x + length · (profit + λ). Few prices matter to any one customer, so a step looks at
   * the whole list only when asked to, and otherwise at the prices that were then in play.
   */
  step(length: number, adjustments: Float64Array, wholeList: boolean): void {
    if (wholeList) this.#chooseInPlay(length, adjustments);
    const [size, profit, chances, inPlay, shares] = [
      this.#size,
      this.#profit,
      this.#chances,
      this.#inPlay,
      this.shares,
    ];
    shares.fill(0);
    for (let i = 0; i < this.#atom.length; i++) {
      const own = i * size;
      const atom = this.#atom[i] * size;
      const end = own + this.#count[i];
      let total = 0;
      for (let at = own; at < end; at++) {
        const j = inPlay[at];
        total += chances[own + j] += length * (profit[own + j] + adjustments[atom + j]);
      }
      // The nearest lottery takes one amount off every chance, and stops at 0.
      let cut = (total - 1) / (end - own);
      for (let left = end - own; ;) {
        let above = 0;
        total = 0;
        for (let at = own; at < end; at++) {
          const chance = chances[own + inPlay[at]];
          if (chance <= cut) continue;
          above++;
          total += chance;
        }
        if (above >= left || above === 0) break;
        left = above;
        cut = (total - 1) / above;
      }
      for (let at = own; at < end; at++) {
        const j = inPlay[at];
        shares[atom + j] += this.#part[i] * (chances[own + j] = Math.max(0, chances[own + j] - cut));
      }
    }
  }

  #chooseInPlay(length: number, adjustments: Float64Array): void {
    const [size, profit, chances, inPlay] = [this.#size, this.#profit, this.#chances, this.#inPlay];
    for (let i = 0; i < this.#atom.length; i++) {
      const own = i * size;
      const atom = this.#atom[i] * size;
      let held = 0;
      for (let j = 0; j < size; j++)
        if (chances[own + j] > 0) held += chances[own + j] * (profit[own + j] + adjustments[atom + j]);
      const least = held - NEARLY_OFFERED / length;
      let count = 0;
      for (let j = 0; j < size; j++)
        if (chances[own + j] > 0 || profit[own + j] + adjustments[atom + j] > least) inPlay[own + count++] = j;
      this.#count[i] = count;
    }
  }
}
