import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";

import type { Command } from "commander";
import { collect, names, numbers, type TextFlags } from "./values.ts";

export interface CustomerFlags extends TextFlags<"group" | "weight" | "surveyWeight"> {
  bands?: string[];
  rename?: string[];
  keep?: string[];
  drop?: string[];
}

export function addCustomerFlags(command: Command): void {
  command
    .optionsGroup("Rows and groups:")
    .option("--keep <test>", "use only rows that pass, such as status=complete or 'age>=18'", collect)
    .option("--drop <test>", "leave out rows that pass", collect)
    .option("--group <columns>", "sensitive columns; several are crossed")
    .option("--bands <column:cuts>", "cut a numeric one into bands, such as age:30,50", collect)
    .option("--rename <column:old=new>", "rename or merge a label, such as gender:F=Female", collect)
    .option("--weight <column>", "how many customers each row stands for")
    .option("--survey-weight <column>", "a sampling weight, which changes shares and adds no evidence");
}

/** The columns that a flag names, keeping the bands and names that a saved scenario gave them. */
export function categoryColumns(text: string | undefined, saved: CategoryColumn[] = []): CategoryColumn[] {
  if (text === undefined) return structuredClone(saved);
  return names(text).map(
    (column) => structuredClone(saved.find((known) => foldLabel(known.column) === foldLabel(column))) ?? { column },
  );
}

/** Applies --bands and --rename to every use of the column that they name. */
export function bandAndRename({ bands = [], rename = [] }: CustomerFlags, columns: CategoryColumn[]): void {
  const targets = (flag: string, text: string, pattern: RegExp, example: string): [CategoryColumn[], string[]] => {
    const [, name = "", ...rest] = pattern.exec(text) ?? [];
    const named = columns.filter(({ column }) => foldLabel(column) === foldLabel(name));
    if (named.length > 0) return [named, rest];
    throw refusal(
      "bad-flag",
      `${flag} ${quoted(text)} does not start with a column of --group, --price-by or --within.`,
      `Write it like ${flag} ${example}.`,
    );
  };
  for (const text of bands) {
    const [named, [cuts]] = targets("--bands", text, /^(.*):(.*)$/s, "age:30,50");
    for (const column of named) column.cuts = numbers("--bands", cuts);
  }
  for (const text of rename) {
    const [named, [from, to]] = targets("--rename", text, /^(.*?):(.*?)=(.*)$/s, "gender:F=Female");
    for (const column of named) (column.rename ??= []).push([from, to]);
  }
}

export function customersOf(flags: CustomerFlags, saved: Scenario): Partial<Scenario> {
  const groups = categoryColumns(flags.group, saved.groups);
  if (groups.length === 0) throw refusal("bad-flag", "No sensitive column is named.", "Add --group COLUMN.");
  if (flags.weight !== undefined && flags.surveyWeight !== undefined)
    throw refusal(
      "bad-flag",
      "--weight and --survey-weight are both given.",
      "Keep --weight for a count of customers, or --survey-weight for a sampling weight.",
    );
  const weight = flags.weight ?? flags.surveyWeight;
  return {
    groups,
    ...(flags.keep && { keep: flags.keep }),
    ...(flags.drop && { drop: flags.drop }),
    ...(weight !== undefined && { weight, surveyWeight: flags.surveyWeight !== undefined || undefined }),
  };
}
