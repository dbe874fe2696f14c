import { extent } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { brief, listQuoted, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel, withType } from "../../table/find.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { entersAsNumber } from "../../table/predictor.ts";
import { spreadRows, wordsOf } from "../../table/profile.ts";
import type { Column, DeclaredType, Labels, ReadOptions, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Fix, remarked, type Warning } from "../warning.ts";
import { bandOf, cutsAround, wordedIn } from "./bands.ts";
import type { RowSelection } from "./rowSelection.ts";
import { comparedColumns } from "./rowTests.ts";

/** A remedy that changes how the file is read. Only a file of the user's own has one. */
export const rereading = ({ source }: RosterSettings, label: string, changes: ReadOptions): Fix | undefined =>
  source.kind === "file"
    ? { label, changes: { source: { ...source, reading: { ...source.reading, ...changes } } } }
    : undefined;

export const readingOf = ({ source }: RosterSettings): ReadOptions => (source.kind === "file" && source.reading) || {};

const retyping = (settings: RosterSettings, label: string, { name }: Column, type: DeclaredType): Fix | undefined =>
  rereading(settings, label, { types: withType(readingOf(settings).types, name, type) });

const assumed = (finding: string, fix?: Fix): Warning => remarked("reading-assumed", { finding }, fix);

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
  const name = quoted(column.name);
  const apart = merged.some(
    ({ spellings }) => spellings.every(spellsNumber) && new Set(spellings.map(foldLabel)).size > 1,
  );
  const areCodes =
    isTerm &&
    !column.declared &&
    column.type() === "text" &&
    levels.slice(0, 20).every((level) => /^-?[\d.]+$/.test(level));
  const keepsNa = levels.includes("NA") && !notMissing.some((label) => foldLabel(label) === "na");
  const asCodes = `${name} holds codes such as ${quoted(levels[0] ?? "")}, so it is read as labels and not as a number.`;
  const amongCodes = `In ${name}, “NA” stands among other codes, so it is read as a label and not as a missing value.`;
  return [
    merged.length > 0 &&
      groupsMerged({ merged }, apart ? retyping(settings, "Keep them apart", column, "label") : undefined),
    areCodes && assumed(asCodes, retyping(settings, "Read as a number", column, "number")),
    keepsNa && assumed(amongCodes, rereading(settings, "It means missing", { missing: [...missing, "NA"] })),
  ].filter((warning) => warning !== false);
}

function inBands(settings: RosterSettings, column: Column, cuts: number[]): Warning[] {
  const worded = wordedIn(column);
  const rising = cuts.toSorted((a, b) => a - b);
  const labels = worded.filter(({ range }) => bandOf(rising, range) < 0).map(({ label }) => label);
  if (labels.length === 0) return [];
  const moved = cutsAround(rising, worded);
  const label = `Cut at ${moved.map((cut) => brief(cut, 12)).join(", ")}`;
  const isBanded = (spec: CategoryColumn): boolean =>
    Boolean(spec.cuts) && foldLabel(spec.column) === foldLabel(column.name);
  const recut = (spec: CategoryColumn): CategoryColumn =>
    isBanded(spec) ? { column: spec.column, cuts: moved } : spec;
  const lists = (["groups", "priceBy", "within"] as const).filter((list) => settings[list]?.some(isBanded));
  const remedy = { label, changes: Object.fromEntries(lists.map((list) => [list, settings[list]!.map(recut)])) };
  return [rangeDivided({ column: column.name, labels }, moved.length > 0 ? remedy : undefined)];
}

/** Refuses a column that is to be put in order, and not only told apart, while its dates read two ways. */
export function requireDateOrders(table: Table, settings: RosterSettings & { controls?: string[] }): void {
  const { demand, groups, priceBy = [], within = [], controls = [], keep = [], drop = [] } = settings;
  const features =
    "features" in demand ? [...demand.features, ...(demand.kind === "fit" ? demand.sensitivity : []), ...controls] : [];
  const banded = [...groups, ...priceBy, ...within].filter(({ cuts }) => cuts?.length);
  const column = [
    ...features.map((name) => findColumn(table, name)).filter((one) => one.twoWayDate?.() && entersAsNumber(one)),
    ...banded.map((spec) => findColumn(table, spec.column)),
    ...comparedColumns(table, [...keep, ...drop]),
  ].find((one) => one.twoWayDate?.());
  if (!column) return;
  const cell = column.twoWayDate!()!;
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
  const holdsNa = (column: Column): boolean =>
    spreadRows(selection.lacking(column, "missing")).some((row) => column.cell(row).trim() === "NA");
  const column = selection.labelled().find((one) => one.type() === "text" && holdsNa(one));
  return column && rereading(settings, `“NA” is a real ${quoted(column.name)}`, { notMissing: [...notMissing, "NA"] });
}

/** How the columns that sort customers, and the `terms` of a fit or an audit, were understood. */
export function meaningWarnings(
  settings: RosterSettings,
  selection: RowSelection,
  terms: readonly Column[],
): Warning[] {
  const { groups, priceBy = [], within = [] } = settings;
  const [numbers, labels] = [new Set<Column>(), new Set<Column>()];
  const ofBands = [...groups, ...priceBy, ...within].flatMap(({ column: name, cuts = [] }, at) => {
    const column = findColumn(selection.table, name);
    (cuts.length > 0 ? numbers : labels).add(column);
    if (cuts.length === 0) return [];
    const ofAreas = at < groups.length && isAreaShare(column) ? [areaShares({ column: column.name })] : [];
    return [...inBands(settings, column, cuts), ...ofAreas];
  });
  for (const column of terms) (entersAsNumber(column) ? numbers : labels).add(column);
  const dates = [...numbers].filter((column) => column.type() === "date" && !column.declared);
  return [
    ...dates.map(({ name }) => assumed(`${quoted(name)} holds dates, so it is read as one number, in years.`)),
    ...[...labels].flatMap((column) => asLabels(settings, column, terms.includes(column))),
    ...ofBands,
  ];
}
