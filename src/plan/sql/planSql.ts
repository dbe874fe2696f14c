import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import type { ReadOptions } from "../../table/table.ts";
import { type ColumnNames, renamings } from "../columns.ts";
import { armSaltOf, controlTickets, drawnPlace, ID_FORMS, saltOf, thresholdsOf, TICKETS } from "../draw.ts";
import { loadPlan } from "../load.ts";
import { columnsNeeded } from "../offers.ts";
import { compile, moneyAndChecks, moneyExpression, type PlanProgram } from "../program/compile.ts";
import { atMost, complete, type Expression, known, minus, named, pick, when } from "../program/expression.ts";
import type { Lottery, Plan } from "../schema.ts";
import { type DialectName, DIALECTS, operand, type SqlDialect } from "./dialects.ts";
import { BREAK, cases, type Fragment, fragment } from "./fragment.ts";
import { cellPrinter } from "./inputs.ts";
import { type Printer, printerOf } from "./operators.ts";
import { selectInSteps, type SqlQuery } from "./steps.ts";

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

function ticketsOf(dialect: SqlDialect, { ids }: Plan, column: string): Tickets {
  const key: Fragment = { parts: [`trim(${dialect.text(column)})`], name: "id_text", source: true };
  const plain = fragment([key], (id) => (ids === "plain" ? plainId(dialect, id) : `nullif(${id}, '')`), "plain_id");
  return (salt, needed) => {
    const ticket = fragment([plain], (id) => dialect.ticket(`${dialect.string(salt)} || ${id}`));
    return needed ? fragment([needed, ticket], (draws, own) => cases([`${draws}${BREAK}THEN ${own}`])) : ticket;
  };
}

/** The price under any plan, by the very steps that `apply` takes. */
function programQuery(printer: Printer, tickets: Tickets, plan: Plan, program: PlanProgram): Fragment {
  const [{ print, supplied }, { prices, roundTo }, { needed, amounts, lotteries }] = [printer, plan, program];
  if (plan.pricing.kind === "today") return print(program.fixed!.money);
  const offer = named("offer", when(complete(needed), program.offer));
  let place = offer;
  if (lotteries.length > 0) {
    const lottery = named("lottery", when(atMost(prices.length, offer), minus(offer, prices.length)));
    const draws = typeof lottery === "number" ? { parts: ["FALSE"] } : print(known(lottery));
    const ticket = supplied({ ...tickets(saltOf(plan.seed), draws), name: "ticket" });
    place = when(known(lottery), drawnPlace(lotteries, lottery, ticket), offer);
  }
  const listed = named("listed", pick(place, prices));
  const charged = moneyExpression(listed, amounts, roundTo);
  return print(roundTo === undefined ? charged : when(known(listed), charged));
}

/** A threshold as a share of all tickets. Ten decimals are enough to part any two of them. */
const shareOf = (threshold: number): number => Math.floor((threshold / TICKETS) * 1e10) / 1e10;

/** The price under a rate table, as one CASE with a line for each of the table's own. */
function tableQuery(
  { dialect, cells, print, supplied }: Printer,
  tickets: Tickets,
  plan: Plan,
  { segments, lotteries }: Extract<Plan["pricing"], { kind: "table" }>,
): Pick<SqlQuery, "price" | "titles"> {
  const { prices } = plan;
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
  const [charged, ...checks] = moneyAndChecks(plan, listed, extremes);
  const conditions = [known(listed), ...checks].filter((holds) => holds !== 1);
  const tested = conditions.map((holds) => (holds === 0 ? { parts: ["FALSE"] } : print(holds)));
  const price = fragment([print(charged), ...tested], (own, ...tests) =>
    cases([`${tests.join(`${BREAK}  AND `)}${BREAK}THEN ${own}`]),
  );
  return { price, titles: { segments: columns[0], draws: draw, rate_table: print(listed) } };
}

/** `decimal` and `dateOrder` say how the table's text is written. Without them, text that reads two ways gets NULL. */
export interface SqlOptions extends Pick<ReadOptions, "decimal" | "dateOrder"> {
  dialect: DialectName;
  /** Dots part a schema from its table. A part that holds a dot goes in double quotes. dbt's `ref` and `source` pass as they are. */
  table: string;
  /** The column that is returned, and that settles lotteries. */
  id: string;
  /** The table's name for each of the plan's columns that it spells otherwise. */
  columns?: ColumnNames;
}

const HEADING = "-- Each customer's price under a fair pricing plan. It is NULL for a row that cannot be priced.";

/** A table with more segments than this is looked up in lists, which is quicker than a line for each. */
const MOST_LINES = 200;

function identifierIn(dialect: SqlDialect, name: string): string {
  if (name !== "" && !/(?!\n)\p{Cc}/u.test(name)) return dialect.identifier(name);
  throw refusal(
    "bad-flag",
    `The name ${quoted(name)} is empty or holds a control character.`,
    "Give the name that the table or column has in the database.",
  );
}

