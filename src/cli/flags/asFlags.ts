import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { DemandSpec, Scenario } from "../../scenario/schema.ts";
import { DEMAND_PARTS, type DemandParts, partsOf } from "../../scenario/settings/demand.ts";
import { namesText, type Setting } from "../../scenario/settings/kinds.ts";
import { AUDIT_SETTINGS, CUSTOMER_SETTINGS, SETTINGS } from "../../scenario/settings/settings.ts";
import type { Action } from "../../support/refusal.ts";
import { readingFlags } from "./reading.ts";
import { type Flag, flagOf } from "./values.ts";

/** Text as one word of a POSIX shell. A control character cannot be pasted, so printf makes it. */
export function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_@%+=:,./-]+$/u.test(text)) return text;
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8)}`).join("");
  const escaped = text.replaceAll("'", "'\\''").replace(/(?!\n)\p{Cc}/gu, (one) => `'"$(printf '${octal(one)}')"'`);
  return `'${escaped}'`;
}

/** Names and labels match whatever their spaces, so a tab or a line break in one is written as a space. */
export const onOneLine = (text: string): string => text.replace(/[\t-\r]/g, " ");

function demandFlags(demand: DemandSpec): Flag[] {
  const own = partsOf(demand);
  const parts: DemandParts = { ...own, b: own.model === "linear" ? undefined : own.b };
  return Object.keys(DEMAND_PARTS).map((name) => [name, parts[name as keyof DemandParts]]);
}

/** The flags of the settings that have none of their own. */
const SHARED_FLAGS: Partial<Record<keyof Scenario, (scenario: Scenario, defaults: Partial<Scenario>) => Flag[]>> = {
  source: ({ source }) => readingFlags(source),
  demand: ({ demand }) => demandFlags(demand),
  weight: ({ weight, surveyWeight }) => [[surveyWeight ? "surveyWeight" : "weight", weight]],
  cost: ({ cost, costFormula }) => [["cost", costFormula ?? (cost || undefined)]],
  delta: ({ delta }, defaults) => [["delta", delta !== defaults.delta && delta]],
};

function ownFlags(name: string, { help, print, repeats, value: takes }: Setting, value: unknown): Flag[] {
  if (help === undefined || value === undefined) return [];
  // A comma in a test parts nothing, so it needs no escape.
  if (repeats) return (value as string[]).map((item) => [name, takes === "test" ? item : [item]]);
  return [[name, print ? print(value as never) : value === "" ? undefined : (value as Flag[1])]];
}

const bandsAndNames = ({ groups, priceBy = [], within = [] }: Scenario): Flag[] =>
  [...groups, ...priceBy, ...within].flatMap(({ column, cuts, rename = [] }): Flag[] => [
    ["bands", cuts && `${column}:${cuts.join(",")}`],
    ...rename.map(([from, to]): Flag => ["rename", `${column}:${from}=${to}`]),
  ]);

/** A scenario as the flags that set it up, each with its value if it takes one. */
export function asFlags(scenario: Scenario, defaults: Partial<Scenario> = DEFAULT_SCENARIO): string[][] {
  const solving = kindOf(scenario.demand).solvable;
  const flags = (Object.entries(SETTINGS) as [keyof Scenario, Setting][])
    .filter(([name]) => name in CUSTOMER_SETTINGS || name === "basePrice" || solving !== name in AUDIT_SETTINGS)
    .filter(([name]) => name in SHARED_FLAGS || scenario[name] !== defaults[name])
    .flatMap(([name, own]) => SHARED_FLAGS[name]?.(scenario, defaults) ?? ownFlags(name, own, scenario[name]));
  const printed = [...flags, ...bandsAndNames(scenario)].flatMap(([name, value]) => {
    if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) return [];
    if (value === true) return [[flagOf(name)]];
    return [[flagOf(name), onOneLine(Array.isArray(value) ? namesText(value) : String(value))]];
  });
  return [...new Map(printed.map((flag) => [JSON.stringify(flag), flag])).values()];
}

const typed = (words: string[]): string => words.map(shellWord).join(" ");

/** The command that carries out a proposal. */
export const commandFor = (path: string, scenario: Scenario): string =>
  typed([
    "fair-pricing",
    kindOf(scenario.demand).solvable ? "solve" : "audit",
    path.replace(/^-/, "./-"),
    ...asFlags(scenario).flat(),
  ]);

/** The same for a saved scenario that needs no file. Flags are printed as far as they differ from it. */
export function commandOver(path: string, saved: Scenario, scenario: Scenario): string {
  const known = asFlags(saved, {}).map(typed);
  const flags = asFlags(scenario, {}).filter((flag) => !known.includes(typed(flag)));
  const solved = saved.charge && !scenario.charge ? ["--charge", "solved"] : [];
  return typed(["fair-pricing", "solve", "--scenario", path, ...flags.flat(), ...solved]);
}

/** A fix as the flags to add, and those to take off. */
export function fixAsFlags({ changes, priceTest }: Action, scenario: Scenario): string {
  if (priceTest) return "--price-test price-test.csv";
  const [before, after] = [scenario, { ...scenario, ...changes }].map((own) => asFlags(own));
  const added = after.map(typed).filter((flag) => !before.map(typed).includes(flag));
  const gone = new Set(before.map(([name]) => name).filter((name) => !after.some(([kept]) => kept === name)));
  return [added.join(" "), gone.size > 0 && `without ${[...gone].join(" ")}`].filter(Boolean).join(", ");
}
