import { saltOf, thresholdsOf } from "../draw.ts";
import type { PlanProgram } from "../program/compile.ts";
import {
  atMost,
  below,
  complete,
  type Expression,
  first,
  given,
  known,
  minus,
  named,
  pick,
  plus,
  when,
} from "../program/expression.ts";
import { moneyExpression } from "../program/money.ts";
import type { Lottery, Plan } from "../schema.ts";
import type { SqlDialect } from "./dialects.ts";
import type { Fragment } from "./fragment.ts";
import type { CellPrinter } from "./inputs.ts";
import { expressionPrinter } from "./operators.ts";
import type { SqlQuery } from "./steps.ts";
import type { Tickets } from "./ticket.ts";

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

/** The price under any plan, by the very steps that `apply` takes. */
export function programQuery(
  dialect: SqlDialect,
  plan: Plan,
  { needed, amounts, lotteries, ...program }: PlanProgram,
  cells: CellPrinter,
  tickets: Tickets,
): Pick<SqlQuery, "price"> {
  const { prices, roundTo } = plan;
  const printed = new Map<Expression, Fragment>();
  const print = expressionPrinter(dialect, cells.input, printed);
  if (plan.pricing.kind === "today") return { price: print(program.fixed!.money) };
  const offer = named("offer", when(complete(needed), program.offer));
  let place = offer;
  if (lotteries.length > 0) {
    const lottery = named("lottery", when(atMost(prices.length, offer), minus(offer, prices.length)));
    const ticket = given();
    const draws = typeof lottery === "number" ? { parts: ["FALSE"] } : print(known(lottery));
    printed.set(ticket, { ...tickets(saltOf(plan.seed), draws), name: "ticket" });
    place = when(below(offer, prices.length), offer, drawnPlace(lotteries, lottery, ticket));
  }
  const listed = named("listed", pick(place, prices));
  const charged = moneyExpression(listed, amounts, roundTo);
  return { price: print(roundTo === undefined ? charged : when(known(listed), charged)) };
}