/** A name in quotes or a number, with or without a keyword, as in `ref('shop', 'customers', v=1)`. */
const DBT_ARGUMENT = String.raw`\s*(\w+\s*=\s*)?('[\w.-]+'|"[\w.-]+"|[\d.]+)\s*`;
const DBT_RELATION = new RegExp(String.raw`^\{\{\s*(ref|source)\(${DBT_ARGUMENT}(,${DBT_ARGUMENT}){0,2}\)\s*\}\}$`);

function isDbtRelation(table: string): boolean {
  if (DBT_RELATION.test(table.trim())) return true;
  if (!/\{[{%]/.test(table)) return false;
  throw refusal(
    "bad-flag",
    `The table ${quoted(table)} is a template, but not a plain ref or source of dbt.`,
    "Write it like {{ ref('customers') }} or {{ source('shop', 'customers') }}, or give the table's own name.",
  );
}

/** dbt would run whatever else in a model looks like a template. */
function asModel(sql: string, relation: string): string {
  const template = /\{[{%#].{0,20}/.exec(sql.replace(relation, ""));
  if (!template) return sql;
  throw refusal(
    "bad-flag",
    `A name or label holds ${quoted(template[0])}, which dbt would take for a template.`,
    "Rename it in the file and make the plan again, or use the query as a plain view.",
  );
}

function partsOf(table: string): string[] {
  const parts = [...table.matchAll(/(?:^|\.)(?:"((?:[^"]|"")*)"(?=\.|$)|([^.]*))/g)];
  return table.startsWith(".") ? [""] : parts.map(([, inQuotes, bare]) => inQuotes?.replaceAll('""', '"') ?? bare);
}

/** The control group is drawn from those whom the plan can price, so that the two arms are alike. */
function inArms(plan: Plan, planned: Fragment, control: Fragment, tickets: Tickets): Pick<SqlQuery, "price" | "arm"> {
  const [own, held] = [{ parts: [planned], name: "plan_price" }, controlTickets(plan.holdout!.share)];
  const drawn = { ...tickets(armSaltOf(plan.seed)), name: "arm_ticket" };
  const byArm = (chosen: string, fixed: string, lot: string): string =>
    cases([`${lot} >= ${held} THEN ${chosen}`, `${lot} < ${held} AND ${chosen} IS NOT NULL THEN ${fixed}`]);
  const price = fragment([own, control, drawn], byArm, "price");
  const arm = fragment([price, drawn], (paid, lot) =>
    cases([`${paid} IS NULL THEN NULL`, `${lot} < ${held} THEN 'control'`], "'plan'"),
  );
  return { price, arm };
}

/** One SELECT of the id, `fair_price` and any `fair_price_arm`, which gives each row of a table the price that `applyPlan` gives it. */
export function planSql(given: Plan, options: SqlOptions): string {
  const { dialect: name, table, id, columns = {}, decimal, dateOrder } = options;
  if (!Object.hasOwn(DIALECTS, name))
    throw refusal(
      "bad-flag",
      `There is no dialect ${quoted(String(name))}.`,
      `The dialects are ${listQuoted(Object.keys(DIALECTS))}.`,
    );
  if (["fair_price", "fair_price_arm"].includes(foldLabel(id)))
    throw refusal(
      "bad-flag",
      `The id column cannot be named ${quoted(id)}, which is a name that the query gives its results.`,
      "Choose another.",
    );
  const [plan, dialect] = [loadPlan(given), DIALECTS[name]];
  for (const form of plan.numbers) {
    if (form.date && dateOrder) form.date = { dayFirst: dateOrder === "dmy", settled: true };
    if (decimal) Object.assign(form, { decimal, settled: [".", ","] });
  }
  const program = compile(plan);
  const needed = columnsNeeded(plan);
  const names = new Map([...needed.map((own) => [own, own] as const), ...renamings(needed, columns)]);
  const identifier = (own: string): string => identifierIn(dialect, own);
  const cells = cellPrinter(dialect, plan, (column) => identifier(names.get(column)!));
  const [parts, key] = [partsOf(table), identifier(id)];
  const [printer, tickets] = [printerOf(dialect, cells), ticketsOf(dialect, plan, key)];
  const { price, titles }: Pick<SqlQuery, "price" | "titles"> =
    plan.pricing.kind === "table" && plan.pricing.lotteries.length <= MOST_LINES
      ? tableQuery(printer, tickets, plan, plan.pricing)
      : { price: programQuery(printer, tickets, plan, program) };
  const results = plan.holdout ? inArms(plan, price, printer.print(program.fixed!.money), tickets) : { price };
  const inDbt = isDbtRelation(table);
  const from = inDbt ? table : parts.map(identifier).join(".");
  const taken = [id, ...parts, ...names.values()];
  const sql = `${HEADING}\n${selectInSteps(dialect, { ...results, titles, table: from, id: key, taken })}`;
  return inDbt ? asModel(sql, table) : sql;
}
