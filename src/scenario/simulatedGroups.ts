import { range, sum } from "d3-array";
import { tidy } from "../support/format.ts";
import { Refusal } from "../support/refusal.ts";
import { type Formula, parseFormula, printFormula } from "../table/formula.ts";
import { syntheticGroupName } from "../table/synthetic.ts";
import type { Scenario } from "./schema.ts";

// Simulated groups go here in the order of their letters, A first. Results list them by name.

/** `total` customers in the given proportions, with at least one in each group. */
export function shareOut(total: number, proportions: number[]): number[] {
  const ends = proportions.map((_, u) => Math.round((total * sum(proportions.slice(0, u + 1))) / sum(proportions)));
  return ends.map((end, u) => Math.max(1, end - (ends[u - 1] ?? 0)));
}

/** The term of a formula that is 1 in one group and 0 in the others. */
const memberOf = (u: number): string => `group=${syntheticGroupName(u)}`;

/** A link may hold a formula that cannot be read. The engine says so; here it is left alone. */
function readable(text: string): Formula | undefined {
  try {
    return parseFormula(text);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function nameOfGroup({ groups }: Scenario, u: number): string | undefined {
  return new Map(groups.find(({ column }) => column === "group")?.rename).get(syntheticGroupName(u));
}

/** The same customers in `count` equal groups. Names stay, those of groups that go too, in case they come back. */
export function regroup({ source, demand }: Scenario, count: number): Partial<Scenario> {
  if (source.kind !== "synthetic") return {};
  const gone = range(count, source.sizes.length).map(memberOf);
  const withoutGone = (text: string): string => {
    const formula = readable(text);
    const terms = formula?.terms.filter(({ reference }) => !gone.includes(reference));
    return formula && terms && terms.length < formula.terms.length ? printFormula({ ...formula, terms }) : text;
  };
  return {
    source: { ...source, sizes: shareOut(sum(source.sizes), Array<number>(count).fill(1)) },
    ...(demand.kind === "formula" && { demand: { ...demand, c: withoutGone(demand.c) } }),
  };
}

/** The price at which each group's average customer stops buying. Only simulated linear demand has one. */
export function willingnessOf({ source, demand }: Scenario): number[] | undefined {
  if (source.kind !== "synthetic" || demand.kind !== "formula" || demand.model !== "linear") return undefined;
  const formula = readable(demand.c);
  if (!formula) return undefined;
  return source.sizes.map((_, u) => {
    const s = u / (source.sizes.length - 1);
    const x = (source.feature === "uniform" ? 0.5 : 0) + (source.traitGap ?? 0) * (s - 0.5);
    const values = new Map([
      ["s", s],
      ["x", x],
      [memberOf(u), 1],
    ]);
    return tidy(
      formula.constant + sum(formula.terms, ({ reference, coefficient }) => coefficient * (values.get(reference) ?? 0)),
    );
  });
}

/** The formula for c that gives each group its willingness to pay, where x has a mean of 0 and moves it by `spread`. */
export const willingnessFormula = ([first, ...others]: number[], spread: number): string =>
  printFormula({
    constant: first,
    terms: [
      { reference: "x", coefficient: spread },
      ...others.map((value, at) => ({ reference: memberOf(at + 1), coefficient: tidy(value - first) })),
    ],
  });
