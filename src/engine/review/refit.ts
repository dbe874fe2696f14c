import { absentFrom } from "../../plan/columns.ts";
import type { Plan } from "../../plan/schema.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { CategoryColumn, DemandOf, Scenario } from "../../scenario/schema.ts";
import { foldLabel } from "../../table/find.ts";
import { parseFormula, printFormula } from "../../table/formula.ts";
import type { ApplyOptions, PricedTable } from "../plans/applyPlan.ts";

/** The settings that a plan was made with. Plans of formats 1 and 2 hold none. */
export const settingsOf = ({ origin: { settings } }: Plan): Scenario | undefined =>
  settings && loadScenario({ ...settings, source: { kind: "file", name: "" } });

/** How a later file was read. */
export interface LaterOptions extends ApplyOptions, Pick<DemandOf<"fit">, "price" | "outcome" | "bought" | "trials"> {
  /** The file's name, for the scenario that fits again on it. */
  name?: string;
}

/** The plan's settings on a later file of so many customers. Demand is fitted to its outcomes, and its prices are now today's. */
export function refitScenario(found: PricedTable, options: LaterOptions, customers: number): Scenario | undefined {
  const { plan, file, selection, names: matched } = found;
  const { name: fileName = "later.csv", reading, keep, drop, price, outcome, bought, trials } = options;
  const settings = settingsOf(plan);
  if (!settings) return undefined;
  const offers = { price, outcome, bought, trials };
  const names = new Map(Object.entries(matched).map(([from, to]) => [foldLabel(from), to]));
  const name = (column: string): string => names.get(foldLabel(column)) ?? column;
  const present = (columns: string[]): string[] =>
    columns.map(name).filter((own) => absentFrom(file, [own]).length === 0);
  const categories = (columns?: CategoryColumn[]): CategoryColumn[] | undefined =>
    columns?.map((own) => ({ ...own, column: name(own.column) }));
  const formula = (text?: string): string | undefined => {
    if (text === undefined || names.size === 0) return text;
    const { constant, terms } = parseFormula(text);
    const renamed = terms.map((term) => ({ ...term, reference: term.reference.replace(/^[^=]+/, name) }));
    return printFormula({ constant, terms: renamed });
  };
  const { demand, priceBy = [], prices, minSales, weight } = settings;
  const { model, features, sensitivity, fit } =
    demand.kind === "fit"
      ? demand
      : ({ model: "logistic", features: priceBy.map(({ column }) => column), sensitivity: [], fit: "auto" } as const);
  const ownList = prices.kind === "auto" || prices.kind === "observed";
  return {
    ...settings,
    source: { kind: "file", name: fileName, reading: { ...reading, missing: plan.missing } },
    keep,
    drop,
    despite: 2 * selection.used().length < file.rowCount ? ["most-rows-left-out"] : undefined,
    demand: { kind: "fit", model, ...offers, features: present(features), sensitivity: present([...sensitivity]), fit },
    groups: categories(settings.groups)!,
    priceBy: categories(settings.priceBy),
    within: categories(settings.within),
    rising: settings.rising?.map(name),
    falling: settings.falling?.map(name),
    weight: weight && present([weight])[0],
    basePrice: formula(settings.basePrice),
    costFormula: formula(settings.costFormula),
    minPrice: formula(settings.minPrice),
    maxPrice: formula(settings.maxPrice),
    prices: ownList ? { kind: "list", values: plan.origin.promise?.test.prices ?? plan.prices } : prices,
    minSales: typeof minSales === "number" ? (minSales * customers) / plan.origin.customers : minSales,
    // These described the old file's prices and outcomes.
    ...{ today: undefined, stated: undefined, randomPrices: undefined, randomWithin: undefined, controls: undefined },
  };
}
