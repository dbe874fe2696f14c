// Each reader fills the roles that one kind of file has.
import { mean, sum } from "d3-array";
import { DEMAND_MODELS, MODELS } from "../../model/demandModels.ts";
import { NONE, type Shape } from "../../scenario/mapping.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import { DISCOUNT_UNITS } from "../../scenario/settings/demand.ts";
import { quoted, tidy } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { answersIn, twoAnswers } from "../demand/answers.ts";
import { boughtLabels, meaningsOf } from "../rows/outcomeColumn.ts";
import { mixedDiscount } from "../rows/priceColumn.ts";
import { isRate } from "../rows/trials.ts";
import { byLabel, type ColumnSummary as Column } from "./columnSummary.ts";
import { type Interview, namesOf } from "./interview.ts";
import { findLadders, ladderOf, prefixOf } from "./ladder.ts";
import { candidates, holdsPairs, isQuantity, namedBids, saysWhoBought } from "./recognise.ts";

export interface Reading extends Partial<Scenario> {
  price?: Column;
  /** For a survey, a number that grows with what each sampled row would pay. */
  worth?: number[];
}

/** A scale from 0 to 10 has this many steps; a column with more holds amounts. */
const MOST_STEPS = 11;
const FEW_ANSWERS = 40;

/** The labels that mean bought, where the user had to say or chose to. */
function boughtOf(interview: Interview, levels: string[], about: string, known?: string[]): string[] | undefined {
  const chosen = interview.among("bought", levels, known, about);
  return interview.fields.at(-1)!.replied ? chosen : undefined;
}

function boughtIn(interview: Interview, one: Column): string[] | undefined {
  const { levels = [], column, name } = one;
  if (levels.length === 0 || (one.numeric && levels.length > MOST_STEPS)) return undefined;
  // Of two answers in one label, the first is to the first bid.
  const firstYeses = levels.filter((level) => twoAnswers(level)?.[0]);
  if (holdsPairs(one)) return interview.among("bought", levels, firstYeses, name);
  const known = saysWhoBought(one) ? boughtLabels(column) : isQuantity(one) ? [] : undefined;
  return boughtOf(interview, levels, column.question ?? name, known);
}

/** Today's price, the base price and the cost. They are recognised only beside the `price` of past offers. */
function moneyOf(interview: Interview, price?: Column): Reading {
  const basePrice = interview.formula("basePrice", price);
  const base = interview.all.find(({ name }) => name === interview.fields.at(-1)!.chosen[0]);
  const [costFormula, today] = [interview.formula("cost", base ?? price), interview.formula("today")];
  return { basePrice, costFormula, today, currency: base?.currency ?? price?.currency };
}

type Priced = { price?: Column } & Pick<DemandOf<"fit">, "discount" | "discountIn">;

/** The price, which may be a discount. A bare 10 is in doubt beside a 10%, or where it could come off a base price. */
function priceOf(interview: Interview): Priced {
  const price = interview.column("price", undefined, true);
  const [discount] = interview.columns("discount", price?.says("discount") ? [price] : []);
  if (!price || !discount) return { price };
  if (discount !== price) throw refusal("bad-flag", "A discount takes the place of the price.", "Name one of the two.");
  const bases = interview.replied("basePrice") ?? candidates("basePrice", interview.free, price).named;
  const named = price.column.unit() !== "" || /%|pct|perc|rate|amount|amt/i.test(price.name);
  const doubtful = mixedDiscount(price.column) || (bases.length > 0 && !named && Math.max(price.high, -price.low) > 1);
  const [discountIn] = interview.among("discountIn", DISCOUNT_UNITS, doubtful ? undefined : [], price.name);
  return { price, discount: true, discountIn };
}

/** A rate needs its number of offers. A count may be of sales among several offers, or of one customer's units. */
function trialsOf(interview: Interview, outcome: Column): Column | undefined {
  const seldomNone = mean(outcome.values, (sold) => Number(sold === 0))! < 0.25;
  const summed =
    outcome.counts && outcome.distinct > 2 && (isQuantity(outcome) || (outcome.distinct > MOST_STEPS && seldomNone));
  const rate = isRate(outcome.column) && !isQuantity(outcome);
  const doubtful = rate || (summed && candidates("trials", interview.free, outcome).ranked.length > 0);
  if (!doubtful) return interview.columns("trials")[0];
  const trials = interview.column("trials", outcome, interview.replies.trials !== NONE);
  interview.fields.at(-1)!.choices.push(NONE);
  return trials;
}

