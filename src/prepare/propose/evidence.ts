import { max, mean, median, min } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { LIMITS } from "../../support/limits.ts";
import { NEGATIVE_OUTCOME, saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import * as is from "./kinds.ts";
import { formOf, MOST_PRICES_TRIED, responseOf, unitsOf } from "./outcome.ts";
import * as proofs from "./proofs.ts";
import * as named from "./words.ts";

/** The columns that are still free, and what has been settled so far. */
export interface Known {
  columns: ColumnSummary[];
  price?: ColumnSummary;
  outcome?: ColumnSummary;
  /** What each sampled row was offered: in money, or as a multiple of its base price. */
  offered?: number[];
  /** The prices at which demand is predicted. */
  listed?: number[];
}

type Test = (column: ColumnSummary, known: Known) => boolean;

export interface Evidence {
  /** Its values allow the role. */
  values: Test;
  /** Its name says so. */
  name?: Test;
  /** Its values prove it. */
  proof?: Test;
  /** Its name or its values only suggest it. */
  hint: Test;
  /** Where several columns are named or proved, each of these sets aside those that fail it, unless all do. */
  prefer?: Test[];
  /** The order of a question's choices, highest first. It never spares a question. */
  order?: (column: ColumnSummary, known: Known) => number;
}

const says =
  (pattern: RegExp) =>
  ({ words }: ColumnSummary): boolean =>
    pattern.test(words);
const soundsLikeMoney = (one: ColumnSummary): boolean =>
  named.PRICE.test(one.words) || named.AMOUNT.test(one.words) || one.currency !== undefined;
const isOtherPrice = (one: ColumnSummary, columns: ColumnSummary[]): boolean =>
  [named.BASE, named.COST, named.NOT_CHARGED, named.PART_OR_SUM].some((pattern) => pattern.test(one.words)) ||
  one.distinct < 2 ||
  columns.some((other) => is.earlier(one, other));
const isOnlyMoney: Test = (one, { columns }) =>
  soundsLikeMoney(one) &&
  !columns.some(
    (other) =>
      other !== one &&
      (is.discount(other) || (is.price(other) && (soundsLikeMoney(other) || is.near(other, one, 0.9)))),
  );
const effectOn = ({ outcome }: Known, { values }: ColumnSummary): number =>
  outcome ? Math.abs(proofs.priceEffect(outcome.values, values)) : 0;
const isMostOf = (part: ColumnSummary, total: ColumnSummary): boolean =>
  proofs.typicalRatio(part.values, total.values) > 0.6;

const price: Evidence = {
  values: (one, { outcome, columns }) =>
    one !== outcome &&
    (is.discount(one)
      ? !columns.some(
          (other) =>
            says(named.PRICE)(other) && proofs.computedFromPrice(one, other, columns) && !isOtherPrice(other, columns),
        )
      : is.price(one)),
  name: (one, known) =>
    is.discount(one)
      ? !is.moneyOff(one) ||
        known.columns.every((other) => !says(named.PRICE)(other) || isOtherPrice(other, known.columns))
      : named.PRICE.test(one.words) &&
        (!isOtherPrice(one, known.columns) || (isOnlyMoney(one, known) && !named.NOT_CHARGED.test(one.words))),
  proof(one, known) {
    if (isOnlyMoney(one, known) && effectOn(known, one) > proofs.STRIKING) return true;
    const parts = named.BASE.test(one.words) ? [] : proofs.partsOf(one, known.columns);
    return parts.some(says(named.PRICE)) && !parts.some((part) => isMostOf(part, one));
  },
  hint: (one, { columns }) =>
    soundsLikeMoney(one) || columns.some((other) => says(named.BASE)(other) && is.near(one, other, 0.9)),
  prefer: [
    (one, { columns }) =>
      !columns.some(
        (total) =>
          is.near(total, one, -1, Infinity) && !isMostOf(one, total) && proofs.partsOf(total, columns).includes(one),
      ),
  ],
  order: (one, known) =>
    [named.PRICE, named.RATE, named.THIS_PRICE].filter((pattern) => pattern.test(one.words)).length -
    Number(isOtherPrice(one, known.columns)) +
    // A sum that is often 0 was paid by those who bought, and not asked of everyone.
    (mean(one.values, (value) => Number(value === 0))! > 0.05 && !is.discount(one)
      ? -1
      : Math.min(1, effectOn(known, one) / 10)),
};

/** How far demand falls as the price rises, in standard errors. Codes may run either way. */
function fall(one: ColumnSummary, { offered }: Known): number {
  if (!offered) return 0;
  const form = formOf(one);
  if (form === "codes") return Math.abs(proofs.priceEffect(unitsOf(one, one.levels!.slice(0, 1)), offered));
  const effect = proofs.priceEffect(form === "yes or no" ? unitsOf(one) : one.values, offered);
  return form === "scale" ? Math.abs(effect) : -effect;
}
const falls: Test = (one, known) => fall(one, known) > proofs.CLEAR;
const aboutBuying = ({ words }: ColumnSummary): boolean => named.BUYING.test(words) || NEGATIVE_OUTCOME.test(words);
const shareFalls = (sales: ColumnSummary, offers: ColumnSummary, { offered = [] }: Known): boolean =>
  !soundsLikeMoney(offers) &&
  proofs.countsWithin(sales, offers) &&
  correlation(proofs.ratios(sales.values, offers.values), offered) < -0.5;

const outcome: Evidence = {
  values: (one) =>
    (formOf(one) !== undefined || (one.counts && !soundsLikeMoney(one) && !named.MEASURE.test(one.words))) &&
    !is.protectedByLaw(one) &&
    (is.ticks(one) || (one.distinct > 1 && one.missingShare <= 0.7)),
  name(one, known) {
    const [{ words, numeric, levels = [] }, form] = [one, formOf(one)];
    if (!form || named.OTHER_MATTER.test(words)) return false;
    // "Won" and "lost" say what they mean, whatever the column's name.
    if (form === "yes or no" && levels.length > 1 && levels.every((level) => saysYes(level) === undefined)) return true;
    // Purchasing power from 1 to 5, or a purchase channel that is web or shop, is about buying but is no answer.
    const answers =
      form === "yes or no" || (form === "codes" && numeric) || !words.includes(" ") || named.ASKING.test(words);
    return form === "quantity" || (aboutBuying(one) && answers) || (named.RESULT.test(words) && falls(one, known));
  },
  hint(one, known) {
    const { price: asked, offered, columns } = known;
    if (named.OTHER_MATTER.test(one.words)) return false;
    if (named.RESULT.test(one.words) || (aboutBuying(one) && falls(one, known))) return true;
    if (columns.some((offers) => shareFalls(one, offers, known))) return true;
    // A price that was paid was taken, so there any yes or no is about something else.
    if (!asked || !offered || /paid|charge/.test(asked.words) || !falls(one, known)) return false;
    const striking = (responseOf(one)?.(offered).fall ?? (one.counts ? fall(one, known) : 0)) > proofs.STRIKING;
    return (
      formOf(one) === "yes or no" || one.levels?.join() === "1,2" || (striking && asked.distinct <= MOST_PRICES_TRIED)
    );
  },
  prefer: [
    // Of two prices and two quantities, those that belong together start alike.
    (one, known) => known.price?.words.slice(0, 3) === one.words.slice(0, 3),
    (one, known) => formOf(one) !== "quantity" || falls(one, known),
  ],
  order: (one, known) =>
    Math.min(1, fall(one, known) / 10) +
    Number(formOf(one) === "yes or no") / 4 -
    Number(!formOf(one)) -
    one.missingShare,
};

const trials: Evidence = {
  values: (one, known) => proofs.countsWithin(known.outcome!, one),
  name: ({ words }) => named.OFFERS.test(words) || named.COUNT.test(words),
  hint: (one, known) =>
    !named.MEASURE.test(one.words) &&
    !named.PERSONAL_MONEY.test(one.words) &&
    (shareFalls(known.outcome!, one, known) || (!soundsLikeMoney(one) && is.near(one, known.outcome!, 0.5, Infinity))),
};

const per: Evidence = {
  values: (one, known) =>
    one.numeric &&
    one.missingShare < 0.5 &&
    !named.AGE.test(one.words) &&
    proofs.inProportion(known.price!.values, one.values),
  proof: ({ values }) => proofs.partOfYear(values),
  hint: (one, known) =>
    !soundsLikeMoney(one) && !is.near(one, known.price!, 0) && min(one.values)! > 0 && max(one.values)! <= 366,
};

const basePrice: Evidence = {
  values(one, { price: asked, listed }) {
    if (!is.price(one) || one.missingShare > 0.5 || named.COST.test(one.words)) return false;
    // Demand that is predicted at numbers near 1 may be at multiples of a column.
    if (listed) return listed.every((at) => at >= 0.5 && at <= 2) && says(named.BASE)(one) && says(named.PRICE)(one);
    if (is.discount(asked!)) return soundsLikeMoney(one);
    if (!is.near(one, asked!, 0.7)) return false;
    const ratio = proofs.typicalRatio(asked!.values, one.values);
    const copy = one.values.every((value, i) => !(Math.abs(asked!.values[i] / value - ratio) > 1e-3 * ratio));
    return !copy && !says(named.NOT_CHARGED)(one) && !says(named.PART_OR_SUM)(one);
  },
  name: (one, { price: asked }) => (asked ? says(named.BASE)(one) || is.earlier(one, asked) : median(one.values)! > 5),
  hint: (one, { price: asked, outcome: sold }) =>
    !asked ||
    (is.discount(asked)
      ? says(named.PRICE)(one) || is.moneyOff(asked)
      : sold !== undefined && is.near(one, asked, 0.9)),
};

const cost: Evidence = {
  values({ words, numeric, values, missingShare }, { offered }) {
    if (!numeric || !named.COST.test(words) || missingShare > 0.5 || words.split(" ").length > 4) return false;
    const ratio = offered ? proofs.typicalRatio(values, offered) : 0.5;
    return ratio > 0.02 && ratio < 1.25;
  },
  name: (one, { offered }) =>
    offered !== undefined &&
    ![named.NOT_CHARGED, named.PART_OR_SUM, /living|travel|acquisition/].some((pattern) => pattern.test(one.words)),
  hint: () => true,
};

const valuation: Evidence = {
  values: (one, { columns }) =>
    one.distinct > 1 &&
    !columns.some((lower) => is.upperEnd(lower, columns) === one) &&
    (named.VALUATION.test(one.words)
      ? (one.bracketed || is.amount(one) || is.rating(one)) &&
        !(is.rating(one) && /how (willing|likely)|agree|scale/.test(one.words)) &&
        (!named.MEASURE.test(one.words) || /pa[yg]|price|wtp/.test(one.words))
      : is.money(one)),
  name(one, { columns }) {
    if (named.VALUATION.test(one.words))
      return is.rating(one) ? named.ASKS_AMOUNT.test(one.words) : !/^(ln|log)|cheap/.test(one.words);
    if (is.upperEnd(one, columns)) return /^(\w+|\w+ (bound|end|limit))$|bid|pay/.test(one.words) && one.distinct > 2;
    return /^(v|value)$/.test(one.words) && !columns.some(says(named.PRICE));
  },
  proof: (one, { columns }) => !is.rating(one) && is.screenOf(one, columns) !== undefined,
  hint: (one, { columns }) =>
    says(named.VALUATION)(one) ||
    says(named.NEAR_VALUATION)(one) ||
    is.upperEnd(one, columns) !== undefined ||
    (one.bracketed && (soundsLikeMoney(one) || /spend/.test(one.words))),
  // Brackets in the thousands are more likely of income than of a price.
  order: (one) =>
    Number(/too expensive/.test(one.words)) +
    Number(soundsLikeMoney(one)) / 2 -
    Number(is.rating(one)) -
    Number(/\d,?000/.test(one.examples.join(" "))),
};

/** A question that merely mentions women, or a group, does not ask who the respondent is. */
const asksWho = ({ words }: ColumnSummary): boolean => words.split(" ").length <= 8 || /(^| )your( |$)/.test(words);
const hasFewValues = ({ distinct }: ColumnSummary): boolean => distinct <= LIMITS.groups;

const group: Evidence = {
  values: (one) => one.distinct > 1 && one.missingShare <= 0.5 && (one.numeric || hasFewValues(one)),
  name: (one, { offered }) =>
    (is.protectedByLaw(one) && asksWho(one) && (hasFewValues(one) || is.share(one))) ||
    (named.GROUP.test(one.words) && hasFewValues(one) && !(offered && proofs.setByPrice(one, offered))),
  proof: (one) => is.gender({ ...one, words: "" }),
  hint: (one) =>
    asksWho(one) &&
    [named.PLACE_OR_AGE, named.PEOPLE, named.PROTECTED, named.INCOME].some((pattern) => pattern.test(one.words)),
  prefer: [is.protectedByLaw],
  order: (one) =>
    Number(is.gender(one)) -
    Number(says(named.INCOME)(one)) / 2 -
    Number(/^white|(?<!non) white/.test(one.words)) +
    1 / (one.distinct + (one.numeric ? LIMITS.groups : 0)),
};

export const EVIDENCE = { valuation, price, outcome, trials, per, basePrice, cost, group };
export type ColumnRole = keyof typeof EVIDENCE;
