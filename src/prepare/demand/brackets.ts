import { greatest } from "d3-array";
import { foldLabel } from "../../table/find.ts";
import { type DecimalMark, looseNumber, otherMark, spellsNumber } from "../../table/parse/number.ts";
import type { Column } from "../../table/table.ts";

/** The amounts between which an answer lies. An open top is Infinity. */
export type Bracket = [low: number, high: number];

const NUMBER = /(\d+(?:[.,'’]\d+| \d{3}(?!\d))*|(?<![\p{L}\d])[.,]\d+)(\s?k(?!\p{L}))?/gu;
const words = (pattern: string): RegExp => new RegExp(`(?<!\\p{L})(${pattern})(?!\\p{L})`, "u");
const LESS =
  "under|below|less|lower|fewer|younger|cheaper|unter|weniger|jünger|(?<!au )moins|(?<!al |pelo )menos|meno|minder";
const MORE =
  "over|above|more|greater|higher|older|exceed(s|ing)?|(?<!au )plus|über|mehr|älter|más|mas de|mais|più|oltre|meer";
const NOT = String.raw`(?<!\p{L})(?:no|not|never|cannot|\p{L}+n['’]t|nicht|pas|non|não|niet)(?!\p{L})`;
/** "Not over" and "would not pay less than". The first group is set where the comparison is upward. */
const DENIED = new RegExp(
  String.raw`${NOT} (?:(?:be|pay|spend|go|willing|to|any|anything) )*(?:(${MORE}|>(?!=))|${LESS}|<(?!=))(?!\p{L})`,
  "gu",
);
/** The words that may come before a comparison. Any other could be a "not" in a language that is not known here. */
const LEAD = words(
  "i|d|it|is|would|will|can|could|am|be|willing|to|pay|spend|yes|anything|just|only|even|much|far|well|slightly|a|bit|little|price|amount|aged?|of|something|somewhere|ja|oui|sí|ich|würde|zahle|de",
);
const UNDER = words(
  `${LESS}|up ?to|at (the )?most|max(imum)?|within|bis|höchstens|jusqu.à|au plus|hasta|até|fino a|tot`,
);
const OVER = words(
  `${MORE}|at least|min(imum)?|from|(and|or) up|upwards?|ab|mindestens|au moins|al menos|pelo menos|almeno|vanaf`,
);
const NOTHING =
  /^(nothing|zero|none|nil|free|only if (it.s |it is )?free|(i )?(would not|wouldn.t|will not|won.t|am not willing to|not willing to) (pay|buy)( anything| for (it|this))?|nichts|rien|nada|niente)[.!]?$/;
/** Words that may stand beside one amount without changing it. */
const FILLER = words(
  "about|around|approx(imately)?|roughly|ca|etwa|environ|exactly|only|per|a|each|month(ly)?|mo|year(ly)?|week(ly)?|day|visit|dollars?|bucks|euros?|pounds?|rupees?|usd|eur|gbp|rs",
);
const BETWEEN = /[-–—~,;]|\.\.|(?<!\p{L})(to|and|but|till|bis|und|à|a|et|y|e|tot)(?!\p{L})/u;

const lettersOf = (text: string): string[] => text.replace(NUMBER, " ").match(/\p{L}+/gu) ?? [];

/** Whether a label such as "under 18" leaves its own number out, as "18 and under" does not. */
export const excludesTop = (label: string): boolean =>
  new RegExp(String.raw`(?:${LESS}|<(?!=))\D*\d[^-–]*$`, "u").test(foldLabel(label)) &&
  !new RegExp(NOT, "u").test(foldLabel(label));

function parseBracket(written: string, mark: DecimalMark, units: ReadonlySet<string>): Bracket | undefined {
  if (NOTHING.test(written)) return [0, 0];
  const label = written.replace(DENIED, (_, upward?: string) => (upward ? "at most" : "at least"));
  if (new RegExp(NOT, "u").test(label)) return undefined;
  const found = [...label.matchAll(NUMBER)];
  if (found.length === 0 || found.length > 2 || /%|^[-−]\s*\p{Sc}?\d/u.test(label)) return undefined;
  const [first, second] = found.map(([, digits, k]) => looseNumber(digits, mark) * (k ? 1000 : 1));
  if (found.length === 2) {
    // In "10-20k" the k belongs to both ends.
    const low = found[1][2] && !found[0][2] && first * 1000 < second ? first * 1000 : first;
    const joint = label.slice(found[0].index + found[0][0].length, found[1].index);
    return low <= second && BETWEEN.test(joint) ? [low, second] : undefined;
  }
  if (Number.isNaN(first)) return undefined;
  const [under, over] = [UNDER.exec(label) ?? /[<≤]/.exec(label), OVER.exec(label) ?? /[>≥+]/.exec(label)];
  const comparison = under ?? over;
  if (comparison) {
    const before = lettersOf(label.slice(0, Math.min(comparison.index, found[0].index)));
    // Before a number that comes first, a word is its currency.
    const plain = found[0].index < comparison.index || before.every((word) => LEAD.test(word) || FILLER.test(word));
    return plain ? (under ? [0, first] : [first, Infinity]) : undefined;
  }
  // A spreadsheet turns "3-4" into "3-Apr", so a lone number counts only beside words that are known to be harmless.
  const harmless = !label.includes("-") && lettersOf(label).every((word) => FILLER.test(word) || units.has(word));
  return harmless ? [first, first] : undefined;
}

/**
 * The bracket that each of a column's labels spells, such as "$2-$4", "under 2 €" or "28+"; undefined for a label that
 * spells none, and for a plain number, which the column itself reads.
 */
export function parseBrackets(labels: readonly string[], mark: DecimalMark): (Bracket | undefined)[] {
  const texts = labels.map((label) => (label.length > 80 || spellsNumber(label) ? "" : foldLabel(label)));
  const amounts = texts.filter((text) => /\d/.test(text));
  const counts = new Map<string, number>();
  for (const text of amounts)
    for (const word of new Set(lettersOf(text))) counts.set(word, (counts.get(word) ?? 0) + 1);
  // A word beside most of the amounts is their unit, in whatever language.
  const units = new Set([...counts].flatMap(([word, size]) => (size > Math.max(1, labels.length / 2) ? [word] : [])));
  // Where the top of "1.000" lies below the bottom of "500", the point parts thousands.
  const readings = [mark, otherMark(mark)].map((one) => texts.map((text) => parseBracket(text, one, units)));
  return greatest(readings, (brackets) => brackets.filter(Boolean).length)!;
}

/** A cell such as "65+" or "18-24" among a column's numbers, with the least and the most that it may stand for. */
export interface Worded {
  label: string;
  range: Bracket;
  rows: number[];
}

/** The cells of a column that spell brackets, outside the rows to `skip`. */
export function bracketsIn(column: Column, mark: DecimalMark, skip?: Map<number, unknown>): Worded[] {
  const rowsOf = new Map<string, number[]>();
  const values = column.numbers();
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row]) || skip?.has(row) || column.missing(row)) continue;
    const label = column.cell(row).trim();
    (rowsOf.get(label) ?? rowsOf.set(label, []).get(label)!).push(row);
  }
  const ranges = parseBrackets([...rowsOf.keys()], mark);
  return [...rowsOf].flatMap(([label, rows], at) => (ranges[at] ? [{ label, rows, range: ranges[at] }] : []));
}
