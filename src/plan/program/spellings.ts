import { foldLabel } from "../../table/find.ts";
import { spellsDate } from "../../table/parse/cells.ts";
import { dayOf, provenOrder, yearsOf } from "../../table/parse/date.ts";
import { looseNumber } from "../../table/parse/number.ts";

/** No and yes, as databases and the commonest languages' spreadsheets write them. */
export const TRUTH_WORDS = [
  ["no", "n", "false", "f", "nein", "falsch", "non", "faux", "falso"],
  ["yes", "y", "true", "t", "ja", "wahr", "oui", "vrai", "verdadero", "vero"],
];
const TRUTHS = new Map(TRUTH_WORDS.flatMap((words, truth) => words.map((word) => [word, truth])));

/** 1 for a yes and 0 for a no. */
export const truthOf = (cell: string): number | undefined => TRUTHS.get(cell) ?? TRUTHS.get(foldLabel(cell));

const twoDigits = (value: number | string): string => `${value}`.padStart(2, "0");

/** How databases write each of some dates, times or both. A day and month that could be swapped get no other form. */
function storedDates(labels: string[]): string[][] {
  const proven = provenOrder(labels).dayFirst;
  const orders = proven === undefined ? [true, false] : [proven];
  return labels.map((label) => {
    const days = new Set(orders.map((dayFirst) => dayOf(label, dayFirst)?.map(twoDigits).join("-")));
    const [day] = days;
    const [, hours, minutes, seconds = "00", half] = /(\d\d?):(\d\d)(?::(\d\d))? ?([ap]m)?$/.exec(label) ?? [];
    const time =
      hours && `${twoDigits(half ? (Number(hours) % 12) + (half === "pm" ? 12 : 0) : hours)}:${minutes}:${seconds}`;
    if (days.size > 1 || /:.*[-+]/.test(label) || (label.includes(":") && !time)) return [];
    if (!day) return time ? [time] : [];
    const stamp = `${day} ${time ?? "00:00:00"}`;
    return [...(stamp.endsWith(" 00:00:00") ? [day] : []), stamp, `${stamp}+00`, `${stamp}.000`, `${stamp}.000000`];
  });
}

/** What a cell may hold to match each label, in order of precedence. */
export interface Spellings {
  /** Folded. */
  texts: Map<string, number>;
  /** A label that is a number also matches by value, as 1.0 matches 1 and 500 matches $500. A date's value is in years. */
  values: Map<number, number>;
}

export function spellingsOf(labels: readonly string[], literal = false, dates = false): Spellings {
  const { texts, values }: Spellings = { texts: new Map(), values: new Map() };
  const add = <Key>(to: Map<Key, number>, key: Key, at: number): unknown => to.has(key) || to.set(key, at);
  const folded = labels.map(foldLabel);
  const numbers = labels.map((label) => (dates ? yearsOf(dayOf(label)) : looseNumber(label.trim())));
  folded.forEach((text, at) => {
    add(texts, text, at);
    if (literal && !Number.isInteger(numbers[at])) return;
    if (Math.abs(numbers[at]) <= Number.MAX_SAFE_INTEGER) add(values, numbers[at], at);
  });
  if (labels.every(spellsDate))
    storedDates(folded).forEach((forms, at) => forms.forEach((form) => add(texts, form, at)));
  const truths = folded.map((text, at) => TRUTHS.get(text) ?? numbers[at]);
  // Where every label is a yes or a no, any other spelling of it matches too. A lone 1 is only a number.
  if (truths.every((truth) => truth === 0 || truth === 1) && (new Set(truths).size > 1 || values.size === 0)) {
    truths.forEach((truth, at) => {
      for (const word of TRUTH_WORDS[truth]) add(texts, word, at);
      add(values, truth, at);
    });
  }
  return { texts, values };
}
