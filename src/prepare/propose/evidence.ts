import { extent, mean, median } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { LIMITS } from "../../support/limits.ts";
import { NEGATIVE_OUTCOME, saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { hasGenderLabels } from "./kinds.ts";
import * as proofs from "./proofs.ts";

/** The columns that are still free, and what has been settled so far. */
export interface Known {
  columns: Column[];
  price?: Column;
  outcome?: Column;
  /** What each sampled row was offered, and the prices at which demand is predicted. */
  offered?: number[];
  listed?: number[];
}

type Test<Result = unknown> = (one: Column, known: Known) => Result;

interface Evidence {
  /** The column's values allow the role; its name says so; its values prove it; or one of the two only suggests it. */
  values: Test;
  name?: Test;
  proof?: Test;
  hint: Test;
  /** Where several columns are named or proved, each of these sets aside those that fail it, unless all do. */
  prefer?: Test[];
  /** The order of a question's choices, highest first. It never spares a question. */
  order?: Test<number>;
}

/** A trial of prices uses no more than this many. */
export const MOST_PRICES_TRIED = 25;

const YEAR = /(?<!\d)(19|20)\d\d(?!\d)/;
const isEarlier = (one: Column, other: Column): boolean =>
  one.words < other.words && one.words.replace(YEAR, "") === other.words.replace(YEAR, "");
const isSum = (one: Column): boolean => one.says("price", "amount") || one.currency !== undefined;
const isThePrice = (one: Column, columns: Column[]): boolean =>
  one.says("price") &&
  !one.says("base", "cost", "rival", "change", "partOrSum") &&
  one.distinct > 1 &&
  !columns.some((other) => isEarlier(one, other));
const isOnlySum = (one: Column, columns: Column[]): boolean =>
  isSum(one) &&
  !columns.some(
    (other) =>
      other !== one && (other.is.discount || (other.is.price && (isSum(other) || proofs.areClose(other, one, 0.9)))),
  );
const isMostOf = (part: Column, total: Column): boolean => proofs.typicalRatio(part.values, total.values) > 0.6;
const fallWith: Test<number> = (one, { outcome }) => (outcome ? proofs.fall(outcome, one.values) : 0);

const price: Evidence = {
  values: (one, { outcome }) => one !== outcome && (one.is.price || one.is.discount),
  name(one, { columns }) {
    if (!one.is.discount)
      return isThePrice(one, columns) || (one.says("price") && !one.says("rival", "change") && isOnlySum(one, columns));
    return !columns.some(
      (other) => isThePrice(other, columns) && (one.is.moneyOff || proofs.computedFromPrice(one, other, columns)),
    );
  },
  proof(one, known) {
    if (isOnlySum(one, known.columns) && fallWith(one, known) > proofs.STRIKING) return true;
    const parts = one.says("base") ? [] : proofs.partsOfSum(one, known.columns);
    return parts.some((part) => part.says("price")) && !parts.some((part) => isMostOf(part, one));
  },
  hint: (one, { columns }) =>
    isSum(one) || columns.some((other) => other.says("base") && proofs.areClose(one, other, 0.9)),
  prefer: [
    (one, { columns }) =>
      !columns.some((total) => proofs.partsOfSum(total, columns).includes(one) && !isMostOf(one, total)),
  ],
  order: (one, known) =>
    (["price", "rate", "thisPrice"] as const).filter((word) => one.says(word)).length -
    Number(one.says("base", "cost", "rival", "change", "partOrSum")) +
    // A sum that is often 0 was paid by those who bought, and not asked of everyone.
    (mean(one.values, (value) => Number(value === 0))! > 0.05 ? -1 : Math.min(1, Math.abs(fallWith(one, known)) / 10)),
};

const falls: Test<boolean> = (one, { offered }) => proofs.fall(one, offered) > proofs.CLEAR;
const aboutBuying = (one: Column): boolean => one.says("buying") || NEGATIVE_OUTCOME.test(one.words);
const shareFalls = (sales: Column, offers: Column, { offered = [] }: Known): boolean =>
  proofs.countsWithin(sales, offers) && correlation(proofs.ratios(sales.values, offers.values), offered) < -0.5;

const outcome: Evidence = {
  values: (one) =>
    (one.form ?? (one.is.counts && !isSum(one) && !one.says("measure"))) &&
    !one.is.protected &&
    (one.is.ticks || (one.distinct > 1 && one.missingShare <= 0.7)),
  name(one, known) {
    const { form, numeric, levels = [], says } = one;
    // "Won" and "lost" say what they mean. Purchasing power, or a purchase channel, is about buying but is no answer.
    const evident =
      form === "quantity" ||
      (form === "yes or no" && levels.length > 1 && levels.every((level) => saysYes(level) === undefined));
    const answers = form === "yes or no" || (form === "codes" && numeric) || says("asking");
    return (
      form &&
      !says("otherMatter") &&
      (evident || (aboutBuying(one) && answers) || (says("result") && falls(one, known)))
    );
  },
  hint(one, known) {
    if (one.says("otherMatter") || !known.price) return false;
    if (one.says("result") || known.columns.some((offers) => shareFalls(one, offers, known))) return true;
    const tried = known.price.distinct <= MOST_PRICES_TRIED && proofs.fall(one, known.offered) > proofs.STRIKING;
    // A price that was paid was taken, so there any yes or no is about something else.
    const answers =
      (tried || one.form === "yes or no" || one.levels?.join() === "1,2") && !/paid|charge/.test(known.price.words);
    return falls(one, known) && (answers || aboutBuying(one));
  },
  prefer: [
    // Of two prices and two quantities, those that belong together start alike.
    (one, known) => known.price?.words.slice(0, 3) === one.words.slice(0, 3),
    (one, known) => one.form !== "quantity" || falls(one, known),
  ],
  order: (one, { offered }) =>
    Math.min(1, proofs.fall(one, offered) / 10) +
    (one.form === "yes or no" ? 0.25 : one.form ? 0 : -1) -
    one.missingShare,
};

const trials: Evidence = {
  values: (one, known) => proofs.countsWithin(known.outcome!, one),
  name: (one) => one.says("offers", "count"),
  hint: (one, known) =>
    !one.says("measure", "wealth", "price") &&
    (shareFalls(known.outcome!, one, known) || (!isSum(one) && proofs.moveTogether(one, known.outcome!, 0.5))),
};

const per: Evidence = {
  values: (one, known) =>
    one.numeric && one.missingShare < 0.5 && !one.says("age") && proofs.inProportion(known.price!, one),
  proof: proofs.partOfYear,
  hint: (one, known) =>
    !isSum(one) && !proofs.areClose(one, known.price!, 0) && extent(one.values).every((end) => end! > 0 && end! <= 366),
};

const basePrice: Evidence = {
  values(one, { price, listed }) {
    if (!one.is.price || one.missingShare > 0.5 || one.says("cost", "rival", "change", "partOrSum")) return false;
    // Demand that is predicted at numbers near 1 may be at multiples of a column.
    if (!price) return listed?.every((at) => at >= 0.5 && at <= 2) && one.says("base") && one.says("price");
    return price.is.discount
      ? isSum(one) || price.is.moneyOff
      : proofs.areClose(one, price, 0.7) && !proofs.moveTogether(one, price, 0.999999);
  },
  name: (one, { price }) => (price ? one.says("base") || isEarlier(one, price) : median(one.values)! > 5),
  hint: (one, { price, outcome }) =>
    !price ||
    (price.is.discount ? one.says("price") || price.is.moneyOff : outcome && proofs.areClose(one, price, 0.9)),
};

const cost: Evidence = {
  values({ numeric, says, words, values, missingShare }, { offered }) {
    if (!numeric || !says("cost") || missingShare > 0.5 || words.split(" ").length > 4) return false;
    const ratio = offered ? proofs.typicalRatio(values, offered) : 0.5;
    return ratio > 0.02 && ratio < 1.25;
  },
  name: (one, { offered }) => offered && !one.says("rival", "change", "partOrSum"),
  hint: () => true,
};

const valuation: Evidence = {
  values(one, { columns }) {
    if (one.distinct < 2 || columns.some((lower) => lower.says("lower") && proofs.upperEnd(lower, columns) === one))
      return false;
    if (!one.says("valuation")) return one.is.money;
    // Answers from 1 to 5 may be coins, or may say how willing one is.
    if (one.is.rating) return !/how (willing|likely)|agree|scale/.test(one.words);
    return (
      (one.bracketed || (one.numeric && (one.distinct > 2 || one.is.money))) &&
      (!one.says("measure") || /pa[yg]|price|wtp/.test(one.words))
    );
  },
  name(one, { columns }) {
    if (one.says("valuation")) return one.is.rating ? one.says("howMuch") : !/^(ln|log)|cheap/.test(one.words);
    if (proofs.upperEnd(one, columns))
      return /^(\w+|\w+ (bound|end|limit))$|bid|pay/.test(one.words) && one.distinct > 2;
    return /^(v|value)$/.test(one.words) && !columns.some((other) => other.says("price"));
  },
  proof: (one, { columns }) => !one.is.rating && proofs.screenOf(one, columns),
  hint: (one, { columns }) =>
    one.says("valuation", "nearValuation") || (one.bracketed && isSum(one)) || proofs.upperEnd(one, columns),
  // Brackets in the thousands are more likely of income than of a price.
  order: (one) =>
    Number(/too expensive/.test(one.words)) +
    Number(isSum(one)) / 2 -
    Number(one.is.rating || /\d,?000/.test(one.examples.join(" "))),
};

/** A question that merely mentions women, or a group, does not ask who the respondent is. */
const asksWho = ({ words }: Column): boolean => words.split(" ").length <= 8 || /(^| )your( |$)/.test(words);

const group: Evidence = {
  values: (one) => one.distinct > 1 && one.missingShare <= 0.5 && (one.numeric || one.distinct <= LIMITS.groups),
  name(one, { columns, offered }) {
    if (one.distinct > LIMITS.groups) return one.is.protected && one.is.share;
    // A "group" may be a test's arm, or an area's name beside the share of a minority in it.
    const other =
      (offered && proofs.restatesPrice(one, offered)) || columns.some(({ is, says }) => is.share && says("share"));
    return (one.is.protected && asksWho(one)) || (one.says("group") && !other);
  },
  proof: hasGenderLabels,
  hint: (one) => asksWho(one) && one.says("fact", "people", "protected", "group"),
  prefer: [(one) => one.is.protected],
  order: (one) =>
    Number(one.is.gender) - Number(one.says("income")) / 2 + 1 / (one.distinct + (one.numeric ? LIMITS.groups : 0)),
};

export const EVIDENCE = { valuation, price, outcome, trials, per, basePrice, cost, group };
export type ColumnRole = keyof typeof EVIDENCE;
