// A role is recognised where a column's name and its values agree on it. Values alone only rank the choices.
import { mean, median, sort } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { LIMITS } from "../../support/limits.ts";
import { deniesUnknown, intentOf, isYesNo, NEGATIVE_OUTCOME, saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { WORDS } from "./words.ts";

/** The columns that have no role yet, and those of the roles that others depend on. */
export interface Known {
  free: Column[];
  price?: Column;
  outcome?: Column;
  /** The lower end of a survey's answers. */
  valuation?: Column;
}

type Test<Result = unknown> = (one: Column, known: Known) => Result;

interface Signs {
  /** Whether the column's values allow the role, and whether its name says it. */
  values: Test;
  name: Test;
  /** The order of the choices, highest first. It never spares a question. */
  order?: Test<number>;
}

const isAmount = ({ numeric, counts, distinct, high, missingShare }: Column): boolean =>
  numeric && missingShare < 0.8 && distinct > 1 && !(counts && high <= 2);
const isSmallScale = ({ counts, high, distinct, currency }: Column): boolean =>
  counts && high <= 10 && distinct >= high - 1 && !currency;
const typicalRatio = (top: Column, bottom: Column): number =>
  median(top.values, (value, i) => value / bottom.values[i]) ?? NaN;
const byName: Test<number> = (one) => Number(one.says("price", "valuation")) + Number(one.currency !== undefined);
const isShort = ({ words }: Column): boolean => words.split(" ").length <= 8;

/** Whether a column says yes or no in words that are understood, or is ticked for a yes. */
export const saysWhoBought = ({ column, levels = [], missingShare }: Column): boolean =>
  levels.length > 0 &&
  !deniesUnknown(column) &&
  (isYesNo(column) || (levels.length === 1 && missingShare > 0 && /^([x✓✔1y]|yes|true)$/i.test(levels[0])));

export const isQuantity = (one: Column): boolean => one.low >= 0 && one.says("quantity") && !one.currency;
const holdsRates = ({ low, high, counts }: Column): boolean => low >= 0 && high <= 1 && !counts;

/** How closely a column follows the price, whichever way its codes run. */
const followsPrice: Test<number> = (one, { price }) => (price && Math.abs(correlation(one.values, price.values))) || 0;

const price: Signs = {
  values: isAmount,
  // A sum that is often 0 was paid by those who bought, and not asked of everyone.
  name: (one) =>
    one.says("discount") ||
    (one.says("price") &&
      !one.says("base", "cost", "rival", "change", "partOrSum", "noAmount", "valuation", "wealth") &&
      !(isSmallScale(one) && one.words.split(" ").length > 2) &&
      mean(one.values, (value) => Number(value <= 0))! < 0.1),
  order: (one, known) =>
    byName(one, known) - Number(one.says("fact", "base", "cost", "rival")) / 2 + 1 / (9 + one.distinct),
};

const outcome: Signs = {
  values: (one) => one.distinct > 0 && (one.low >= 0 || (!one.numeric && one.distinct <= 11)),
  name(one) {
    const { words, says, levels = [], low, numeric } = one;
    if (says("otherMatter", "gender", "protected")) return false;
    const aboutBuying = says("buying") || NEGATIVE_OUTCOME.test(words);
    // "Won" and "lost" say what a result is of. A yes or no under such a name may answer anything.
    if (saysWhoBought(one))
      return aboutBuying || (says("result") && levels.every((level) => saysYes(level) === undefined));
    // Quantities that are never 0 may be a list of purchases.
    if (isQuantity(one)) return low === 0 || one.distinct > 11;
    const scale =
      levels.length > 2 && (numeric ? says("intent") : levels.every((level) => intentOf(level) !== undefined));
    return (
      aboutBuying &&
      (scale || (holdsRates(one) && /rate|share/.test(words)) || (levels.length === 2 && !words.includes(" ")))
    );
  },
  order: (one, known) =>
    followsPrice(one, known) + Number(one.distinct === 2) + Number(one.says("result")) - Number(one.says("gender")),
};

const trials: Signs = {
  values: (one, known) =>
    one.counts &&
    !one.currency &&
    !one.says("fact", "price") &&
    !known.outcome!.values.some((sold, i) => sold > one.values[i]),
  name: (one) => one.says("offers", "count"),
};

const basePrice: Signs = {
  values: isAmount,
  name: (one, known) =>
    one.says("base") &&
    one.says("price") &&
    !one.says("cost", "rival", "change", "partOrSum") &&
    known.price &&
    (known.price.says("discount") ||
      (followsPrice(one, known) > 0.5 && Math.abs(Math.log2(typicalRatio(one, known.price))) < 1)),
  order: followsPrice,
};

const cost: Signs = {
  values: (one) => one.low >= 0,
  name(one, known) {
    const ratio = known.price ? typicalRatio(one, known.price) : NaN;
    return one.says("cost") && !one.says("rival", "change", "partOrSum", "base") && ratio > 0.02 && ratio < 1.25;
  },
  order: (one) => Number(one.says("cost")),
};

/** Whether two columns are named as the two ends of one answer, as `wtp_min` and `wtp_max` are. */
const areEnds = (lower: Column, upper: Column): boolean =>
  lower.says("lower") &&
  upper.says("upper") &&
  lower.words.replace(WORDS.lower, " ").trim() === upper.words.replace(WORDS.upper, " ").trim();

const valuation: Signs = {
  values: (one) => one.bracketed || isAmount(one),
  // Answers from 1 to 5 may be coins, or may say how willing one is.
  name: (one, { free }) =>
    one.says("valuation") &&
    !one.says("noAmount") &&
    !/how (long|far|many|willing|likely)|(to|would) (?!pay|spend)\w+$/.test(one.words) &&
    (!isSmallScale(one) || /most|max|highest|how much|^(wtp|valuation)$/.test(one.words)) &&
    !free.some((lower) => areEnds(lower, one)),
  order: (one, known) => byName(one, known) + Number(one.bracketed) / 2 - Number(one.says("fact", "wealth")),
};

const isProtected = (one: Column): boolean =>
  one.says("gender", "protected") && (isShort(one) || /(^| )your( |$)/.test(one.words));
const hasFewLabels = ({ distinct, missingShare }: Column): boolean =>
  distinct > 1 && distinct <= LIMITS.groups && missingShare <= 0.5;

const group: Signs = {
  values: (one) => hasFewLabels(one) || one.thirds,
  name(one, known) {
    const others = known.free.filter((other) => other !== one && hasFewLabels(other));
    if (!hasFewLabels(one) || others.some(isProtected)) return hasFewLabels(one) && isProtected(one);
    // A "group" with one price for each label is a test's arm.
    const offers = new Set(one.values.map((label, i) => `${label} ${known.price?.values[i] ?? i}`));
    return (
      isProtected(one) ||
      (one.says("group") && offers.size > one.distinct) ||
      (one.says("place") && others.length === 0)
    );
  },
  order: (one) => Number(one.says("gender", "protected", "group", "place")) + Number(!one.numeric) + 1 / one.distinct,
};

const positive = ({ low }: Column): boolean => low >= 0;

/** Beside a height, or where all lie between 30 and 400, a weight is the body's. */
const ofBodies: Test = ({ words, low, high }, { free }) =>
  /^(weights?|wt)$/.test(words) &&
  ((low >= 30 && high <= 400) || free.some((other) => /^(height|ht)( |$)/.test(other.words)));

const SIGNS = {
  group,
  price,
  outcome,
  trials,
  valuation,
  upTo: { values: isAmount, name: (one, known) => known.valuation && areEnds(known.valuation, one) },
  basePrice,
  cost,
  today: { values: isAmount, name: () => false, order: byName },
  per: { values: positive, name: (one) => one.says("exposure") && one.high <= 1.01 },
  // A row that names one customer stands for no others: its count is of visits or orders.
  weight: { values: positive, name: (one, known) => one.counts && one.says("count") && !ofBodies(one, known) },
  surveyWeight: {
    values: positive,
    name: (one, known) =>
      (one.says("samplingWeight") || (/^weights?$/.test(one.words) && !one.counts)) && !ofBodies(one, known),
  },
} satisfies Record<string, Signs>;

export type ColumnRole = keyof typeof SIGNS;

/** The free columns whose values allow a role, the likeliest first, and those whose names say it too. */
export function candidates(role: ColumnRole, known: Known): { ranked: Column[]; named: Column[] } {
  const { values, name, order }: Signs = SIGNS[role];
  const allowed = known.free.filter((one) => values(one, known));
  const named = allowed.filter((one) => name(one, known));
  return { named, ranked: sort(allowed, (one) => (named.includes(one) ? -Infinity : -(order?.(one, known) ?? 0))) };
}

/** Whether a column is named as an ordinary fact about a customer, and is one that a fit or a table can use. */
export const isOrdinaryFact = (one: Column): boolean =>
  one.says("fact", "place") &&
  isShort(one) &&
  !one.says("later", "price", "discount", "cost", "valuation", "gender", "protected") &&
  one.distinct > 1 &&
  one.missingShare <= 0.5 &&
  (one.numeric ? one.column.type() === "number" : one.distinct <= 25);
