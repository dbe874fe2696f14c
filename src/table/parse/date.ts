export type Day = [year: number, month: number, day: number];

export const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

const YEAR = "([0-9]{4}|[0-9][0-9])";
const SHORT = "([0-9][0-9]?)";
const NAME = "([a-z]{3})[a-z]*[.]?";
/** Any time may follow the day. */
const END = "(?:[t ,].*)?$";
const YEAR_LAST = `^${SHORT}[-/.]${SHORT}[-/.]${YEAR}${END}`;
const ENDS_IN_YEAR = new RegExp(YEAR_LAST, "i");

/** A pattern for text in lower case, which databases can run too, and its groups that hold the year, month and day. */
export type DateForm = [pattern: string, year: number, month: number, day?: number];

/** The first form that matches applies. With no order given, 03/04/2025 is no date. */
export const dateForms = (dayFirst?: boolean): DateForm[] => [
  [`^([0-9]{4})[-/.]${SHORT}[-/.]${SHORT}${END}`, 1, 2, 3],
  [`^([0-9]{4})[-/.]${SHORT}$`, 1, 2],
  ["^([0-9]{4})([0-9][0-9])([0-9][0-9])$", 1, 2, 3],
  ...(dayFirst === undefined ? [] : [[YEAR_LAST, 3, dayFirst ? 2 : 1, dayFirst ? 1 : 2] satisfies DateForm]),
  [`^${SHORT}[.]?[- ]?${NAME}[- ,]{0,2}${YEAR}${END}`, 3, 2, 1],
  [`^${NAME} ${SHORT},? ([0-9]{4})${END}`, 3, 1, 2],
  [`^${NAME}[- ,]{0,2}${YEAR}$`, 2, 1],
];

const FORMS = new Map(
  [true, false, undefined].map((order) => [
    order,
    dateForms(order).map(([pattern, ...groups]) => ({ pattern: new RegExp(pattern), groups })),
  ]),
);

/** As in spreadsheets, 29 is 2029 and 30 is 1930. */
export const FIRST_OLD_YEAR = 30;

/** The day that a cell names. A month alone is its first day. */
export function dayOf(cell: string, dayFirst?: boolean): Day | undefined {
  const text = cell.replace(/\s+/g, " ").trim().toLowerCase();
  for (const { pattern, groups } of FORMS.get(dayFirst)!) {
    const found = pattern.exec(text);
    if (!found) continue;
    const [year, month, day] = [Number(found[groups[0]]), found[groups[1]], groups[2] ? Number(found[groups[2]]) : 1];
    const place = Number(month) || MONTHS.indexOf(month) + 1;
    const century = year < FIRST_OLD_YEAR ? 2000 : year < 100 ? 1900 : 0;
    return place >= 1 && place <= 12 && day >= 1 && day <= 31 ? [century + year, place, day] : undefined;
  }
  return undefined;
}

/** Every month counts as 31 days, so that a database gets the same number by arithmetic. 1 July 2025 is 2025.5. */
export const yearsOf = (day: Day | undefined): number => (day ? (day[0] * 372 + day[1] * 31 + day[2] - 32) / 372 : NaN);

/**
 * Whether dates such as 03/04/2025 begin with the day, which a number over 12 proves. Failing that, `twoWays`
 * is a cell that is another day in the other order.
 */
export function provenOrder(cells: Iterable<string>): { dayFirst?: boolean; twoWays?: string } {
  let twoWays: string | undefined;
  for (const cell of cells) {
    const found = ENDS_IN_YEAR.exec(cell.trim());
    if (!found) continue;
    const [first, second] = [Number(found[1]), Number(found[2])];
    if (first > 12 !== second > 12) return { dayFirst: first > 12 };
    if (first !== second && first <= 12) twoWays ??= cell.trim();
  }
  return { twoWays };
}
