import { listQuoted, quoted } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import { currencyOf } from "../../table/parse/number.ts";
import { spreadRows, wordsOf } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Fix, type Warning } from "../warning.ts";
import { rereading } from "./meanings.ts";
import type { RowSelection } from "./rowSelection.ts";

export const CURRENCY_NAME =
  /(^| )(currency|curr|ccy|w(ä|ae)hrung|devise|moneda|moeda|valuta|waluta)( (code|iso|cd|name|symbol))?$/;
/** `price_eur` has been converted already. */
const CONVERTED =
  /(?<!\p{L})(usd|eur|euros?|gbp|jpy|chf|cad|aud|sek|nok|dkk|inr|dollars?|converted|ppp)(?!\p{L})|\p{Sc}/u;

/** The currency that a code or a sign names. */
const named = (code = ""): string | undefined => currencyOf(`1 ${code.trim()}`);

const severalSigns = defineWarning(
  "mixed-currency",
  ({ column, kept, others }: { column: string; kept: string; others: string[] }) => ({
    finding: `${quoted(column)} holds amounts in ${listQuoted([kept, ...others], 5)}, which cannot be compared. Only those in ${quoted(kept)} are used.`,
    remedy: "Keep one currency, or convert them all.",
  }),
);

const severalCurrencies = defineWarning(
  "mixed-currency",
  ({ column, currencies }: { column: string; currencies: string[] }) => ({
    finding: `${quoted(column)} puts the rows in ${listQuoted(currencies, 5)}, and their amounts are compared as if in one currency.`,
    remedy: "Unless they were converted, keep the rows of one.",
  }),
);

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
  const others = [...new Set(unread.flatMap((row) => currencyOf(column.cell(row)) ?? []))].filter(
    (unit) => unit !== kept,
  );
  const chosen = settings.source.kind === "file" && named(settings.source.reading?.onlyCurrency) === kept;
  if (others.length === 0 || chosen) return [];
  const [remedy, otherRemedy] = [kept, others[0]].map((unit) =>
    writtenIn(unit, rereading(settings, `Keep ${quoted(unit)}`, { onlyCurrency: unit })),
  );
  return [severalSigns({ column: column.name, kept, others }, remedy, otherRemedy)];
}

/** The columns of the amounts that customers are compared by. Multiples of a base price need no currency. */
function moneyNames({ demand, basePrice }: RosterSettings): string[] {
  switch (demand.kind) {
    case "valuation":
      return [demand.column];
    case "charged":
      return basePrice === undefined && !demand.discount ? [demand.price] : [];
    case "fit":
      return demand.discount && basePrice === "1" ? [] : [demand.price];
    case "formula":
    case "predicted":
      return [];
  }
}

export function currencyWarnings(settings: RosterSettings, selection: RowSelection): Warning[] {
  const signs = selection.numbers().flatMap(({ column }) => signWarnings(settings, selection, column));
  const [money] = moneyNames(settings);
  if (signs.length > 0 || money === undefined || CONVERTED.test(`${wordsOf(money)} ${money}`)) return signs;
  const rows = selection.used();
  const first = rows.subarray(0, 20);
  const namesCurrencies = (column: Column): boolean =>
    CURRENCY_NAME.test(wordsOf(column.name)) ||
    (first.every((row) => named(column.cell(row))) && column.labels().levels.every(named));
  return selection.table.columns.filter(namesCurrencies).flatMap((column) => {
    const currencies = labelsAmong(column, rows);
    if (new Set(currencies.map((label) => named(label) ?? label)).size < 2) return [];
    const [remedy, otherRemedy] = currencies
      .slice(0, 2)
      .map((label) => writtenIn(named(label), keeping(settings, column, label)));
    return [severalCurrencies({ column: column.name, currencies }, remedy, otherRemedy)];
  });
}
