import type { DecimalMark } from "./number.ts";

/** Each of these is a double exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** A whole number of this many digits is a double exactly. */
const EXACT_DIGITS = 15;
const MOST_DIGITS = 19;

/** The upper 26 bits of a double. Products of such halves are exact. */
function upperHalf(value: number): number {
  const scaled = 134217729 * value;
  return scaled - (scaled - value);
}

/** What rounding lost from a × b (Dekker, Numerische Mathematik 1971). */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The double nearest to (head × shift + tail) ÷ divisor, or NaN if that lies too near a tie to tell. */
function nearestQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift;
  const quotient = high / divisor;
  const remainder = high - quotient * divisor - productError(quotient, divisor) + (productError(head, shift) + tail);
  const correction = remainder / divisor;
  const nearest = quotient + correction * (1 + 1e-12);
  return nearest === quotient + correction * (1 - 1e-12) ? nearest : NaN;
}

/**
 * What `Number` gives for these bytes, if they are a minus at most, digits, and the mark between two digits at most.
 * It is NaN for all else, and for a few such numbers too, which must then be read as text.
 */
export function byteNumber(bytes: Uint8Array, start: number, end: number, mark?: DecimalMark): number {
  const markCode = mark === undefined ? -1 : mark.charCodeAt(0);
  const negative = bytes[start] === 45;
  const first = negative ? start + 1 : start;
  if (first >= end) return NaN;
  let head = 0;
  let tail = 0;
  let digits = 0;
  let places = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== markCode || places > 0 || at === first || at === end - 1) return NaN;
      places = end - at - 1;
    } else if (digits >= EXACT_DIGITS) {
      tail = tail * 10 + digit;
      digits++;
    } else {
      head = head * 10 + digit;
      if (head > 0) digits++;
    }
  }
  if (digits > MOST_DIGITS || places >= POWERS_OF_TEN.length) return NaN;
  const size =
    digits <= EXACT_DIGITS
      ? head / POWERS_OF_TEN[places]
      : nearestQuotient(head, POWERS_OF_TEN[digits - EXACT_DIGITS], tail, POWERS_OF_TEN[places]);
  return negative ? -size : size;
}
