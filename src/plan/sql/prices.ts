import { range } from "d3-array";
import { ID_FORMS, saltOf, thresholdsOf, TICKETS } from "../draw.ts";
import type { PlanProgram } from "../program/compile.ts";
import {
  atMost,
  below,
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
import { baseChecks, boundChecks, givenAmounts, moneyExpression } from "../program/money.ts";
import { Reader } from "../program/reader.ts";
import type { Lottery, Plan } from "../schema.ts";
import { operand, type SqlDialect } from "./dialects.ts";
import { BREAK, cases, type Fragment, fragment } from "./fragment.ts";
import type { Printer } from "./operators.ts";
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
export type Tickets = (salt: string, needed?: Fragment) => Fragment;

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
export function programQuery(printer: Printer, tickets: Tickets, plan: Plan, program: PlanProgram): Fragment {
  const [{ print, supplied }, { prices, roundTo }, { needed, amounts, lotteries }] = [printer, plan, program];
  if (plan.pricing.kind === "today") return print(program.fixed!.money);
  const offer = named("offer", when(complete(needed), program.offer));
  let place = offer;
  if (lotteries.length > 0) {
    const lottery = named("lottery", when(atMost(prices.length, offer), minus(offer, prices.length)));
    const draws = typeof lottery === "number" ? { parts: ["FALSE"] } : print(known(lottery));
    const ticket = supplied({ ...tickets(saltOf(plan.seed), draws), name: "ticket" });
    place = when(below(offer, prices.length), offer, drawnPlace(lotteries, lottery, ticket));
  }
  const listed = named("listed", pick(place, prices));
  const charged = moneyExpression(listed, amounts, roundTo);
  return print(roundTo === undefined ? charged : when(known(listed), charged));
}

/** A threshold as a share of all tickets. Ten decimals are enough to part any two of them. */
const shareOf = (threshold: number): number => Math.floor((threshold / TICKETS) * 1e10) / 1e10;

/** The price under a rate table, as one CASE with a line for each of the table's own. */
export function tableQuery(
  { dialect, cells, print, supplied }: Printer,
  tickets: Tickets,
  plan: Plan,
  { segments, lotteries }: Extract<Plan["pricing"], { kind: "table" }>,
): Pick<SqlQuery, "price" | "titles"> {
  const { prices, roundTo } = plan;
  const columns = segments.columns.map((category) => ({ ...cells.names(category), apart: true }));
  const isIn = (segment: number, names: string[]): string =>
    segments.combinations[segment].map((name, at) => `${names[at]} = ${dialect.string(name)}`).join(" AND ");
  const split = lotteries.flatMap(({ length }, segment) => (length > 1 ? [segment] : []));
  const draws = fragment(columns, (...names) => split.map((segment) => isIn(segment, names)).join(`${BREAK}  OR `));
  const ticket = tickets(saltOf(plan.seed), draws);
  const draw = { ...fragment([ticket], (own) => `${dialect.double(own)} / ${TICKETS}`, "draw"), apart: true };

  // One long price among short ones would have an engine take them all as decimals of its length.
  const short = prices.every((price) => operand(dialect, price) === `${price}` && price > 1e-4 && price < 1e6);
  const priceAt = (place: number): string => (short ? `${prices[place]}` : dialect.number(prices[place]));
  function drawn(lottery: Lottery, share: string): string {
    if (lottery.length === 1) return priceAt(lottery[0][0]);
    const shares = thresholdsOf(lottery).map((threshold) => dialect.number(shareOf(threshold)));
    return cases(lottery.map(([place], k) => `${share} < ${shares[k]} THEN ${priceAt(place)}`));
  }

  function bySegment(name: string, offered: Lottery[]): Expression {
    const lines = (share: string, ...names: string[]): string =>
      dialect.double(cases(offered.map((lottery, segment) => `${isIn(segment, names)} THEN ${drawn(lottery, share)}`)));
    return supplied({ ...fragment([draw, ...columns], lines, name), apart: true });
  }
  const listed = bySegment(plan.base ? "multiple" : "listed_price", lotteries);
  const ends = (end: number): Lottery[] => lotteries.map((own) => [own.at(end)!]);
  const extremes =
    split.length === 0 ? [listed, listed] : [bySegment("lowest", ends(0)), bySegment("highest", ends(-1))];
  const amounts = givenAmounts(new Reader(plan.numbers), plan);
  const checks = [...baseChecks(amounts.base), ...boundChecks(amounts, roundTo, extremes)];
  const conditions = [known(listed), ...checks.map(([holds]) => holds)].filter((holds) => holds !== 1);
  const charged = moneyExpression(listed, amounts, roundTo);
  const tested = conditions.map((holds) => (holds === 0 ? { parts: ["FALSE"] } : print(holds)));
  const price = fragment([print(charged), ...tested], (own, ...tests) =>
    cases([`${tests.join(`${BREAK}  AND `)}${BREAK}THEN ${own}`]),
  );
  return { price, titles: { segments: columns[0], draws: draw, rate_table: print(listed) } };
}
