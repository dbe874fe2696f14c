import { extent } from "d3-array";
import { foldLabel } from "../../table/find.ts";
import { wordsOf } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import { twoAnswers } from "../demand/answers.ts";
import { deniesUnknown, intentOf, isYesNo, readOutcome, saysYes } from "../rows/outcomeColumn.ts";
import { type Word, WORDS } from "./words.ts";

/** A first look at a column, from a sample of its rows. */
export interface SampledColumn {
  column: Column;
  name: string;
  /** The question where there is one, else the name, as lower-case words. */
  words: string;
  /** Whether those hold any of these kinds of word. */
  says(...kinds: Word[]): boolean;
  /** Whether most of its values are numbers, though some may be text such as "Exempt". */
  numeric: boolean;
  /** Whether some of its values are brackets, such as "$2-$4", and most are brackets or numbers. */
  bracketed: boolean;
  idOrDate: boolean;
  /** The sampled rows. */
  rows: number[];
  /** Their numbers, or for text a code for each label; NaN where missing. */
  values: number[];
  distinct: number;
  missingShare: number;
  /** The currency that its cells or its name carry. */
  currency?: string;
  levels?: string[];
  thirds?: number[];
  /** A few of its values, as typed; of few, the commonest. */
  examples: string[];
}

/** What kind of thing a column holds, whatever the other columns do. */
export interface Kinds {
  /** `money` could be asked of a customer, or be what one would pay. A `rating` has steps such as 1 to 5. */
  is: Record<
    "counts" | "rating" | "money" | "price" | "discount" | "moneyOff" | "share" | "gender" | "protected" | "ticks",
    boolean
  >;
  /** How it could say who bought: in known words, in units, or in codes or on a scale, which need a question. */
  form?: "yes or no" | "quantity" | "codes" | "scale";
  /** What each sampled row would then have bought. Of codes, the first counts as the yes. */
  units: number[];
}

const WOMAN = /^(f|w|female|woman|women|femme|f[eé]minin[oe]?|femenino|mujer|mulher|frau|weiblich|donna|vrouw|女性?)$/;
const MAN = /^(m|male|man|men|homme|masculin[oe]?|hombre|homem|mann|männlich|uomo|男性?)$/;

export const hasGenderLabels = ({ levels = [] }: SampledColumn): boolean =>
  [WOMAN, MAN].every((pattern) => levels.some((level) => pattern.test(foldLabel(level))));

/** Each sampled row's label. */
export function sampledLabels({ column, rows }: SampledColumn): (string | undefined)[] {
  const { codes, levels } = column.labels();
  return rows.map((row) => levels[codes[row]]);
}

export const among = (labels: (string | undefined)[], yes: string[]): number[] =>
  labels.map((label) => (label === undefined ? NaN : Number(yes.includes(label))));

export function kindsOf(one: SampledColumn): Kinds {
  const { column, words, says, numeric, bracketed, values, levels = [], distinct, currency, missingShare } = one;
  const [low = NaN, high = NaN] = numeric ? extent(values) : [];
  const counts = low >= 0 && !values.some((value) => value % 1 > 0);
  const steps = levels.length > 2 && levels.length >= high - low && (low <= 2 || high === 5 || high === 7);
  const rating = counts && !currency && high <= 10 && steps;
  // "How would you rate our prices?" is answered from 1 to 5, and so may `price` be, but only that is money.
  const amount =
    numeric && missingShare < 0.8 && (distinct > 2 || high > 2 || !counts) && !(rating && words.split(" ").length > 2);
  const measured = says("measure") || WORDS.measure.test(wordsOf(one.examples.join(" ").replace(/\d/g, " ")));
  const money = (amount || bracketed) && !says("wealth") && (currency !== undefined || says("price") || !measured);
  const share =
    distinct > 8 &&
    low >= 0 &&
    high <= (says("share") || (!words.includes(" ") && says("people", "protected")) ? 100 : 1);
  const gender = says("gender") || hasGenderLabels(one);
  const is = {
    ...{ counts, rating, money, share, gender },
    price: money && numeric && !says("noAmount", "discount"),
    discount: says("discount") && numeric && (distinct > 2 || !counts || high > 1),
    moneyOff: currency !== undefined || /amount|amt|value/.test(words) || high > 100,
    protected: gender || says("protected") || (says("people") && (share || !words.includes(" "))),
    ticks: levels.length === 1 && missingShare > 0 && (saysYes(levels[0]) === true || /^[x✓✔]$/i.test(levels[0])),
  };
  const sales = /bought|sold|purchased|ordered/.test(words) || (counts && says("buying") && /(s|ed)$/.test(words));
  const forms: [Kinds["form"], boolean][] = [
    ["scale", levels.length > 2 && levels.filter((level) => intentOf(level) !== undefined).length > levels.length / 2],
    // In `not_kept` a yes may mean either.
    ["yes or no", levels.length > 0 && !deniesUnknown(column) && (is.ticks || isYesNo(column))],
    ["quantity", low >= 0 && says("quantity")],
    // Two labels, pairs such as "yn", or 1 and 2 with a code such as 9 for no answer.
    [
      "codes",
      levels.length === 2 ||
        (levels.length > 0 && levels.every(twoAnswers)) ||
        (levels.length === 3 && levels[1] === "2" && high > 6),
    ],
    ["scale", rating && (low > 0 || /likel|intent|would/.test(words))],
    ["quantity", low >= 0 && sales && !currency && !says("price", "amount")],
  ];
  const form = forms.find(([, holds]) => holds)?.[0];
  if (form === "yes or no") return { is, form, units: one.rows.map(readOutcome(column, "linear").variable.at) };
  return { is, form, units: form === "codes" ? among(sampledLabels(one), levels.slice(0, 1)) : values };
}