/** The outcome is sales out of so many offers, or else has labels that mean bought, or else is a quantity. */
function salesOf(interview: Interview, outcome?: Column): { trials?: string; bought?: string[] } {
  const trials = outcome?.numeric ? trialsOf(interview, outcome) : undefined;
  return trials ? { trials: trials.name } : { bought: outcome && boughtIn(interview, outcome) };
}

function offersOf(interview: Interview, { price, ...discount }: Priced, outcome?: Column, asked?: boolean): Reading {
  const sales = salesOf(interview, outcome);
  const units = outcome?.numeric && !saysWhoBought(outcome) && !sales.trials && !sales.bought;
  const [model] = interview.among("model", MODELS, [units ? "linear" : "logistic"]);
  const stated = interview.among("stated", ["yes", "no"], [asked ? "yes" : "no"])[0] === "yes" || undefined;
  const { basePrice = discount.discount ? "1" : undefined, ...money } = moneyOf(interview, price);
  const columns = { price: price?.name ?? "", outcome: outcome?.name ?? "", features: [], sensitivity: [] };
  return { ...money, basePrice, price, stated, demand: { kind: "fit", model, ...columns, ...sales, ...discount } };
}

function readOffers(interview: Interview): Reading {
  const priced = priceOf(interview);
  return offersOf(interview, priced, interview.column("outcome", undefined, true), priced.price?.says("bid"));
}

function readCharges(interview: Interview): Reading {
  const { price, ...discount } = priceOf(interview);
  const per = interview.column("per");
  const basePrice = interview.formula("basePrice", discount.discount ? price : undefined);
  const [outcome] = interview.columns("outcome");
  const columns = { price: price?.name ?? "", per: per?.name, outcome: outcome?.name, features: [] };
  const demand = { kind: "charged" as const, ...columns, ...discount, ...salesOf(interview, outcome) };
  return { demand, price, basePrice, currency: discount.discount ? undefined : price?.currency };
}

function readBids(interview: Interview): Reading {
  const { free } = interview;
  const named = interview.replies.bids === undefined ? namedBids(free) : undefined;
  const bids = interview.columns("bids", named?.bids, candidates("price", free).ranked, true);
  const answers = interview.columns("answers", named?.answers, candidates("outcome", free).ranked, true);
  // One bid and its answer are an offer that was only put to people.
  if (bids.length === 1 && answers.length === 1) return offersOf(interview, { price: bids[0] }, answers[0], true);
  const [bidsField, answersField] = interview.fields.slice(-2);
  bidsField.open ||= bids.length < 2 && answers.length > 1;
  answersField.open ||= answers.length === 1 && bids.length > 1 && !holdsPairs(answers[0]);
  const bought = answers.length > 0 && !holdsPairs(answers[0]) ? boughtIn(interview, answers[0]) : undefined;
  const [column = "", ...followUps] = namesOf(bids);
  const demand = { kind: "valuation" as const, column, bids: { followUps, answers: namesOf(answers) }, bought };
  return { ...amountsOf(interview, bids), demand, worth: answers[0]?.values ?? [] };
}

/** The money of a survey whose amounts are in these columns. Between few round answers no other price would sell more. */
function amountsOf(interview: Interview, columns: Column[]): Reading {
  const money = moneyOf(interview);
  const ends = columns.flatMap(({ column, rows }) => {
    const { low, high } = answersIn(interview.table, column);
    return [low, high].map((end) => rows.map((row) => end[row]));
  });
  const given = [...new Set(ends.flat())].filter((value) => value > 0 && value < Infinity);
  const few = given.length > 2 && given.length <= Math.min(FEW_ANSWERS, interview.table.rowCount / 2);
  const round = given.every((value) => value === tidy(value, 4) && tidy(value * 100) % 1 === 0);
  const prices = { kind: few && round && !money.basePrice ? "observed" : "auto" } as const;
  // On a scale of logarithms one wild answer cannot choose the table's columns.
  return { ...money, prices, currency: columns[0]?.currency, worth: ends[0]?.map(Math.log1p) ?? [] };
}

