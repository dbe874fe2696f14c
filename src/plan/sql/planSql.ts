import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { thresholdsOf } from "../draw.ts";
import { loadPlan } from "../load.ts";
import { compile } from "../program/compile.ts";
import {
  atMost,
  below,
  columnsOf,
  complete,
  type Expression,
  first,
  known,
  minus,
  named,
  pick,
  plus,
  when,
} from "../program/expression.ts";
import { money } from "../program/money.ts";
import type { Lottery, Plan } from "../schema.ts";
import { type Dialect, type DialectName, DIALECTS } from "./dialects.ts";
import { inputPrinter } from "./inputs.ts";
import { expressionPrinter } from "./operators.ts";
import { type Fragment, fragment, selectInSteps } from "./steps.ts";
import { ticketSql } from "./ticket.ts";

export interface SqlOptions {
  dialect: DialectName;
  /** Dots part a schema from its table. A part that holds a dot goes in double quotes. */
  table: string;
  /** The column that is returned, and that settles lotteries. */
  id: string;
  /** The table's name for each of the plan's columns that it spells otherwise. */
  columns?: Record<string, string>;
}

const HEADING = "-- Each customer's price under a fair pricing plan. It is NULL for a row that cannot be priced.";

function identifierIn(dialect: Dialect, name: string): string {
  if (name !== "" && !/(?!\n)\p{Cc}/u.test(name)) return dialect.identifier(name);
  throw refusal(
    "bad-flag",
    `The name ${quoted(name)} is empty or holds a control character.`,
    "Give the name that the table or column has in the database.",
  );
}

function partsOf(table: string): string[] {
  const parts = [...table.matchAll(/(?:^|\.)(?:"((?:[^"]|"")*)"(?=\.|$)|([^.]*))/g)];
  return table.startsWith(".") ? [""] : parts.map(([, inQuotes, bare]) => inQuotes?.replaceAll('""', '"') ?? bare);
}

/** The table's name for each column that the plan needs. */
function namesOf(needed: string[], given: Record<string, string>): Map<string, string> {
  const names = new Map(needed.map((column) => [column, column]));
  for (const [from, to] of Object.entries(given)) {
    const column = names.has(from) ? from : needed.find((own) => foldLabel(own) === foldLabel(from));
    if (column === undefined)
      throw refusal("no-column", `The plan reads no column named ${quoted(from)}.`, `It reads ${listQuoted(needed)}.`);
    names.set(column, to);
  }
  return names;
}

/** The place in the price list that a ticket wins in the lottery at a place in `lotteries`. */
function drawnPlace(lotteries: Lottery[], lottery: Expression, ticket: Expression): Expression {
  const longest = Math.max(...lotteries.map(({ length }) => length));
  const thresholds = lotteries.map(thresholdsOf);
  const wins = Array.from({ length: longest }, (_, k) =>
    below(
      ticket,
      pick(
        lottery,
        thresholds.map((own) => own[k] ?? 0),
      ),
    ),
  );
  const starts = lotteries.map((_, at) => lotteries.slice(0, at).flat().length);
  return pick(
    plus(pick(lottery, starts), first(...wins)),
    lotteries.flat().map(([place]) => place),
  );
}

/** One SELECT of the id and `fair_price`, which gives each row of a table the price that `applyPlan` gives it. */
export function planSql(given: Plan, { dialect: name, table, id, columns = {} }: SqlOptions): string {
  if (!Object.hasOwn(DIALECTS, name))
    throw refusal(
      "bad-flag",
      `There is no dialect ${quoted(String(name))}.`,
      `The dialects are ${listQuoted(Object.keys(DIALECTS))}.`,
    );
  if (foldLabel(id) === "fair_price")
    throw refusal(
      "bad-flag",
      "The id column cannot be named “fair_price”, which the query returns too.",
      "Choose another.",
    );
  const [plan, dialect] = [loadPlan(given), DIALECTS[name]];
  const { prices, roundTo } = plan;
  const { needed, amounts, lotteries, ...program } = compile(plan);
  const names = namesOf(columnsOf(needed), columns);
  const identifier = (own: string): string => identifierIn(dialect, own);
  const printed = new Map<Expression, Fragment>();
  const inputs = inputPrinter(dialect, plan, (column) => identifier(names.get(column)!));
  const print = expressionPrinter(dialect, inputs, printed);

  const key: Fragment = { parts: [identifier(id)], name: "id", source: true };
  const offer = named("offer", when(complete(needed), program.offer));
  let place = offer;
  if (lotteries.length > 0) {
    const lottery = named("lottery", when(atMost(prices.length, offer), minus(offer, prices.length)));
    const ticket: Expression = { op: "same", args: [] };
    const hashed = (own: string): string => ticketSql(dialect, plan, `trim(${dialect.text(own)})`);
    const draw = (drawn: string, own: string): string => `CASE WHEN ${drawn} IS NOT NULL THEN ${hashed(own)} END`;
    printed.set(ticket, fragment([print(lottery), key], draw, "ticket"));
    place = when(below(offer, prices.length), offer, drawnPlace(lotteries, lottery, ticket));
  }
  const listed = named("listed", pick(place, prices));
  const charged = money(listed, amounts, roundTo);
  const price = print(roundTo === undefined ? charged : when(known(listed), charged));
  const parts = partsOf(table);
  const results: [string, Fragment][] = [
    [identifier(id), key],
    ["fair_price", price],
  ];
  const taken = [id, ...parts, ...names.values()];
  return `${HEADING}\n${selectInSteps(dialect, parts.map(identifier).join("."), results, taken)}`;
}
