import { saltOf } from "../draw.ts";
import { ID_FORMS } from "../plainId.ts";
import type { Plan } from "../schema.ts";
import type { Dialect } from "./dialects.ts";

/** An id's text as plainId.ts writes it. */
function plainId({ string, matches, replaceAll, integer }: Dialect, id: string): string {
  const is = (form: keyof typeof ID_FORMS): string => matches(id, string(ID_FORMS[form]));
  const without = (form: keyof typeof ID_FORMS, by = ""): string => replaceAll(id, string(ID_FORMS[form]), string(by));
  return [
    "CASE",
    `  WHEN ${is("whole")} THEN ${without("whole", String.raw`\1\2`)}`,
    `  WHEN ${is("grouped")} THEN ${without("separators")}`,
    `  WHEN ${is("scientific")} THEN rpad(${without("exponent")}, ${integer(`right(${id}, 2)`)} + 1, '0')`,
    `  WHEN ${is("uuid")} THEN lower(${without("punctuation")})`,
    `  ELSE nullif(${id}, '')`,
    "END",
  ].join("\n");
}

/** The ticket of an id that is given as trimmed text; NULL if it is blank. */
export const ticketSql = (dialect: Dialect, { seed, ids }: Plan, id: string): string =>
  dialect.ticket(`${dialect.string(saltOf(seed))} || ${ids === "plain" ? plainId(dialect, id) : `nullif(${id}, '')`}`);
