import { parseAmount } from "../../table/parse/number.ts";

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** "%", a currency, or empty. */
export const unitIn = (cell: string): string => (parseAmount(cell, ".") ?? parseAmount(cell, ","))?.unit ?? "";

/** A currency as a cell would name it; empty if it is none that cells are read in. */
export const currencyAsCells = (currency = ""): string => unitIn(`${currency} 1`);

/** `unitIn` for the many numbers of a column, which share a few ways of being written. */
export function unitReader(): (cell: string) => string {
  const units = new Map<string, string>();
  return (cell) => {
    if (cell.charCodeAt(0) <= 57 && cell.charCodeAt(0) >= 45 && isDigit(cell.charCodeAt(cell.length - 1))) return "";
    const shape = cell.replace(/\d(?:[\d.,]*\d)?/, "1");
    return units.get(shape) ?? units.set(shape, unitIn(shape)).get(shape)!;
  };
}

/** The sign that a currency is written with at home: $ for CAD and for CA$, kr for SEK. */
function signOf(currency: string): string | undefined {
  if (!/^[A-Z]{3}$/.test(currency)) return currency.replace(/^[A-Z]+(?=\p{Sc})|\.$/u, "");
  const parts = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay: "narrowSymbol" });
  return parts.formatToParts().find(({ type }) => type === "currency")?.value;
}

const compared = new Map<string, boolean>();

/** Whether two units can be the same. Two codes must be equal, but a sign stands for any currency that uses it. */
export function sameUnit(one: string, other: string): boolean {
  if (one === other || one === "" || other === "") return true;
  const key = `${one} ${other}`;
  const isSign = (unit: string): boolean => !/^[A-Z]{3}$|^[A-Z]+\p{Sc}$/u.test(unit);
  if (!compared.has(key)) compared.set(key, (isSign(one) || isSign(other)) && signOf(one) === signOf(other));
  return compared.get(key)!;
}
