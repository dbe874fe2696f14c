import { mean, range, sort, tickStep } from "d3-array";
import { quoted, tidy } from "../support/format.ts";
import { foldLabel } from "../table/find.ts";
import { printFormula } from "../table/formula.ts";
import { syntheticGroupName } from "../table/synthetic.ts";
import { DEFAULT_SCENARIO } from "./examples.ts";
import type { PriceSpec, Scenario } from "./schema.ts";
import type { Story } from "./settings/settings.ts";
import { averageMembers, memberOf, nameOfGroup, valueFor } from "./simulatedGroups.ts";

export interface OwnGroup {
  name: string;
  size: number;
  /** The price at which the group's average customer stops buying. */
  willingness: number;
}

/** An example as an instructor describes it, with no formula. */
export interface OwnExample {
  story: Story;
  currency: string;
  /** Without groups, the scenario keeps its customers: a class's own answers, say. */
  groups?: OwnGroup[];
}

export const FIRST_GROUPS: OwnGroup[] = [
  { name: "students", size: 1000, willingness: 12 },
  { name: "workers", size: 1000, willingness: 18 },
];

/** The price at which each group's average customer stops buying. Only simulated linear demand has one. */
function willingnessOf({ source, demand }: Scenario): number[] | undefined {
  if (source.kind !== "synthetic" || demand.kind !== "formula" || demand.model !== "linear") return undefined;
  const prices = averageMembers(source).map((member) => tidy(valueFor(demand.c, member)));
  return prices.some(Number.isNaN) ? undefined : prices;
}

export function ownExampleOf(scenario: Scenario): OwnExample {
  const { source, story, currency = "" } = scenario;
  const willingness = willingnessOf(scenario);
  if (source.kind === "file") return { story: story ?? {}, currency };
  if (!story) return { story: {}, currency: currency || "€", groups: FIRST_GROUPS };
  if (source.kind !== "synthetic" || !willingness) return { story, currency };
  const groups = source.sizes.map((size, u) => ({
    name: nameOfGroup(scenario, u) ?? syntheticGroupName(u),
    size,
    willingness: willingness[u],
  }));
  return { story, currency, groups };
}

/** Why these groups cannot be used, if there is a reason. Two groups of one name would be merged. */
export function groupsFault(groups: OwnGroup[]): string | undefined {
  const names = groups.map(({ name }) => foldLabel(name));
  if (names.includes("")) return "Give every group a name.";
  const twice = groups.find((_, u) => names.indexOf(names[u]) < u);
  return twice && `Two groups are called ${quoted(twice.name.trim())}. Give each a name of its own.`;
}

/** About a dozen round prices that span the customers' best prices, which are half of their willingness to pay. */
function pricesFor(willingness: number[], spread: number): PriceSpec {
  const [low, high] = [(Math.min(...willingness) - 2.5 * spread) / 2, (Math.max(...willingness) + 3 * spread) / 2];
  const step = tickStep(low, high, 12);
  const bests = willingness.map((most) => most / 2);
  if (step > Math.min(...bests) / 3) {
    // Even steps would pass over the poorest group. Each group gets its best price, and steps of one ratio join them.
    const ladder = range(12).map((at) => low * (high / low) ** (at / 11));
    const between = ladder.filter((price) => bests.every((best) => Math.abs(price / best - 1) > 0.1));
    return { kind: "list", values: sort(new Set([...bests, ...between].map((price) => tidy(price, 2)))) };
  }
  const [min, max] = [tidy(Math.floor(low / step) * step), tidy(Math.ceil(high / step) * step)];
  return { kind: "even", min, max, count: Math.round((max - min) / step) + 1 };
}

/** Customers in a group differ by about a seventh, and never by so much that some of the poorest group cannot buy. */
function marketOf(willingness: number[]): Pick<Scenario, "demand" | "prices"> {
  const spread = tidy(Math.min(0.14 * mean(willingness)!, 0.17 * Math.min(...willingness)), 2);
  const [constant, ...others] = willingness;
  const extras = others.map((value, at) => ({ reference: memberOf(at + 1), coefficient: tidy(value - constant) }));
  const c = printFormula({ constant, terms: [{ reference: "x", coefficient: spread }, ...extras] });
  return { demand: { kind: "formula", model: "linear", a: "1", c }, prices: pricesFor(willingness, spread) };
}

/**
 * The scenario that tells an example. A new one starts from the defaults. One that is being edited keeps its other
 * settings, and its demand and prices too unless the willingness to pay has changed.
 */
export function withOwnExample(scenario: Scenario, { story, currency, groups }: OwnExample): Scenario {
  const words = {
    story: Object.fromEntries(
      Object.entries(story).flatMap(([part, text]) => (text?.trim() ? [[part, text.trim()]] : [])),
    ),
    currency: currency.trim() || undefined,
  };
  if (!groups) return { ...scenario, ...words };
  const before = scenario.story && willingnessOf(scenario);
  const base = before ? scenario : DEFAULT_SCENARIO;
  const willingness = groups.map((group) => group.willingness);
  const sizes = groups.map(({ size }) => size);
  const same = before?.join() === willingness.join();
  const rename = groups.map(({ name }, u): [string, string] => [syntheticGroupName(u), name.trim()]);
  return {
    ...base,
    ...words,
    ...(!same && marketOf(willingness)),
    source:
      same && base.source.kind === "synthetic"
        ? { ...base.source, sizes }
        : { kind: "synthetic", sizes, feature: "normal" },
    groups: [{ column: "group", rename }],
    priceBy: base.priceBy?.map((spec) => (spec.column === "group" ? { column: "group", rename } : spec)),
  };
}
