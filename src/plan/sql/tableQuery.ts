import { saltOf, thresholdsOf, TICKETS } from "../draw.ts";
import { type Expression, given, known } from "../program/expression.ts";
import { baseChecks, boundChecks, givenAmounts, moneyExpression } from "../program/money.ts";
import { Reader } from "../program/reader.ts";
import type { Category, Lottery, Plan } from "../schema.ts";
import { type SqlDialect, operand } from "./dialects.ts";
import { BREAK, cases, type Fragment, fragment } from "./fragment.ts";
import type { CellPrinter } from "./inputs.ts";
import { expressionPrinter } from "./operators.ts";
import type { SqlQuery } from "./steps.ts";
import type { Tickets } from "./ticket.ts";

/** A column as the names that the rate table gives its labels or bands. */
function namesOf({ string }: SqlDialect, cells: CellPrinter, category: Category): Fragment {
  const { column } = category;
  const own =
    "cuts" in category
      ? cells.byBand(
          category,
          category.bands.map((name) => (name === null ? "NULL" : string(name))),
        )
      : cells.byLabel(
          column,
          category.labels.map(([label, name]) => [label, string(name)]),
        );
  return { ...own, apart: true };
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
  const extremes = Object.entries({ lowest: 0, highest: -1 }).map(([name, end]) =>
    split.length === 0
      ? listed
      : bySegment(
          name,
          lotteries.map((own) => [own.at(end)!]),
        ),
  );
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
