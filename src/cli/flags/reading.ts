import { type Command, Option } from "commander";
import * as z from "zod/mini";
import type { Source } from "../../scenario/schema.ts";
import { names, whole } from "../../scenario/settings/kinds.ts";
import { quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { withType } from "../../table/find.ts";
import { DECLARED_TYPES, type DeclaredTypes, DELIMITERS, type ReadOptions, readOptions } from "../../table/table.ts";
import type { Flag } from "./values.ts";

export interface ReadingFlags extends ReadOptions {
  category?: string[];
  type?: DeclaredTypes;
}

const moreNames = (text: string, earlier: string[] = []): string[] => [...earlier, ...names(text)];

function delimiterNamed(text: string): string {
  const delimiter = { comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", pipe: "|" }[text] ?? text;
  if (DELIMITERS.some((known) => known === delimiter)) return delimiter;
  throw refusal("bad-flag", `--delimiter is ${quoted(text)}.`, "Give comma, semicolon, tab or pipe.");
}

function moreTypes(text: string, earlier?: DeclaredTypes): DeclaredTypes {
  const [, column, word] = /^(.+)=(.*)$/s.exec(text) ?? [];
  const type = DECLARED_TYPES.find((known) => known === word);
  if (type) return withType(earlier, column, type);
  throw refusal("bad-flag", `--type is ${quoted(text)}.`, "Write it like zip=label, with number, label, date or id.");
}

export function addReadingFlags(command: Command): void {
  command
    .optionsGroup("Reading the file (detected unless given):")
    .option("--encoding <name>", "such as utf-8 or windows-1251")
    .option("--delimiter <name>", "comma, semicolon, tab or pipe", delimiterNamed)
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--date-order <order>", "for dates that read two ways").choices(["dmy", "mdy"]))
    .option("--header-line <n>", "the line that names the columns", (n) => whole("--header-line", n, 1, LIMITS.rows))
    .option("--sheet <name>", "the sheet of a workbook")
    .option("--visible-only", "leave out a workbook's hidden rows")
    .option("--missing <codes>", "values that mean no answer, such as 999,-99", moreNames)
    .option("--not-missing <labels>", "spellings such as NA that are real labels", moreNames)
    .option("--only-currency <sign>", "in a column with several currencies, the one to keep")
    .option("--category <columns>", "these numbers are labels, such as area codes", moreNames)
    .option("--type <column=type>", "what a column holds: number, label, date or id", moreTypes);
}

/** Picks out the flags that say how to read the file. The types that they declare are added to the saved ones. */
export function readingOf({ category = [], type = [], ...flags }: ReadingFlags, saved?: DeclaredTypes): ReadOptions {
  const declared: DeclaredTypes = [...category.map((column): [string, "label"] => [column, "label"]), ...type];
  const types = declared.reduce<DeclaredTypes | undefined>((known, entry) => withType(known, ...entry), saved);
  return z.object(readOptions.shape).parse(types ? { ...flags, types } : flags);
}

export function readingFlags(source: Source): Flag[] {
  const { types = [], ...reading } = (source.kind === "file" && source.reading) || {};
  return [
    ...Object.entries({ ...reading, delimiter: reading.delimiter === "\t" ? "tab" : reading.delimiter }),
    ["category", types.flatMap(([column, type]) => (type === "label" ? [column] : []))],
    ...types.map(([column, type]): Flag => ["type", type !== "label" && `${column}=${type}`]),
  ];
}
