import { extent, quantile, ticks } from "d3-array";
import { type Customers, someCustomers } from "../../model/market.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { picked, positionsWhere, type Sample } from "../../stats/sample.ts";
import { brief, plural, quoted, tidy } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { labelsWithBlank, numberVariable, type Variable } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import type { DemandContext } from "../demand/source.ts";
import { choiceWarnings } from "../rows/choices.ts";
import { sampleOf, weightsAreCounts, weightWarnings } from "../rows/customerId.ts";
import { readOutcome } from "../rows/outcomeColumn.ts";
import { readPrices } from "../rows/priceColumn.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { remarked, type Warning } from "../warning.ts";
import { type Factor, featureFactors, inOrderOfName } from "./terms.ts";

/** The rows that record a past offer and its outcome. */
export interface Offers extends Customers {
  /** The price offered, in money or as a multiple of the base price. */
  prices: Float64Array;
  units: Float64Array;
  /** Whether the weights count independent offers. */
  counts: boolean;
}

/** What a fit is made from. */
export interface FitInput {
  table: Table;
  offers: Offers;
  priceName: string;
  /** The money that each row of the table was offered. */
  offeredPrices: Float64Array;
  /** Each row's base price, where the fit is on price ÷ base. */
  divisor?: Float64Array;
  /** The columns that enter alone: the sensitive ones, then the features. */
  alone: Factor[];
  timesPrice: Factor[];
  features: Factor[];
  /** Those of the columns whose classes the prices were drawn within. */
  classes: Factor[];
  warnings: Warning[];
}

/** The offers at these positions. */
export const someOffers = (offers: Offers, kept: Int32Array): Offers => ({
  ...someCustomers(offers, kept),
  prices: picked(offers.prices, kept),
  units: picked(offers.units, kept),
});

/** Round prices, on the fit's scale, over the offers that are left when this share is cut off at each end. */
export function amidOffers({ input: { offers } }: { input: FitInput }, tail: number, count: number): number[] {
  const [low, high] = [tail, 1 - tail].map((share) => quantile(offers.prices, share)!);
  return ticks(low * (1 - 1e-3), high * (1 + 1e-3), count)
    .filter((price) => price > 0)
    .map((price) => tidy(price));
}

/** The evidence in the offers, with these weights. */
export function sampleIn({ table, offers }: FitInput, weight = offers.weight): Sample {
  const { cluster } = sampleOf(table, offers);
  return { weight, counts: offers.counts && !cluster, cluster };
}

/** Leaves out the rows that are faulty. A row with neither a price nor an outcome is a new customer, and stays. */
export async function readOffers(spec: DemandOf<"fit">, context: DemandContext): Promise<FitInput> {
  const { scenario, selection, base, sales, checkpoint } = context;
  const prices = readPrices(selection.table, spec, base?.values);
  const price = numberVariable(prices.column);
  const { variable: outcome, warnings } = sales
    ? { variable: sales, warnings: [] as Warning[] }
    : readOutcome(findColumn(selection.table, spec.outcome), spec.model, spec.bought);
  if (price.column === outcome.column)
    throw refusal("bad-column", "The price and the outcome are the same column.", "Choose two columns.");
  const reserved = [findColumn(selection.table, spec.price), outcome.column];
  const [features, sensitivity, classes] = [spec.features, spec.sensitivity, scenario.randomWithin ?? []].map((names) =>
    names.map((name) => featureColumn(selection.table, name, reserved)),
  );
  const isNew = (row: number): boolean =>
    Number.isNaN(price.at(row)) && price.column.missing(row) && outcome.column.missing(row);
  for (const own of [price, outcome]) selection.requireValue({ ...own, at: (row) => (isNew(row) ? 0 : own.at(row)) });
  for (const column of new Set([...features, ...sensitivity])) {
    await checkpoint({ stage: "preparing" });
    if (!classes.includes(column)) selection.requireReadable(column);
  }
  const logged = spec.model === "loglog";
  selection.require(
    (row) => isNew(row) || (logged ? price.at(row) > 0 : price.at(row) >= 0),
    `${quoted(price.column.name)} is ${logged ? "not above 0" : "negative"}`,
  );
  selection.require((row) => isNew(row) || outcome.at(row) >= 0, `${quoted(outcome.column.name)} is negative`);

  const customers = context.group();
  const past = positionsWhere(customers.rows.length, (i) => !isNew(customers.rows[i]));
  const offered = past.length < customers.rows.length ? someCustomers(customers, past) : customers;
  const divisor = base && base.column !== price.column ? base.values : undefined;
  const offers = {
    ...offered,
    counts: weightsAreCounts(customers),
    prices: Float64Array.from(offered.rows, (row) => price.at(row) / (divisor ? divisor[row] : 1)),
    units: Float64Array.from(offered.rows, outcome.at),
  };
  checkVariation(selection, offers, price, outcome, divisor !== undefined);
  warnings.push(
    ...choiceWarnings(scenario, selection.table, offers.rows, findColumn(selection.table, spec.price), outcome),
    ...prices.notes((demand) => ({
      label: `They are ${demand.discountIn === "money" ? "money" : "percentages"}`,
      changes: { demand },
    })),
    ...weightWarnings(customers),
  );
  const newcomers = customers.rows.length - offers.rows.length;
  const finding = `The file has ${plural(newcomers, "row")} with neither a price nor an outcome. Such rows take no part in the fit, and are priced from it as new customers.`;
  if (newcomers > 0) warnings.push(remarked("new-customers", { finding }));
  return {
    table: selection.table,
    offers,
    priceName: price.column.name,
    offeredPrices: price.column.numbers(),
    divisor,
    ...chooseFactors(context, offers.rows, { features, sensitivity, classes }),
    warnings,
  };
}

