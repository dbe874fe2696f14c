import { range } from "d3-array";
import type { Customers } from "../../model/market.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { count, list, listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { labelsWithBlank, numberVariable, ofAmounts } from "../../table/predictor.ts";
import type { Column, Labels } from "../../table/table.ts";
import type { Worded } from "../demand/brackets.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Warning } from "../warning.ts";
import { bandsOf, endsOf, wordedIn } from "./bands.ts";
import type { RowSelection } from "./rowSelection.ts";
import { AND } from "./rowTests.ts";

/** A sensitive column after banding and renaming. */
export interface Attribute extends Labels {
  column: Column;
  banded: boolean;
  /** Where each band but the first starts. */
  edges: number[];
  /** Among numbers that are cut into bands, the cells such as "65+". */
  worded: Worded[];
  /** Labels that were to be renamed, but that the column does not hold. */
  absent: string[];
}

export interface Grouped extends Customers {
  /** Names for sentences and legends, where a bare "1" would say nothing. */
  groupLabels: string[];
  /** Whether the weights are a survey's: they change totals and shares, but each row is still one observation. */
  surveyWeight?: boolean;
  /** Rows from here on are copies of rows of the file. */
  fileRows?: number;
}

/** A row that is blank in one of the columns is left out, unless `withBlanks` makes that a label of its own. */
export function readAttributes(
  selection: RowSelection,
  specs: readonly CategoryColumn[],
  withBlanks = false,
): Attribute[] {
  if (specs.length === 0)
    throw refusal(
      "bad-groups",
      "No sensitive column is chosen.",
      "Choose the column that holds each customer's group.",
    );
  const attributes = specs.map(({ column: name, cuts, rename = [] }) => {
    const column = findColumn(selection.table, name);
    const edges = [...new Set(cuts)].sort((a, b) => a - b);
    const banded = edges.length > 0;
    const worded = banded ? wordedIn(column) : [];
    const filled = banded ? bandsOf(column, edges, worded) : column.labels();
    const original = withBlanks ? labelsWithBlank(column, filled) : filled;
    const labels = renamed(original, rename);
    // A simulated group that was taken away keeps its name, in case it comes back.
    const absent = (selection.table.dialect.format === "generated" ? [] : rename)
      .map(([from]) => from)
      .filter((from) => !original.levels.some((level) => foldLabel(level) === foldLabel(from)));
    for (const { label, rows } of worded.filter((one) => original.codes[one.rows[0]] < 0))
      for (const row of rows)
        selection.leaveOut(row, `${quoted(column.name)} is ${quoted(label)}, which spans two bands`);
    const values = banded ? endsOf(column, 0, worded) : undefined;
    const at = (row: number): number => (labels.codes[row] < 0 ? NaN : values?.[row] || 0);
    if (banded || labels.codes.includes(-1)) selection.requireValue({ column, numeric: banded, at, values });
    return { column, banded, edges, worded, absent, ...labels };
  });
  const twice = attributes.find(({ column }, at) => attributes.findIndex((other) => other.column === column) !== at);
  if (twice) throw refusal("bad-groups", `The column ${quoted(twice.column.name)} is chosen twice.`, "Name it once.");
  return attributes;
}

function renamed(labels: Labels, pairs: readonly (readonly [string, string])[]): Labels {
  if (pairs.length === 0) return labels;
  const newNames = new Map(pairs.map(([from, to]) => [foldLabel(from), to.trim().normalize("NFC")]));
  const levels: string[] = [];
  const codeOf = new Map<string, number>();
  const recode = labels.levels.map((level) => {
    const name = newNames.get(foldLabel(level)) || level;
    if (!codeOf.has(foldLabel(name))) codeOf.set(foldLabel(name), levels.push(name) - 1);
    return codeOf.get(foldLabel(name))!;
  });
  return { codes: labels.codes.map((code) => (code < 0 ? -1 : recode[code])), levels, merged: labels.merged };
}

export function readWeights(selection: RowSelection, name: string | undefined): Float64Array | undefined {
  if (name === undefined) return undefined;
  const variable = numberVariable(ofAmounts(findColumn(selection.table, name)));
  selection.requireValue(variable);
  selection.require((row) => variable.at(row) > 0, `the weight ${quoted(variable.column.name)} is not above 0`);
  return variable.column.numbers();
}

export interface GroupSize {
  name: string;
  label: string;
  /** Rows used. */
  size: number;
  /** The customers that those rows stand for. */
  customers: number;
}

export function groupSizes(grouped: Grouped): GroupSize[] {
  const { groupNames, groupLabels, rows, group, weight, fileRows = Infinity } = grouped;
  const sizes = groupNames.map((name, u) => ({ name, label: groupLabels[u], size: 0, customers: 0 }));
  for (let i = 0; i < group.length; i++) {
    if (rows[i] < fileRows) sizes[group[i]].size++;
    sizes[group[i]].customers += weight[i];
  }
  return sizes;
}

const SMALL_GROUP = 30;

/** What the warnings about groups are made from. */
interface GroupFacts {
  scenario: RosterSettings;
  attributes: readonly Attribute[];
  sizes: readonly GroupSize[];
  /** The rows in use. */
  rows: Int32Array;
  /** Whether each row stands for a whole number of separate customers. */
  counts: boolean;
}

const unusedRenaming = defineWarning("setting-unused", ({ column, absent }: { column: string; absent: string[] }) => ({
  finding: `${quoted(column)} never holds ${listQuoted(absent)}, so that renaming does nothing.`,
}));

type SmallGroups = { groups: { label: string; size: number }[]; of: number; unit: string; similar?: string };

