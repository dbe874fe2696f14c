// The roles that the columns of a file can have, and how they map to a scenario.
import type { DemandSpec, Scenario } from "./schema.ts";
import { partsOf } from "./settings/demand.ts";

export type Shape = DemandSpec["kind"];

interface RoleRecord {
  /** A formula may be just a column. A choice is among a few values, and a prefix is the start of several names. */
  takes: "column" | "formula" | "choice" | "prefix";
  many: boolean;
  /** COLUMN stands for the column whose values it is about. */
  question: string;
}

const one = (takes: RoleRecord["takes"], question: string): RoleRecord => ({ takes, many: false, question });
const some = (takes: RoleRecord["takes"], question: string): RoleRecord => ({ takes, many: true, question });

/** The roles, in the order in which they are filled and shown. */
export const ROLES = {
  shape: one("choice", "What kind of file is this?"),
  price: one("column", "Which column holds the price?"),
  discount: one("column", "Which column holds a discount, in place of the price?"),
  discountIn: one("choice", "What is a bare number in the discount COLUMN?"),
  per: one("column", "If the price buys more for some than for others, which column says how much?"),
  outcome: one("column", "Which column says whether they bought?"),
  bids: some("column", "Which columns hold the first bid and its follow-up?"),
  answers: some("column", "Which columns hold the answers to the bids?"),
  valuation: one("column", "Which column holds the most that each would pay?"),
  upTo: one("column", "Which column holds the upper end of each answer?"),
  prefix: one("prefix", "Which columns hold the demand at each price?"),
  trials: one("column", "If a row sums up several offers, which column says how many?"),
  bought: some("choice", "Which answers in COLUMN mean that they bought?"),
  model: one("choice", "Which demand model fits?"),
  a: one("formula", "Which column or formula gives a?"),
  b: one("formula", "Which column or formula gives b?"),
  c: one("formula", "Which column or formula gives c?"),
  stated: one("choice", "Did people only say what they would do?"),
  group: some("column", "Which groups should be treated fairly?"),
  features: some("column", "What do you know about a customer before you quote a price?"),
  basePrice: one("formula", "Which column holds each customer's usual price, which the offer raises or lowers?"),
  cost: one("formula", "Which column holds what one sale costs you?"),
  today: one("formula", "Which column holds what each customer pays today?"),
  surveyWeight: one("column", "Which column holds a survey's sampling weight?"),
  weight: one("column", "Which column says how many customers a row stands for?"),
};
export type Role = keyof typeof ROLES;
export const ROLE_NAMES = Object.keys(ROLES) as Role[];

/** What the user says of each role: a column or a choice, or a list of them. In text, commas part a list. */
export type Replies = Partial<Record<Role, string | string[]>>;

/** The reply that says that no column has the role. */
export const NONE = "(none)";

/** The columns that a price test adds to a file, by their roles. */
export const TEST_COLUMNS = { price: "test_price", outcome: "test_outcome" };

export const isSaid = (reply?: Replies[Role]): boolean => reply !== undefined && reply !== NONE;

/** The replies that say what a scenario takes its file to mean. One with no group says nothing yet. */
export function repliesOf(scenario: Scenario): Replies {
  const { demand, groups, priceBy = [], stated, basePrice, costFormula, today, weight, surveyWeight } = scenario;
  if (groups.length === 0) return {};
  const parts = partsOf(demand);
  const said: Replies = {
    ...{ ...parts, shape: demand.kind, price: parts.price ?? parts.discount, cost: costFormula, today },
    group: groups.map(({ column }) => column),
    features: parts.features ?? priceBy.map(({ column }) => column),
    stated: demand.kind === "fit" ? (stated ? "yes" : "no") : undefined,
    // A discount with no base price comes off 1.
    basePrice: basePrice === "1" && parts.discount ? undefined : basePrice,
    [surveyWeight ? "surveyWeight" : "weight"]: weight,
  };
  return Object.fromEntries(ROLE_NAMES.map((role) => [role, said[role] ?? NONE]));
}

/** What a scenario's prices are amounts of. Settings that were made for other amounts do not carry over. */
export function amountsKey({ source, demand, basePrice }: Scenario): string {
  const file = source.kind === "file" ? [source.digest, source.reading?.sheet, source.reading?.decimal] : source;
  const { price, discount, discountIn, valuation, bids, prefix } = partsOf(demand);
  return JSON.stringify([
    file,
    demand.kind,
    price ?? discount ?? valuation ?? bids?.[0] ?? prefix,
    discountIn,
    basePrice,
  ]);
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
