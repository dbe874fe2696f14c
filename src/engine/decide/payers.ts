import { extent, greatest, quantile, range, sort, sum } from "d3-array";
import { readAttributes } from "../../prepare/rows/groups.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { isIdOrDate } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { formulaText } from "../amounts.ts";
import type { Charged } from "../exports/charged.ts";
import { inOrder } from "../pricing/tableOrder.ts";
import { todaysPrices } from "../pricing/today.ts";

/** How the prices of some customers differ from those that they are compared with. Shares are by weight. */
export interface Change {
  label: string;
  customers: number;
  /** The change in what they are asked to pay in all, as a share of it. */
  change: number;
  higher: number;
  lower: number;
}

/** Who is asked for more, and who for less. */
export interface Payers {
  /** What the prices are compared with, such as "today's prices". */
  against: string;
  all: Change;
  /** The groups come first, and then each other column that tells customers apart. */
  splits: { name: string; parts: Change[] }[];
  /** Whether every customer has the same change, so that no split says anything. */
  alike: boolean;
  /** The split in which the changes differ most. */
  widest: number;
  /** How many customers the splits by a column rest on, where that is not all of them. */
  sample?: number;
}

/** Prices in a file are rounded, so a change this small is no change. */
const UNCHANGED = 5e-4;
const MOST_CUSTOMERS = 50_000;
const MOST_PARTS = 7;
/** A label of fewer rows joins the others, since its change would be one person's. */
const FEWEST_ROWS = 10;

interface Split {
  name: string;
  labels: string[];
  /** Each customer's place in `labels`. */
  partOf(customer: number): number;
}

/** A column's commonest labels, or the quarters of a number, and one part for all the other customers. */
function splitBy(column: Column, table: Table, rows: Int32Array, seen: number[]): Split {
  const values = column.type() === "number" ? column.numbers() : undefined;
  const known = Float64Array.from(values ? seen.slice(0, 5000) : [], (i) => values![rows[i]]).filter(Number.isFinite);
  const quarters = new Set(known).size > MOST_PARTS ? [0.25, 0.5, 0.75].map((share) => quantile(known, share)!) : [];
  const cuts = quarters.map((cut) => (known.every(Number.isInteger) ? Math.ceil(cut) : tidy(cut, 3)));
  const { codes, levels } =
    cuts.length > 0 ? readAttributes(new RowSelection(table), [{ column: column.name, cuts }])[0] : column.labels();
  const sizes = new Int32Array(levels.length);
  for (const i of seen) sizes[codes[rows[i]]]++;
  const common = range(levels.length).filter((code) => sizes[code] >= FEWEST_ROWS);
  const names = sort(common, (code) => -sizes[code])
    .slice(0, MOST_PARTS)
    .map((code) => levels[code]);
  const labels = inOrder({ banded: cuts.length > 0, levels }, names) ?? sort(names);
  const places = new Map(labels.map((label, at) => [levels.indexOf(label), at]));
  return {
    name: column.name,
    labels: [...labels, "All others"],
    partOf: (i) => places.get(codes[rows[i]]) ?? labels.length,
  };
}

/** Prices are compared with today's, else with a base price, else with their own average. */
function referenceOf(
  { solved, money }: Charged,
  { basePrice }: Scenario,
  hasToday: boolean,
): [string, (row: number) => number] {
  const { roster, markets } = solved.pricing;
  const [charges, { base, rows, weight }] = [todaysPrices(roster), markets.market];
  if (hasToday) return ["today's prices", (row) => charges![row]];
  if (base) return [formulaText(basePrice!).replace(/^1$/, "the full price"), (row) => base[row]];
  const average = sum(rows, (row, i) => weight[i] * money(row)) / sum(weight);
  return ["the average price", () => average];
}

export function payersOf(prices: Charged, scenario: Scenario, hasToday: boolean): Payers {
  const { solved, money, listed } = prices;
  const { source, demand, weight: weightColumn } = scenario;
  const [against, before] = referenceOf(prices, scenario, hasToday);
  const { roster, markets } = solved.pricing;
  const [{ rows, weight, group }, { table }] = [roster.customers, roster.selection];
  const [now, then] = [money, before].map((priceOf) => Float64Array.from(rows, priceOf));
  function changesIn({ labels, partOf }: Omit<Split, "name">, seen: Iterable<number>, scale = 1): Change[] {
    const totals = labels.map(() => ({ customers: 0, now: 0, then: 0, higher: 0, lower: 0 }));
    for (const i of seen) {
      const [own, rise] = [totals[partOf(i)], now[i] / then[i] - 1];
      if (!Number.isFinite(rise)) continue;
      own.customers += weight[i];
      own.now += weight[i] * now[i];
      own.then += weight[i] * then[i];
      if (Math.abs(rise) > UNCHANGED) own[rise > 0 ? "higher" : "lower"] += weight[i];
    }
    return totals.map(({ customers, higher, lower, ...paid }, at) => ({
      label: labels[at],
      customers: customers * scale,
      change: tidy(paid.now / paid.then, 9) - 1 || 0,
      higher: higher / customers || 0,
      lower: lower / customers || 0,
    }));
  }
  const seen = evenlySpread(rows.length, MOST_CUSTOMERS);
  const isTrait = (column: Column): boolean =>
    !kindOf(demand).answersIn(demand, column.name) &&
    column.name !== weightColumn &&
    !(roster.attributes.length === 1 && roster.attributes[0].column === column) &&
    !isIdOrDate(table, column);
  // The columns of synthetic customers are terms of a formula, and say nothing to a seller.
  const columns = (source.kind === "synthetic" ? [] : table.columns.filter(isTrait)).map((column) =>
    splitBy(column, table, rows, seen),
  );
  const groups = { labels: roster.groups.map(({ label }) => label), partOf: (i: number): number => group[i] };
  const splits = [
    { name: "Group", parts: changesIn(groups, rows.keys()) },
    ...columns
      .map((split) => ({
        name: split.name,
        parts: changesIn(split, seen, rows.length / seen.length).filter(({ customers }) => customers > 0),
      }))
      .filter(({ parts }) => parts.length > 1),
  ];
  const [all] = changesIn({ labels: ["All"], partOf: () => 0 }, rows.keys());
  const spread = ({ parts }: (typeof splits)[number]): number =>
    sum(parts, ({ customers, change }) => customers * (change - all.change) ** 2);
  const widest = splits.indexOf(greatest(splits, (split) => tidy(spread(split), 6))!);
  // This is judged before rounding, which would otherwise make noise pass for a difference.
  const { base } = markets.market;
  const [least = 0, most = 0] = extent(rows, (row, i) => (listed[row] * (base?.[row] ?? 1)) / then[i]);
  const alike = most - least <= UNCHANGED;
  return { against, all, splits, alike, widest, ...(seen.length < rows.length && { sample: seen.length }) };
}
