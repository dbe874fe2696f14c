// Fills each role in turn, by the user's reply or else where it is recognised. It never takes a first choice.
import { mean } from "d3-array";
import { DEMAND_MODELS, MODELS } from "../../model/demandModels.ts";
import { isSaid, NONE, type Replies, type Role, ROLE_NAMES, ROLES, TEST_COLUMNS } from "../../scenario/mapping.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { demandOf, DISCOUNT_UNITS } from "../../scenario/settings/demand.ts";
import { names } from "../../scenario/settings/kinds.ts";
import { listQuoted, quoted, tidy } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { referenceTo } from "../../table/formula.ts";
import { bindFormula } from "../../table/predictor.ts";
import type { Table } from "../../table/table.ts";
import { byName } from "../crossing.ts";
import { answersIn, twoAnswers } from "../demand/answers.ts";
import { customerIdColumn } from "../rows/customerId.ts";
import { isNegative, meaningsOf } from "../rows/outcomeColumn.ts";
import { mixedDiscount } from "../rows/priceColumn.ts";
import { isRate } from "../rows/trials.ts";
import { categoryOf, type ColumnSummary as Column, isOrdinaryFact, namesOf, rateTable } from "./columnSummary.ts";
import { type Asking, holdsPairs, isQuantity, type Known, recognised, saysWhoBought, willHave } from "./recognise.ts";
import { askBids, askPrefix, ladderOf, ownersOf, plainShape, SHAPES } from "./shapes.ts";

export interface Proposal extends Known {
  groups: Scenario["groups"];
  /** What the roles come to. It is absent while any is open. */
  settings?: Pick<Scenario, "demand" | "prices"> & Partial<Scenario>;
}

const NEEDED: Role[] = ["shape", "price", "outcome", "bids", "answers", "valuation", "prefix", "a", "c", "group"];
const MOST_FACTS = 10;
/** A scale from 0 to 10 has this many steps; a column with more holds amounts. */
const MOST_STEPS = 11;
const FEW_ANSWERS = 40;

/** A bare 10 is in doubt beside a 10%, or where it could come off a base price. */
function askDiscountUnit(known: Known): Asking | undefined {
  const [[price], [discount]] = [known.columns.price, known.columns.discount];
  if (!price || !discount) return undefined;
  if (discount !== price) throw refusal("bad-flag", "A discount takes the place of the price.", "Name one of the two.");
  const named = price.column.unit() !== "" || /%|pct|perc|rate|amount|amt/i.test(price.name);
  const mayBeMoney = willHave("basePrice", known) && !named && Math.max(price.high, -price.low) > 1;
  const needed = (mixedDiscount(price.column) || mayBeMoney) && known.replies.discountIn !== NONE;
  return { choices: DISCOUNT_UNITS, needed, about: price.name };
}

/** A rate needs its number of offers. A count may be of sales among several offers, or of one customer's units. */
function askTrials(known: Known): Asking | undefined {
  const [outcome] = known.columns.outcome;
  if (!outcome?.numeric) return undefined;
  const { choices = [], filled } = recognised("trials", known);
  const seldomNone = mean(outcome.values, (sold) => Number(sold === 0))! < 0.25;
  const summed =
    outcome.counts && outcome.distinct > 2 && (isQuantity(outcome) || (outcome.distinct > MOST_STEPS && seldomNone));
  const rate = isRate(outcome.column) && !isQuantity(outcome);
  const doubtful = rate || (summed && choices.length > 0);
  return doubtful ? { filled, choices: [...choices, NONE], needed: known.replies.trials !== NONE } : {};
}

/** Answers have labels that mean bought, unless they are amounts or sales out of so many offers. */
function askBought({ columns, values, replies }: Known): Asking | undefined {
  const answers = [...columns.prefix, ...(columns.outcome.length > 0 ? columns.outcome : columns.answers.slice(0, 1))];
  const [one] = answers;
  const choices = [...new Set(answers.flatMap(({ levels = [] }) => levels))].sort(byName);
  if (choices.length === 0 || answers.some(({ levels }) => !levels) || values.trials !== undefined) return undefined;
  const amounts = choices.length > MOST_STEPS || /demand|pred|prob|units|sales/i.test(values.prefix ?? "");
  if (one.numeric && amounts) return undefined;
  const asking = { choices, about: one.column.question ?? one.name };
  // Of two answers in one label, the first is to the first bid. With a follow-up bid, the engine reads both.
  const firstYeses = choices.filter((label) => twoAnswers(label)?.[0]);
  if (holdsPairs(one)) return values.shape === "valuation" ? undefined : { ...asking, filled: firstYeses };
  // At the highest of several prices, a scale from 0 to 4 may hold only 0 and 1.
  const coded = answers.some(({ numeric, counts, high }) => numeric && !(counts && high <= 1));
  if (coded || !answers.some(saysWhoBought)) return { ...asking, needed: !isQuantity(one) && replies.bought !== NONE };
  const meant = meaningsOf(choices, answers.length === 1 && isNegative(one.column));
  return { ...asking, filled: choices.filter((_, at) => meant[at]), implied: true };
}

