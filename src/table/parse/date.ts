import { quoted } from "../../support/format.ts";
import type { Remark } from "../../support/refusal.ts";

export type Day = [year: number, month: number, day: number];

export const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?(?:[t ,]|$)|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?:[t ,]|$)/;
const NAMED = /^(?:(\d\d?)\.?[- ]?)?([a-z]{3})[a-z]*\.?(?: (\d\d?),? (\d{4})|[- ,]{0,2}(\d{4}|\d\d))(?:[t ,]|$)/;

/** As in spreadsheets, 29 is 2029 and 30 is 1930. */
const fullYear = (text: string): number => Number(text) + (text.length > 2 ? 0 : Number(text) < 30 ? 2000 : 1900);

function partsOf(text: string, dayFirst: boolean): Day | undefined {
  let found = YEAR_FIRST.exec(text);
  if (found) return [Number(found[1] ?? found[4]), Number(found[2] ?? found[5]), Number(found[3] ?? found[6] ?? 1)];
  found = YEAR_LAST.exec(text);
  if (found) return [fullYear(found[3]), Number(found[dayFirst ? 2 : 1]), Number(found[dayFirst ? 1 : 2])];
  found = NAMED.exec(text);
  if (!found) return undefined;
  return [fullYear(found[4] ?? found[5]), MONTHS.indexOf(found[2]) + 1, Number(found[1] ?? found[3] ?? 1)];
}

/** The day that a cell names, whatever time follows it. A month alone is its first day. */
export function dayOf(cell: string, dayFirst: boolean): Day | undefined {
  const day = partsOf(cell.trim().toLowerCase(), dayFirst);
  return day && day[1] >= 1 && day[1] <= 12 && day[2] >= 1 && day[2] <= 31 ? day : undefined;
}

/** Every month counts as 31 days, so that a database gets the same number by arithmetic. 1 July 2025 is 2025.5. */
export const yearsOf = (day: Day | undefined): number => (day ? (day[0] * 372 + day[1] * 31 + day[2] - 32) / 372 : NaN);

/** Whether dates such as 03/04/2025 begin with the day. A number over 12 settles it; otherwise `usual` holds, and is noted. */
export function dateOrder(
  name: string,
  cells: Iterable<string>,
  usual: boolean,
): { dayFirst: boolean; doubts: Remark[] } {
  let doubtful: string | undefined;
  for (const cell of cells) {
    const [, first, second] = (YEAR_LAST.exec(cell.trim()) ?? []).map(Number);
    if (first > 12 !== second > 12) return { dayFirst: first > 12, doubts: [] };
    if (first !== second) doubtful ??= cell;
  }
  if (doubtful === undefined) return { dayFirst: usual, doubts: [] };
  const dayFirst = usual || doubtful.includes(".");
  const finding = `In ${quoted(name)}, ${quoted(doubtful)} was read with the ${dayFirst ? "day" : "month"} first.`;
  return { dayFirst, doubts: [{ finding, advice: "If that is wrong, write the dates like 2025-12-31." }] };
}
