import { wordsOf } from "./profile.ts";

const POSTCODE =
  /(^| )(zip|zcta|fips|(zip|post|postal|pin) ?code|postal|plz|postleitzahl|postnummer|cep|code postal|c[oó]digo postal) ?\d?$/;
const KIND =
  "territory|region|zone|district|county|state|province|country|city|municipality|branch|store|shop|outlet|agency|agent|broker|channel|segment|cluster|type|category|ethnicity|ethnic group|race|religion|nationality|occupation|industry|sector|marital status|make|brand|tract|naics|sic";
const CODE = new RegExp(
  `(^| )(cd|id|key|(${KIND})( ?(no|nr|num|number|id))?)$|(code|schlüssel)$|^(code|cod|código|id) `,
);
/** `claims_per_region` and `median_income_zip` are amounts, though they end like codes. */
const AMOUNT =
  /(^| )(per|by|in|to|at|n|num|number of|count|total|mean|avg|average|median|years|distance|income|pop(ulation)?|density|rate|price|premium|value) /;

const isWhole = (cell: string): boolean => /^-?\d+(\.0)?$/.test(cell.trim());

/** 1.1 beside 1.10 shows sections, and not fractions. */
export function areSections(cells: string[]): boolean {
  const dotted = [...new Set(cells.map((cell) => cell.trim()))].filter((cell) => /^\d+\.0*[1-9]\d*$/.test(cell));
  return new Set(dotted.map(Number)).size < dotted.length;
}

/** Whether a column's numbers only name things. As a number, an area's code would put area 12 between 11 and 13. */
export function areLabels(name: string, cells: string[]): boolean {
  const words = wordsOf(name);
  const named = (pattern: RegExp): boolean => pattern.test(words) && !AMOUNT.test(words);
  const whole = cells.filter(isWhole);
  if (whole.length < cells.length * 0.9) return named(CODE) && areSections(cells);
  // With two values, numbers and labels give the same fit. Values that never repeat are ids.
  const distinct = new Set(whole.map(Number)).size;
  const areCodes = named(CODE) && distinct > 2 && distinct < whole.length;
  return areCodes || named(POSTCODE) || whole.some((cell) => /^0\d/.test(cell.trim()));
}

const WORD = /^(YES|NO|TRUE|FALSE|MALE|MAN|MEN|WOMAN|WOMEN|OTHER|NONE|LOW|HIGH)$/;

/** Whether NA is one more code among these cells, as North America is beside EU and APAC. */
export function naIsCode(cells: string[]): boolean {
  const fellows = [...new Set(cells.map((cell) => cell.trim()))].filter((cell) => cell !== "NA");
  return fellows.length >= 2 && fellows.every((cell) => /^[A-Z]{2,5}$/.test(cell) && !WORD.test(cell));
}
