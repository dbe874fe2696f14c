import { max, maxIndex, mean, min, minIndex, nice, tickStep } from "d3-array";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { Model } from "../../model/demandModels.ts";
import type { DemandOf, DemandSpec, Scenario } from "../../scenario/schema.ts";
import {
  averageMembers,
  coefficientOf,
  type Member,
  memberOf,
  nameOfGroup,
  regroup,
  termsOf,
  valueFor,
} from "../../scenario/simulatedGroups.ts";
import { tidy } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import { type Formula, printFormula } from "../../table/formula.ts";
import type { Track } from "../controls/Slider.tsx";

// What customers are willing to pay, as one figure that means the same in every model: the price at which they stop
// buying, or where demand never quite ends, at which it has fallen to a tenth. The best price is then about half of it.

type Demand = DemandOf<"formula">;

/** That price is `factor` × c, or where c is a sensitivity `factor` ÷ c. `b` is the shape that a model starts with. */
const MODELS: Record<Model, { factor(b: number): number; sensitivity?: true; b?: string }> = {
  linear: { factor: () => 1 },
  exponential: { factor: () => Math.LN10, sensitivity: true },
  logistic: { factor: (b) => Math.log(9 * b + 10), sensitivity: true, b: "20" },
  loglog: { factor: (b) => 10 ** (1 / b), b: "3" },
};

function priceFor({ model, b, c }: Demand, member: Member): number {
  const [factor, own] = [MODELS[model].factor(valueFor(b, member)), valueFor(c, member)];
  return MODELS[model].sensitivity ? factor / own : factor * own;
}

function cFor({ model, b }: Demand, member: Member, price: number): number {
  const factor = MODELS[model].factor(valueFor(b, member));
  return MODELS[model].sensitivity ? factor / price : price / factor;
}

const isPrice = (price: number): boolean => price > 0 && price < Infinity;

/** For each simulated group, A first. Undefined for other customers, or where a formula gives no such price. */
export function willingToPay({ source, demand }: Scenario): number[] | undefined {
  if (source.kind !== "synthetic" || demand.kind !== "formula") return undefined;
  const prices = averageMembers(source).map((member) =>
    tidy(priceFor(demand, member), demand.model === "linear" ? 6 : 4),
  );
  return prices.every(isPrice) ? prices : undefined;
}

/** One scale for all groups, around what they are willing to pay. */
export function willingnessTrack(prices: number[]): Track {
  const [low, high] = nice(0.45 * min(prices)!, 1.3 * max(prices)!, 10);
  const step = tickStep(low, high, 200);
  return { min: Math.max(step, low), max: high, step };
}

const namesGroups = (text?: string): boolean =>
  termsOf(text).terms.some(({ reference, coefficient }) => reference !== "x" && coefficient !== 0);

/** The largest effect of keenness that leaves every simulated customer a c above 0, given the groups' own. */
const widestSpread = ({ source }: Scenario, cs: number[]): number =>
  source.kind === "synthetic" ? tidy(min(cs)! / (source.feature === "uniform" ? 0.55 : 5.5), 3) : Infinity;

/**
 * The formula with these terms and this effect of keenness that gives these customers `cs`. A `blind` one gets no term
 * for a group, so where its own terms cannot give them all, it is right on average.
 */
function formulaFor(given: Formula["terms"], spread: number, members: Member[], cs: number[], blind = false): string {
  // Sums are rounded at the scale of c, so that two equal groups differ by 0 and not by binary noise.
  const unit = 10 ** (Math.floor(Math.log10(min(cs)!)) - 5);
  const round = (value: number): number => tidy(Math.round(value / unit) * unit);
  const terms = new Map<string, number>();
  for (const { reference, coefficient } of given) terms.set(reference, tidy((terms.get(reference) ?? 0) + coefficient));
  if (terms.has("x")) terms.set("x", spread);
  const print = (constant: number): string =>
    printFormula({ constant, terms: [...terms].map(([reference, coefficient]) => ({ reference, coefficient })) });
  const missing = members.map((member, u) => cs[u] - valueFor(print(0), member));
  if (blind) return print(round(mean(missing)!));
  // The constant serves the first group. With two groups, s is 1 in the second alone.
  for (let u = 1; u < members.length; u++) {
    const name = members.length === 2 && !terms.has(memberOf(u)) ? "s" : memberOf(u);
    const coefficient = round((terms.get(name) ?? 0) + missing[u] - missing[0]);
    if (coefficient !== 0 || terms.has(name)) terms.set(name, coefficient);
  }
  return print(round(missing[0]));
}

