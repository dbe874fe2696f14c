import type { Sample } from "../../stats/sample.ts";
import type { Table } from "../../table/table.ts";
import { repeatedCustomers } from "../rows/customerId.ts";
import type { Grouped } from "../rows/groups.ts";
import { defineWarning, type Warning } from "../warning.ts";

type Weighted = Pick<Grouped, "rows" | "weight" | "surveyWeight">;

/** Only whole numbers can count independent customers. Shares, for instance, are taken as survey weights. */
export function weightsAreCounts({ weight, surveyWeight }: Weighted): boolean {
  for (let i = 0; i < weight.length; i++) if (!Number.isInteger(weight[i])) return false;
  return !surveyWeight;
}

/** The evidence in some rows. Where an id repeats, one customer's rows are one observation. */
export function sampleOf(table: Table, customers: Weighted): Sample {
  const cluster = repeatedCustomers(table, customers.rows)?.customerOf;
  return { weight: customers.weight, counts: !cluster && weightsAreCounts(customers), cluster };
}

const notCounts = defineWarning("weights-not-counts", () => ({
  finding:
    "The weights are not all whole numbers, so they cannot count customers. They are taken as survey weights: they change totals and shares, and each row is one observation.",
  fixes: [{ label: "They are survey weights", changes: { surveyWeight: true } }],
}));

export const weightWarnings = (customers: Weighted): Warning[] =>
  customers.surveyWeight || weightsAreCounts(customers) ? [] : [notCounts({})];
