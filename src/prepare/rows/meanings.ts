import { extent } from "d3-array";
import { brief, listQuoted, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel, withType } from "../../table/find.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { entersAsNumber } from "../../table/predictor.ts";
import { spreadRows, wordsOf } from "../../table/profile.ts";
import type { Column, DeclaredType, Labels, ReadOptions } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Fix, type Warning } from "../warning.ts";
import { bandOf, cutsAround, wordedIn } from "./bands.ts";
import type { RowSelection } from "./rowSelection.ts";

/** A remedy that changes how the file is read. Only a file of the user's own has one. */
export const rereading = ({ source }: RosterSettings, label: string, changes: ReadOptions): Fix | undefined =>
  source.kind === "file"
    ? { label, changes: { source: { ...source, reading: { ...source.reading, ...changes } } } }
    : undefined;

export const readingOf = ({ source }: RosterSettings): ReadOptions => (source.kind === "file" && source.reading) || {};

const retyping = (settings: RosterSettings, label: string, { name }: Column, type: DeclaredType): Fix | undefined =>
  rereading(settings, label, { types: withType(readingOf(settings).types, name, type) });

/** The lists of columns that sort customers, with other cuts wherever this column has bands. */
function recut(settings: RosterSettings, column: Column, cuts?: number[]): Partial<RosterSettings> {
  const isBanded = (spec: { column: string; cuts?: number[] }): boolean =>
    spec.cuts !== undefined && foldLabel(spec.column) === foldLabel(column.name);
  const lists = (["groups", "priceBy", "within"] as const).filter((list) => settings[list]?.some(isBanded));
  return Object.fromEntries(
    lists.map((list) => [list, settings[list]!.map((spec) => (isBanded(spec) ? { column: spec.column, cuts } : spec))]),
  );
}

const readAsLabels = defineWarning("reading-assumed", ({ column, example }: { column: string; example: string }) => ({
  finding: `${quoted(column)} holds codes such as ${quoted(example)}, so it is read as labels and not as a number.`,
}));

const readAsYears = defineWarning("reading-assumed", ({ column }: { column: string }) => ({
  finding: `${quoted(column)} holds dates, so it is read as one number, in years.`,
}));

const naIsLabel = defineWarning("reading-assumed", ({ column }: { column: string }) => ({
  finding: `In ${quoted(column)}, “NA” stands among other codes, so it is read as a label and not as a missing value.`,
}));

const groupsMerged = defineWarning("groups-merged", ({ merged }: Pick<Labels, "merged">) => {
  const joined = merged.map(({ level, spellings }) => `${listQuoted(spellings, 4)} as ${quoted(level)}`);
  return { finding: `Spellings of one label were joined: ${joined.slice(0, LIMITS.groups).join("; ")}.` };
});

const rangeDivided = defineWarning("rows-left-out", ({ column, labels }: { column: string; labels: string[] }) => ({
  finding: `A cut of ${quoted(column)} divides ${listQuoted(labels, 4)}, so those rows are in no band.`,
  remedy: "Move the cut.",
}));

const areaShares = defineWarning("area-shares", ({ column }: { column: string }) => ({
  finding: `The groups are bands of ${quoted(column)}, which is a share and not anyone's own trait. So the result is about areas, not people: it does not show how neighbours of different groups are treated.`,
}));

const SHARE = /(^| )(pct|perc|percent(age)?|share|prop(ortion)?|frac(tion)?|anteil)( |$)|^pct/;
const PEOPLE =
  /black|white|hispanic|latin[oax]|asian|native|minorit|african|immigra|foreign|migra|ausländer|ethnic|bame|indigenous|muslim|poverty|female|women|elderly/;

function isAreaShare(column: Column): boolean {
  const words = wordsOf(column.name);
  const [low = NaN, high = NaN] = extent(column.numbers());
  const named = SHARE.test(words) || column.name.includes("%") || column.unit() === "%";
  return PEOPLE.test(words) && low >= 0 && high <= (named ? 100 : 1) && column.labels().levels.length > 2;
}