function askModel(known: Known): Asking | undefined {
  const { shape, trials, bought } = known.values;
  if (shape === "formula") return { filled: [willHave("b", known) ? "logistic" : "linear"], choices: MODELS };
  const units = known.columns.outcome.some((one) => one.numeric && !saysWhoBought(one)) && !trials && !bought;
  return shape === "fit" ? { filled: [units ? "linear" : "logistic"], choices: MODELS } : undefined;
}

const isStated = ({ fields, columns }: Known): boolean => Boolean(fields.bids ?? columns.price[0]?.says("bid"));

/** Demand that is given needs no features. Any column may be one but the group and those that demand comes from. */
function askFeatures({ all, free, fields, columns, values }: Known): Asking | undefined {
  if (values.shape === "formula" || (values.shape === "predicted" && !fields.bought)) return undefined;
  const taken = Object.values({ ...columns, per: [] }).flat();
  const choices = namesOf(all.filter((one) => one.distinct > 0 && !taken.includes(one)));
  return { filled: namesOf(free.filter(isOrdinaryFact).slice(0, MOST_FACTS)), choices };
}

/** The roles that take more than the one rule. Where an entry gives nothing, this file has no such role. */
const ASK: Partial<Record<Role, (known: Known) => Asking | undefined | false>> = {
  shape: (known) => ({ filled: plainShape(known), choices: SHAPES }),
  discount: ({ columns }) => ({ filled: namesOf(columns.price.filter((one) => one.says("discount"))) }),
  discountIn: askDiscountUnit,
  outcome: (known) => (known.values.shape === "fit" ? recognised("outcome", known) : { needed: false }),
  bids: (known) => askBids("bids", known),
  answers: (known) => askBids("answers", known),
  valuation: (known) => !known.fields.bids && recognised("valuation", known),
  upTo: (known) => !known.fields.bids && recognised("upTo", known),
  prefix: askPrefix,
  trials: askTrials,
  bought: askBought,
  model: askModel,
  b: (known) => ({ ...recognised("b", known), needed: DEMAND_MODELS[known.values.model!].parameters.includes("b") }),
  stated: (known) =>
    known.values.shape === "fit" && { filled: [isStated(known) ? "yes" : "no"], choices: ["yes", "no"] },
  features: askFeatures,
  cost: (known) => known.values.shape !== "charged" && recognised("cost", known),
  today: (known) => known.values.shape !== "charged" && recognised("today", known),
};

/** A role's reply, in the file's own spelling. One that cannot be is refused. */
function repliedTo({ table, all, replies }: Known, role: Role, choices: readonly string[]): string[] | undefined {
  const [reply, { takes }] = [replies[role], ROLES[role]];
  if (reply === undefined || takes === "prefix") return undefined;
  const among = takes === "choice" ? choices : namesOf(all);
  const spelt = (text: string): string | undefined => among.find((one) => foldLabel(one) === foldLabel(text));
  if (takes === "formula" && typeof reply === "string" && reply !== NONE && reply !== "") {
    bindFormula(table, reply);
    return [among.find((name) => name === reply || referenceTo(name) === reply) ?? spelt(reply) ?? reply];
  }
  // A name or a label may hold a comma itself.
  const listed = typeof reply !== "string" ? reply : reply === NONE ? [] : spelt(reply) ? [reply] : names(reply);
  if (takes !== "choice") return listed.map((name) => findColumn(table, name).name);
  const stray = listed.find((text) => spelt(text) === undefined);
  if (stray === undefined) return listed.length > 0 ? listed.map((text) => spelt(text)!) : undefined;
  const finding = `${quoted(stray)} is no answer to the question ${quoted(role)}.`;
  throw refusal("bad-flag", finding, `Choose from ${listQuoted(choices)}.`);
}

function fill(known: Known, role: Role, asking: Asking): void {
  const { filled = [], implied, choices = [], needed = NEEDED.includes(role) } = asking;
  const { takes, many } = ROLES[role];
  const replied = repliedTo(known, role, choices);
  const chosen = replied ?? filled;
  if (chosen.length > 1 && !many) throw refusal("bad-flag", `The role ${quoted(role)} takes one answer.`, "Give one.");
  const columnsOf = (text: string): Column[] =>
    takes === "prefix" ? ladderOf(known, text) : known.all.filter(({ name }) => takes !== "choice" && name === text);
  const columns = (known.columns[role] = chosen.flatMap(columnsOf));
  known.free = known.free.filter((one) => !columns.includes(one));
  known.fields[role] = { ...asking, chosen, open: needed && chosen.length === 0 };
  const value = many ? chosen : takes === "formula" && columns[0] ? referenceTo(chosen[0]) : chosen[0];
  if (chosen.length > 0 && (replied || !implied)) Object.assign(known.values, { [role]: value });
}

