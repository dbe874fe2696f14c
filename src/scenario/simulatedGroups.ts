import { range, sum } from "d3-array";
import { Refusal } from "../support/refusal.ts";
import { type Formula, parseFormula, printFormula } from "../table/formula.ts";
import { syntheticGroupName } from "../table/synthetic.ts";
import type { Scenario, Source } from "./schema.ts";

// Simulated groups go here in the order of their letters, A first. Results list them by name.

export type Simulation = Extract<Source, { kind: "synthetic" }>;

/** `total` customers in the given proportions, with at least one in each group. */
export function shareOut(total: number, proportions: number[]): number[] {
  const ends = proportions.map((_, u) => Math.round((total * sum(proportions.slice(0, u + 1))) / sum(proportions)));
  return ends.map((end, u) => Math.max(1, end - (ends[u - 1] ?? 0)));
}

/** The term of a formula that is 1 in one group and 0 in the others. */
export const memberOf = (u: number): string => `group=${syntheticGroupName(u)}`;

export function tryFormula(text: string): Formula | Refusal {
  try {
    return parseFormula(text);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Text that cannot be read as a formula is a column's bare name. If no column has it, the engine says so. */
export function termsOf(text = "0"): Formula {
  const formula = tryFormula(text);
  return formula instanceof Refusal ? { constant: 0, terms: [{ reference: text, coefficient: 1 }] } : formula;
}

/** A customer, as the value that they give each term of a formula. */
export type Member = (reference: string) => number;

export function valueFor(text: string | undefined, member: Member): number {
  const { constant, terms } = termsOf(text);
  return terms.reduce((total, { reference, coefficient }) => total + coefficient * member(reference), constant);
}

export const coefficientOf = (text: string, name: string): number =>
  sum(termsOf(text).terms, ({ reference, coefficient }) => (reference === name ? coefficient : 0));

/** The average customer of each simulated group. */
export function averageMembers(source: Source): Member[] {
  if (source.kind !== "synthetic") return [];
  return source.sizes.map((_, u) => (reference) => {
    const s = u / (source.sizes.length - 1);
    if (reference === "x") return (source.feature === "uniform" ? 0.5 : 0) + (source.traitGap ?? 0) * (s - 0.5);
    return reference === "s" ? s : reference.startsWith("group=") ? Number(reference === memberOf(u)) : NaN;
  });
}

export function nameOfGroup({ groups }: Scenario, u: number): string | undefined {
  return new Map(groups.find(({ column }) => column === "group")?.rename).get(syntheticGroupName(u));
}

export const groupTitle = (scenario: Scenario, u: number): string =>
  nameOfGroup(scenario, u) ?? `group ${syntheticGroupName(u)}`;

/** The same customers in `count` equal groups. Names stay, those of groups that go too, in case they come back. */
export function regroup({ source, demand }: Scenario, count: number): Partial<Scenario> {
  if (source.kind !== "synthetic") return {};
  const gone = range(count, source.sizes.length).map(memberOf);
  const withoutGone = (text: string): string => {
    const formula = termsOf(text);
    const terms = formula.terms.filter(({ reference }) => !gone.includes(reference));
    return terms.length < formula.terms.length ? printFormula({ ...formula, terms }) : text;
  };
  return {
    source: { ...source, sizes: shareOut(sum(source.sizes), Array<number>(count).fill(1)) },
    ...(demand.kind === "formula" && { demand: { ...demand, c: withoutGone(demand.c) } }),
  };
}
