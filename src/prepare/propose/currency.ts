import { greatest, groups } from "d3-array";

const SIGNS: Record<string, string> = { USD: "$", US$: "$", EUR: "€", EURO: "€", GBP: "£", JPY: "¥", INR: "₹" };
const CODES = new Set([...Intl.supportedValuesOf("currency"), "RM", "Rs", "Rp", "KSh", "kr", "zł", "Kč"]);
/** Many three-letter codes are also words, such as ALL and TOP, so a name is searched for the commonest only. */
const CODE_IN_NAME = /(?<![a-z])(usd|euro?|gbp|jpy|inr|chf|cad|aud)s?(?![a-z])/i;

/** The sign that a currency's code is usually written with, or the code itself; undefined if it is no currency. */
export const currencyNamed = (code: string): string | undefined =>
  SIGNS[code.toUpperCase()] ?? (CODES.has(code) || /^[A-Z]{0,3}\p{Sc}$/u.test(code) ? code : undefined);

function currencyOf(cell: string): string | undefined {
  const marks = [...cell.matchAll(/([A-Z]{0,3}\p{Sc}|\p{L}+)\.? ?(?=\d)|(?<=\d) ?(\p{Sc}|\p{L}+)/gu)];
  return marks.map(([, before, after]) => currencyNamed(before ?? after)).find(Boolean);
}

/** The currency that a good part of these cells carry, or else the one in the column's title. */
export function currencyIn(cells: readonly string[], title: string): string | undefined {
  const found = cells.flatMap((cell) => (cell.length > 80 ? [] : (currencyOf(cell) ?? [])));
  if (found.length > cells.length / 5) return greatest(groups(found, String), ([, { length }]) => length)![0];
  return /\p{Sc}/u.exec(title)?.[0] ?? currencyNamed(CODE_IN_NAME.exec(title)?.[1].toUpperCase() ?? "");
}
