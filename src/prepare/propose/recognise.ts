// A role is recognised where a column's name says it and its values do not deny it. Values alone settle nothing.
import { mean, median, sort } from "d3-array";
import { isSaid, type Replies, type Role, type Shape, TEST_COLUMNS } from "../../scenario/mapping.ts";
import type { DemandParts } from "../../scenario/settings/demand.ts";
import { correlation } from "../../stats/describe.ts";
import { LIMITS } from "../../support/limits.ts";
import type { Table } from "../../table/table.ts";
import { twoAnswers } from "../demand/answers.ts";
import { parseBrackets } from "../demand/brackets.ts";
import { pricedColumns } from "../demand/predicted.ts";
import { customerIdColumn } from "../rows/customerId.ts";
import { deniesUnknown, intentOf, isYesNo, NEGATIVE_OUTCOME, saysYes } from "../rows/outcomeColumn.ts";
import { type ColumnSummary as Column, namesOf } from "./columnSummary.ts";
import { type Word, WORDS } from "./words.ts";

/** What is known of a file when a role's turn comes. */
export interface Known {
  table: Table;
  all: Column[];
  replies: Replies;
  /** The columns that may still be recognised. One that a reply names for a role is not. */
  free: Column[];
  /** For each role so far: how it was asked and filled, its columns, and its value as a scenario holds it. */
  fields: Partial<Record<Role, Asking & { chosen: string[]; open: boolean }>>;
  columns: Record<Role, Column[]>;
  values: DemandParts & { shape?: Shape } & Partial<Record<Exclude<Role, keyof DemandParts | "group">, string>>;
}

/** How a role is put to the user. */
export interface Asking {
  /** What fills it where there is no reply. If that is `implied`, the engine finds the same, so no setting holds it. */
  filled?: string[];
  implied?: boolean;
  /** The likeliest first. A role that takes columns takes any other too. */
  choices?: readonly string[];
  /** Whether nothing can go on until it is filled. */
  needed?: boolean;
  /** The column whose values it is about. */
  about?: string;
}

type Test = (one: Column, known: Known) => unknown;

const isAmount = ({ numeric, counts, distinct, high, missingShare }: Column): boolean =>
  numeric && missingShare < 0.8 && distinct > 1 && !(counts && high <= 2);
const isSmallScale = ({ counts, high, distinct, currency }: Column): boolean =>
  counts && high <= 10 && distinct >= high - 1 && !currency;
const isPositive = ({ low }: Column): boolean => low >= 0;
const hasFewLabels = ({ distinct, missingShare, numeric, says }: Column): boolean =>
  distinct > 1 && distinct <= LIMITS.groups && missingShare <= 0.5 && !(numeric && says("price", "cost"));
export const isQuantity = (one: Column): boolean => one.low >= 0 && one.says("quantity") && !one.currency;
export const holdsPairs = ({ levels = [] }: Column): boolean => levels.length > 1 && levels.every(twoAnswers);

/** Whether a column says yes or no in words that are understood, or is ticked for a yes. */
export const saysWhoBought = ({ column, levels = [], missingShare }: Column): boolean =>
  levels.length > 0 &&
  !deniesUnknown(column) &&
  (isYesNo(column) || (levels.length === 1 && missingShare > 0 && /^([x✓✔1y]|yes|true)$/i.test(levels[0])));

/** Whether a column is typically between these multiples of the price. */
function isAbout(one: Column, price: Column | undefined, least: number, most: number): boolean {
  const ratio = (price && median(one.values, (value, i) => value / price.values[i])) ?? NaN;
  return ratio > least && ratio < most;
}

/** “Offer1” and “Plan 2” spell one number each, but no amount. */
const holdsBrackets = ({ examples, currency }: Column): boolean =>
  parseBrackets(examples, ".").filter((span) => span && (currency || span[0] < span[1])).length >= examples.length / 2;

const isProtected = (one: Column): boolean =>
  hasFewLabels(one) && one.says("gender", "protected") && (!one.says("long") || /\byour\b/.test(one.words));

const namesGroup: Test = (one, { free, columns }) => {
  if (free.some(isProtected)) return isProtected(one);
  if (!hasFewLabels(one)) return false;
  if (!one.says("group")) return one.says("place") && free.filter(hasFewLabels).length === 1;
  // A "group" with one price for each label is a test's arm.
  return new Set(one.values.map((label, i) => `${label} ${columns.price[0]?.values[i] ?? i}`)).size > one.distinct;
};

/** A sum that is often 0 was paid by those who bought, and not asked of everyone. */
const namesPrice = (one: Column): boolean =>
  one.says("price") &&
  !one.says("base", "cost", "rival", "change", "partOrSum", "noAmount", "valuation", "wealth") &&
  !(isSmallScale(one) && one.words.split(" ").length > 2) &&
  mean(one.values, (value) => Number(value <= 0))! < 0.1;

/** The price beside a test's own is today's. Where a plan was in use, that is the one which the plan gave. */
const namesToday: Test = (one, { free, values }) =>
  values.price === TEST_COLUMNS.price &&
  (free.some(({ name }) => name === "fair_price")
    ? one.name === "fair_price"
    : namesPrice(one) && !one.says("discount"));

const namesOutcome: Test = (one) => {
  const { words, says, levels = [], low, high, numeric, counts } = one;
  if (says("otherMatter", "gender", "protected")) return false;
  const aboutBuying = says("buying") || NEGATIVE_OUTCOME.test(words);
  // "Won" and "lost" say what a result is of. A yes or no under such a name may answer anything.
  if (saysWhoBought(one))
    return aboutBuying || (says("result") && levels.every((level) => saysYes(level) === undefined));
  // Quantities that are never 0 may be a list of purchases.
  if (isQuantity(one)) return low === 0 || one.distinct > 11;
  const scale =
    levels.length > 2 && (numeric ? says("intent") : levels.every((level) => intentOf(level) !== undefined));
  const rate = high <= 1 && !counts && /rate|share/.test(words);
  return aboutBuying && (scale || rate || (levels.length === 2 && !words.includes(" ")));
};

