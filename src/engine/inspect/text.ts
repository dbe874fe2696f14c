import { sum } from "d3-array";
import { EVIDENCE } from "../../prepare/propose/evidence.ts";
import { type Doubt, NONE, type Role } from "../../prepare/propose/interview.ts";
import type { Proposal } from "../../prepare/propose/propose.ts";
import type { GroupSize } from "../../prepare/rows/groups.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Shape } from "../../scenario/mapping.ts";
import type { DemandOf, DemandSpec, Scenario } from "../../scenario/schema.ts";
import type { DISCOUNT_UNITS } from "../../scenario/settings/demand.ts";
import { count, list, plural, quoted } from "../../support/format.ts";
import { formulaText } from "../amounts.ts";

/** A question about a file, with its choices in plain words. */
export interface Question {
  role: Role;
  text: string;
  /** Whether a reply may also name a column that is not among the choices. */
  anyColumn: boolean;
  /** The likeliest first. `value` is the reply to give. */
  choices: { value: string; label: string; detail: string }[];
}

const QUESTIONS: Record<Role, (about: string) => string> = {
  shape: () => "What does the file say about each customer?",
  valuation: () => "Which column holds the most that each customer would pay?",
  price: () => "Which column holds the price?",
  product: (about) => `${about} holds several products at different prices. Which one do you want to look at?`,
  basePrice: () => "Does a column hold each customer's usual price, which the offer raises or lowers?",
  outcome: () => "Which column says whether the customer bought?",
  bought: (about) => `Which answer in ${about} means that the customer buys?`,
  discountIn: (about) => `What is a number with no sign in the discount ${about}?`,
  trials: () => "Does each row sum up several offers? If so, which column says how many?",
  per: () => "The price grows in proportion to a column. Should prices be compared for each unit of it?",
  cost: () => "Does a column hold what one sale costs the seller?",
  group: () => "Which groups should be treated fairly?",
};

const SHAPE_CHOICES: Record<Shape, [label: string, detail: string]> = {
  valuation: ["The most they would pay", "An amount or a bracket"],
  fit: ["A price offered, and whether they bought", "Demand is fitted to these"],
  charged: ["The price they paid (audit only)", "What each was charged"],
  predicted: ["Their demand at each price", "One column for each price"],
  formula: ["None of these", "Describe demand with formulas"],
};

export const DISCOUNT_NAMES: Record<(typeof DISCOUNT_UNITS)[number], string> = {
  percent: "A percentage off",
  share: "A share off, where 0.1 is 10%",
  money: "Money off",
};

const NONE_CHOICES: Partial<Record<Role, [label: string, detail: string]>> = {
  product: ["All together", "As if they were one product"],
  basePrice: ["No", "One price list for everyone"],
  outcome: ["None does", "Only audit the prices"],
  trials: ["No", "Each row is one customer"],
  per: ["No", "Compare the prices as they stand"],
  cost: ["No", "Count revenue alone"],
};

export function askAbout({ role, about = "", choices }: Doubt): Question {
  return {
    role,
    text: QUESTIONS[role](quoted(about)),
    anyColumn: role in EVIDENCE,
    choices: choices.map(({ value, column, examples = [] }) => {
      const question = column?.column.question;
      const fixed = role === "shape" ? SHAPE_CHOICES[value as Shape] : value === NONE ? NONE_CHOICES[role] : undefined;
      const unit = role === "discountIn" && DISCOUNT_NAMES[value as keyof typeof DISCOUNT_NAMES];
      const [label, otherwise] = fixed ?? [unit || (question ? `${value}: ${question}` : value), ""];
      return {
        value,
        label,
        detail: [...(column ? [column.examples.join(", ")] : []), ...examples].join(" · ") || otherwise,
      };
    }),
  };
}

/** What the user should know about a proposal, beyond which column has which role. */
export function notesOn({ shape, mappings, purchasesOnly, screen }: Proposal): string[] {
  return [
    purchasesOnly && "The file seems to hold purchases only, so it cannot show who would stay away at another price.",
    screen !== undefined &&
      `Those who said no in ${quoted(screen)} gave no amount and are left out, so the results describe those who would pay something. To count them, write 0 as their amount.`,
    shape === "formula" &&
      mappings.formula.demand.c === "" &&
      "No column was taken for a price, or for what customers would pay. Write a formula for c, or say what the file holds.",
  ].filter((note) => typeof note === "string");
}

export const AUDIT_ONLY =
  "Prices alone give only the audit. Finding fair prices also takes whether each offer was accepted, or what each customer would pay.";

