/** Each of these is a double exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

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
 * What `Number` gives for these bytes, if they are a minus at most, digits, and the decimal mark between two digits at most.
 * It is NaN for all else, and for a few such numbers too, which must then be read as text.
 */
export function byteNumber(bytes: Uint8Array, start: number, end: number, markCode: number): number {
  const negative = bytes[start] === 45;
  const first = negative ? start + 1 : start;
  if (first >= end) return NaN;
  // The digits are gathered in two 32-bit integers, which is far quicker than in a double.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let places = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >>> 0 > 9) {
      if (bytes[at] !== markCode || places > 0 || at === first || at === end - 1) return NaN;
      places = end - at - 1;
    } else if (head < 1e8) head = (head * 10 + digit) | 0;
    else {
      tail = (tail * 10 + digit) | 0;
      tailDigits++;
    }
  }
  if (tailDigits > 9 || places >= POWERS_OF_TEN.length) return NaN;
  const shift = POWERS_OF_TEN[tailDigits];
  const divisor = POWERS_OF_TEN[places];
  // A whole number of up to 15 digits is a double exactly, so one division rounds it rightly.
  const size = tailDigits <= 6 ? (head * shift + tail) / divisor : nearestQuotient(head, shift, tail, divisor);
  return negative ? -size : size;
}