const namesBasePrice: Test = (one, { table, columns: { price }, values }) => {
  if (!one.says("base") || !one.says("price") || one.says("cost", "rival", "change", "partOrSum")) return false;
  // Demand that is predicted at numbers near 1 may be at multiples of a price in the file.
  if (values.prefix !== undefined)
    return one.low > 2 && Math.abs(mean(pricedColumns(table, values.prefix), (own) => own.price)! - 1) < 0.5;
  if (values.discount !== undefined) return true;
  return values.shape === "fit" && isAbout(one, price[0], 0.5, 2) && correlation(one.values, price[0].values) > 0.5;
};

const namesCost: Test = (one, { columns: { basePrice, price } }) =>
  one.says("cost") &&
  !one.says("rival", "change", "partOrSum", "base") &&
  isAbout(one, basePrice[0] ?? price[0], 0.02, 1.25);

/** Whether two columns are named as the two ends of one answer, as `wtp_min` and `wtp_max` are. */
const areEnds = (lower: Column, upper: Column): boolean =>
  lower.says("lower") &&
  upper.says("upper") &&
  lower.words.replace(WORDS.lower, " ").trim() === upper.words.replace(WORDS.upper, " ").trim();

/** Answers from 1 to 5 may be coins, or may say how willing one is. */
const namesValuation: Test = (one, { free }) =>
  one.says("valuation") &&
  !one.says("noAmount") &&
  !/how (long|far|many|willing|likely)|(to|would) (?!pay|spend)\w+$/.test(one.words) &&
  (!isSmallScale(one) || /most|max|highest|how much|^(wtp|valuation)$/.test(one.words)) &&
  !free.some((lower) => areEnds(lower, one));

const holdsTrials: Test = ({ counts, currency, says, values }, { columns }) =>
  counts && !currency && !says("fact", "price") && !columns.outcome[0].values.some((sold, i) => sold > values[i]);

/** Beside a height, or where all lie between 30 and 400, a weight is the body's. */
const ofBodies: Test = ({ words, low, high }, { free }) =>
  /^(weights?|wt)$/.test(words) &&
  ((low >= 30 && high <= 400) || free.some((other) => /^(height|ht)( |$)/.test(other.words)));

/** Rows that sum up offers have their weights already. */
const holdsWeights: Test = (one, known) => isPositive(one) && !ofBodies(one, known) && !known.values.trials;

const namesSurveyWeight: Test = ({ says, words, counts }, { replies }) =>
  (says("samplingWeight") || (/^weights?$/.test(words) && !counts)) && !replies.weight;

/** A row that names one customer stands for no others: its count is of visits or orders. */
const namesWeight: Test = ({ says, counts }, { table, values }) =>
  counts && says("count") && !values.surveyWeight && !customerIdColumn(table);

const MOST_CHOICES = 8;

/** For each role: whether a column's values allow it, whether its name says it, and the words that hint at it. */
const SIGNS: Partial<Record<Role, [values: Test, name: Test, ...hints: Word[]]>> = {
  group: [(one) => hasFewLabels(one) || one.thirds, namesGroup, "gender", "protected", "group", "place"],
  price: [isAmount, (one) => one.says("discount") || namesPrice(one), "price", "valuation"],
  outcome: [(one) => one.low >= 0 || (!one.numeric && one.distinct > 0 && one.distinct <= 11), namesOutcome, "result"],
  trials: [holdsTrials, (one) => one.says("offers", "count")],
  valuation: [(one) => isAmount(one) || (one.distinct > 0 && holdsBrackets(one)), namesValuation, "price", "valuation"],
  upTo: [isAmount, (one, { columns }) => columns.valuation.some((lower) => areEnds(lower, one))],
  basePrice: [(one) => isAmount(one) || one.low > 2, namesBasePrice, "price", "base"],
  cost: [isPositive, namesCost, "cost"],
  today: [(one) => isAmount(one) || one.low > 1, namesToday, "price"],
  per: [isPositive, (one) => one.says("exposure") && one.high <= 1.01],
  weight: [holdsWeights, namesWeight],
  surveyWeight: [holdsWeights, namesSurveyWeight],
  a: [({ numeric }) => numeric, ({ words }) => words === "a"],
  b: [({ numeric }) => numeric, ({ words }) => words === "b"],
  c: [({ numeric }) => numeric, ({ words }) => words === "c"],
};

/** The free columns whose names say a role, and whose values allow it. */
export function namedAs(role: Role, known: Known): Column[] {
  const [values, name] = SIGNS[role]!;
  return known.free.filter((one) => values(one, known) && name(one, known));
}

/** The one rule: a column is taken where its name and its values agree on the role, and no other column's do. */
export function recognised(role: Role, known: Known): Asking {
  const [values, , ...hints] = SIGNS[role]!;
  const [allowed, named] = [known.free.filter((one) => values(one, known)), namedAs(role, known)];
  const unlikeliness = (one: Column): number => (named.includes(one) ? 0 : one.says(...hints) ? 1 : 2);
  const choices = namesOf(sort(allowed, unlikeliness, (one) => one.distinct).slice(0, MOST_CHOICES));
  return { filled: named.length === 1 ? namesOf(named) : [], choices };
}

/** Whether a reply or a column's name speaks for a role whose turn is still to come. */
export const willHave = (role: Role, known: Known): boolean =>
  known.replies[role] === undefined ? namedAs(role, known).length > 0 : isSaid(known.replies[role]);
