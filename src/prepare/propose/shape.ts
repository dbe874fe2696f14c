import { extent } from "d3-array";
import { quoted, tidy } from "../../support/format.ts";
import type { Table } from "../../table/table.ts";
import { findProducts } from "../rows/products.ts";
import type { Bids } from "./bids.ts";
import { type ColumnSummary, namesOf } from "./columnSummary.ts";
import { type Candidate, type Choice, graded, type Interview } from "./interview.ts";
import * as is from "./kinds.ts";
import type { Shape } from "./mapping.ts";
import { MOST_PRICES_TRIED, responseOf } from "./outcome.ts";
import type { PricedSet } from "./predicted.ts";
import { STRIKING } from "./proofs.ts";

type Details = Pick<Choice, "examples" | "implies">;

/** What has been found in a file that marks its shape. */
export interface Signs extends Record<"prices" | "outcomes" | "valuations", Candidate[]> {
  pricedSet?: PricedSet;
  bids?: Bids;
  parameters: boolean;
}

const titleOf = ({ column }: ColumnSummary): string => quoted(column.question ?? column.name);

/** A trial of prices in columns of any name: a few amounts, and an answer that falls with them as no other does. */
function findTrial(prices: Candidate[], outcomes: Candidate[]): Details | undefined {
  const tried = prices.flatMap(({ summary, grade }) =>
    summary.distinct <= MOST_PRICES_TRIED && (grade === "plain" || !is.rating(summary)) ? summary : [],
  );
  const pairs = (tried.length > 0 ? outcomes : []).flatMap(({ summary: outcome }) => {
    const response = responseOf(outcome);
    return response ? tried.flatMap((one) => (one === outcome ? [] : { one, outcome, ...response(one.values) })) : [];
  });
  const [best, next] = pairs.sort((a, b) => b.fall - a.fall);
  if (!(best?.fall > STRIKING) || next?.fall > best.fall / 1.5) return undefined;
  return {
    examples: [`${titleOf(best.one)} (${best.one.examples.join(", ")}) and ${titleOf(best.outcome)}`, ...best.examples],
    implies: { price: best.one.column.name, outcome: best.outcome.column.name, ...best.implies },
  };
}

/** People name round sums that differ tenfold, as the prices charged for one product hardly do. */
function looksStated(table: Table, { column, words, values, rows, distinct }: ColumnSummary): boolean {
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
function leading(role: "valuation" | "price", [best, next]: Candidate[]): Details | undefined {
  if (!best) return undefined;
  if (next?.grade === best.grade) return { examples: [] };
  const { summary } = best;
  return { examples: [titleOf(summary), summary.examples.join(", ")], implies: { [role]: summary.column.name } };
}

/** Whether a file of prices holds offers or only prices charged is left to its outcome, unless the shape was `asked`. */
export function chooseShape(table: Table, signs: Signs, interview: Interview): { shape: Shape; asked: boolean } {
  const { prices, outcomes, valuations, pricedSet, bids, parameters } = signs;
  const [price, outcome, valuation] = [prices, outcomes, valuations].map(
    (found) => graded(found, "plain").at(0)?.summary,
  );
  const trial = price && outcome ? undefined : findTrial(price ? graded(prices, "plain") : prices, outcomes);
  const brackets = graded(valuations, "hinted").some(({ summary }) => summary.bracketed);
  const offers = price ? Boolean(outcome ?? trial) : outcome && (trial || prices[0]?.grade === "hinted");
  const evident = (
    [
      ["predicted", pricedSet?.plain],
      ["formula", parameters],
      ["valuation", bids?.plain || valuation],
      ["fit", offers || (price && !brackets && !looksStated(table, price))],
    ] as const
  ).find(([, found]) => found)?.[0];
  const rivalled =
    (evident === "valuation" && !bids && price && price !== valuation && outcome) ||
    (pricedSet && !pricedSet.plain) ||
    (bids && !bids.plain);
  if (evident && !rivalled && !interview.hasReply("shape")) return { shape: evident, asked: false };

  const charged = leading("price", prices);
  const stated = bids ? { examples: namesOf(bids.used) } : leading("valuation", valuations);
  const fit =
    trial ?? (charged && outcomes.some(({ summary }) => summary !== prices[0].summary) ? { examples: [] } : undefined);
  const likeliestFirst: [Shape, Details | undefined | false][] = [
    ["valuation", Boolean(bids ?? (valuation && !pricedSet)) && stated],
    ["fit", Boolean(offers) && fit],
    ["predicted", pricedSet && { examples: namesOf(pricedSet.members) }],
    ["fit", trial],
    ["valuation", stated],
    ["charged", charged],
    ["fit", fit],
    ["formula", { examples: [] }],
  ];
  const choices = likeliestFirst
    .flatMap(([value, details]) => (details ? { value, ...details } : []))
    .filter(({ value }, at, all) => all.findIndex((other) => other.value === value) === at);
  return { shape: interview.choose("shape", choices, choices.length === 1).value, asked: true };
}
