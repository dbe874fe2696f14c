import { greatest, group as groupBy, sum } from "d3-array";
import { pairsOf } from "../../model/distance.ts";
import type { Market } from "../../model/market.ts";
import { expectedPrice } from "../../model/policy.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { isIdOrDate } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import type { Job } from "../job.ts";
import { byCustomer, type ByCustomer } from "../pricing/byCustomer.ts";
import { imaginedTwins, type Twin } from "./imaginedTwins.ts";

export interface TwinGap {
  /** The mean gap over all pairs of twins. */
  typical: number;
  largest: number;
  /** A pair at the largest gap. */
  example: { customer: number; labels: string[]; prices: [number, number]; averaged: boolean };
}

export interface LikeForLike {
  /** `model`: demand is evaluated for the other group. `data`: the file holds such twins. */
  method: "model" | "data";
  /** The columns that twins differ in (`model`) or agree on (`data`). */
  columns: string[];
  pairs: number;
  sampled: boolean;
  unconstrained: TwinGap;
  ruled: TwinGap;
}

const MOST_PAIRS = 40_000;

/** Null where neither the demand model nor the data can say. Customers who are priced out are passed over. */
export async function likeForLike(scenario: Scenario, { session, checkpoint }: Job): Promise<LikeForLike | null> {
  const solved = await session.solved(scenario, checkpoint, { nearest: true });
  const { roster } = solved.pricing;
  const customers = byCustomer(solved);
  const { market } = customers;
  const { table } = roster.selection;
  const sensitive = roster.attributes.map(({ column }) => column);
  const ofGroup = (column: Column): boolean => sensitive.includes(column) || constantInGroups(market, column);
  const inTable = roster.segments?.crossing.columns.map(({ column }) => column);
  // A rate table's price follows from its own columns, whatever demand is.
  const swapped = (inTable ?? roster.source.columns).filter(ofGroup);
  const modelled = inTable !== undefined || (roster.source.imagine !== undefined && swapped.length > 0);
  const columns = modelled
    ? swapped.length > 0
      ? swapped
      : sensitive
    : table.columns.filter(
        (column) =>
          !roster.source.columns.includes(column) &&
          column.name !== scenario.weight &&
          !isIdOrDate(table, column) &&
          !ofGroup(column),
      );
  const sample = evenlySpread(
    market.rows.length,
    modelled
      ? Math.floor(
          MOST_PAIRS / (market.groupNames.length - 1) / (roster.attributes.some(({ banded }) => banded) ? 10 : 1),
        )
      : MOST_PAIRS * 2,
  );
  const buyers = sample.filter((i) => !customers.pricedOut(i));
  const twins = modelled
    ? await imaginedTwins(solved, customers, buyers, ofGroup, checkpoint)
    : twinsInData(customers, buyers, columns);
  if (twins.length === 0) return null;
  const gaps = (side: "unconstrained" | "ruled"): TwinGap => {
    const gap = (twin: Twin): number => Math.abs(twin[side][0] - twin[side][1]);
    const widest = greatest(twins, gap)!;
    return {
      typical: sum(twins, (twin) => twin.weight * gap(twin)) / sum(twins, (twin) => twin.weight),
      largest: gap(widest),
      example: {
        customer: widest.customer,
        labels: widest.groups.map((u) => roster.groups[u].label),
        prices: widest[side],
        averaged: !widest[side].every((price) => market.prices.includes(price)),
      },
    };
  };
  return {
    method: modelled ? "model" : "data",
    columns: columns.map(({ name }) => name),
    pairs: twins.length,
    sampled: sample.length < market.rows.length,
    unconstrained: gaps("unconstrained"),
    ruled: gaps("ruled"),
  };
}

/** Whether the column says which group a row is in and nothing more, as `s` does for synthetic customers. */
function constantInGroups(market: Market, column: Column): boolean {
  const values = column.type() === "number" ? column.numbers() : column.labels().codes;
  const seen: number[] = [];
  return (
    market.rows.every((row, i) => (seen[market.group[i]] ??= values[row]) === values[row]) && new Set(seen).size > 1
  );
}

/** Rows that agree on every other column. Where a group has several such rows, their mean price is compared. */
function twinsInData({ market, policy, unconstrained }: ByCustomer, buyers: number[], columns: Column[]): Twin[] {
  if (columns.length === 0) return [];
  const { prices, rows, group, weight } = market;
  const alike = groupBy(buyers, (i) => columns.map((column) => column.labels().codes[rows[i]]).join());
  return [...alike.values()].flatMap((members) => {
    const sides = [...groupBy(members, (i) => group[i])].map(([u, own]) => {
      const total = sum(own, (i) => weight[i]);
      const meanOf = (price: (i: number) => number): number => sum(own, (i) => weight[i] * price(i)) / total;
      return {
        u,
        first: own[0],
        total,
        unconstrained: meanOf((i) => expectedPrice(unconstrained, i, prices)),
        ruled: meanOf((i) => expectedPrice(policy, i, prices)),
      };
    });
    return pairsOf(sides.length).map(([s, t]): Twin => {
      const [x, y] = [sides[s], sides[t]];
      return {
        customer: x.first,
        weight: x.total + y.total,
        groups: [x.u, y.u],
        unconstrained: [x.unconstrained, y.unconstrained],
        ruled: [x.ruled, y.ruled],
      };
    });
  });
}