function readValuations(interview: Interview): Reading {
  const { bids, answers, valuation: named } = interview.replies;
  if (bids ?? answers ?? (named === undefined && namedBids(interview.free))) return readBids(interview);
  const lower = interview.column("valuation", undefined, true);
  const upper = interview.column("upTo", lower);
  const demand = { kind: "valuation" as const, column: lower?.name ?? "", upTo: upper?.name };
  const chosen = [lower, upper].filter((one) => one !== undefined);
  return { ...amountsOf(interview, chosen), demand };
}

/** A reply may give the start of the names, or any one of the columns. */
function readLadder(interview: Interview): Reading {
  const { table, all, replies } = interview;
  const ladders = findLadders(table, all);
  const plain = ladders.filter((ladder) => ladder.plain);
  const reply = replies.prefix?.toString();
  const named = all.find(({ name }) => foldLabel(name) === foldLabel(reply ?? ""));
  const prefix = named ? prefixOf(named.column.question ?? named.name)[0] : reply;
  const ladder =
    reply === undefined ? (plain.length === 1 ? plain[0] : undefined) : ladderOf(table, all, prefix ?? reply);
  const { members = [], prices = [] } = ladder ?? {};
  if (ladder && members.length < 2)
    throw refusal(
      "bad-demand",
      `Fewer than two columns are named like ${quoted(reply!)} with a price.`,
      "Name them like demand_10 and demand_12.5.",
    );
  const choices = ladders.map((one) => one.prefix);
  interview.fields.push({ role: "prefix", chosen: ladder ? [ladder.prefix] : [], open: !ladder, choices });
  interview.free = interview.free.filter((one) => !members.includes(one));
  const levels = [...new Set(members.flatMap((one) => one.levels ?? []))].sort(byLabel);
  const amounts = members.every(({ numeric }) => numeric) && /demand|pred|prob|units|sales/i.test(ladder?.prefix ?? "");
  const asked = ladder && !amounts && members.every((one) => one.levels) && levels.length <= MOST_STEPS;
  const meant = meaningsOf(levels);
  const coded = (members[0]?.numeric && levels.length > 2) || levels.join() === "1,2";
  const yeses = meant.includes(true) && !coded ? levels.filter((_, at) => meant[at]) : undefined;
  const bought = asked ? boughtOf(interview, levels, members[0].name, yeses) : undefined;
  const isYes = ({ column }: Column, row: number): number =>
    Number((bought ?? yeses)?.some((yes) => foldLabel(yes) === foldLabel(column.cell(row))));
  const worth = asked ? members[0].rows.map((row) => sum(members, (one) => isYes(one, row))) : undefined;
  // Demand that is predicted at numbers near 1 may be at multiples of a price in the file.
  const bases = interview.free.filter((one) => one.says("base") && one.says("price") && one.low > 2);
  const multiples = Math.abs(mean(prices)! - 1) < 0.5 && bases.length === 1;
  if (multiples) interview.replies.basePrice ??= bases[0].name;
  const money = moneyOf(interview);
  const demand = { kind: "predicted" as const, prefix: ladder?.prefix ?? "", bought };
  return { ...money, currency: money.currency ?? members[0]?.currency, demand, worth };
}

function readFormula(interview: Interview): Reading {
  const hasB = (interview.replied("b") ?? candidates("b", interview.free).named).length > 0;
  const [model] = interview.among("model", MODELS, [hasB ? "logistic" : "linear"]);
  const [a = "", b, c = ""] = (["a", "b", "c"] as const).map((name) =>
    interview.formula(name, undefined, DEMAND_MODELS[model].parameters.includes(name)),
  );
  return { ...moneyOf(interview), demand: { kind: "formula", model, a, b, c } };
}

export const READERS: Record<Shape, (interview: Interview) => Reading> = {
  fit: readOffers,
  valuation: readValuations,
  predicted: readLadder,
  charged: readCharges,
  formula: readFormula,
};
