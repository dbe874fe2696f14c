import type { ColumnInfo, Inspection } from "../../../engine/inspect/inspection.ts";
import { afterPrefix } from "../../../prepare/demand/pricedColumns.ts";
import { AUTO, type Shape, withMapping } from "../../../scenario/mapping.ts";
import type { DemandOf, DemandSpec, Scenario } from "../../../scenario/schema.ts";
import { referenceTo } from "../../../table/formula.ts";

type File = Pick<Inspection, "columns" | "mappings">;

interface Role {
  label: string;
  /** The kinds of file in which it can be chosen; all where absent. */
  shapes?: Shape[];
  has(scenario: Scenario, column: ColumnInfo): boolean;
  /** The changes that give it to a column that has no role. */
  give(scenario: Scenario, column: ColumnInfo, file: File): Partial<Scenario>;
}

/** The fields of every kind of demand, for reading one whose kind does not matter. */
type Fields = Partial<Omit<DemandOf<"fit">, "kind"> & Omit<DemandOf<"valuation">, "kind"> & { per: string }>;
const fields = ({ demand }: Scenario): Fields => demand;
const edit = (scenario: Scenario, changes: Fields): Scenario => ({
  ...scenario,
  demand: { ...scenario.demand, ...changes } as DemandSpec,
});

const PRICED: Shape[] = ["fit", "valuation", "predicted", "formula"];

/** A role that one field of the demand holds. */
const field = (label: string, key: "trials" | "per" | "upTo", shapes: Shape[], more?: Fields): Role => ({
  label,
  shapes,
  has: (scenario, { name }) => fields(scenario)[key] === name,
  give: (scenario, { name }) => edit(scenario, { [key]: name, ...more }),
});

const price = (label: string, discount?: true): Role => ({
  label,
  has: (scenario, { name }) =>
    fields(scenario).price === name && Boolean(fields(scenario).discount) === Boolean(discount),
  give(scenario, { name }) {
    const priced =
      "price" in scenario.demand
        ? scenario
        : withMapping(scenario, { demand: { kind: "charged", price: name, features: [] }, prices: AUTO });
    const base = priced.basePrice === "1" ? undefined : priced.basePrice;
    return {
      ...edit(priced, { price: name, discount, discountIn: undefined }),
      basePrice: base ?? (discount && "1"),
      prices: AUTO,
      roundTo: undefined,
    };
  },
});

/** Answers pair with bids in the file's order, whatever order they were chosen in. */
const bidding = (label: string, key: "followUps" | "answers"): Role => ({
  label,
  shapes: ["valuation"],
  has: (scenario, { name }) => fields(scenario).bids?.[key].includes(name) ?? false,
  give(scenario, column, { columns }) {
    const { bids = { followUps: [], answers: [] } } = fields(scenario);
    const names = columns.flatMap(({ name }) => (name === column.name || bids[key].includes(name) ? name : []));
    return edit(scenario, { bids: { ...bids, [key]: names }, upTo: undefined });
  },
});

const weight = (label: string, surveyWeight?: true): Role => ({
  label,
  has: (scenario, { name }) => scenario.weight === name && Boolean(scenario.surveyWeight) === Boolean(surveyWeight),
  give: (_, { name }) => ({ weight: name, surveyWeight }),
});

const formula = (label: string, key: "basePrice" | "costFormula", more?: Partial<Scenario>): Role => ({
  label,
  shapes: PRICED,
  has: (scenario, { name }) => scenario[key] === referenceTo(name),
  give: (_, { name }) => ({ [key]: referenceTo(name), ...more }),
});

