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
import { candidates, isQuantity, saysWhoBought } from "./recognise.ts";

export interface Reading extends Pick<
  Scenario,
  "demand" | "basePrice" | "costFormula" | "today" | "currency" | "stated"
> {
  prices?: Scenario["prices"];
  price?: Column;
  /** For a survey, a number that grows with what each sampled row would pay. */
  worth?: number[];
}

/** A scale from 0 to 10 has this many steps; a column with more holds amounts. */
const MOST_STEPS = 11;
const FEW_ANSWERS = 40;

const holdsPairs = ({ levels = [] }: Column): boolean => levels.length > 1 && levels.every(twoAnswers);

/** The labels that mean bought, where the user had to say or chose to. */
function boughtOf(
  interview: Interview,
  levels: string[],
  known: string[] | undefined,
  about: string,
): string[] | undefined {
  const chosen = interview.among("bought", levels, known, about);
  return interview.fields.at(-1)!.replied ? chosen : undefined;
}

function boughtIn(interview: Interview, one: Column): string[] | undefined {
  const { levels = [], column, name } = one;
  if (levels.length === 0 || (one.numeric && levels.length > MOST_STEPS)) return undefined;
  // Of two answers in one label, the first is to the first bid.
  if (holdsPairs(one))
    return interview.among(
      "bought",
      levels,
      levels.filter((level) => twoAnswers(level)![0]),
      name,
    );
  const known = saysWhoBought(one) ? boughtLabels(column) : isQuantity(one) ? [] : undefined;
  return boughtOf(interview, levels, known, column.question ?? name);
}

/** Today's price, the base price and the cost. They are recognised only beside the `price` of past offers. */
function moneyOf(interview: Interview, price?: Column): Omit<Reading, "demand"> {
  const basePrice = interview.formula("basePrice", () => interview.column("basePrice", { price }));
  const base = interview.all.find(({ name }) => name === interview.fields.at(-1)!.chosen[0]);
  return {
    basePrice,
    costFormula: interview.formula("cost", () => interview.column("cost", { price: base ?? price })),
    today: interview.formula("today", () => interview.column("today")),
    currency: base?.currency,
  };
}

/** The price, which may be a discount. A bare 10 is in doubt beside a 10%, or where it could come off a base price. */
function priceOf(interview: Interview): { price?: Column } & Pick<DemandOf<"fit">, "discount" | "discountIn"> {
  const price = interview.column("price", {}, true);
  const discounted = interview.columns("discount", price?.says("discount") ? [price] : [], [], false);
  if (!price || discounted.length === 0) return { price };
  if (discounted[0] !== price)
    throw refusal("bad-flag", "A discount takes the place of the price.", "Name one of the two.");
  const hasBase =
    interview.replied("basePrice")?.length ?? candidates("basePrice", { free: interview.free, price }).named.length;
  const bare =
    price.column.unit() === "" &&
    Math.max(price.high, -price.low) > 1 &&
    !/%|pct|perc|rate|amount|amt/i.test(price.name);
  const doubtful = mixedDiscount(price.column) ?? (hasBase && bare);
  const [discountIn] = interview.among("discountIn", DISCOUNT_UNITS, doubtful ? undefined : [], price.name);
  return { price, discount: true, discountIn };
}

/** A rate needs its number of offers. A count may be of sales among several offers, or of one customer's units. */
function trialsOf(interview: Interview, outcome: Column): Column | undefined {
  if (!outcome.numeric) return undefined;
  const known = { outcome, free: interview.free };
  const seldomNone = mean(outcome.values, (sold) => Number(sold === 0))! < 0.25;
  const summed =
    outcome.counts && outcome.distinct > 2 && (isQuantity(outcome) || (outcome.distinct > MOST_STEPS && seldomNone));
  const rate = isRate(outcome.column) && !isQuantity(outcome);
  const doubtful = rate || (summed && candidates("trials", known).ranked.length > 0);
  if (!doubtful) return interview.columns("trials", [], [], false)[0];
  const trials = interview.column("trials", known, interview.replies.trials !== NONE);
  interview.fields.at(-1)!.choices.push(NONE);
  return trials;
}

function offersOf(
  interview: Interview,
  price: Column | undefined,
  outcome: Column | undefined,
  stated: boolean,
): Reading & { demand: DemandOf<"fit"> } {
  const trials = outcome && trialsOf(interview, outcome);
  const bought = outcome && !trials ? boughtIn(interview, outcome) : undefined;
  const units = outcome?.numeric && !saysWhoBought(outcome) && !trials && !bought;
  const [model] = interview.among("model", MODELS, [units ? "linear" : "logistic"]);
  const [said] = interview.among("stated", ["yes", "no"], [stated ? "yes" : "no"]);
  const money = moneyOf(interview, price);
  const columns = { price: price?.name ?? "", outcome: outcome?.name ?? "", trials: trials?.name };
  return {
    ...money,
    price,
    currency: money.currency ?? price?.currency,
    stated: said === "yes" || undefined,
    demand: { kind: "fit", model, ...columns, bought, features: [], sensitivity: [] },
  };
}

