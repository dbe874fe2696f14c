import { mean, range, sum } from "d3-array";
import { isAllowed } from "../../model/guardrails.ts";
import { costAt } from "../../model/market.ts";
import { expectedPrice, offersTo, type Policy } from "../../model/policy.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { isIdOrDate } from "../../table/profile.ts";
import type { QuotedOffer } from "../amounts.ts";
import type { Job } from "../job.ts";
import { adjustmentOf, byCustomer, type ByCustomer } from "../pricing/byCustomer.ts";
import type { Solved } from "../session.ts";
import { customerOf, type Subject } from "./subject.ts";

/** Why one customer is offered what they are. */
export interface Explanation {
  scenario: Scenario;
  /** The customer's place among the rows used, from 0, and how many there are. */
  customer: number;
  customers: number;
  line?: number;
  group: number;
  label: string;
  cells: [column: string, value: string][];
  prices: readonly number[];
  /** This customer's own unit cost and base price. */
  cost: number;
  base?: number;
  /** Under a rate table: their label in each of its columns. */
  segment?: { labels: [column: string, label: string][]; blind: boolean };
  /** At each price. Under a rate table these are the segment's averages, since those decide its price. */
  units: number[];
  profit: number[];
  /** Whether the guardrails let them, or their segment, have each price. */
  allowed: boolean[];
  /** What the rule and the floor add to their profit at each price, centred on 0; absent where no dual decides it. */
  adjustment?: number[];
  /** With no rule, and with it. A sales floor can make a lottery of the first too. */
  unconstrained: QuotedOffer[];
  offers: QuotedOffer[];
  pricedOut: boolean;
  excluded: boolean;
}

const CELLS_SHOWN = 10;

/** Units, profit and the duals' adjustment at each price, averaged over those whom one price is chosen for. */
function pricingUnit(
  { pricing: { market, pool }, optimum }: Solved,
  customer: number,
): Pick<Explanation, "units" | "profit" | "allowed" | "adjustment"> {
  const { prices, rows, weight, atoms, pooled } = market;
  const members =
    pool && pooled
      ? range(rows.length).filter((i) => pooled.segment[i] === pooled.segment[pool.placeOf[customer]])
      : [customer];
  const average = (of: (i: number) => number[]): number[] => {
    const values = members.map(of);
    return prices.map((_, j) => sum(members, (i, at) => weight[i] * values[at][j]) / sum(members, (i) => weight[i]));
  };
  const { adjustments } = optimum;
  const duals = adjustments && average((i) => adjustmentOf(market, i, adjustments[atoms.of[i]]));
  return {
    units: average((i) => prices.map((price) => market.demand.units(rows[i], price))),
    profit: average((i) => prices.map((_, j) => market.profit[i * prices.length + j])),
    allowed: prices.map((_, j) => isAllowed(market, members[0], j)),
    adjustment: duals?.map((value) => value - mean(duals)!),
  };
}

export async function explain(
  { scenario, ...subject }: Subject & { scenario: Scenario },
  { session, checkpoint }: Job,
): Promise<Explanation> {
  const solved = await session.solved(scenario, checkpoint, { nearest: true });
  const { selection, source, segments, groups } = solved.pricing.roster;
  const { market, policy, unconstrained, pricedOut } = byCustomer(solved);
  const { prices, rows, group } = market;
  const i = customerOf(solved, subject);
  const { table } = selection;
  const excluded = solved.problem.excluded?.[i] === 1;
  const unit = pricingUnit(solved, i);
  const offersUnder = (under: Policy): QuotedOffer[] =>
    offersTo(under, i, prices.length).map(({ index, chance }) => ({ price: prices[index], chance }));
  const labels = segments?.crossing.labels[segments.crossing.of[i]] ?? [];
  const generated = table.dialect.format === "generated";
  const shown = new Set([...(generated ? [] : [table.columns[0]]), ...source.columns]);
  return {
    scenario,
    customer: i,
    customers: rows.length,
    line: generated ? undefined : table.line(rows[i]),
    group: group[i],
    label: groups[group[i]].label,
    cells: [...shown].slice(0, CELLS_SHOWN).map((column) => {
      const cell = column.cell(rows[i]);
      return [column.name, /^-?\d+\.\d{6,}$/.test(cell) ? String(tidy(Number(cell), 4)) : cell];
    }),
    prices,
    cost: costAt(market, rows[i]),
    base: market.base?.[rows[i]],
    segment: segments && {
      labels: segments.table.columns.map(({ name }, at) => [name, labels[at]]),
      blind: segments.table.blind,
    },
    ...unit,
    adjustment: excluded ? undefined : unit.adjustment,
    unconstrained: offersUnder(unconstrained),
    offers: offersUnder(policy),
    pricedOut: pricedOut(i),
    excluded,
  };
}