export const NOT_FITTED = "Demand is not fitted to these offers, so they give only the audit.";

export const fitFailed = (cause: string): string =>
  `Demand could not be fitted to these offers, so the file gives the audit alone. ${cause}`;

export const FEATURES_DROPPED = "Demand could not be fitted with the other columns as features, so none is used.";

type Naming = (column: string) => string;

/** What is known of a column: the survey question behind a name such as Q3, and its labels that mean bought. */
interface ColumnFacts {
  name: string;
  question?: string;
  bought?: string[];
}

function describeOffers(demand: DemandOf<"fit">, named: Naming, yes?: string, outcome?: ColumnFacts): string {
  const [price, result] = [`${demand.discount ? "the discount in " : ""}${named(demand.price)}`, named(demand.outcome)];
  if (demand.trials !== undefined)
    return `Each row sums up offers of ${price}: ${named(demand.trials)} counts them, and ${result} counts those that sold.`;
  const whether = yes ?? (outcome ? outcome.bought : demand.model === "logistic");
  const says = whether ? `whether they bought${yes ? ` (${yes} counts as a purchase)` : ""}` : "how much they bought";
  return `Each row is an offer of ${price}, and ${result} says ${says}.`;
}

function describeDemand(demand: DemandSpec, named: Naming, outcome?: ColumnFacts): string {
  const bought = "bought" in demand && demand.bought?.length ? demand.bought : outcome?.bought;
  const yes = bought?.map(quoted).join(" or ") || undefined;
  switch (demand.kind) {
    case "formula":
      return "Formulas give each row its demand curve.";
    case "predicted":
      return `The columns ${demand.prefix.trim() ? `that start with ${quoted(demand.prefix.trim())}` : "named by a price"} say what each customer would buy at each price${yes ? `, where ${yes} means yes` : ""}.`;
    case "valuation": {
      const { column, upTo, bids } = demand;
      if (bids)
        return `Each row is a person who was asked the bids in ${list([column, ...bids.followUps].map(named))}, and gave the answers in ${list(bids.answers.map(named))}.`;
      return `Each row is a person, and the most that they would pay ${upTo === undefined ? `is in ${named(column)}` : `lies between ${named(column)} and ${named(upTo)}`}.`;
    }
    case "charged":
      return `Each row is a customer who got the ${demand.discount ? "discount" : "price"} in ${named(demand.price)}${demand.per === undefined ? "" : `, which is compared for each unit of ${named(demand.per)}`}.`;
    case "fit":
      return describeOffers(demand, named, yes, outcome);
  }
}

/** What the settings take a file to mean. */
export function describeMapping(scenario: Scenario, columns: readonly ColumnFacts[] = []): string {
  const { demand, groups, basePrice, costFormula, weight, surveyWeight } = scenario;
  const factsOf = (column?: string): ColumnFacts | undefined => columns.find(({ name }) => name === column);
  const named: Naming = (column) => {
    const question = factsOf(column)?.question;
    return question ? `${column} (${quoted(question)})` : quoted(column);
  };
  const priced = kindOf(demand).solvable;
  const money = [
    priced &&
      basePrice !== undefined &&
      `prices are rises and discounts on ${basePrice === "1" ? "a full price of 1" : formulaText(basePrice)}`,
    priced && costFormula !== undefined && `a sale costs ${formulaText(costFormula)}`,
  ]
    .filter((part) => part !== false)
    .join(", and ");
  return [
    describeDemand(demand, named, demand.kind === "fit" ? factsOf(demand.outcome) : undefined),
    money && `${money[0].toUpperCase()}${money.slice(1)}.`,
    groups.length > 0 && `The groups come from ${list(groups.map(({ column }) => named(column)))}.`,
    weight !== undefined &&
      `${named(weight)} is ${surveyWeight ? "a survey weight" : "how many customers a row stands for"}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** How many rows are used, and in which groups. */
export function describeRows(
  { weight, surveyWeight }: Scenario,
  groups: readonly GroupSize[],
  rowCount: number,
): string {
  const customers = count(sum(groups, (group) => group.customers));
  const weighted = weight === undefined || surveyWeight ? "" : `, which stand for ${customers} customers`;
  const sizes = list(
    groups.map(({ label, size }) => `${label} (${count(size)})`),
    4,
  );
  return `${count(sum(groups, ({ size }) => size))} of ${plural(rowCount, "row")} used${weighted}: ${sizes}.`;
}
