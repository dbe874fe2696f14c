import { correlation } from "../../stats/describe.ts";
import { AUTO, type Mapping, type Shape } from "../../scenario/mapping.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, list, percent } from "../../support/format.ts";
import type { Table } from "../../table/table.ts";
import { customerIdColumn } from "../rows/customerId.ts";
import { findProducts } from "../rows/products.ts";
import { findBids } from "./bids.ts";
import { type ColumnSummary as Column, columnNames, summariseColumn } from "./columnSummary.ts";
import { currencyNamed } from "./currency.ts";
import type { Known } from "./evidence.ts";
import { rateTable } from "./features.ts";
import { categoryOf, proposeWeight } from "./groups.ts";
import { candidates, type Doubt, Interview, NONE, plainOf, type Replies } from "./interview.ts";
import { findLadder } from "./ladder.ts";
import { proposePrices } from "./offers.ts";
import { priceTestReplies } from "./priceTest.ts";
import { readFormula, type Reading, readLadder, readValuations } from "./readings.ts";
import { chooseShape, type Signs } from "./shape.ts";

/** What a file seems to hold, judged by names and values. It is a guess for as long as there are doubts. */
export interface Proposal
  extends Pick<Scenario, "groups" | "weight" | "surveyWeight" | "keep">, Pick<Reading, "purchasesOnly" | "screen"> {
  shape: Shape;
  /** The best mapping for each shape, so that choosing another shape also starts from something sensible. */
  mappings: { [Kind in Shape]: Mapping<Kind> };
  doubts: Doubt[];
}

const READERS: Record<Shape, (signs: Signs, interview: Interview) => Reading> = {
  formula: readFormula,
  predicted: readLadder,
  valuation: readValuations,
  fit: (signs, interview) => proposePrices(signs, interview, "fit"),
  charged: (signs, interview) => proposePrices(signs, interview, "charged"),
};

export function propose(table: Table, all: Column[], replies: Replies = {}): Proposal {
  const joined = all.flatMap(({ column }) => column.joinedFrom ?? []);
  const id = customerIdColumn(table);
  const isShared = ({ name }: Column): boolean => all.filter((other) => other.name === name).length > 1;
  const columns = all.filter(
    (one) => !one.idOrDate && one.column !== id && one.distinct > 0 && !joined.includes(one.name) && !isShared(one),
  );
  const outcomes = candidates("outcome", { columns });
  const prices = candidates("price", { columns, outcome: plainOf(outcomes) });
  const signs: Signs = {
    ...{ table, columns, outcomes, prices, valuations: candidates("valuation", { columns }), bids: findBids(columns) },
    ladder: findLadder(table, all, plainOf(prices) !== undefined),
    parameters: ["a", "b", "c"].map((name) => columns.find(({ words, numeric }) => numeric && words === name)),
  };
  const interview = new Interview(all, { ...priceTestReplies(all), ...replies });
  const chosen = chooseShape(signs, interview);
  const price = ["prices", "fit", "charged"].includes(chosen) ? interview.column("price", prices) : undefined;
  const product = price && chooseProduct(signs, price, interview);
  if (product) {
    const narrowed = all.map(({ column }) => summariseColumn(table, column, product.rows));
    const rest = propose(table, narrowed, { ...interview.settled, price: price.name });
    return { ...rest, keep: [product.test], doubts: [...interview.doubts, ...rest.doubts] };
  }
  const reading = chosen === "prices" ? proposePrices(signs, interview) : READERS[chosen](signs, interview);
  const unused = columns.filter((one) => !reading.used.includes(one));
  const weighting = proposeWeight(unused, id !== undefined);
  const unweighted = (one: Column): boolean => one.name !== weighting.weight;
  const group = chooseGroup({ columns: unused.filter(unweighted), offered: price?.values }, interview);
  const named = all.find(({ words, levels }) => /^currency( code)?$/.test(words) && levels?.length === 1);
  const mappingOf = (read: Reading): Mapping => {
    const {
      prices = AUTO,
      basePrice,
      costFormula,
      roundTo,
      currency = named && currencyNamed(named.levels![0]),
    } = read;
    const free = columns.filter((one) => one !== group && unweighted(one) && !read.used.includes(one));
    const demand = { ...read.demand, ...(read.features && { features: columnNames(read.features(free)) }) };
    return {
      demand,
      prices,
      basePrice,
      costFormula,
      roundTo,
      currency,
      priceBy: read.worth && rateTable(free, read.worth),
    };
  };
  const { demand, purchasesOnly, screen } = reading;
  // Only the chosen shape's doubts are put to the user.
  const readAs = (shape: Shape): Reading =>
    shape === demand.kind ? reading : READERS[shape](signs, new Interview(all, { price: price?.name }));
  const mappings = Object.fromEntries(Object.keys(READERS).map((shape) => [shape, mappingOf(readAs(shape as Shape))]));
  const [groups, { doubts }] = [group ? [categoryOf(group)] : [], interview];
  return { shape: demand.kind, groups, ...weighting, mappings, purchasesOnly, screen, doubts } as Proposal;
}

/** Prices of several products cannot be compared, unless each is set against its own base price. */
function chooseProduct(
  { table, columns }: Signs,
  price: Column,
  interview: Interview,
): { test: string; rows: number[] } | undefined {
  const relative = price.is.discount || plainOf(candidates("basePrice", { columns, price }));
  const { column, products = [] } = (!relative && findProducts(table, price.column, price.rows)) || {};
  if (!column) return undefined;
  const choices = products.slice(0, 8).map(({ label, share, meanPrice }) => ({
    value: label,
    examples: [`${percent(share)} of rows`, `average price ${brief(meanPrice, 3)}`],
  }));
  const { value } = interview.choose("product", [...choices, { value: NONE }], false, column.name);
  const { codes, levels } = column.labels();
  return value === NONE
    ? undefined
    : { test: `${column.name}=${value}`, rows: price.rows.filter((row) => levels[codes[row]] === value) };
}

function chooseGroup(known: Known, interview: Interview): Column | undefined {
  // `male` beside `female` is the same split.
  const found = candidates("group", known).filter(
    ({ column }, at, [best]) => at === 0 || Math.abs(correlation(column.values, best.column.values)) < 0.98,
  );
  const choices = found.map((one) => {
    const cuts = categoryOf(one.column).cuts?.map((cut) => brief(cut));
    return { ...one, examples: cuts && [`in bands, cut at ${list(cuts)}`] };
  });
  // Where nothing else could be the group, there is nothing to ask.
  if (choices.length === 1) choices[0].grade = "plain";
  return interview.column("group", choices);
}