export interface Dots {
  scenario: Scenario;
  feature: string;
  features: string[];
  labels: string[];
  prices: readonly number[];
  customers: number;
  /** Of all customers, by weight: the shares whose price the rule raises and lowers. */
  raised: number;
  lowered: number;
  dots: { customer: number; group: number; x: number; from: number; to: number; lottery: boolean }[];
}

const MOST_DOTS = 500;
const FEWEST_DOTS = 15;
const ROW_NUMBER = "customer number";

export async function dots(
  { scenario, feature }: { scenario: Scenario; feature?: string },
  { session, checkpoint }: Job,
): Promise<Dots> {
  const solved = await session.solved(scenario, checkpoint, { nearest: true });
  const { roster } = solved.pricing;
  const customers = byCustomer(solved);
  const { market, policy, unconstrained } = customers;
  const { table } = roster.selection;
  const sample = sampleByGroup(market.group, market.groupNames.length);
  const variety = (values: Float64Array): number => new Set(sample.map((i) => values[market.rows[i]])).size;
  const inDemand = roster.source.columns
    .filter((column) => column.type() === "number")
    .sort((a, b) => variety(b.numbers()) - variety(a.numbers()));
  const inFile = table.columns.filter((column) => column.type() === "number" && !isIdOrDate(table, column));
  const columns = [...new Set([...inDemand, ...inFile])];
  const column = feature === ROW_NUMBER ? undefined : (columns.find(({ name }) => name === feature) ?? columns.at(0));
  return {
    scenario,
    feature: column?.name ?? ROW_NUMBER,
    features: [...new Set([...columns.map(({ name }) => name), ROW_NUMBER])],
    labels: roster.customers.groupLabels,
    prices: market.prices,
    customers: market.rows.length,
    ...movedShares(customers),
    dots: sample
      .map((i) => ({
        customer: i,
        group: market.group[i],
        x: column ? column.numbers()[market.rows[i]] : i + 1,
        from: expectedPrice(unconstrained, i, market.prices),
        to: expectedPrice(policy, i, market.prices),
        lottery: policy.choice[i] >= market.prices.length,
      }))
      .filter(({ x }) => !Number.isNaN(x)),
  };
}

/** In proportion to the groups' rows, but with enough of even the smallest to be seen. */
function sampleByGroup(group: Uint8Array, groupCount: number): number[] {
  const members = Array.from({ length: groupCount }, (): number[] => []);
  group.forEach((u, i) => members[u].push(i));
  const wanted = (size: number): number => Math.max(FEWEST_DOTS, Math.round((MOST_DOTS * size) / group.length));
  return members
    .flatMap((own) => evenlySpread(own.length, wanted(own.length)).map((at) => own[at]))
    .sort((a, b) => a - b);
}

/** Two lotteries are settled by one draw, so that the same lottery before and after moves nobody. */
function movedShares({ market, policy, unconstrained }: ByCustomer): { raised: number; lowered: number } {
  const size = market.prices.length;
  let [raised, lowered, total] = [0, 0, 0];
  market.weight.forEach((weight, i) => {
    total += weight;
    if (policy.choice[i] < size && policy.choice[i] === unconstrained.choice[i]) return;
    let start = 0;
    for (const before of offersTo(unconstrained, i, size)) {
      let from = 0;
      for (const after of offersTo(policy, i, size)) {
        const overlap = Math.min(start + before.chance, from + after.chance) - Math.max(start, from);
        if (overlap > 1e-9 && after.index > before.index) raised += weight * overlap;
        if (overlap > 1e-9 && after.index < before.index) lowered += weight * overlap;
        from += after.chance;
      }
      start += before.chance;
    }
  });
  return { raised: raised / total, lowered: lowered / total };
}
