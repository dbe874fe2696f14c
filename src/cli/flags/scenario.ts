import { type Command, Option } from "commander";
import { basename } from "node:path";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { CategoryColumn, DemandSpec, Scenario } from "../../scenario/schema.ts";
import { amount, type Flagged, isAmount, numbers } from "../../scenario/settings/kinds.ts";
import { CUSTOMER_SETTINGS, SETTINGS } from "../../scenario/settings/settings.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { addReadingFlags, type ReadingFlags, readingOf } from "./reading.ts";
import { collect, flagOf, type TextFlags } from "./values.ts";

/** The flags of every command that sets up a scenario. Those of the settings themselves are read by name. */
export interface FileFlags extends ReadingFlags, TextFlags<"surveyWeight" | "weight" | "cost"> {
  bands?: string[];
  rename?: string[];
  json?: boolean;
}

/** Adds the flag of each of these settings that has one. Its value is kept under the setting's name. */
export function addSettingFlags(command: Command, settings: Record<string, Flagged>): void {
  for (const [name, { help, flag, value, repeats }] of Object.entries(settings)) {
    if (help === undefined) continue;
    const option = new Option(`${flag ?? flagOf(name)}${value ? ` <${value}>` : ""}`, help);
    // Commander would take --no-decoys for the opposite of a --decoys.
    command.addOption(
      Object.assign(repeats ? option.argParser(collect) : option, { negate: false, attributeName: () => name }),
    );
  }
}

export function addFileFlags(command: Command): void {
  addSettingFlags(command.optionsGroup("Rows and groups:"), CUSTOMER_SETTINGS);
  command
    .option("--survey-weight <column>", "a sampling weight, which changes shares and adds no evidence")
    .option("--bands <column:cuts>", "cut a numeric column into bands, such as age:30,50", collect)
    .option("--rename <column:old=new>", "rename or merge a label, such as gender:F=Female", collect);
  addReadingFlags(command);
  command.optionsGroup("Output:").option("--json", "print JSON");
}

/** Those of these settings that the flags give. */
export function settingsFrom(settings: Record<string, Flagged>, flags: object, saved?: Scenario): object {
  const given = Object.entries(settings).flatMap(([name, { read, repeats }]) => {
    const typed = (flags as Record<string, string | string[] | undefined>)[name];
    if (!read || typed === undefined) return [];
    const values = [typed].flat().map((text) => read(text, flagOf(name), saved?.[name as keyof Scenario]));
    return [[name, repeats ? values.flat() : values[0]]];
  });
  return Object.fromEntries(given) as object;
}

/** Applies --bands and --rename to every use of the column that they name. */
function bandAndRename({ bands = [], rename = [] }: FileFlags, columns: CategoryColumn[]): void {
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

/** Digits alone are one cost for everyone. Anything else is a formula. */
const costOf = (text: string): Pick<Scenario, "cost" | "costFormula"> =>
  isAmount(text) ? { cost: amount("--cost", text), costFormula: undefined } : { cost: 0, costFormula: text };

function weightOf({ weight, surveyWeight }: FileFlags): Pick<Scenario, "weight" | "surveyWeight"> {
  if (surveyWeight === undefined) return weight === undefined ? {} : { weight, surveyWeight: undefined };
  if (weight === undefined) return { weight: surveyWeight, surveyWeight: true };
  throw refusal(
    "bad-flag",
    "--weight and --survey-weight are both given.",
    "Keep --weight for a count of customers, or --survey-weight for a sampling weight.",
  );
}

/** Flags override a saved scenario. */
export function scenarioOf(path: string | undefined, flags: FileFlags, demand: DemandSpec, saved?: Scenario): Scenario {
  const base: Scenario = structuredClone(saved) ?? { ...DEFAULT_SCENARIO, groups: [], prices: { kind: "auto" } };
  const stored = base.source.kind === "file" ? base.source.reading : undefined;
  const reading = { ...stored, ...readingOf(flags, stored?.types) };
  const scenario: Scenario = {
    ...base,
    source: path === undefined ? base.source : { kind: "file", name: basename(path), reading },
    demand,
    ...settingsFrom(SETTINGS, flags, base),
    ...weightOf(flags),
    ...(flags.cost !== undefined && costOf(flags.cost)),
  };
  if (scenario.groups.length === 0) throw refusal("bad-flag", "No sensitive column is named.", "Add --group COLUMN.");
  // A discount is a multiple of a price that the file need not hold.
  if (demand.kind === "fit" && demand.discount) scenario.basePrice ??= "1";
  bandAndRename(flags, [...scenario.groups, ...(scenario.priceBy ?? []), ...(scenario.within ?? [])]);
  return scenario;
}
