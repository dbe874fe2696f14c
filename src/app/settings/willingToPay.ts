import { max, min, nice, tickStep } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import { willingnessOf } from "../../scenario/simulatedGroups.ts";
import { tidy } from "../../support/format.ts";
import { type Formula, parseFormula, printFormula } from "../../table/formula.ts";
import { syntheticGroupName } from "../../table/synthetic.ts";
import type { Track } from "../controls/Slider.tsx";

// What the average customer of a simulated group is willing to pay. The parameter c is moved to set it.

interface Meaning {
  caption: string;
  /** Turns c into the price, and the price back into c: each of these functions is its own inverse. */
  convert(value: number, b: number): number;
  /** Whether c is a sensitivity, which must stay above 0. */
  falling: boolean;
}

export const WILLINGNESS: Record<Model, Meaning> = {
  linear: { caption: "Willing to pay up to", convert: (value) => value, falling: false },
  loglog: { caption: "Willing to pay before buying less", convert: (value) => value, falling: false },
  // The surplus of a unit at a price of 0.
  exponential: { caption: "Willing to pay on average", convert: (value) => 1 / value, falling: true },
  logistic: { caption: "Willing to pay on average", convert: (value, b) => Math.log1p(b) / value, falling: true },
};

type Simulated = Scenario & { demand: DemandOf<"formula"> };

const groupMeans = (scenario: Simulated, formula = "0"): number[] | undefined =>
  willingnessOf({ ...scenario, demand: { ...scenario.demand, model: "linear", c: formula } });

/** For each simulated group, A first. Undefined for other customers, or where a formula gives no such price. */
export function willingToPay(scenario: Scenario): number[] | undefined {
  const { demand } = scenario;
  if (demand.kind !== "formula") return undefined;
  const [b, c] = [demand.b, demand.c].map((formula) => groupMeans({ ...scenario, demand }, formula));
  const prices = b && c?.map((mean, u) => tidy(WILLINGNESS[demand.model].convert(mean, b[u]), 4));
  return prices?.every((price) => price > 0 && price < Infinity) ? prices : undefined;
}

function withTerm({ constant, terms }: Formula, name: string, by: number): Formula {
  const at = terms.findIndex(({ reference }) => reference === name);
  const term = { reference: name, coefficient: tidy((terms[at]?.coefficient ?? 0) + by, 8) };
  return { constant, terms: at < 0 ? [...terms, term] : terms.with(at, term) };
}

/** The demand in which one group is willing to pay `price`, and every other group what it was. */
export function withWillingness(scenario: Simulated, u: number, price: number): DemandOf<"formula"> {
  const { demand } = scenario;
  const [b, c] = [demand.b, demand.c].map((formula) => groupMeans(scenario, formula)!);
  const by = tidy(WILLINGNESS[demand.model].convert(price, b[u]), 6) - c[u];
  const formula = parseFormula(demand.c);
  // With two groups, s is 0 in the first and 1 in the second.
  const moved =
    c.length > 2
      ? withTerm(formula, `group=${syntheticGroupName(u)}`, by)
      : u === 0
        ? withTerm({ ...formula, constant: tidy(formula.constant + by, 8) }, "s", -by)
        : withTerm(formula, "s", by);
  return { ...demand, c: printFormula(moved) };
}

/** How far from its group's mean a simulated customer's keenness can be expected to lie. */
const KEENEST = 4;

/** One scale for all groups, around what they are willing to pay now. */
export function willingnessTrack(scenario: Simulated, prices: number[]): Track {
  const { convert, falling } = WILLINGNESS[scenario.demand.model];
  const [low, high] = nice(0.45 * min(prices)!, 1.3 * max(prices)!, 10);
  const spread = parseFormula(scenario.demand.c).terms.find(({ reference }) => reference === "x")?.coefficient ?? 0;
  const highest = falling ? convert(KEENEST * Math.abs(spread), min(groupMeans(scenario, scenario.demand.b)!)!) : high;
  const step = tickStep(low, high, 200);
  const top = Math.max(...prices, Math.min(high, highest));
  return { min: Math.max(step, low), max: tidy(Math.ceil(tidy(top / step)) * step), step };
}
