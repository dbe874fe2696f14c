import { saltOf } from "../draw.ts";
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

/** The ticket of the id in a column; NULL if that is blank. It is computed only where `needed`, since MD5 is slow. */
export function ticketSql(dialect: SqlDialect, { seed, ids }: Plan, column: string, needed: Fragment): Fragment {
  const key: Fragment = { parts: [`trim(${dialect.text(column)})`], name: "id_text", source: true };
  const hashed = (id: string): string =>
    dialect.ticket(
      `${dialect.string(saltOf(seed))} || ${ids === "plain" ? plainId(dialect, id) : `nullif(${id}, '')`}`,
    );
  return fragment([needed, key], (draws, id) => cases([`${draws}${BREAK}THEN ${hashed(id)}`]), "ticket");
}
