// Amounts that cannot be compared, since they are in several currencies or for several products.
import { group, mean, sum } from "d3-array";
import { listQuoted, quoted } from "../../support/format.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { currencyOf } from "../../table/parse/number.ts";
import { spreadRows, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Fix, type Warning } from "../warning.ts";
import { readingOf, rereading } from "./meanings.ts";
import type { RowSelection } from "./rowSelection.ts";

export const CURRENCY_NAME =
  /(^| )(currency|curr|ccy|w(ä|ae)hrung|devise|moneda|moeda|valuta|waluta)( (code|iso|cd|name|symbol))?$/;
/** `price_eur` has been converted already. */
const CONVERTED =
  /(?<!\p{L})(usd|eur|euros?|gbp|jpy|chf|cad|aud|sek|nok|dkk|inr|dollars?|converted|ppp)(?!\p{L})|\p{Sc}/u;

/** The currency that a code or a sign names. */
const named = (code = ""): string | undefined => currencyOf(`1 ${code.trim()}`);

type Mixed = { column: string; currencies: string[]; kept?: string };

const mixedCurrency = defineWarning("mixed-currency", ({ column, currencies, kept }: Mixed) => ({
  finding: `${quoted(column)} shows amounts in ${listQuoted(currencies, 5)}, which cannot be compared. ${kept ? `Only those in ${quoted(kept)} are used` : "They are treated as one currency"}.`,
  remedy: "Keep one currency, or convert them all.",
}));

/** Keeps the rows with this label, in the place of any others of the column. */
export function keeping({ keep = [] }: RosterSettings, { name }: Column, label: string): Fix {
  const others = keep.filter((test) => !foldLabel(test).startsWith(`${foldLabel(name)}=`));
  return { label: `Keep ${quoted(label)}`, changes: { keep: [...others, `${name}=${label}`] } };
}

/** The labels of these rows, the commonest first. */
export function labelsAmong(column: Column, rows: Int32Array): string[] {
  const { codes, levels } = column.labels();
  const sizes = new Int32Array(levels.length);
  for (const row of rows) if (codes[row] >= 0) sizes[codes[row]]++;
  const present = [...sizes.keys()].filter((level) => sizes[level] > 0);
  return present.sort((a, b) => sizes[b] - sizes[a]).map((level) => levels[level]);
}

/** The remedy, which then also writes money with the sign of the currency that it keeps. */
function writtenIn(currency: string | undefined, remedy?: Fix): Fix | undefined {
  return remedy && currency ? { ...remedy, changes: { ...remedy.changes, currency } } : remedy;
}

function signWarnings(settings: RosterSettings, selection: RowSelection, column: Column): Warning[] {
  const kept = column.unit();
  if (kept === "" || kept === "%") return [];
  const unread = spreadRows(selection.lacking(column, "unreadable"));
  const currencies = [...new Set([kept, ...unread.flatMap((row) => currencyOf(column.cell(row)) ?? [])])];
  if (currencies.length < 2 || named(readingOf(settings).onlyCurrency) === kept) return [];
  const only = (unit: string): Fix | undefined => rereading(settings, `Keep ${quoted(unit)}`, { onlyCurrency: unit });
  const fixes = currencies.slice(0, 2).map((unit) => writtenIn(unit, only(unit)));
  return [mixedCurrency({ column: column.name, currencies, kept }, ...fixes)];
}

/** The column of the amounts that customers are compared by. Multiples of a base price need no currency. */
function moneyName({ demand, basePrice }: RosterSettings): string | undefined {
  if (!("price" in demand)) return demand.kind === "valuation" ? demand.column : undefined;
  const multiples =
    demand.kind === "fit" ? demand.discount && basePrice === "1" : basePrice !== undefined || demand.discount;
  return multiples ? undefined : demand.price;
}

export function currencyWarnings(settings: RosterSettings, selection: RowSelection): Warning[] {
  const signs = selection.numbers().flatMap(({ column }) => signWarnings(settings, selection, column));
  const money = moneyName(settings);
  if (signs.length > 0 || money === undefined || CONVERTED.test(`${wordsOf(money)} ${money}`)) return signs;
  const rows = selection.used();
  const first = rows.subarray(0, 20);
  const namesCurrencies = (column: Column): boolean =>
    CURRENCY_NAME.test(wordsOf(column.name)) ||
    (first.every((row) => named(column.cell(row))) && column.labels().levels.every(named));
  return selection.table.columns.filter(namesCurrencies).flatMap((column) => {
    const currencies = labelsAmong(column, rows);
    if (new Set(currencies.map((label) => named(label) ?? label)).size < 2) return [];
    const fixes = currencies.slice(0, 2).map((label) => writtenIn(named(label), keeping(settings, column, label)));
    return [mixedCurrency({ column: column.name, currencies }, ...fixes)];
  });
}

const PRODUCT =
  /(^| )(product|produ[ck]to?|produit|(line ?)?item|sku|article|artikel|stock ?code|description|asin|upc)( ?(name|title|id|code|sku|no|number|type|line|category|description))?$/;

/** A column named like a product that accounts for most of the differences in price among these rows. */
function productColumn(table: Table, price: Column, rows: Int32Array): Column | undefined {
  const named = table.columns.filter((column) => column !== price && PRODUCT.test(wordsOf(column.name)));
  if (named.length === 0) return undefined;
  const prices = price.numbers();
  const priced = spreadRows(rows).filter((row) => prices[row] > 0);
  // On a scale of logarithms one dear product cannot outweigh all the others.
  const spread = (members: number[]): number => {
    const centre = mean(members, (row) => Math.log(prices[row]))!;
    return sum(members, (row) => (Math.log(prices[row]) - centre) ** 2);
  };
  const total = spread(priced) / (priced.length - 1);
  const textFirst = named.toSorted((a, b) => Number(b.type() === "text") - Number(a.type() === "text"));
  return textFirst.find((column) => {
    const { codes } = column.labels();
    const parts = [...group(priced, (row) => codes[row])].flatMap(([code, members]) => (code < 0 ? [] : [members]));
    const within = sum(parts, spread) / sum(parts, ({ length }) => length - 1);
    return parts.length > 1 && total > 1e-12 && within < total / 2;
  });
}

const severalProducts = defineWarning("several-products", (found: { column: string; labels: string[] }) => ({
  finding: `${quoted(found.column)} holds several products at different prices (${listQuoted(found.labels, 4)}), and they are treated as one.`,
  remedy: "Keep the rows of one product.",
}));

/** Prices of unlike products cannot be compared, unless each is measured against its own base price or held equal. */
export function productWarnings(
  table: Table,
  scenario: RosterSettings & { controls?: string[] },
  rows: Int32Array,
): Warning[] {
  const { demand, basePrice, controls = [] } = scenario;
  if (!("price" in demand) || basePrice !== undefined) return [];
  const column = productColumn(table, findColumn(table, demand.price), rows);
  if (!column || (demand.kind === "charged" && controls.some((name) => findColumn(table, name) === column))) return [];
  const labels = labelsAmong(column, rows);
  const fixes = labels.slice(0, 3).map((label) => keeping(scenario, column, label));
  return [severalProducts({ column: column.name, labels }, ...fixes)];
}
