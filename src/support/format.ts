/** Numbers as people read them. One fixed locale, so that a link reads the same everywhere. */

const formats = new Map<string, Intl.NumberFormat>();

function format(value: number, options: Intl.NumberFormatOptions): string {
  if (!Number.isFinite(value)) return "–";
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }));
  return formats.get(key)!.format(tidy(value)).replace("-", "−");
}

export const count = (value: number): string => format(value, { maximumFractionDigits: Math.abs(value) < 10 ? 2 : 0 });

export const fixed = (value: number, digits: number): string =>
  format(value, { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const plural = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;

/** Up to `digits` significant digits, with millions shortened and very small values in powers of ten. */
export function brief(value: number, digits = 4): string {
  const size = Math.abs(value);
  const notation = size >= 1e15 || (size > 0 && size < 1e-5) ? "scientific" : size >= 1e6 ? "compact" : "standard";
  if (notation === "standard" && size >= 10 ** digits) return fixed(value, 0);
  return format(value, { notation, maximumSignificantDigits: digits }).replace("E-", "e−").replace("E", "e");
}

/** Short at any size, for where room is scarce: 126K, 1.5M. */
export const compact = (value: number, digits = 3): string =>
  Math.abs(value) < 1e4
    ? brief(value, digits)
    : format(value, { notation: "compact", maximumSignificantDigits: digits });

/** An amount of money: to the cent where cents mean something. Under a ten-millionth, it is nothing. */
export function money(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6) return brief(value, 5);
  return size >= 0.1 || size < 1e-7
    ? fixed(value, 2)
    : format(value, { minimumSignificantDigits: 2, maximumSignificantDigits: 2 });
}

/** A share as a percentage, with a second decimal where the first would hide it. Nearly all is never "100%". */
export function percent(share: number): string {
  const size = Math.abs(share) * 100;
  if (!Number.isFinite(size)) return "–";
  if (size < 1e-6) return "0%";
  if (size < 0.005) return "<0.01%";
  if (share >= 0.9995 && share < 1 - 1e-9) return ">99.9%";
  return `${fixed(share * 100, size < 0.095 ? 2 : size < 99.95 ? 1 : 0)}%`;
}

export function signedPercent(share: number): string {
  const text = percent(Math.abs(share)).replace(">99.9", "100");
  if (text === "<0.01%") return "≈0%";
  return text === "0%" || !Number.isFinite(share) ? text : `${share < 0 ? "−" : "+"}${text}`;
}

export const signed = (value: number, show: (size: number) => string = brief): string =>
  `${show(Math.abs(value)) === show(0) ? "" : value < 0 ? "−" : "+"}${show(Math.abs(value))}`;

/** "a, b and c", cut short after `most` items. */
export function list(items: readonly string[], most = 6, joiner = "and"): string {
  const shown = items.length > most ? [...items.slice(0, most), `${count(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1)}`;
}

/** A user's text, made short and printable for a message. */
export function quoted(text: string): string {
  const printable = text.slice(0, 61).replace(/\p{Cc}+/gu, " ");
  return `“${printable.length > 60 ? `${printable.slice(0, 59)}…` : printable}”`;
}

export const listQuoted = (items: readonly string[], most = 60): string => list(items.map(quoted), most);

/** Removes binary noise: 1.6000000000000001 becomes 1.6. */
export function tidy(value: number, digits = 12): number {
  // Most amounts have few decimals, and for those arithmetic gives the same far sooner than text does.
  const rounded = Math.round(value * 1e6) / 1e6 + 0;
  const size = Math.abs(value);
  return digits === 12 && size < 1e6 && Math.abs(rounded - value) <= 1e-15 * size
    ? rounded
    : Number(value.toPrecision(digits));
}
