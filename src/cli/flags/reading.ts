import { type Command, Option } from "commander";
import type { Source } from "../../scenario/schema.ts";
import { names, whole } from "../../scenario/settings/kinds.ts";
import { quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { withType } from "../../table/find.ts";
import { DECLARED_TYPES, type DeclaredTypes, DELIMITERS, type ReadOptions } from "../../table/table.ts";
import { collect, type Flag, type TextFlags } from "./values.ts";

type Typed = "delimiter" | "headerLine" | "missing" | "notMissing";

export interface ReadingFlags extends Omit<ReadOptions, Typed | "types">, TextFlags<Typed> {
  category?: string[];
  type?: string[];
}

export function addReadingFlags(command: Command): void {
  command
    .optionsGroup("Reading the file (detected unless given):")
    .option("--encoding <name>", "such as utf-8 or windows-1251")
    .option("--delimiter <name>", "comma, semicolon, tab or pipe")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--date-order <order>", "for dates that read two ways").choices(["dmy", "mdy"]))
    .option("--header-line <n>", "the line that names the columns")
    .option("--sheet <name>", "the sheet of a workbook")
    .option("--visible-only", "leave out a workbook's hidden rows")
    .option("--missing <codes>", "values that mean no answer, such as 999,-99", (codes, earlier?: string) =>
      earlier ? `${earlier},${codes}` : codes,
    )
    .option("--not-missing <labels>", "spellings such as NA that are real labels")
    .option("--only-currency <sign>", "in a column with several currencies, the one to keep")
    .option("--category <columns>", "these numbers are labels, such as area codes", collect)
    .option("--type <column=type>", "what a column holds: number, label, date or id", collect);
}

function typesOf({ category = [], type = [] }: ReadingFlags, saved: DeclaredTypes = []): DeclaredTypes | undefined {
  let types = category.flatMap(names).reduce((known, column) => withType(known, column, "label"), saved);
  for (const text of type) {
    const [, column, word] = /^(.+)=(.*)$/s.exec(text) ?? [];
    const known = DECLARED_TYPES.find((candidate) => candidate === word);
    if (!known)
      throw refusal(
        "bad-flag",
        `--type is ${quoted(text)}.`,
        "Write it like zip=label, with number, label, date or id.",
      );
    types = withType(types, column, known);
  }
  return types.length > 0 ? types : undefined;
}

export function readingOf(flags: ReadingFlags, saved?: DeclaredTypes): ReadOptions {
  const { encoding, delimiter, decimal, dateOrder, headerLine, sheet, visibleOnly, missing, notMissing } = flags;
  const spelled =
    delimiter && ({ comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", pipe: "|" }[delimiter] ?? delimiter);
  const known = DELIMITERS.find((candidate) => candidate === spelled);
  if (delimiter !== undefined && !known)
    throw refusal("bad-flag", `--delimiter is ${quoted(delimiter)}.`, "Give comma, semicolon, tab or pipe.");
  const options = {
    encoding,
    delimiter: known,
    decimal,
    sheet,
    headerLine: headerLine && whole("--header-line", headerLine, 1, LIMITS.rows),
    visibleOnly,
    missing: missing && names(missing),
    notMissing: notMissing && names(notMissing),
    dateOrder,
    onlyCurrency: flags.onlyCurrency,
    types: typesOf(flags, saved),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export function readingFlags(source: Source): Flag[] {
  const { types = [], ...reading } = (source.kind === "file" && source.reading) || {};
  return [
    ...Object.entries({ ...reading, delimiter: reading.delimiter === "\t" ? "tab" : reading.delimiter }),
    ["category", types.flatMap(([column, type]) => (type === "label" ? [column] : []))],
    ...types.map(([column, type]): Flag => ["type", type !== "label" && `${column}=${type}`]),
  ];
}