function asLabels(settings: RosterSettings, column: Column, isTerm: boolean): Warning[] {
  const { levels, merged } = column.labels();
  const { missing = [], notMissing = [] } = readingOf(settings);
  const facts = { column: column.name };
  const apart = merged.some(
    ({ spellings }) => spellings.every(spellsNumber) && new Set(spellings.map(foldLabel)).size > 1,
  );
  const areCodes =
    isTerm &&
    !column.declared &&
    column.type() === "text" &&
    levels.slice(0, 20).every((level) => /^-?[\d.]+$/.test(level));
  return [
    merged.length > 0 &&
      groupsMerged({ merged }, apart ? retyping(settings, "Keep them apart", column, "label") : undefined),
    areCodes &&
      readAsLabels({ ...facts, example: levels[0] }, retyping(settings, "Read as a number", column, "number")),
    levels.includes("NA") &&
      !notMissing.some((label) => foldLabel(label) === "na") &&
      naIsLabel(facts, rereading(settings, "It means missing", { missing: [...missing, "NA"] })),
  ].filter((warning) => warning !== false);
}

function inBands(settings: RosterSettings, column: Column, cuts: number[]): Warning[] {
  const worded = wordedIn(column);
  const rising = cuts.toSorted((a, b) => a - b);
  const labels = worded.filter(({ range }) => bandOf(rising, range) < 0).map(({ label }) => label);
  if (labels.length === 0) return [];
  const moved = cutsAround(rising, worded);
  const remedy = {
    label: `Cut at ${moved.map((cut) => brief(cut, 12)).join(", ")}`,
    changes: recut(settings, column, moved),
  };
  return [rangeDivided({ column: column.name, labels }, moved.length > 0 ? remedy : undefined)];
}

/** Refuses a column that is to be put in order while its dates read two ways. */
export function requireDateOrder(settings: RosterSettings, column: Column): void {
  const cell = column.twoWayDate?.();
  if (cell === undefined) return;
  const fixes = [
    rereading(settings, "The day comes first", { dateOrder: "dmy" }),
    rereading(settings, "The month comes first", { dateOrder: "mdy" }),
  ].filter((fix) => fix !== undefined);
  throw refusal(
    "bad-column",
    `The dates in ${quoted(column.name)} read two ways: ${quoted(cell)} may begin with the day or with the month.`,
    "Say which comes first.",
    { facts: { column: column.name, cell }, fixes },
  );
}

/** Where the rows that lack a label hold NA, that may be one. */
export function keepingNa(settings: RosterSettings, selection: RowSelection): Fix | undefined {
  const { missing = [], notMissing = [] } = readingOf(settings);
  if (missing.some((code) => foldLabel(code) === "na")) return undefined;
  const column = selection
    .labelled()
    .find(
      (one) =>
        one.type() === "text" &&
        spreadRows(selection.lacking(one, "missing")).some((row) => one.cell(row).trim() === "NA"),
    );
  return column && rereading(settings, `“NA” is a real ${quoted(column.name)}`, { notMissing: [...notMissing, "NA"] });
}

/** How the columns that sort customers, and the `terms` of a fit or an audit, were understood. */
export function meaningWarnings(
  settings: RosterSettings,
  selection: RowSelection,
  terms: readonly Column[],
): Warning[] {
  const { groups, priceBy = [], within = [] } = settings;
  const sorting = [...groups, ...priceBy, ...within].map(({ column, cuts = [] }) => ({
    column: findColumn(selection.table, column),
    cuts,
  }));
  const banded = sorting.filter(({ cuts }) => cuts.length > 0);
  const plain = sorting.filter(({ cuts }) => cuts.length === 0).map(({ column }) => column);
  const numbers = new Set([...banded.map(({ column }) => column), ...terms.filter(entersAsNumber)]);
  const labels = new Set([...plain, ...terms.filter((column) => !entersAsNumber(column))]);
  return [
    ...[...numbers].flatMap((column) =>
      column.type() === "date" && !column.declared ? readAsYears({ column: column.name }) : [],
    ),
    ...[...labels].flatMap((column) => asLabels(settings, column, terms.includes(column))),
    ...banded.flatMap(({ column, cuts }) => inBands(settings, column, cuts)),
    ...sorting
      .slice(0, groups.length)
      .filter(({ column, cuts }) => cuts.length > 0 && isAreaShare(column))
      .map(({ column }) => areaShares({ column: column.name })),
  ];
}
