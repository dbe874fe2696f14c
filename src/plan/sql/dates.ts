import { type DateForm, dateForms, FIRST_OLD_YEAR, MONTHS } from "../../table/parse/date.ts";
import type { SqlDialect } from "./dialects.ts";
import { cases, type Fragment, fragment } from "./fragment.ts";

/** Where no order is given, a date with its year last is read only if a number over 12 proves its order. */
const PROOFS = ["^(1[3-9]|[23][0-9])[-/.]", "^[0-9]+[-/.](1[3-9]|[23][0-9])[-/.]"];

function formsFor(dayFirst?: boolean): { form: DateForm; proof?: string }[] {
  const forms = dateForms(dayFirst).map((form) => ({ form }));
  const isNew = ([pattern]: DateForm): boolean => !forms.some(({ form }) => form[0] === pattern);
  const yearLast = [true, false].flatMap((order, at) =>
    dateForms(order)
      .filter(isNew)
      .map((form) => ({ form, proof: PROOFS[at] })),
  );
  return [...forms, ...yearLast];
}

/** A date's text in years, as `yearsOf` gives it, or NULL. */
export function yearsIn(dialect: SqlDialect, column: string, text: Fragment, dayFirst?: boolean): Fragment {
  const { string, number, replaceAll, matches, parse, find } = dialect;
  const step = (name: string, args: Fragment[], print: (...args: string[]) => string): Fragment => ({
    ...fragment(args, print, `${column}_${name}`),
    apart: true,
  });
  const parts = step("parts", [text], (own) =>
    cases(
      formsFor(dayFirst).map(({ form: [pattern, year, month, day], proof }) => {
        const inOrder = string(`\\${year} \\${month} ${day ? `\\${day}` : 1}`);
        const tests = [pattern, ...(proof ? [proof] : [])].map((test) => matches(own, string(test)));
        return `${tests.join(" AND ")} THEN ${replaceAll(own, string(pattern), inOrder)}`;
      }),
    ),
  );
  const partOf = (all: string, group: number): string =>
    replaceAll(all, string("^(.+) (.+) (.+)$"), string(`\\${group}`));
  const year = step("year", [parts], (all) => parse(partOf(all, 1)));
  const month = step("month", [parts], (all) =>
    cases([`${matches(all, "'[a-z]'")} THEN ${find(MONTHS.map(string), partOf(all, 2))} + 1`], parse(partOf(all, 2))),
  );
  const day = step("day", [parts], (all) => parse(partOf(all, 3)));
  return step("years", [year, month, day], (y, m, d) => {
    const century = `CASE WHEN ${y} < ${FIRST_OLD_YEAR} THEN 2000 WHEN ${y} < 100 THEN 1900 ELSE 0 END`;
    const days = `(${y} + ${century}) * 372 + ${m} * 31 + ${d} - 32`;
    return cases([`${m} BETWEEN 1 AND 12 AND ${d} BETWEEN 1 AND 31 THEN (${days}) / ${number(372)}`]);
  });
}
