import { traitsOf } from "../model/distance.ts";
import { change } from "../model/outcome.ts";
import { kindOf } from "../scenario/demandKinds.ts";
import type { Scenario } from "../scenario/schema.ts";
import { brief, count, fixed, list, money, percent, quoted, signed, signedPercent, tidy } from "../support/format.ts";
import type { Measure } from "./result.ts";
import { MEASURE_NAMES } from "./rules.ts";

/** How a scenario's amounts are written. */
export interface Units {
  /** An amount of money, to the cent, with the currency where one is known. */
  money(amount: number): string;
  /** Puts the currency on a number that is already written out. */
  withCurrency(text: string): string;
  /** An entry of the price list, in few digits: money, or with a base price a change such as +5%. */
  listed(price: number): string;
  /** An average of listed prices. */
  average(price: number): string;
  /** A distance between listed prices: money, or with a base price percentage points. */
  priceGap(gap: number): string;
  /** Whether the list holds multiples of a base price. */
  multiples: boolean;
  /** With no unit cost, profit is revenue and is called so. */
  earnings: "revenue" | "profit";
  /** "Demand for coffee" where the story says what is sold, and else just "Demand". */
  withProduct(text: string, preposition: "for" | "of" | "from"): string;
}

export type UnitSettings = Pick<Scenario, "currency" | "basePrice" | "cost" | "costFormula" | "story">;

export function unitsOf({ currency = "", basePrice, cost, costFormula, story }: UnitSettings): Units {
  const prefix = /\p{L}$/u.test(currency) ? `${currency}\u00a0` : currency;
  const withCurrency = (text: string): string => text.replace(/^([−+]?)(?=\d)/, (sign) => sign + prefix);
  const inMoney = (amount: number): string => withCurrency(money(amount));
  const multiples = basePrice !== undefined;
  const change = (multiple: number): string => `${multiple > 1 ? "+" : ""}${brief(tidy(multiple * 100) - 100)}%`;
  const listedMoney = (price: number): string =>
    currency && !Number.isInteger(price) && tidy(price * 100) % 1 === 0
      ? inMoney(price)
      : withCurrency(brief(price, 6));
  return {
    money: inMoney,
    withCurrency,
    listed: multiples ? change : listedMoney,
    average: multiples ? (multiple) => signedPercent(multiple - 1) : inMoney,
    priceGap: multiples ? (gap) => `${brief(gap * 100, 2)} points` : inMoney,
    multiples,
    earnings: cost === 0 && costFormula === undefined ? "revenue" : "profit",
    withProduct: (text, preposition) => (story?.product ? `${text} ${preposition} ${story.product}` : text),
  };
}