/** Where a column has several roles, the first is shown. */
export const COLUMN_ROLES = {
  group: {
    label: "Group",
    has: ({ groups }, { name }) => groups.some(({ column }) => column === name),
    give: ({ groups }, { asGroup }) => ({ groups: [...groups, asGroup] }),
  },
  price: price("Price"),
  discount: price("Discount", true),
  outcome: {
    label: "Bought, or how much",
    has: (scenario, { name }) => fields(scenario).outcome === name,
    give(scenario, { name, bought }, { mappings: { fit } }) {
      const { price = "", discount, trials } = fields(scenario);
      // The audit's features may give the outcome away, so a fit starts from those proposed for it.
      const features = fit.demand.price === price ? fit.demand.features.filter((other) => other !== name) : [];
      const offers =
        scenario.demand.kind === "fit"
          ? scenario
          : withMapping(scenario, {
              ...fit,
              demand: { ...fit.demand, price, discount, trials, features },
              basePrice: discount ? (scenario.basePrice ?? "1") : undefined,
            });
      const { model } = fields(offers);
      const yesOrNo = bought !== undefined || trials !== undefined;
      return edit(offers, {
        outcome: name,
        bought: undefined,
        model: yesOrNo ? "logistic" : model === "logistic" ? "linear" : model,
      });
    },
  },
  trials: field("Number of offers", "trials", ["fit"], { model: "logistic", bought: undefined }),
  per: field("Compare prices per unit of it", "per", ["charged"]),
  valuation: {
    label: "Most they would pay",
    has: (scenario, { name }) => fields(scenario).column === name,
    give: (scenario, { name }, { mappings: { valuation } }) =>
      scenario.demand.kind === "valuation"
        ? { ...edit(scenario, { column: name }), prices: AUTO }
        : withMapping(
            scenario,
            valuation.demand.column === name
              ? valuation
              : { demand: { kind: "valuation", column: name }, prices: AUTO },
          ),
  },
  upTo: field("Upper end of that", "upTo", ["valuation"], { bids: undefined }),
  followUp: bidding("Follow-up bid", "followUps"),
  answer: bidding("Answer to a bid", "answers"),
  basePrice: formula("Base price", "basePrice", { prices: AUTO }),
  cost: formula("Cost of a sale", "costFormula"),
  priceBy: {
    label: "Rate table column",
    shapes: ["valuation", "predicted", "formula"],
    has: ({ priceBy = [] }, { name }) => priceBy.some(({ column }) => column === name),
    give: ({ priceBy = [] }, { asGroup }) => ({ priceBy: [...priceBy, asGroup], noLottery: true }),
  },
  sensitivity: {
    label: "Feature of the response to price",
    shapes: ["fit"],
    has: (scenario, { name }) => fields(scenario).sensitivity?.includes(name) ?? false,
    give: (scenario, { name }) =>
      edit(scenario, {
        features: [...fields(scenario).features!, name],
        sensitivity: [...fields(scenario).sensitivity!, name],
      }),
  },
  feature: {
    label: "Feature",
    shapes: ["fit", "charged"],
    has: (scenario, { name }) => fields(scenario).features?.includes(name) ?? false,
    give: (scenario, { name }) => edit(scenario, { features: [...fields(scenario).features!, name] }),
  },
  weight: weight("Count of customers"),
  surveyWeight: weight("Survey weight", true),
  // The further settings say which columns these are.
  demand: {
    label: "Demand",
    shapes: [],
    has: ({ demand }, column) =>
      demand.kind === "predicted"
        ? afterPrefix(column, demand.prefix) !== undefined
        : demand.kind === "formula" && [demand.a, demand.b, demand.c].includes(referenceTo(column.name)),
    give: () => ({}),
  },
  unused: { label: "Not used", has: () => true, give: () => ({}) },
} satisfies Record<string, Role>;

export type RoleName = keyof typeof COLUMN_ROLES;
const ENTRIES = Object.entries(COLUMN_ROLES) as [RoleName, Role][];

export const roleOf = (scenario: Scenario, column: ColumnInfo): RoleName =>
  ENTRIES.find(([, { has }]) => has(scenario, column))![0];

/** The roles that a column can be given, with the one that it has. */
export const rolesFor = (scenario: Scenario, current: RoleName): [RoleName, string][] =>
  ENTRIES.flatMap(([role, { label, shapes }]): [RoleName, string][] => {
    const text = role === "valuation" && fields(scenario).bids ? "First bid" : label;
    return role === current || (shapes?.includes(scenario.demand.kind) ?? true) ? [[role, text]] : [];
  });

/** The scenario in which the column has no role. A role that the demand cannot do without is left empty. */
function released(scenario: Scenario, name: string): Scenario {
  const { groups, priceBy = [], weight, surveyWeight, basePrice, costFormula, rising, falling } = scenario;
  const others = (names?: string[]): string[] | undefined => names?.filter((other) => other !== name);
  const unless = (value?: string, own = name): string | undefined => (value === own ? undefined : value);
  const demand: Record<string, unknown> = { ...scenario.demand };
  const { bids } = fields(scenario);
  for (const key of ["price", "outcome", "column"]) if (demand[key] === name) demand[key] = "";
  for (const key of ["trials", "per", "upTo"]) if (demand[key] === name) delete demand[key];
  for (const key of ["features", "sensitivity"] as const)
    if (key in demand) demand[key] = others(fields(scenario)[key]);
  if (bids) {
    const [followUps, answers] = [others(bids.followUps)!, others(bids.answers)!];
    demand.bids = followUps.length + answers.length > 0 ? { followUps, answers } : undefined;
  }
  if (demand.kind === "charged" && demand.outcome === "") demand.outcome = demand.bought = undefined;
  const table = priceBy.filter(({ column }) => column !== name);
  const base = unless(basePrice, referenceTo(name)) ?? (fields(scenario).discount ? "1" : undefined);
  return {
    ...scenario,
    demand: demand as DemandSpec,
    groups: groups.filter(({ column }) => column !== name),
    ...(table.length > 0 ? { priceBy: table } : { priceBy: undefined, noLottery: undefined }),
    rising: others(rising),
    falling: others(falling),
    weight: unless(weight),
    surveyWeight: weight === name ? undefined : surveyWeight,
    basePrice: base,
    ...(base !== basePrice && { prices: AUTO }),
    costFormula: unless(costFormula, referenceTo(name)),
  };
}

/** A column that had a role which only one can have gives it up. */
export function withRole(scenario: Scenario, column: ColumnInfo, role: RoleName, file: File): Scenario {
  const free = released(scenario, column.name);
  return { ...free, ...(COLUMN_ROLES[role] as Role).give(free, column, file) };
}

/** The first role that the scenario needs and no column has. */
export function missingRole(scenario: Scenario): RoleName | undefined {
  const { price, outcome, column, bids } = fields(scenario);
  const lacking: [RoleName, boolean][] = [
    ["price", price === ""],
    ["outcome", outcome === ""],
    ["valuation", column === ""],
    ["followUp", bids?.followUps.length === 0],
    ["answer", bids?.answers.length === 0],
    ["group", scenario.groups.length === 0],
  ];
  return lacking.find(([, lacks]) => lacks)?.[0];
}
