import { wordsOf } from "./profile.ts";

const POSTCODE =
  /(^| )(zip|zcta|fips|(zip|post|postal|pin) ?code|postal|plz|postleitzahl|postnummer|cep|code postal|c[oó]digo postal) ?\d?$/;
/** `median_income_zip` is an amount for each postcode. */
const AMOUNT = /(^| )(by|per|income|pop(ulation)?|density|count|mean|avg|average|median|rate|price|premium|value) /;

const isWhole = (cell: string): boolean => /^\d+(\.0)?$/.test(cell.trim());

/** Whether a column's numbers are surely labels: they are whole, and have leading zeros or are named as postcodes. */
export function areLabels(name: string, cells: string[]): boolean {
  const whole = cells.filter(isWhole);
  if (whole.length < cells.length * 0.9) return false;
  const words = wordsOf(name);
  return whole.some((cell) => /^0\d/.test(cell.trim())) || (POSTCODE.test(words) && !AMOUNT.test(words));
}

const WORD = /^(YES|NO|TRUE|FALSE|MALE|MAN|MEN|WOMAN|WOMEN|OTHER|NONE|LOW|HIGH)$/;

/** Whether NA is one more code among these cells, as North America is beside EU and APAC. */
export function naIsCode(cells: string[]): boolean {
  const fellows = [...new Set(cells.map((cell) => cell.trim()))].filter((cell) => cell !== "NA");
  return fellows.length >= 2 && fellows.every((cell) => /^[A-Z]{2,5}$/.test(cell) && !WORD.test(cell));
}
