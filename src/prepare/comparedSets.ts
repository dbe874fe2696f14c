import { range, sum } from "d3-array";
import { type ComparedSet, type Comparison, comparisonOf } from "../model/comparison.ts";
import type { Atoms, Customers } from "../model/market.ts";
import { count, listQuoted } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { refusal } from "../support/refusal.ts";
import { cross, spelledOut } from "./crossing.ts";
import type { Attribute, Grouped } from "./rows/groups.ts";

/** The atoms, with what each is made of. */
export interface DescribedAtoms extends Atoms {
  /** Each atom's class, where groups are compared within classes. */
  classes?: { name: string; label: string }[];
  /** One of its rows, its number of rows, and the customers that they stand for. */
  firstRows: number[];
  sizes: number[];
  customers: number[];
}

export interface SetSize extends Omit<ComparedSet, "atoms"> {
  /** Its name for sentences and legends, and likewise its class's. */
  label: string;
  withinLabel?: string;
  /** The group that it is, or is a class of. Absent where each of several columns is compared separately. */
  group?: number;
  size: number;
  customers: number;
}

export interface DescribedComparison extends Comparison {
  sizes: SetSize[];
}

/** One atom for each group, or for each combination of a class and a group that is present. */
export function atomsOf({ groupNames, group, rows, weight }: Customers, within: readonly Attribute[]): DescribedAtoms {
  let atoms: Pick<DescribedAtoms, "of" | "groups" | "classes"> = { of: group, groups: [...groupNames.keys()] };
  if (within.length > 0) {
    const check = (found: number, what: string): void => {
      if (found <= LIMITS.atoms) return;
      throw refusal(
        "over-limit",
        `Comparing within ${listQuoted(within.map(({ column }) => column.name))} makes ${count(found)} ${what}; the limit is ${LIMITS.atoms} combinations of a group and a class.`,
        "Use fewer classes: cut a number into bands, or merge labels.",
      );
    };
    const classes = cross(within, rows, (found) => check(found, "classes"));
    const keyOf = classes.of.map((own, i) => own * groupNames.length + group[i]);
    const keys = [...new Set(keyOf)].sort((a, b) => a - b);
    check(keys.length, "combinations");
    const places = new Map(keys.map((key, place) => [key, place]));
    const described = classes.names.map((name, at) => ({
      name,
      label: classes.labels[at].map((label, c) => `${within[c].column.name}: ${label}`).join(", "),
    }));
    atoms = {
      of: new Uint8Array(keyOf.map((key) => places.get(key)!)),
      groups: keys.map((key) => key % groupNames.length),
      classes: keys.map((key) => described[Math.floor(key / groupNames.length)]),
    };
  }
  const [firstRows, sizes, customers] = [0, 1, 2].map(() => atoms.groups.map(() => 0));
  for (let i = 0; i < rows.length; i++) {
    if (sizes[atoms.of[i]]++ === 0) firstRows[atoms.of[i]] = rows[i];
    customers[atoms.of[i]] += weight[i];
  }
  return { ...atoms, firstRows, sizes, customers };
}

/** In each class: the crossed groups, or with `separately` the labels of each sensitive column. */
export function compareSets(
  atoms: DescribedAtoms,
  { groupNames, groupLabels }: Grouped,
  sensitive: readonly Attribute[],
  separately: boolean,
): DescribedComparison {
  const all = range(atoms.groups.length);
  const groups = groupNames.map((name, u) => ({
    name,
    label: groupLabels[u],
    group: u,
    atoms: all.filter((a) => atoms.groups[a] === u),
  }));
  const labelsOf = (attribute: Attribute): (ComparedSet & Pick<SetSize, "label">)[] => {
    const { of, names } = cross([attribute], Int32Array.from(atoms.firstRows));
    const column = attribute.column.name;
    const labelled = (name: string): string =>
      attribute.banded ? `${column} ${name}` : spelledOut([attribute], [name]);
    return names.map((name, at) => ({ name, label: labelled(name), column, atoms: all.filter((a) => of[a] === at) }));
  };
  const whole = !separately
    ? groups
    : sensitive.length === 1
      ? groups.map((group) => ({ ...group, column: sensitive[0].column.name }))
      : sensitive.flatMap(labelsOf);
  const sets = [...new Set(atoms.classes ?? [undefined])]
    .flatMap((inClass) =>
      whole.map((set) => ({
        ...set,
        ...(inClass && { within: inClass.name, withinLabel: inClass.label }),
        atoms: set.atoms.filter((a) => atoms.classes?.[a] === inClass),
      })),
    )
    .filter((set) => set.atoms.length > 0);
  const comparison = comparisonOf(sets);
  if (comparison.pairs.length === 0)
    throw refusal(
      "bad-groups",
      "No class holds more than one group, so there is nobody to compare.",
      "Compare within another column, or within none.",
    );
  const sizes = sets.map(({ atoms: own, ...set }) => ({
    ...set,
    size: sum(own, (a) => atoms.sizes[a]),
    customers: sum(own, (a) => atoms.customers[a]),
  }));
  return { ...comparison, sizes };
}