const smallGroup = defineWarning("small-group", ({ groups, of, unit, similar }: SmallGroups) => ({
  finding: `Fewer than ${SMALL_GROUP} ${unit} are in ${groups.length > 1 ? "each of " : ""}${list(groups.map(({ label, size }) => `${label} (${count(size)})`))}. So few can swing a group's mix of prices.${similar ? ` ${similar}` : ""}`,
  remedy:
    similar || of <= 2 ? "" : `Merge small groups if you can${of - groups.length >= 2 ? ", or leave them out" : ""}.`,
}));

const labelsAlike = defineWarning("similar-labels", ({ pairs }: { pairs: [string, string][] }) => ({
  finding: `${list(pairs.map(([from, to]) => `${quoted(from)} looks like ${quoted(to)}`))}, but ${pairs.length > 1 ? "each " : ""}is a group of its own.`,
}));

export function groupWarnings(facts: GroupFacts): Warning[] {
  const { scenario, attributes, sizes } = facts;
  const warnings = attributes
    .filter(({ absent }) => absent.length > 0)
    .map(({ column, absent }) => unusedRenaming({ column: column.name, absent }));
  // A survey weight adds no evidence, so there it is the rows that count.
  const unit = facts.counts ? "customers" : "size";
  const small = sizes.filter((size) => size[unit] < SMALL_GROUP);
  const similar = similarLabels(facts);
  if (small.length === 0) return similar ? [...warnings, similar] : warnings;

  const droppable = sizes.length - small.length >= 2;
  const label = small.length === 1 ? `Leave out ${quoted(small[0].label)}` : `Leave out these ${small.length} groups`;
  const drop = (): string[] => [...(scenario.drop ?? []), ...small.flatMap(({ name }) => testsFor(name, facts))];
  const dropping = droppable ? { label, changes: { drop: drop() } } : undefined;
  const groups = small.map((size) => ({ label: size.label, size: size[unit] }));
  const found = { groups, of: sizes.length, unit: facts.counts ? "customers" : "rows", similar: similar?.finding };
  // A misspelt label is the likelier cause of a small group, and merging it loses no row.
  return [...warnings, smallGroup(found, ...(similar?.fixes ?? []), dropping)];
}

/** Row tests that together match the rows of one group, in terms of the file's own labels and numbers. */
function testsFor(name: string, { attributes, rows }: GroupFacts): string[] {
  const condition = ({ column, banded, edges, worded }: Attribute, row: number): string => {
    if (!banded) return `${column.name}=${column.labels().levels[column.labels().codes[row]]}`;
    const value = worded.find(({ label }) => label === column.cell(row).trim())?.range[0] ?? column.numbers()[row];
    const [from, to] = [edges.findLast((edge) => edge <= value), edges.find((edge) => edge > value)];
    return [from !== undefined && `${column.name}>=${from}`, to !== undefined && `${column.name}<${to}`]
      .filter(Boolean)
      .join(AND);
  };
  const members = rows.filter((row) => attributes.map(({ codes, levels }) => levels[codes[row]]).join(" / ") === name);
  return [...new Set(Array.from(members, (row) => attributes.map((one) => condition(one, row)).join(AND)))];
}

/** Without accents, stray punctuation, or breaks between letters. Signs stay, since A+ is not A−. */
const skeleton = (label: string): string =>
  foldLabel(label)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]|^[,;:!?'"*_\s]+|[.,;:!?'"*_\s]+$|(?<=\p{L})[-_.\s]+(?=\p{L})/gu, "");

/** Whether one slip of the keyboard (a letter added, lost, changed or swapped with the next) turns one word into the other. */
function oneSlipApart(one: string, other: string): boolean {
  if (![one, other].every((word) => /^\p{L}{4,}$/u.test(word))) return false;
  const at = range(one.length + 1).find((i) => one[i] !== other[i]) ?? 0;
  const [a, b] = [one.slice(at), other.slice(at)];
  return a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1) || a[1] + a[0] + a.slice(2) === b;
}

/** Labels that look like misspellings of a commoner one, with the renaming that merges them. */
function similarLabels({ scenario, attributes, rows }: GroupFacts): Warning | undefined {
  const pairs = attributes.map(({ banded, codes, levels }): [from: string, to: string][] => {
    if (banded) return [];
    const sizes = new Int32Array(levels.length);
    for (let i = 0; i < rows.length; i++) sizes[codes[rows[i]]]++;
    const present = range(levels.length)
      .filter((level) => sizes[level] > 0)
      .sort((a, b) => sizes[b] - sizes[a]);
    const alike = (rare: number, common: number): boolean =>
      skeleton(levels[rare]) === skeleton(levels[common]) ||
      (sizes[rare] <= sizes[common] / 10 && oneSlipApart(foldLabel(levels[rare]), foldLabel(levels[common])));
    return present.flatMap((rare, at) => {
      const common = present.slice(0, at).find((level) => alike(rare, level));
      return common === undefined ? [] : [[levels[rare], levels[common]]];
    });
  });
  const found = pairs.flat();
  if (found.length === 0) return undefined;
  const groups = scenario.groups.map((spec, at) => {
    if (pairs[at].length === 0) return spec;
    const target = new Map(pairs[at]);
    const earlier = (spec.rename ?? []).map(([from, to]): [string, string] => [from, target.get(to) ?? to]);
    const own = new Set(attributes[at].column.labels().levels);
    return { ...spec, rename: [...earlier, ...pairs[at].filter(([from]) => own.has(from))] };
  });
  return labelsAlike({ pairs: found }, { label: "Merge them", changes: { groups } });
}
