// The roles that the columns of a file can have, and how they map to a scenario.
import type { DemandSpec, Scenario } from "./schema.ts";

export type Shape = DemandSpec["kind"];

export const ROLES = [
  ...["shape", "group", "features", "weight", "surveyWeight", "basePrice", "today", "cost"],
  ...["price", "discount", "discountIn", "outcome", "bought", "trials", "stated", "model", "per"],
  ...["valuation", "upTo", "bids", "answers", "prefix", "a", "b", "c"],
] as const;
export type Role = (typeof ROLES)[number];

/** What the user says of each role: a column or a choice, or a list of them. In text, commas part a list. */
export type Replies = Partial<Record<Role, string | string[]>>;

/** The reply that says that no column has the role. */
export const NONE = "(none)";

function demandReplies({ demand, priceBy = [], stated }: Scenario): Replies {
  const table = priceBy.map(({ column }) => column);
  const bought = ("bought" in demand && demand.bought) || NONE;
  switch (demand.kind) {
    case "formula":
      return { model: demand.model, a: demand.a, b: demand.b ?? NONE, c: demand.c };
    case "predicted":
      return { prefix: demand.prefix, bought, features: table };
    case "valuation":
      return demand.bids
        ? { bids: [demand.column, ...demand.bids.followUps], answers: demand.bids.answers, bought, features: table }
        : { valuation: demand.column, upTo: demand.upTo ?? NONE, features: table };
    case "charged":
    case "fit": {
      const { price, discount, discountIn = NONE, outcome = NONE, trials = NONE, features } = demand;
      const own =
        demand.kind === "fit" ? { model: demand.model, stated: stated ? "yes" : "no" } : { per: demand.per ?? NONE };
      return { price, discount: discount ? price : NONE, discountIn, outcome, trials, bought, features, ...own };
    }
  }
}

/** The replies that say what a scenario takes its file to mean. One with no group says nothing yet. */
export function repliesOf(scenario: Scenario): Replies {
  const { demand, groups, weight = NONE, surveyWeight, basePrice = NONE, today = NONE, costFormula = NONE } = scenario;
  if (groups.length === 0) return {};
  return {
    ...{ shape: demand.kind, group: groups.map(({ column }) => column), today, cost: costFormula },
    ...{ weight: surveyWeight ? NONE : weight, surveyWeight: surveyWeight ? weight : NONE },
    // A discount with no base price comes off 1.
    basePrice: basePrice === "1" && "discount" in demand && demand.discount ? NONE : basePrice,
    ...demandReplies(scenario),
  };
}

/** What a scenario's prices are amounts of. Settings that were made for other amounts do not carry over. */
export function amountsKey({ source, demand, basePrice }: Scenario): string {
  const file = source.kind === "file" ? [source.digest, source.reading?.sheet, source.reading?.decimal] : source;
  const amounts =
    "price" in demand
      ? [demand.price, demand.discountIn]
      : "column" in demand
        ? demand.column
        : "prefix" in demand && demand.prefix;
  return JSON.stringify([file, demand.kind, amounts, basePrice]);
}

/** The settings of `after` that are not those of `before`. */
const changes = <Settings extends object>(before: Settings, after: Settings): Partial<Settings> =>
  Object.fromEntries(
    (Object.keys({ ...before, ...after }) as (keyof Settings)[])
      .filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]))
      .map((key) => [key, after[key]]),
  ) as Partial<Settings>;

/** The user's scenario with what a reply changed in the proposal, and with all else as the user left it. */
export function revised(scenario: Scenario, before: Scenario | undefined, after: Scenario): Scenario {
  const { rule, delta, absolute, controls } = scenario;
  if (!before || amountsKey(before) !== amountsKey(after)) return { ...after, rule, delta, absolute, controls };
  const changed = changes(before, after);
  const demand = { ...scenario.demand, ...changes(before.demand, after.demand) } as DemandSpec;
  if (demand.kind === "fit") {
    const used = [...demand.features, ...after.groups.map(({ column }) => column)];
    demand.sensitivity = demand.sensitivity.filter((name) => used.includes(name));
  }
  return { ...scenario, ...changed, ...("priceBy" in changed && { rising: undefined, falling: undefined }), demand };
}
