import type { Scenario } from "../../scenario/schema.ts";
import { brief, money, signedPercent, tidy } from "../../support/format.ts";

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
