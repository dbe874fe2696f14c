import { extent } from "d3-array";
import type { Shape } from "../../scenario/mapping.ts";
import { quoted, tidy } from "../../support/format.ts";
import type { Table } from "../../table/table.ts";
import { findProducts } from "../rows/products.ts";
import type { Bids } from "./bids.ts";
import { type ColumnSummary as Column, columnNames } from "./columnSummary.ts";
import { MOST_PRICES_TRIED } from "./evidence.ts";
import { type Candidate, type Details, type Interview, plainOf } from "./interview.ts";
import type { Ladder } from "./ladder.ts";
import { responseOf } from "./outcome.ts";
import { fall, STRIKING } from "./proofs.ts";

/** What has been found in a file that marks its shape. */
export interface Signs extends Record<"prices" | "outcomes" | "valuations", Candidate[]> {
  table: Table;
  columns: Column[];
  ladder?: Ladder;
  bids?: Bids;
  /** The columns named a, b and c. */
  parameters: (Column | undefined)[];
}

const titleOf = ({ name, column, examples }: Column): string =>
  `${quoted(column.question ?? name)} (${examples.join(", ")})`;

/** A trial of prices in columns of any name: a few amounts, and an answer that falls with them as no other does. */
function findTrial({ prices, outcomes }: Signs): Details | undefined {
  const tried = prices.filter(
    ({ column, grade }) =>
      column.distinct <= MOST_PRICES_TRIED && (grade === "plain" || !(plainOf(prices) || column.is.rating)),
  );
  const answers = outcomes.filter(({ column }) => column.form === "yes or no" || column.levels?.length === 2);
  const pairs = answers.flatMap(({ column: answer }) =>
    tried.map(({ column: price }) => ({ price, answer, fall: fall(answer, price.values) })),
  );
  const [best, next] = pairs.filter(({ price, answer }) => price !== answer).sort((a, b) => b.fall - a.fall);
  if (!(best?.fall > STRIKING) || next?.fall > best.fall / 1.5) return undefined;
  const { examples = [], implies } = responseOf(best.answer, best.price.values);
  return {
    examples: [`${titleOf(best.price)} and ${titleOf(best.answer)}`, ...examples],
    implies: { price: best.price.name, outcome: best.answer.name, ...implies },
  };
}

/** People name round sums that differ tenfold, as the prices charged for one product hardly do. */
function looksStated(table: Table, { column, words, values, rows, distinct }: Column): boolean {
  const amounts = values.filter((value) => value > 0);
  const [least = 0, most = 0] = extent(amounts);
  const round = amounts.filter((value) => value === tidy(value, 2)).length > 0.8 * amounts.length;
  return (
    round &&
    distinct > 5 &&
    most >= 10 * least &&
    !/paid|charge|discount/.test(words) &&
    !findProducts(table, column, rows)
  );
}

/** A column that is alone in its grade is named in the choice of shape, and needs no second question. */
const leading = (role: "valuation" | "price", [best, next]: Candidate[]): Details | undefined =>
  best && (next?.grade === best.grade ? {} : { examples: [titleOf(best.column)], implies: { [role]: best.value } });

/** Where it is evident that a file holds prices, its outcome is left to say whether they were offers. */
export function chooseShape(signs: Signs, interview: Interview): Shape | "prices" {
  const {
    table,
    prices,
    outcomes,
    valuations,
    ladder,
    bids,
    parameters: [a, , c],
  } = signs;
  const [price, outcome, valuation] = [prices, outcomes, valuations].map(plainOf);
  const trial = price && outcome ? undefined : findTrial(signs);
  const offers = Boolean(price ? (outcome ?? trial) : outcome && (trial || prices[0]?.grade === "hinted"));
  const rivals = !bids && valuation && price && price !== valuation && outcome;
  if (interview.settled.shape === undefined && !rivals && ladder?.plain !== false && bids?.plain !== false) {
    const brackets = valuations.some(({ column, grade }) => column.bracketed && grade === "hinted");
    if (ladder) return "predicted";
    if (a && c) return "formula";
    if (bids ?? valuation) return "valuation";
    if (offers || (price && !brackets && !looksStated(table, price))) return "prices";
  }
  const charged = leading("price", prices);
  const stated = bids ? { examples: columnNames(bids.offers) } : leading("valuation", valuations);
  const fit = trial ?? (charged && outcomes.some(({ value }) => value !== prices[0].value) && {});
  const likeliestFirst: [Shape, Details | undefined | false][] = [
    ["valuation", Boolean(bids ?? (valuation && !ladder)) && stated],
    ["fit", offers && fit],
    ["predicted", ladder && { examples: columnNames(ladder.members) }],
    ["fit", trial],
    ["valuation", stated],
    ["charged", charged],
    ["fit", fit],
    ["formula", {}],
  ];
  const choices = [...new Map(likeliestFirst.filter(([, details]) => details))].map(([value, details]) => ({
    value,
    ...details,
  }));
  return interview.choose("shape", choices, choices.length === 1).value;
}