function readOffers(interview: Interview): Reading {
  const { price, ...discount } = priceOf(interview);
  const outcome = interview.column("outcome", { price }, true);
  const offers = offersOf(interview, price, outcome, price?.says("bid") ?? false);
  const basePrice = offers.basePrice ?? (discount.discount ? "1" : undefined);
  return { ...offers, basePrice, demand: { ...offers.demand, ...discount } };
}

function readCharges(interview: Interview): Reading {
  const { price, ...discount } = priceOf(interview);
  const per = interview.column("per");
  const basePrice = interview.formula("basePrice", () =>
    interview.column("basePrice", { price: discount.discount ? price : undefined }),
  );
  const [outcome] = interview.columns("outcome", [], [], false);
  const trials = outcome && trialsOf(interview, outcome);
  const bought = outcome && !trials ? boughtIn(interview, outcome) : undefined;
  const columns = { price: price?.name ?? "", per: per?.name, outcome: outcome?.name, trials: trials?.name };
  const demand = { kind: "charged" as const, ...columns, ...discount, bought, features: [] };
  return { demand, price, basePrice, currency: discount.discount ? undefined : price?.currency };
}

/** Columns named as bids and as their answers, where each follow-up bid bears the first answer out. */
export function namedBids(free: Column[]): { bids: Column[]; answers: Column[] } {
  const bids = free.filter((one) => one.numeric && one.says("bid") && one.high > 1);
  const answers = free.filter((one) => one.says("result", "buying") && (saysWhoBought(one) || holdsPairs(one)));
  const [first, second] = bids;
  const complete =
    answers.length === 2 ? bids.length === 2 : answers.length === 1 && holdsPairs(answers[0]) && bids.length <= 3;
  if (!second || !complete) return { bids: [], answers: [] };
  const raised = second.values.map((bid, i) => `${bid > first.values[i]} ${answers[0].values[i]}`);
  const follows = new Set(raised).size <= answers[0].distinct;
  return follows ? { bids, answers } : { bids: [], answers: [] };
}

function readBids(interview: Interview): Reading {
  const { free } = interview;
  const named = interview.replies.bids === undefined ? namedBids(free) : { bids: [], answers: [] };
  const bids = interview.columns("bids", named.bids, candidates("price", { free }).ranked, true);
  const answers = interview.columns(
    "answers",
    named.answers,
    candidates("outcome", { free, price: bids[0] }).ranked,
    true,
  );
  // One bid and its answer are an offer that was only put to people.
  if (bids.length === 1 && answers.length === 1) return offersOf(interview, bids[0], answers[0], true);
  const [bidsField, answersField] = interview.fields.slice(-2);
  bidsField.open ||= bids.length < 2 && answers.length > 1;
  answersField.open ||= answers.length === 1 && bids.length > 1 && !holdsPairs(answers[0]);
  const bought = answers.length > 0 && !holdsPairs(answers[0]) ? boughtIn(interview, answers[0]) : undefined;
  const [column = "", ...followUps] = namesOf(bids);
  const demand = { kind: "valuation" as const, column, bids: { followUps, answers: namesOf(answers) }, bought };
  return { ...amountsOf(interview, bids), demand, worth: answers[0]?.values ?? [] };
}

/** The money of a survey whose amounts are in these columns. Between few round answers no other price would sell more. */
function amountsOf(interview: Interview, columns: Column[]): Omit<Reading, "demand"> {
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
  if (bids ?? answers ?? (named === undefined && namedBids(interview.free).bids.length > 0)) return readBids(interview);
  const valuation = interview.column("valuation", {}, true);
  const upTo = interview.column("upTo", { valuation });
  const demand = { kind: "valuation" as const, column: valuation?.name ?? "", upTo: upTo?.name };
  return {
    ...amountsOf(
      interview,
      [valuation, upTo].filter((one) => one !== undefined),
    ),
    demand,
  };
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
  const yeses =
    meant.includes(true) && !(members[0]?.numeric && levels.length > 2) && levels.join() !== "1,2"
      ? levels.filter((_, at) => meant[at])
      : undefined;
  const bought = asked ? boughtOf(interview, levels, yeses, members[0].name) : undefined;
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

export const parameterNamed = (free: Column[], name: string): Column[] =>
  free.filter(({ words, numeric }) => numeric && words === name).slice(0, 1);

function readFormula(interview: Interview): Reading {
  const hasB = interview.replied("b")?.length ?? parameterNamed(interview.free, "b").length;
  const [model] = interview.among("model", MODELS, [hasB ? "logistic" : "linear"]);
  const [a = "", b, c = ""] = (["a", "b", "c"] as const).map((name) => {
    const [known, needed] = [parameterNamed(interview.free, name), DEMAND_MODELS[model].parameters.includes(name)];
    return interview.formula(name, () => interview.columns(name, known, [], needed)[0]);
  });
  return { ...moneyOf(interview), demand: { kind: "formula", model, a, b, c } };
}

export const READERS: Record<Shape, (interview: Interview) => Reading> = {
  fit: readOffers,
  valuation: readValuations,
  predicted: readLadder,
  charged: readCharges,
  formula: readFormula,
};
