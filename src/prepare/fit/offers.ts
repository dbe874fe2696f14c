import { extent } from "d3-array";
import type { Customers } from "../../model/market.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { brief, plural, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { entersAsNumber, numberVariable, type Variable } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import type { DemandContext } from "../demand/source.ts";
import { choiceWarnings } from "../rows/choices.ts";
import { readOutcome } from "../rows/outcomeColumn.ts";
import { readPrices } from "../rows/priceColumn.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { defineWarning, type Warning } from "../warning.ts";
import { weightsAreCounts, weightWarnings } from "./sampleOf.ts";
import { type Factor, factorVariable } from "./terms.ts";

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
  warnings: Warning[];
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
  const factors = chooseFactors(spec, context, [findColumn(selection.table, spec.price), outcome.column]);
  const isNew = (row: number): boolean =>
    Number.isNaN(price.at(row)) && price.column.missing(row) && outcome.column.missing(row);
  const ofOffers = (variable: Variable): Variable => ({
    ...variable,
    at: (row) => (isNew(row) ? 0 : variable.at(row)),
  });
  for (const variable of [ofOffers(price), ofOffers(outcome), ...factors.alone.map(factorVariable)]) {
    await checkpoint({ stage: "preparing" });
    selection.requireValue(variable);
  }
  const logged = spec.model === "loglog";
  selection.require(
    (row) => isNew(row) || (logged ? price.at(row) > 0 : price.at(row) >= 0),
    `${quoted(price.column.name)} is ${logged ? "not above 0" : "negative"}`,
  );
  selection.require((row) => isNew(row) || outcome.at(row) >= 0, `${quoted(outcome.column.name)} is negative`);

  const customers = context.group();
  const offered = keepCustomers(customers, (i) => !isNew(customers.rows[i]));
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
  if (newcomers > 0) warnings.push(newCustomers({ rows: newcomers }));
  return { offers, priceName: price.column.name, offeredPrices: price.column.numbers(), divisor, ...factors, warnings };
}

const newCustomers = defineWarning("new-customers", ({ rows }: { rows: number }) => ({
  finding: `The file has ${plural(rows, "row")} with neither a price nor an outcome. Such rows take no part in the fit, and are priced from it as new customers.`,
}));

/** The customers, counted from 0, who pass a test. */
function keepCustomers<T extends Customers>(customers: T, keep: (i: number) => boolean): T {
  const kept = (_: number, i: number): boolean => keep(i);
  const { rows, group, weight } = customers;
  if (rows.every(kept)) return customers;
  return { ...customers, rows: rows.filter(kept), group: group.filter(kept), weight: weight.filter(kept) };
}

function chooseFactors(
  spec: DemandOf<"fit">,
  { selection, attributes, scenario }: DemandContext,
  reserved: Column[],
): Pick<FitInput, "alone" | "timesPrice" | "features"> {
  const sensitive = attributes.map((attribute, at): Factor => ({
    column: attribute.column,
    labels: attribute,
    cuts: attribute.banded ? [...new Set(scenario.groups[at].cuts)].sort((a, b) => a - b) : undefined,
  }));
  const features: Factor[] = [];
  const factorOf = (name: string): Factor => {
    const column = findColumn(selection.table, name);
    if (reserved.includes(column)) {
      throw refusal(
        "bad-column",
        `${quoted(column.name)} is the price or the outcome, so it cannot be a feature too.`,
        "Take it off the features.",
      );
    }
    const known = [...sensitive.filter(({ cuts }) => !cuts), ...features].find((factor) => factor.column === column);
    return (
      known ?? features[features.push({ column, labels: entersAsNumber(column) ? undefined : column.labels() }) - 1]
    );
  };
  spec.features.forEach(factorOf);
  const timesPrice = [...new Set(spec.sensitivity.map(factorOf))];
  return { alone: [...sensitive, ...features], timesPrice, features };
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
      `${lost ? "Leave out any feature that is filled in only after a sale. Otherwise, include" : "Include"} offers that were taken and offers that were not, or choose the value that means bought.`,
    );
  }
}
