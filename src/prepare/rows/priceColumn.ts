import type { DemandOf } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { looseAmount } from "../../table/parse/number.ts";
import { ofAmounts } from "../../table/predictor.ts";
import { wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { type Fix, remarked, type Warning } from "../warning.ts";

type Spec = Pick<DemandOf<"fit">, "price" | "discount" | "discountIn">;
type Unit = NonNullable<Spec["discountIn"]>;

const WHOLE: Record<Exclude<Unit, "money">, number> = { percent: 100, share: 1 };
const MONEY_NAME = /(^| )(amount|amt|betrag|montant|importe|dollars?|euros?|pounds?|usd|eur|gbp|cash|money)( |$)/;

/** A column's discounts as they are written. A percentage is a share, and a bare number has no unit. */
interface Discounts {
  values: Float64Array;
  units: (Unit | undefined)[];
  /** The first cell of each kind that is not 0. */
  first: Partial<Record<Unit | "bare", string>>;
}

function discountsIn(column: Column): Discounts {
  const values = column.numbers().slice();
  const first: Discounts["first"] = {};
  const units = Array.from(values, (value, row): Unit | undefined => {
    if (value === 0 || column.missing(row)) return undefined;
    const cell = column.cell(row);
    const amount = looseAmount(cell);
    const unit = amount?.unit ? (amount.unit === "%" ? "share" : "money") : undefined;
    // The column leaves percentages unread among other numbers, and other numbers among percentages.
    if (Number.isNaN(value) && amount && (unit === "share") !== (column.unit() === "%")) values[row] = amount.value;
    if (values[row]) first[unit ?? "bare"] ??= cell.trim();
    return unit;
  });
  return { values, units, first };
}

/** Whether a column has both bare numbers and percentages, so that the bare ones may be either. */
export function mixedDiscount(column: Column): boolean {
  const { bare, share } = discountsIn(column).first;
  return bare !== undefined && share !== undefined;
}

function bareUnit({ name }: Column, { values, units, first }: Discounts, hasBase: boolean): Unit {
  if (first.money) return "money";
  const over = (size: number): boolean => values.some((value, row) => !units[row] && Math.abs(value) > size);
  if (!over(1)) return "share";
  const named = /\p{Sc}/u.test(name) || MONEY_NAME.test(wordsOf(name));
  const percentNamed = /%|pct|percent/i.test(name);
  return hasBase && !percentNamed && (named || over(100)) ? "money" : "percent";
}

/** The prices offered or charged, and how they were read. A discount comes off the row's base price, or off 1. */
export function readPrices<Demand extends Spec>(
  table: Table,
  spec: Demand,
  base?: Float64Array,
): { column: Column; notes(change?: (demand: Demand) => Fix | undefined): Warning[] } {
  const column = ofAmounts(findColumn(table, spec.price));
  if (!spec.discount) return { column, notes: () => [] };
  const discounts = discountsIn(column);
  const { values, units, first } = discounts;
  const name = quoted(column.name);
  const hasBase = base?.some((price) => price !== 1) ?? false;
  if (first.bare && first.share && !spec.discountIn) {
    const discountIn = bareUnit(column, { ...discounts, first: {} }, false);
    const label = `${first.bare} is a ${discountIn === "share" ? "share" : "percentage"} too`;
    throw refusal(
      "bad-column",
      `The discount ${name} mixes percentages, such as ${quoted(first.share)}, with bare numbers, such as ${quoted(first.bare)}.`,
      "Say whether the bare numbers are percentages, shares or money.",
      {
        facts: { column: column.name, bare: first.bare, percentage: first.share },
        fixes: [{ label, changes: { demand: { ...spec, discountIn } } }],
      },
    );
  }
  const unit = spec.discountIn ?? bareUnit(column, discounts, hasBase);
  if (!hasBase && (first.money || (first.bare && unit === "money"))) {
    throw refusal(
      "settings-conflict",
      `The discount ${name} holds money, such as ${quoted(first.money ?? first.bare!)}, and nothing says what it comes off.`,
      "Give the full price as the base price.",
    );
  }
  // Some files write a discount as a negative change.
  const sign = values.some((discount) => discount > 0) ? 1 : -1;
  const prices = values.map((discount, row) => {
    const [own, full] = [units[row] ?? unit, base ? base[row] : 1];
    return own === "money" ? full - sign * discount : ((WHOLE[own] - sign * discount) / WHOLE[own]) * full;
  });
  const guessed = hasBase && !spec.discountIn && first.bare !== undefined && !first.money && unit !== "share";
  const inMoney = unit === "money";
  const finding = inMoney
    ? `${name} was read as a discount in money: the price is the base price less that amount.`
    : `${name} was read as a discount: ${sign * 0.1 * WHOLE[unit]} is 10% off, or 0.9 times the full price.`;
  const remedy = guessed ? `If its numbers are ${inMoney ? "percentages" : "amounts of money"}, say so.` : undefined;
  const other = { ...spec, discountIn: inMoney ? "percent" : "money" };
  const title = inMoney ? `price after ${column.name}` : `1 − ${column.name}`;
  return {
    column: { ...column, name: title, numbers: () => prices, assumptions: () => [] },
    notes: (change) => [remarked("reading-assumed", { finding, remedy }, guessed ? change?.(other) : undefined)],
  };
}
