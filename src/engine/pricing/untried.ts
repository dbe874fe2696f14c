import { sum } from "d3-array";
import { chargeAt } from "../../model/market.ts";
import { offersTo, type Policy, totalByAtom } from "../../model/policy.ts";
import { forCustomers, type Pricing } from "./pricing.ts";

/** How many customers a policy gives a price that nobody like them was offered. */
export interface Untried {
  share: number;
  /** A customer who is priced well outside their range. All amounts are money. */
  example(): { line: number; price: number; low: number; high: number };
}

const known = new WeakMap<Pricing, Float32Array>();

/** For each of the solver's customers and each price, the share of them for whom it lies outside their tried range. */
function untriedTable({ roster, markets: { market: customers }, market, pool }: Pricing): Float32Array {
  const { prices, rows, weight } = customers;
  const table = new Float32Array(market.profit.length);
  for (let i = 0; i < rows.length; i++) {
    const [low, high] = roster.source.triedRange!(rows[i]);
    const place = pool ? pool.placeOf[i] : i;
    for (let j = 0; j < prices.length; j++) {
      const charge = chargeAt(customers, rows[i], prices[j]);
      if (charge < low || charge > high) table[place * prices.length + j] += weight[i] / market.weight[place];
    }
  }
  return table;
}

/** Undefined unless demand was fitted. */
export function untriedUnder(pricing: Pricing, policy: Policy): Untried | undefined {
  if (!pricing.roster.source.triedRange) return undefined;
  if (!known.has(pricing)) known.set(pricing, untriedTable(pricing));
  const share = sum(totalByAtom(pricing.market, policy, known.get(pricing)!)) / sum(pricing.roster.atoms.customers);
  return { share, example: () => typicalCase(pricing, policy) };
}

const CASES_SEEN = 201;

/** Of the first cases, the median by how far the price lies outside the range. */
function typicalCase(pricing: Pricing, policy: Policy): ReturnType<Untried["example"]> {
  const {
    roster,
    markets: { market },
  } = pricing;
  const own = forCustomers(pricing, policy);
  const cases: ReturnType<Untried["example"]>[] = [];
  for (let i = 0; i < market.rows.length && cases.length < CASES_SEEN; i++) {
    const row = market.rows[i];
    const [low, high] = roster.source.triedRange!(row);
    for (const { index } of offersTo(own, i, market.prices.length)) {
      const price = chargeAt(market, row, market.prices[index]);
      if (price < low || price > high)
        cases.push({ line: roster.selection.table.line(row), price, low: Math.max(0, low), high });
    }
  }
  const beyond = ({ price, low, high }: (typeof cases)[number]): number => Math.max(low - price, price - high) / price;
  return cases.sort((a, b) => beyond(a) - beyond(b))[Math.floor(cases.length / 2)];
}
