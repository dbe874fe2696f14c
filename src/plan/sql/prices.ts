import { range } from "d3-array";
import { ID_FORMS, saltOf, thresholdsOf, TICKETS } from "../draw.ts";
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
import { baseChecks, boundChecks, givenAmounts, moneyExpression } from "../program/money.ts";
import { Reader } from "../program/reader.ts";
import type { Category, Lottery, Plan } from "../schema.ts";
import { operand, type SqlDialect } from "./dialects.ts";
import { BREAK, cases, type Fragment, fragment } from "./fragment.ts";
import type { CellPrinter } from "./inputs.ts";
import { expressionPrinter } from "./operators.ts";
import type { SqlQuery } from "./steps.ts";

/** An id's text as draw.ts writes it. */
function plainId({ string, matches, replaceAll, integer, isPlainWhole }: SqlDialect, id: string): string {
  const is = (form: keyof typeof ID_FORMS): string => matches(id, string(ID_FORMS[form]));
  const without = (form: keyof typeof ID_FORMS, by = ""): string => replaceAll(id, string(ID_FORMS[form]), string(by));
  return cases(
    [
      `${isPlainWhole(id)} THEN ${id}`,
      `${is("whole")} THEN ${without("whole", String.raw`\1\2`)}`,
      `${is("grouped")} THEN ${without("separators")}`,
      `${is("scientific")} THEN rpad(${without("exponent")}, ${integer(`right(${id}, 2)`)} + 1, '0')`,
      `${is("uuid")} THEN lower(${without("punctuation")})`,
    ],
    `nullif(${id}, '')`,
  );
}

/** The SQL of a customer's ticket under a salt; NULL for a blank id. With `needed`, only there, since MD5 is slow. */
type Tickets = (salt: string, needed?: Fragment) => Fragment;

export function ticketsOf(dialect: SqlDialect, { ids }: Plan, column: string): Tickets {
  const key: Fragment = { parts: [`trim(${dialect.text(column)})`], name: "id_text", source: true };
  const plain = fragment([key], (id) => (ids === "plain" ? plainId(dialect, id) : `nullif(${id}, '')`), "plain_id");
  return (salt, needed) => {
    const ticket = fragment([plain], (id) => dialect.ticket(`${dialect.string(salt)} || ${id}`));
    return needed ? fragment([needed, ticket], (draws, own) => cases([`${draws}${BREAK}THEN ${own}`])) : ticket;
  };
}

/** The place in the price list that a ticket wins in the lottery at a place in `lotteries`. */
function drawnPlace(lotteries: Lottery[], lottery: Expression, ticket: Expression): Expression {
  const longest = Math.max(...lotteries.map(({ length }) => length));
  const thresholds = lotteries.map(thresholdsOf);
  const kthThresholds = (k: number): number[] => thresholds.map((own) => own[k] ?? 0);
  const wins = range(longest).map((k) => below(ticket, pick(lottery, kthThresholds(k))));
  const starts = lotteries.map((_, at) => lotteries.slice(0, at).flat().length);
  const places = lotteries.flat().map(([place]) => place);
  return pick(plus(pick(lottery, starts), first(...wins)), places);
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

/** A column as the names that the rate table gives its labels or bands. */
function namesOf({ string }: SqlDialect, cells: CellPrinter, category: Category): Fragment {
  const quote = (name: string | null): string => (name === null ? "NULL" : string(name));
  if ("cuts" in category) return { ...cells.byBand(category, category.bands.map(quote)), apart: true };
  const labels = category.labels.map(([label, name]): [string, string] => [label, quote(name)]);
  return { ...cells.byLabel(category.column, labels), apart: true };
}

/** A threshold as a share of all tickets. Ten decimals are enough to part any two of them. */
const shareOf = (threshold: number): number => Math.floor((threshold / TICKETS) * 1e10) / 1e10;

/** The price under a rate table, as one CASE with a line for each of the table's own. */
export function tableQuery(
  dialect: SqlDialect,
  plan: Plan,
  { segments, lotteries }: Extract<Plan["pricing"], { kind: "table" }>,
  cells: CellPrinter,
  tickets: Tickets,
): Pick<SqlQuery, "price" | "titles"> {
  const { prices, roundTo } = plan;
  const columns = segments.columns.map((category) => namesOf(dialect, cells, category));
  const isIn = (segment: number, names: string[]): string =>
    segments.combinations[segment].map((name, at) => `${names[at]} = ${dialect.string(name)}`).join(" AND ");
  const split = lotteries.flatMap(({ length }, segment) => (length > 1 ? [segment] : []));
  const draws = fragment(columns, (...names) => split.map((segment) => isIn(segment, names)).join(`${BREAK}  OR `));
  const ticket = tickets(saltOf(plan.seed), draws);
  const draw = { ...fragment([ticket], (own) => `${dialect.double(own)} / ${TICKETS}`, "draw"), apart: true };

  // One long price among short ones would have an engine take them all as decimals of its length.
  const short = prices.every((price) => operand(dialect, price) === `${price}` && price > 1e-4 && price < 1e6);
  const priceAt = (place: number): string => (short ? `${prices[place]}` : dialect.number(prices[place]));
  const drawn = (lottery: Lottery, share: string): string =>
    lottery.length === 1
      ? priceAt(lottery[0][0])
      : cases(
          thresholdsOf(lottery).map(
            (threshold, k) => `${share} < ${dialect.number(shareOf(threshold))} THEN ${priceAt(lottery[k][0])}`,
          ),
        );

  const printed = new Map<Expression, Fragment>();
  function bySegment(name: string, offered: Lottery[]): Expression {
    const lines = (share: string, ...names: string[]): string =>
      dialect.double(cases(offered.map((lottery, segment) => `${isIn(segment, names)} THEN ${drawn(lottery, share)}`)));
    const value = given();
    printed.set(value, { ...fragment([draw, ...columns], lines, name), apart: true });
    return value;
  }
  const listed = bySegment(plan.base ? "multiple" : "listed_price", lotteries);
  const ends = (end: number): Lottery[] => lotteries.map((own) => [own.at(end)!]);
  const extremes =
    split.length === 0 ? [listed, listed] : [bySegment("lowest", ends(0)), bySegment("highest", ends(-1))];
  const amounts = givenAmounts(new Reader(plan.numbers), plan);
  const checks = [...baseChecks(amounts.base), ...boundChecks(amounts, roundTo, extremes)];
  const print = expressionPrinter(dialect, cells.input, printed);
  const conditions = [known(listed), ...checks.map(([holds]) => holds)].filter((holds) => holds !== 1);
  const charged = moneyExpression(listed, amounts, roundTo);
  const tested = conditions.map((holds) => (holds === 0 ? { parts: ["FALSE"] } : print(holds)));
  const price = fragment([print(charged), ...tested], (own, ...tests) =>
    cases([`${tests.join(`${BREAK}  AND `)}${BREAK}THEN ${own}`]),
  );
  return {
    price,
    titles: [
      [printed.get(listed), "rate_table"],
      [draw, "draws"],
      [columns[0], "segments"],
    ],
  };
}