/** How the figures of a table of outcomes are written. */
export interface Amounts extends Units {
  /** A total over all customers, without cents where they would be noise. */
  total(amount: number): string;
  /** Units per customer: a percentage where each customer buys one or none. */
  takeUp(units: number): string;
  takeUpName: string;
  /** A listed price as a seller would quote it: with its cents, unless that would round it. */
  quote(price: number): string;
  /** A gap in its measure's own unit, with digits that line up in a column. */
  gap(measure: Measure, size: number): string;
  gapName(measure: Measure): string;
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** A difference between two shares, in percentage points. */
export const points = (share: number): string => `${fixed(share * 100, share > 0 && share < 0.00095 ? 2 : 1)} points`;

export const totalText = (amount: number, units: Units): string =>
  Math.abs(amount) >= 1000 && Math.abs(amount) < 1e10 ? units.withCurrency(count(amount)) : units.money(amount);

export function amountsOf(scenario: Scenario): Amounts {
  const units = unitsOf(scenario);
  const yesOrNo = kindOf(scenario.demand).yesOrNo(scenario.demand);
  const names = { ...MEASURE_NAMES };
  if (units.multiples) names.mean = "Gap in average rise";
  if (!yesOrNo) names.sales = "Gap in units";
  const perCustomer = (amount: number): string =>
    amount >= 100 || (amount > 0 && amount < 0.1) ? brief(amount, 2 + Number(amount >= 100)) : fixed(amount, 2);
  const hasCents = (price: number): boolean =>
    !units.multiples && price >= 0.1 && price < 1e6 && tidy(price * 100) % 1 === 0;
  return {
    ...units,
    total: (amount) => totalText(amount, units),
    takeUp: yesOrNo ? percent : perCustomer,
    takeUpName: yesOrNo ? "Take-up" : "Units per customer",
    quote: (price) => (hasCents(price) ? units.money(price) : units.listed(price)),
    gap: (measure, size) =>
      ({
        share: fixed(size, 3),
        price: units.multiples ? points(size) : units.money(size),
        sales: yesOrNo ? points(size) : perCustomer(size),
        surplus: units.money(size),
      })[traitsOf(measure).unit],
    gapName: (measure) => names[measure],
  };
}

/** A change as a percentage, or as an amount where that would mislead: from or to a loss, or from almost nothing. */
export const changeText = (after: number, before: number, write: (size: number) => string): string =>
  before > 0 && after >= 0 && after < 3 * before && write(before) !== write(0)
    ? signedPercent(change(after, before))
    : signed(after - before, write);

/** A formula for a sentence. A lone column loses the brackets that only formulas need. */
export const formulaText = (formula: string): string =>
  Number.isNaN(Number(formula)) ? quoted(formula.replace(/^\[([^[\]]*)\]$/, "$1")) : formula;

/** What a column is called on screen. Formulas know the keenness of simulated customers as x. */
export const columnTitle = ({ source }: Pick<Scenario, "source">, name: string): string =>
  source.kind === "synthetic" && name === "x" ? "keenness" : name;

export interface QuotedOffer {
  price: number;
  chance: number;
}

export const offersIn = (shares: readonly number[], prices: readonly number[]): QuotedOffer[] =>
  prices.map((price, j) => ({ price, chance: shares[j] })).filter(({ chance }) => chance > 0);

/** "€2", or "€2 (40% chance) or €3 (60%)". */
export function offersText(offers: readonly QuotedOffer[], write: (price: number) => string): string {
  if (offers.length === 1) return write(offers[0].price);
  const parts = offers.map(
    ({ price, chance }, at) => `${write(price)} (${percent(chance)}${at === 0 ? " chance" : ""})`,
  );
  return list(parts, 12, "or");
}

/** What a measure compares, as a sentence names it after “the same”. */
export function comparedNoun(measure: Measure, { multiples }: Units): string {
  const mix = `mix of ${multiples ? "rises and discounts" : "prices"}`;
  const mean = `average ${multiples ? "rise" : "price"}`;
  return { tvd: mix, emd: mix, mean, sales: "take-up", surplus: "surplus per customer" }[measure];
}

/** The measure that a gap is in, as a sentence names it. */
export const gapNoun = (measure: Measure, units: Units): string =>
  measure === "emd"
    ? `distance between the groups' ${units.multiples ? "rises" : "prices"}`
    : `gap in ${measure === "tvd" ? "the " : ""}${comparedNoun(measure, units)}`;

/** `then` completes "against today" and "more than today". */
type RivalNames = Record<"today" | "then" | "onePrice", string>;

/** What the baselines are called. `tried` says that the prices to compare with were a trial's, and are nobody's price today. */
export function rivalNames({ basePrice }: Pick<Scenario, "basePrice">, tried = false): RivalNames {
  return {
    today: tried ? "the prices tried" : "today's prices",
    then: tried ? "the trial" : "today",
    onePrice: basePrice === undefined ? "one price for all" : "one change for all",
  };
}

/** A gap in its measure's own unit: a share, a price, units per customer or money per customer. */
export function gapText(measure: Measure, gap: number, units: Units): string {
  const plain = (size: number): string => brief(size, 3);
  return { share: plain, sales: plain, surplus: units.money, price: units.priceGap }[traitsOf(measure).unit](gap);
}
