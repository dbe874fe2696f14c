import type { Scenario } from "../../scenario/schema.ts";
import type { Table } from "../../table/table.ts";
import { customerIdColumn } from "../rows/customerId.ts";
import { findBids } from "./bids.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { currencyNamed, smallestUnit } from "./currency.ts";
import { categoryOf, proposeGroup, proposeWeight } from "./groups.ts";
import { candidates, type Doubt, graded, Interview, type Replies } from "./interview.ts";
import { AUTO, formulaOf, type Mapping, type Reading, type Shape } from "./mapping.ts";
import { proposeOffers } from "./offers.ts";
import { findPricedSet, proposePredicted } from "./predicted.ts";
import { proposeRateTable } from "./rateTable.ts";
import { chooseShape } from "./shape.ts";
import { proposeValuation } from "./valuation.ts";

/** What a file seems to hold, judged by names and values. It is a guess for as long as there are doubts. */
export interface Proposal extends Pick<Scenario, "groups" | "weight" | "surveyWeight"> {
  shape: Shape;
  /** The best mapping for each shape, so that choosing another shape also starts from something sensible. */
  mappings: { [Kind in Shape]: Mapping<Kind> };
  /** Whether every row is a purchase, so that the file cannot show who stays away. */
  purchasesOnly: boolean;
  /** The yes-or-no question after which those who said no were not asked for an amount. */
  screen?: string;
  doubts: Doubt[];
}

export function propose(table: Table, all: ColumnSummary[], replies: Replies = {}): Proposal {
  const joined = new Set(all.flatMap(({ column }) => column.joinedFrom ?? []));
  const shared = ({ column }: ColumnSummary): boolean =>
    all.some((other) => other.column !== column && other.column.name === column.name);
  const usable = all.filter((one) => !one.idOrDate && one.distinct > 0 && !joined.has(one.column.name) && !shared(one));
  const id = customerIdColumn(table);
  const columns = usable.filter(({ column }) => column !== id);
  const interview = new Interview(all, replies);

  const outcomes = candidates("outcome", { columns });
  const prices = candidates("price", { columns, outcome: graded(outcomes, "plain").at(0)?.summary });
  const valuations = candidates("valuation", { columns });
  const pricedSet = findPricedSet(table, all, prices[0]?.grade === "plain");
  const bids = findBids(columns);
  const formula = proposeFormula(columns);
  const signs = { prices, outcomes, valuations, pricedSet, bids, parameters: formula.used.length > 0 };
  const { shape: chosen, asked } = chooseShape(table, signs, interview);

  // Only the chosen shape's doubts are put to the user.
  const asking = (...kinds: Shape[]): Interview => (kinds.includes(chosen) ? interview : new Interview(all));
  const stated = asked && (chosen === "charged" || chosen === "fit") ? chosen : undefined;
  const price = asking("fit", "charged").column("price", prices);
  const offers = price && proposeOffers(table, columns, price, asking("fit", "charged"), stated, bids?.used);
  const answer = bids?.used[0] ?? asking("valuation").column("valuation", valuations);
  const readings = {
    formula: withMoney(formula, columns, asking("formula")),
    valuation: proposeValuation(table, columns, answer, asking("valuation"), bids),
    predicted: withMoney(
      proposePredicted(pricedSet, asking("predicted")),
      columns,
      asking("predicted"),
      pricedSet?.prices,
    ),
  };
  const shape = chosen === "fit" && !offers?.fittable && !stated ? "charged" : chosen;
  const used = (shape === "fit" || shape === "charged" ? offers?.used : readings[shape].used) ?? [];
  const weighting = proposeWeight(
    columns.filter((one) => !used.includes(one)),
    id !== undefined,
  );
  const free = columns.filter((one) => !used.includes(one) && one.column.name !== weighting.weight);
  const group = proposeGroup({ columns: free, offered: shape === "fit" ? price?.values : undefined }, interview);
  // A survey does not tell the seller who gave which answer, so its prices go by the other columns.
  const withTable = <Kind extends Shape>({ mapping, worth, used: own }: Reading<Kind>): Mapping<Kind> => ({
    ...mapping,
    priceBy:
      worth &&
      proposeRateTable(
        free.filter((one) => one !== group && !own.includes(one)),
        worth,
      ),
  });
  const mappings = {
    formula: readings.formula.mapping,
    valuation: withTable(readings.valuation),
    predicted: withTable(readings.predicted),
    ...(offers?.mappings([group?.column.name, weighting.weight]) ?? noOffers()),
  };
  const currencies = all.find(({ words, levels }) => /^currency( code)?$/.test(words) && levels?.length === 1);
  for (const mapping of Object.values(mappings))
    mapping.currency ??= currencies && currencyNamed(currencies.levels![0]);
  return {
    shape,
    groups: group ? [categoryOf(group)] : [],
    ...weighting,
    mappings,
    purchasesOnly: shape === "charged" && Boolean(offers?.purchasesOnly),
    screen: shape === "valuation" ? readings.valuation.screen : undefined,
    doubts: interview.doubts,
  };
}

/** Adds a base price and a cost to demand that is given outright, at the `listed` prices or as a curve. */
function withMoney<Kind extends Shape>(
  reading: Reading<Kind>,
  all: ColumnSummary[],
  interview: Interview,
  listed?: number[],
): Reading<Kind> {
  const { mapping, used } = reading;
  const columns = all.filter((one) => !used.includes(one));
  const base = listed && interview.column("basePrice", candidates("basePrice", { columns, listed }), "optional");
  const offered = base?.values ?? (listed && used[0].values.map(() => listed.at(-1)!));
  const cost = interview.column("cost", candidates("cost", { columns, offered }), "rare");
  return {
    ...reading,
    mapping: {
      ...mapping,
      basePrice: formulaOf(base),
      costFormula: formulaOf(cost),
      roundTo: base && smallestUnit(base.values),
    },
    used: [...used, ...[base, cost].filter((one) => one !== undefined)],
  };
}

const noOffers = (): Pick<Proposal["mappings"], "fit" | "charged"> => ({
  fit: {
    demand: { kind: "fit", model: "logistic", price: "", outcome: "", features: [], sensitivity: [] },
    prices: AUTO,
  },
  charged: { demand: { kind: "charged", price: "", features: [] }, prices: AUTO },
});

/** Without columns named a and c, the formula for c is left for the user to write. */
function proposeFormula(columns: ColumnSummary[]): Reading<"formula"> {
  const [a, b, c] = ["a", "b", "c"].map((name) => columns.find(({ words, numeric }) => numeric && words === name));
  return {
    mapping: {
      demand: {
        kind: "formula",
        model: a && b && c ? "logistic" : "linear",
        a: formulaOf(a) ?? "1",
        b: formulaOf(b) ?? "2",
        c: formulaOf(c) ?? "",
      },
      prices: AUTO,
    },
    used: a && c ? [a, c, ...(b ? [b] : [])] : [],
  };
}
