import { ID_FORMS } from "../plainId.ts";
import type { Plan } from "../schema.ts";
import type { SqlDialect } from "./dialects.ts";
import { BREAK, cases, type Fragment, fragment } from "./fragment.ts";

/** An id's text as plainId.ts writes it. */
function plainId({ string, matches, replaceAll, integer, isPlainWhole }: SqlDialect, id: string): string {
  const is = (form: keyof typeof ID_FORMS): string => matches(id, string(ID_FORMS[form]));
  const without = (form: keyof typeof ID_FORMS, by = ""): string => replaceAll(id, string(ID_FORMS[form]), string(by));
  return cases(
    [
      `${isPlainWhole(id)} THEN ${id}`,
      `${is("whole")} THEN ${without("whole", String.raw`\1\2`)}`,
      `${is("grouped")} THEN ${without("separators")}`,
      `${is("scientific")} THEN rpad(${without("exponent")}, ${integer(`right(${id}, 2)`)} + 1, '0')`,
      `${is("uuid")} THEN lower(${without("punctuation")})`,
    ],
    `nullif(${id}, '')`,
  );
}

/** The SQL of a customer's ticket under a salt; NULL for a blank id. With `needed`, only there, since MD5 is slow. */
export type Tickets = (salt: string, needed?: Fragment) => Fragment;

export function ticketsOf(dialect: SqlDialect, { ids }: Plan, column: string): Tickets {
  const key: Fragment = { parts: [`trim(${dialect.text(column)})`], name: "id_text", source: true };
  const plain = fragment([key], (id) => (ids === "plain" ? plainId(dialect, id) : `nullif(${id}, '')`), "plain_id");
  return (salt, needed) => {
    const ticket = fragment([plain], (id) => dialect.ticket(`${dialect.string(salt)} || ${id}`));
    return needed ? fragment([needed, ticket], (draws, own) => cases([`${draws}${BREAK}THEN ${own}`])) : ticket;
  };
}
