// A role is recognised where a column's name says it and its values do not deny it. Values alone settle nothing.
import { mean, median, sort } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { LIMITS } from "../../support/limits.ts";
import { twoAnswers } from "../demand/answers.ts";
import { deniesUnknown, intentOf, isYesNo, NEGATIVE_OUTCOME, saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { type Word, WORDS } from "./words.ts";

/** `free` are the columns that have no role yet. `beside` is the one that this role is measured against, such as the price for a cost. */
type Test = (one: Column, free: Column[], beside?: Column) => unknown;

const isAmount = ({ numeric, counts, distinct, high, missingShare }: Column): boolean =>
  numeric && missingShare < 0.8 && distinct > 1 && !(counts && high <= 2);
const isSmallScale = ({ counts, high, distinct, currency }: Column): boolean =>
  counts && high <= 10 && distinct >= high - 1 && !currency;
const isShort = ({ words }: Column): boolean => words.split(" ").length <= 8;
const isPositive = ({ low }: Column): boolean => low >= 0;
const hasFewLabels = ({ distinct, missingShare }: Column): boolean =>
  distinct > 1 && distinct <= LIMITS.groups && missingShare <= 0.5;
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

const isProtected = (one: Column): boolean =>
  hasFewLabels(one) && one.says("gender", "protected") && (isShort(one) || /(^| )your( |$)/.test(one.words));

const namesGroup: Test = (one, free, price) => {
  if (free.some(isProtected)) return isProtected(one);
  // A "group" with one price for each label is a test's arm.
  const offers = new Set(one.values.map((label, i) => `${label} ${price?.values[i] ?? i}`));
  const named = one.says("group")
    ? offers.size > one.distinct
    : one.says("place") && free.filter(hasFewLabels).length === 1;
  return named && hasFewLabels(one);
};

/** A sum that is often 0 was paid by those who bought, and not asked of everyone. */
const namesPrice: Test = (one) =>
  one.says("discount") ||
  (one.says("price") &&
    !one.says("base", "cost", "rival", "change", "partOrSum", "noAmount", "valuation", "wealth") &&
    !(isSmallScale(one) && one.words.split(" ").length > 2) &&
    mean(one.values, (value) => Number(value <= 0))! < 0.1);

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

const namesBasePrice: Test = (one, _, price) =>
  one.says("base") &&
  one.says("price") &&
  !one.says("cost", "rival", "change", "partOrSum") &&
  (price?.says("discount") || (isAbout(one, price, 0.5, 2) && correlation(one.values, price!.values) > 0.5));

const namesCost: Test = (one, _, price) =>
  one.says("cost") && !one.says("rival", "change", "partOrSum", "base") && isAbout(one, price, 0.02, 1.25);

/** Whether two columns are named as the two ends of one answer, as `wtp_min` and `wtp_max` are. */
const areEnds = (lower: Column | undefined, upper: Column): unknown =>
  lower?.says("lower") &&
  upper.says("upper") &&
  lower.words.replace(WORDS.lower, " ").trim() === upper.words.replace(WORDS.upper, " ").trim();

/** Answers from 1 to 5 may be coins, or may say how willing one is. */
const namesValuation: Test = (one, free) =>
  one.says("valuation") &&
  !one.says("noAmount") &&
  !/how (long|far|many|willing|likely)|(to|would) (?!pay|spend)\w+$/.test(one.words) &&
  (!isSmallScale(one) || /most|max|highest|how much|^(wtp|valuation)$/.test(one.words)) &&
  !free.some((lower) => areEnds(lower, one));

const holdsTrials: Test = ({ counts, currency, says, values }, _, sales) =>
  counts && !currency && !says("fact", "price") && !sales!.values.some((sold, i) => sold > values[i]);

/** Beside a height, or where all lie between 30 and 400, a weight is the body's. */
const ofBodies: Test = ({ words, low, high }, free) =>
  /^(weights?|wt)$/.test(words) &&
  ((low >= 30 && high <= 400) || free.some((other) => /^(height|ht)( |$)/.test(other.words)));

const namesSurveyWeight: Test = (one, free) =>
  (one.says("samplingWeight") || (/^weights?$/.test(one.words) && !one.counts)) && !ofBodies(one, free);

/** For each role: whether a column's values allow it, whether its name says it, and the words that hint at it. */
const SIGNS = {
  group: [(one) => hasFewLabels(one) || one.thirds, namesGroup, "gender", "protected", "group", "place"],
  price: [isAmount, namesPrice, "price", "valuation"],
  outcome: [(one) => one.low >= 0 || (!one.numeric && one.distinct > 0 && one.distinct <= 11), namesOutcome, "result"],
  trials: [holdsTrials, (one) => one.says("offers", "count")],
  valuation: [(one) => one.bracketed || isAmount(one), namesValuation, "price", "valuation"],
  upTo: [isAmount, (one, _, lower) => areEnds(lower, one)],
  basePrice: [isAmount, namesBasePrice, "price", "base"],
  cost: [isPositive, namesCost, "cost"],
  today: [isAmount, () => false, "price"],
  per: [isPositive, (one) => one.says("exposure") && one.high <= 1.01],
  weight: [isPositive, (one, free) => one.counts && one.says("count") && !ofBodies(one, free)],
  surveyWeight: [isPositive, namesSurveyWeight],
  a: [({ numeric }) => numeric, ({ words }) => words === "a"],
  b: [({ numeric }) => numeric, ({ words }) => words === "b"],
  c: [({ numeric }) => numeric, ({ words }) => words === "c"],
} satisfies Record<string, [values: Test, name: Test, ...hints: Word[]]>;

export type ColumnRole = keyof typeof SIGNS;

/** The free columns whose values allow a role, the likeliest first, and those whose names say it too. */
export function candidates(role: ColumnRole, free: Column[], beside?: Column): { ranked: Column[]; named: Column[] } {
  const [values, name, ...hints]: [Test, Test, ...Word[]] = SIGNS[role];
  const allowed = free.filter((one) => values(one, free, beside));
  const named = allowed.filter((one) => name(one, free, beside));
  const unlikeliness = (one: Column): number => (named.includes(one) ? 0 : one.says(...hints) ? 1 : 2);
  return { named, ranked: sort(allowed, unlikeliness, (one) => one.distinct) };
}

/** Columns named as bids and as their answers, where each follow-up bid bears the first answer out. */
export function namedBids(free: Column[]): { bids: Column[]; answers: Column[] } | undefined {
  const bids = free.filter((one) => one.numeric && one.says("bid") && one.high > 1);
  const answers = free.filter((one) => one.says("result", "buying") && (saysWhoBought(one) || holdsPairs(one)));
  const paired = answers.length === 1 && holdsPairs(answers[0]);
  if (bids.length < 2 || bids.length > (paired ? 3 : 2) || (!paired && answers.length !== 2)) return undefined;
  const raised = bids[1].values.map((bid, i) => `${bid > bids[0].values[i]} ${answers[0].values[i]}`);
  return new Set(raised).size <= answers[0].distinct ? { bids, answers } : undefined;
}

/** Whether a column is named as an ordinary fact about a customer, and is one that a fit or a table can use. */
export const isOrdinaryFact = (one: Column): boolean =>
  one.says("fact", "place") &&
  isShort(one) &&
  !one.says("later", "price", "discount", "cost", "valuation", "gender", "protected") &&
  one.distinct > 1 &&
  one.missingShare <= 0.5 &&
  (one.numeric ? one.column.type() === "number" : one.distinct <= 25);
