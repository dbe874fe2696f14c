// The kind of file, and the two kinds that show in several columns together: bids, and demand at each price.
import { mean } from "d3-array";
import { isSaid, NONE, type Role, ROLE_NAMES, type Shape } from "../../scenario/mapping.ts";
import { OWN_PARTS } from "../../scenario/settings/demand.ts";
import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { pricedColumns, unnumbered } from "../demand/predicted.ts";
import { type ColumnSummary as Column, isOrdinaryFact, namesOf } from "./columnSummary.ts";
import { type Asking, holdsPairs, type Known, namedAs, recognised, saysWhoBought, willHave } from "./recognise.ts";

export const SHAPES = Object.keys(OWN_PARTS) as Shape[];

/** The kinds of file that have a role as their own. A role that tells no kinds apart has none. */
export const ownersOf = (role: Role): Shape[] => SHAPES.filter((shape) => OWN_PARTS[shape].some((own) => own === role));

/** The one kind that the file plainly is, if any: by the roles that were replied, or else by those that are named. */
export function plainShape(known: Known): Shape[] {
  const { free, replies } = known;
  if (isSaid(replies.shape)) return [];
  const given = ROLE_NAMES.filter((role) => isSaid(replies[role]) && ownersOf(role).length > 0);
  const allowed = SHAPES.filter((shape) => given.every((role) => ownersOf(role).includes(shape)));
  if (allowed.length === 0)
    throw refusal("bad-flag", `The roles ${listQuoted(given)} belong to different kinds of file.`, "Keep to one kind.");
  if (allowed.length === 1 || given.includes("outcome") || given.includes("trials")) return [allowed[0]];
  if (replies.outcome === NONE) return ["charged"];
  const signs: Partial<Record<Shape, unknown>> = {
    fit: willHave("price", known) && willHave("outcome", known) && !namedBids(free),
    valuation: namedBids(free) ?? willHave("valuation", known),
    predicted: prefixesIn(known).some((prefix) => isLadder(known, prefix)),
    formula: willHave("a", known) && willHave("c", known),
  };
  const plain = allowed.filter((shape) => signs[shape]);
  const prices = given.includes("price") ? [undefined] : namedAs("price", known);
  if (plain.length > 0 || prices.length !== 1) return plain.length === 1 ? plain : [];
  // Prices are all that a file holds only if they were paid, or every other column is named as something else.
  const explained = [...prices, ...namedAs("group", known), ...namedAs("per", known)];
  const alone = free.every((one) => explained.includes(one) || isOrdinaryFact(one) || one.distinct <= 1);
  const paid = /paid|charged/.test(prices[0]?.words ?? "") && !willHave("outcome", known);
  return paid || (alone && !prices[0]?.says("bid")) ? ["charged"] : [];
}

/** Columns named as bids and as their answers, where each follow-up bid bears the first answer out. */
function namedBids(free: Column[]): { bids: Column[]; answers: Column[] } | undefined {
  const bids = free.filter((one) => one.numeric && one.says("bid") && one.high > 1);
  const answers = free.filter((one) => one.says("result", "buying") && (saysWhoBought(one) || holdsPairs(one)));
  const paired = answers.length === 1 && holdsPairs(answers[0]);
  if (bids.length < 2 || bids.length > (paired ? 3 : 2) || (!paired && answers.length !== 2)) return undefined;
  const raised = bids[1].values.map((bid, i) => `${bid > bids[0].values[i]} ${answers[0].values[i]}`);
  return new Set(raised).size <= answers[0].distinct ? { bids, answers } : undefined;
}

/** A survey holds bids where a reply says so, or else where they are named so. Their answers are known by them. */
export function askBids(role: "bids" | "answers", known: Known): Asking | undefined {
  const { replies, free, columns } = known;
  const named = isSaid(replies.bids) ? undefined : namedBids([...columns.bids, ...free]);
  if (!isSaid(replies.bids) && !isSaid(replies.answers) && (replies.valuation || !named)) return undefined;
  return { ...recognised(role === "bids" ? "price" : "outcome", known), filled: namesOf(named?.[role] ?? []) };
}

/** What comes before the price, which is the number beside a currency sign, or else the last one. */
function prefixOf({ name, column }: Column): string | undefined {
  // Above a question, the number in a name such as Q6_2 counts the questions and is no price.
  const title = unnumbered(column.question ?? name);
  return (/^(.*?)(?:\p{Sc}\s?\d|\d[\d.,]*\s?\p{Sc})/su.exec(title) ?? /^(.*?\D|)\d[\d.,]*\D*$/su.exec(title))?.[1];
}

/** The starts that several names share before a number. */
function prefixesIn({ all }: Known): string[] {
  const prefixes = all.flatMap((one) => prefixOf(one) ?? []);
  return [...new Set(prefixes.filter((prefix, at) => prefixes.indexOf(prefix) < at))];
}

/** The columns of predicted demand, or of questions such as "Would you buy at $10?", by rising price. */
export const ladderOf = ({ table, all }: Known, prefix: string): Column[] =>
  pricedColumns(table, prefix).map(({ column }) => all[table.columns.indexOf(column)]);

/** Whether their names and their values agree that they are such columns. */
function isLadder(known: Known, prefix: string): boolean {
  const members = ladderOf(known, prefix);
  const named = members.every(({ currency }) => currency) || /demand|(buy|purchase|pay)\b.*\b(at|for)\b/i.test(prefix);
  if (members.length < 2 || !named) return false;
  const years = pricedColumns(known.table, prefix).every(({ price }) => /^(199|20[0-5])\d$/.test(String(price)));
  const answers = members.every(({ numeric, distinct }) => !numeric && distinct <= 7);
  const falls = members.every(({ numeric }) => numeric) && mean(members[0].values)! > mean(members.at(-1)!.values)!;
  return !years && (answers || falls);
}

/** A reply may give the start of the names, or any one of the columns. */
export function askPrefix(known: Known): Asking {
  const choices = prefixesIn(known).filter((prefix) => ladderOf(known, prefix).length > 1);
  const plain = choices.filter((prefix) => isLadder(known, prefix));
  const reply = known.replies.prefix?.toString();
  if (reply === undefined) return { filled: plain.length === 1 ? plain : [], choices };
  const named = known.all.find(({ name }) => foldLabel(name) === foldLabel(reply));
  const prefix = (named && prefixOf(named)) ?? reply;
  if (ladderOf(known, prefix).length > 1) return { filled: [prefix], choices };
  const finding = `Fewer than two columns are named like ${quoted(reply)} with a price.`;
  throw refusal("bad-demand", finding, "Name them like demand_10 and demand_12.5.");
}
