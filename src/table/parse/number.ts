import { halfWidth, visible } from "./cells.ts";

export type DecimalMark = "." | ",";

export interface Amount {
  /** A percentage is already divided by 100. */
  value: number;
  /** "%", a currency, or empty. */
  unit: string;
}

const SIGN = "[A-Z]{0,3}\\p{Sc}|[A-Z]{3}|[kK]r\\.?|S?Fr\\.|Rs\\.?";
const BEFORE = new RegExp(`^(?:${SIGN}|Rp|R(?= )|%)`, "u");
const AFTER = new RegExp(`(?:${SIGN}|zł|Kč|Ft|lei|руб\\.?|円|元|%)$`, "u");
const CURRENCY_CODES = new Set(Intl.supportedValuesOf("currency"));
const SAME_UNIT: Record<string, string> = { EUR: "€", USD: "$", US$: "$", GBP: "£", JPY: "¥", INR: "₹" };

/** Thousands come in threes, or in twos before the last three as in India, all with the same separator. */
function digitsPattern(mark: string, separator: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${separator} '])(?:(?:\\d{3}\\2)*|(?:\\d\\d\\2)+)\\d{3}`;
  return new RegExp(`^(?=[${mark}]?\\d)(\\d*|${grouped})(?:[${mark}](\\d*))?(?:[eE]([+-]?\\d+))?$`);
}
const DIGITS = { ".": digitsPattern(".", ","), ",": digitsPattern(",", ".") };

/** The fast path: digits with at most a sign, a decimal mark and an exponent. Anything else is NaN. */
export function plainNumber(cell: string, mark: DecimalMark): number {
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  // Number() would also take blanks, "Infinity", and 0x1, 0b1 or 0o1 after any spaces.
  if (!(first > 32 && first <= 57 && last >= 48 && last <= 57) || cell.charCodeAt(1) > 57) return NaN;
  if (mark === "," && cell.includes(".")) return NaN;
  const value = Number(mark === "," ? cell.replace(",", ".") : cell);
  return Number.isFinite(value) ? value : NaN;
}

/** Removes what may surround the digits, each at most once: a sign or accounting brackets, and a unit. */
function unwrap(cell: string): { digits: string; sign: string; unit: string } {
  let [digits, sign, unit] = [cell, "", ""];
  for (let before = ""; before !== digits;) {
    before = digits;
    const signed = sign ? null : /^([+-])(.*)$|^\((.*)\)$|^(.*\d)-$/.exec(digits);
    if (signed) [sign, digits] = [signed[1] ?? "-", (signed[2] ?? signed[3] ?? signed[4]).trim()];
    const found = unit ? null : (BEFORE.exec(digits) ?? AFTER.exec(digits));
    if (found && (!/^[A-Z]{3}$/.test(found[0]) || CURRENCY_CODES.has(found[0]))) {
      unit = SAME_UNIT[found[0]] ?? found[0];
      digits = digits.replace(found[0], "").trim();
    }
  }
  return { digits, sign, unit };
}

/** A number as people write it, or undefined if the cell is not one under this decimal mark. */
export function parseAmount(cell: string, mark: DecimalMark): Amount | undefined {
  if (cell.length > 400 || !/[\d０-９]/.test(cell)) return undefined;
  const text = halfWidth(visible(cell))
    // Spreadsheets keep a number as text by writing '12 or ="12".
    .replace(/^'(?=[-\d])|^="(.*)"$/, "$1")
    .replace(/\s/g, " ")
    .replace(/[−–‐‑]/g, "-")
    .replace(/[’ʼ]/g, "'")
    // 12,- and 12.- are whole prices, not negative ones.
    .replace(/(?<=\d[.,])--?/, "00");
  const { digits, sign, unit } = unwrap(text);
  const parts = DIGITS[mark].exec(digits);
  if (!parts) return undefined;
  const [, whole, , fraction = "", exponent = "0"] = parts;
  // Shifting the exponent gives the double nearest to 0.07 for 7%, which dividing need not.
  const power = Number(exponent) - (unit === "%" ? 2 : 0);
  const value = Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}e${power}`);
  return Number.isFinite(value) ? { value, unit } : undefined;
}

/** The amount under either decimal mark, the given one first. */
export const looseAmount = (cell: string, mark: DecimalMark = "."): Amount | undefined =>
  parseAmount(cell, mark) ?? parseAmount(cell, otherMark(mark));

/** Its value, or NaN if there is none. */
export function looseNumber(cell: string, mark: DecimalMark = "."): number {
  const plain = plainNumber(cell, mark);
  return Number.isNaN(plain) ? (looseAmount(cell, mark)?.value ?? NaN) : plain;
}

export function spellsNumber(cell: string): boolean {
  return !Number.isNaN(looseNumber(cell));
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}

/** The currency of an amount such as $5 or 5 EUR. */
export function currencyOf(cell: string): string | undefined {
  const unit = looseAmount(cell)?.unit;
  return unit && unit !== "%" ? unit : undefined;
}
