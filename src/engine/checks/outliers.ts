import { sum } from "d3-array";
import { isValuation } from "../../prepare/demand/valuation.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { weightsAreCounts } from "../../prepare/fit/sampleOf.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { findColumn } from "../../table/find.ts";
import type { Column } from "../../table/table.ts";

/** A handful of rows with the highest amounts in a column. */
export interface Outliers {
  column: Column;
  rows: number[];
  least: number;
}

/** A handful is at most this many observations, and at most one in `FEWEST_ROWS`. */
const HANDFUL = 5;
export const FEWEST_ROWS = 30;
/** Amounts stand out from this many times the next highest. */
const LEAP = 3;

/** How many independent observations each customer stands for. */
function countsOf({ customers }: Roster): (i: number) => number {
  return weightsAreCounts(customers) ? (i) => customers.weight[i] : () => 1;
}

export const observationsIn = ({ customers, groups }: Roster): number =>
  weightsAreCounts(customers) ? sum(groups, (group) => group.customers) : customers.rows.length;

/** The most rows at the top that are only a handful, and that `standsOut` from the next highest amount. */
function topOf(
  roster: Roster,
  column: Column,
  values: Float64Array,
  standsOut: (least: number, next: number) => boolean,
): Outliers | undefined {
  const [{ rows }, countOf] = [roster.customers, countsOf(roster)];
  const handful = Math.min(HANDFUL, observationsIn(roster) / FEWEST_ROWS);
  let top: number[] = [];
  for (let i = 0, lowest = -Infinity; i < rows.length; i++) {
    if (!(values[rows[i]] > lowest)) continue;
    top = [...top, i].sort((a, b) => values[rows[b]] - values[rows[a]]).slice(0, HANDFUL + 1);
    if (top.length > HANDFUL) lowest = values[rows[top[HANDFUL]]];
  }
  for (let size = top.length - 1; size > 0; size--) {
    const [some, least, next] = [top.slice(0, size), values[rows[top[size - 1]]], values[rows[top[size]]]];
    if (sum(some, countOf) <= handful && next > 0 && standsOut(least, next))
      return { column, rows: some.map((i) => rows[i]), least };
  }
  return undefined;
}

/**
 * For each amount that a result rests on, the handful of rows that lie far above the rest, if there is one. In a survey,
 * so are the only ones who would pay the best one price for all.
 */
export function outliersIn(roster: Roster, { demand, weight, surveyWeight }: Scenario, onePrice = 0): Outliers[] {
  const { source, money, selection } = roster;
  const leaps = (least: number, next: number): boolean => least >= LEAP * next;
  const named = [
    ...(isFitted(source) && demand.kind === "fit" ? [demand.price, demand.outcome] : []),
    ...(surveyWeight && weight !== undefined ? [weight] : []),
  ].map((name) => findColumn(selection.table, name));
  const found = [...new Set([...named, ...(money.base?.column ? [money.base.column] : [])])].map((column) =>
    topOf(roster, column, column.numbers(), leaps),
  );
  if (isValuation(source)) {
    const { columns, low } = source.answers;
    const alone = (least: number, next: number): boolean => !money.base && next < onePrice && onePrice <= least;
    found.unshift(topOf(roster, columns[0], low, leaps), topOf(roster, columns[0], low, alone));
  }
  return found.filter((outliers) => outliers !== undefined);
}