/** One bid and its answer are an offer that was only put to people. A follow-up needs its answer, and the reverse. */
function pairBids({ fields, columns, values }: Known): void {
  const { bids, answers } = columns;
  if (bids.length === 1 && answers.length === 1) {
    Object.assign(columns, { price: bids, outcome: answers });
    Object.assign(values, { shape: "fit", price: bids[0].name, outcome: answers[0].name });
  }
  fields.bids!.open ||= bids.length < 2 && answers.length > 1;
  fields.answers!.open ||= answers.length === 1 && bids.length > 1 && !holdsPairs(answers[0]);
}

/** What is known before any role is filled. A price test that has been filled in is about its own columns. */
function startOf(table: Table, all: Column[], given: Replies): Known {
  const { shape = "fit", price = TEST_COLUMNS.price, discount } = given;
  const isFilled = (own: string): boolean => all.some(({ name, distinct }) => name === own && distinct > 0);
  const tested = Object.values(TEST_COLUMNS).every(isFilled) && shape === "fit" && price === TEST_COLUMNS.price;
  const said = [tested && TEST_COLUMNS, isSaid(discount) && { price: discount }, given].flatMap(Object.entries);
  const replies: Replies = Object.fromEntries(said.filter(([, reply]) => reply !== undefined));
  const taken = Object.values(replies).flatMap((reply) => [reply, names(String(reply))].flat().map(foldLabel));
  const id = customerIdColumn(table);
  const apart = all.filter(({ name, column }) => !column.partOf && all.filter((one) => one.name === name).length < 2);
  const free = apart.filter((one) => !one.idOrDate && one.column !== id && !taken.includes(foldLabel(one.name)));
  const columns = Object.fromEntries(ROLE_NAMES.map((role) => [role, [] as Column[]])) as Known["columns"];
  return { table, all, replies, free, fields: {}, columns, values: {} };
}

/** `earlier` are groups that keep their bands and names if they are chosen. */
export function propose(table: Table, all: Column[], given: Replies = {}, earlier: Scenario["groups"] = []): Proposal {
  const known = startOf(table, all, given);
  for (const role of ROLE_NAMES) {
    const [{ shape }, owners] = [known.values, ownersOf(role)];
    const applies = shape ? owners.length === 0 || owners.includes(shape) : role === "shape" || role === "group";
    const asking = applies && (ASK[role] ? ASK[role](known) : recognised(role, known));
    if (asking) fill(known, role, asking);
    if (asking && role === "answers") pairBids(known);
  }
  const groups = known.columns.group.map((one) => earlier.find(({ column }) => column === one.name) ?? categoryOf(one));
  const open = Object.values(known.fields).some((field) => field.open);
  return { ...known, groups, settings: open ? undefined : settingsOf(known) };
}

function settingsOf({ table, all, columns, values }: Known): Proposal["settings"] {
  const { shape, discount, basePrice, cost, today, stated, surveyWeight, weight = surveyWeight } = values;
  const amounts = shape === "valuation" ? [...columns.valuation, ...columns.upTo, ...columns.bids] : [];
  const ends = amounts.flatMap(({ column, rows }) => {
    const { low, high } = answersIn(table, column);
    return [low, high].map((end) => rows.map((row) => end[row]));
  });
  // Between few round answers no other price would sell more.
  const given = [...new Set(ends.flat())].filter((value) => value > 0 && value < Infinity);
  const few = given.length > 2 && given.length <= Math.min(FEW_ANSWERS, table.rowCount / 2);
  const round = given.every((value) => value === tidy(value, 4) && tidy(value * 100) % 1 === 0);
  const answers = [...columns.answers, ...columns.prefix].map((one) => one.values);
  // On a scale of logarithms one wild answer cannot choose the table's columns.
  if (values.valuation !== undefined) answers.push(ends[0].map(Math.log1p));
  const priceBy = values.price === undefined ? rateTable(columns.features, answers) : undefined;
  const money = [columns.basePrice, columns.price, amounts, columns.prefix, all.filter((one) => one.says("currency"))];
  return {
    demand: demandOf(shape!, values),
    prices: { kind: few && round && !basePrice ? "observed" : "auto" },
    basePrice: basePrice ?? (shape === "fit" && discount ? "1" : undefined),
    ...{ costFormula: cost, today, stated: stated === "yes" || undefined, priceBy, noLottery: priceBy && true },
    ...{ weight, surveyWeight: (weight && weight === surveyWeight) || undefined },
    currency: shape === "charged" && discount ? undefined : money.flat().find((one) => one.currency)?.currency,
    noDecoys: shape !== "charged" || undefined,
  };
}