/** The demand in which one simulated group is willing to pay `price`, and every other group what it was. */
export function withWillingness(scenario: Scenario, u: number, price: number, first: DemandSpec): Demand {
  const { source, demand } = scenario as Scenario & { demand: Demand };
  const members = averageMembers(source);
  const before = members.map((member) => valueFor(demand.c, member));
  const cs = before.with(u, cFor(demand, members[u], price));
  let spread = coefficientOf(demand.c, "x");
  if (MODELS[demand.model].sensitivity) {
    // A customer with no sensitivity would buy at any price. So the spread narrows as it must, and widens again after.
    const narrowed = Math.abs(spread) >= 0.99 * widestSpread(scenario, before) && first.kind === "formula";
    const usual = narrowed ? coefficientOf(withModel({ ...scenario, demand: first }, demand.model, first).c, "x") : 0;
    spread = Math.sign(spread) * Math.min(Math.max(Math.abs(spread), Math.abs(usual)), widestSpread(scenario, cs));
  }
  return { ...demand, c: formulaFor(termsOf(demand.c).terms, spread, members, cs) };
}

/** Another number of groups. Those that have a name are still willing to pay what they were. */
export function withGroupCount(scenario: Scenario, count: number): Partial<Scenario> {
  const [next, prices] = [{ ...scenario, ...regroup(scenario, count) }, willingToPay(scenario)];
  const { source, demand } = next;
  if (!prices || !willingToPay(next) || demand.kind !== "formula" || !namesGroups(demand.c)) return { source, demand };
  const members = averageMembers(source);
  const cs = members.map((member, u) =>
    u in prices && nameOfGroup(scenario, u) ? cFor(demand, member, prices[u]) : valueFor(demand.c, member),
  );
  const c = formulaFor(termsOf(demand.c).terms, coefficientOf(demand.c, "x"), members, cs);
  return { source, demand: { ...demand, c } };
}

/** A file's average customer, and the one that its formula for c would make most willing. */
function fileMembers({ model, c }: Demand, columns: ColumnInfo[]): Member[] {
  const column = (reference: string): ColumnInfo | undefined =>
    columns.find(({ name }) => foldLabel(name) === foldLabel(reference));
  const raises = (reference: string): boolean => coefficientOf(c, reference) > 0 === !MODELS[model].sensitivity;
  // Any other term is a label, which a customer has or has not.
  return [
    (reference) => column(reference)?.mean ?? 0.5,
    (reference) => column(reference)?.[raises(reference) ? "max" : "min"] ?? Number(raises(reference)),
  ];
}

function converted(
  scenario: Scenario,
  demand: Demand,
  { model, b }: Pick<Demand, "model" | "b">,
  columns: ColumnInfo[],
): Demand {
  const { source } = scenario;
  const next: Demand = { kind: "formula", model, a: demand.a, ...(b !== undefined && { b }), c: demand.c };
  const all = source.kind === "synthetic" ? averageMembers(source) : fileMembers(demand, columns);
  const members = all.filter((member) => isPrice(priceFor(demand, member)));
  if (members.length === 0) return next;
  const was = members.map((member) => valueFor(demand.c, member));
  const cs = members.map((member) => cFor(next, member, tidy(priceFor(demand, member), model === "linear" ? 4 : 12)));
  // Formulas are linear and a reciprocal is not, so c is mapped by the line through the least and the most willing.
  const [low, high, { sensitivity }] = [minIndex(was), maxIndex(was), MODELS[model]];
  const sign = sensitivity === MODELS[demand.model].sensitivity ? 1 : -1;
  const scaled = (coefficient: number): number =>
    tidy(sign * Math.sqrt((cs[low] * cs[high]) / (was[low] * was[high])) * coefficient, model === "linear" ? 4 : 6);
  const terms = termsOf(demand.c).terms.map((term) => ({ ...term, coefficient: scaled(term.coefficient) }));
  const widest = sensitivity ? widestSpread(scenario, cs) : Infinity;
  const spread = Math.max(-widest, Math.min(widest, scaled(coefficientOf(demand.c, "x"))));
  const byGroup =
    source.kind === "synthetic" && members.length === all.length && [demand.b, demand.c, b].some(namesGroups);
  return { ...next, c: formulaFor(terms, spread, members, cs, !byGroup) };
}

/**
 * The same customers under another model: each group is willing to pay what it was, and only the shape of demand
 * changes. Formulas that were not edited are converted from those that they began as, so that those come back exactly.
 */
export function withModel(scenario: Scenario, model: Model, first: DemandSpec, columns: ColumnInfo[] = []): Demand {
  const demand = scenario.demand as Demand;
  const shapeOf = (to: Model): string | undefined =>
    (first.kind === "formula" && first.model === to ? first : MODELS[to]).b;
  const under = (from: Demand, to: Model): Demand =>
    from.model === to ? from : converted(scenario, from, { model: to, b: shapeOf(to) }, columns);
  const unedited = first.kind === "formula" && JSON.stringify(under(first, demand.model)) === JSON.stringify(demand);
  return under(unedited ? first : demand, model);
}