function featureColumn(table: Table, name: string, reserved: Column[]): Column {
  const column = findColumn(table, name);
  if (!reserved.includes(column)) return column;
  throw refusal(
    "bad-column",
    `${quoted(column.name)} is the price or the outcome, so it cannot be a feature too.`,
    "Take it off the features.",
  );
}

function chooseFactors(
  { attributes, scenario }: DemandContext,
  rows: Int32Array,
  { features, sensitivity, classes }: Record<"features" | "sensitivity" | "classes", Column[]>,
): Pick<FitInput, "alone" | "timesPrice" | "features" | "classes"> {
  const sensitive = attributes.map((attribute, at): Factor => ({
    column: attribute.column,
    labels: attribute.banded ? attribute : inOrderOfName(attribute),
    cuts: attribute.banded ? [...new Set(scenario.groups[at].cuts)].sort((a, b) => a - b) : undefined,
  }));
  const whole = sensitive.filter(({ cuts }) => !cuts);
  // Classes come first, so that a column which they determine is the one that is dropped.
  const others = [...new Set([...classes, ...features, ...sensitivity])]
    .filter((column) => !whole.some((factor) => factor.column === column))
    .flatMap((column) =>
      classes.includes(column)
        ? [{ column, labels: inOrderOfName(labelsWithBlank(column)) }]
        : featureFactors(column, rows),
    );
  const factorsOf = (columns: Column[]): Factor[] =>
    [...new Set(columns)].flatMap((column) => [...whole, ...others].filter((factor) => factor.column === column));
  return {
    alone: [...sensitive, ...others],
    timesPrice: factorsOf(sensitivity),
    features: others,
    classes: factorsOf(classes),
  };
}

function checkVariation(
  selection: RowSelection,
  { prices, units }: Offers,
  price: Variable,
  outcome: Variable,
  inMultiples: boolean,
): void {
  const lost = selection.explanation();
  const leftOut = lost && ` Rows were left out first: ${lost}.`;
  if (prices.length === 0) {
    throw refusal(
      "no-rows",
      `No row has both a price in ${quoted(price.column.name)} and an outcome in ${quoted(outcome.column.name)}.${leftOut}`,
      "Choose the columns that hold past offers and whether they were taken.",
    );
  }
  const [lowest, highest] = extent(prices) as [number, number];
  // Dividing by the base price leaves binary noise in what was one multiple.
  if (highest - lowest <= (inMultiples ? 1e-9 * highest : 0)) {
    throw refusal(
      "cannot-fit",
      `The price never varies: every offer in ${quoted(price.column.name)} is ${brief(lowest)}${inMultiples ? " times the base price" : ""}, so the data cannot show how demand responds to it.${leftOut}`,
      `Use offers made at two or more ${inMultiples ? "multiples, or choose the price column itself as the base price" : "prices"}.`,
    );
  }
  if (units.every((value) => value === units[0])) {
    throw refusal(
      "cannot-fit",
      `The outcome never varies: ${quoted(outcome.column.name)} says that ${units[0] > 0 ? "everyone bought the same" : "nobody bought"}.${leftOut}`,
      "Include offers that were taken and offers that were not, or choose the value that means bought.",
    );
  }
}
