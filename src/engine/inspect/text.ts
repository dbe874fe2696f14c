import { sum } from "d3-array";
import type { Field } from "../../prepare/propose/interview.ts";
import type { GroupSize } from "../../prepare/rows/groups.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { NONE, type Role, type Shape } from "../../scenario/mapping.ts";
import type { DemandOf, DemandSpec, Scenario } from "../../scenario/schema.ts";
import { count, list, plural, quoted } from "../../support/format.ts";
import { formulaText } from "../amounts.ts";

/** A role as a question about the file, with its choices in plain words. */
export interface Question extends Omit<Field, "choices" | "about" | "replied"> {
  text: string;
  /** Whether a reply may also name a column that is not among the choices. */
  anyColumn: boolean;
  /** The likeliest first. `value` is the reply to give. */
  choices: { value: string; label: string; detail: string }[];
}

/** COLUMN stands for the column that a question is about. */
export const QUESTIONS: Record<Role, string> = {
  shape: "What kind of file is this?",
  group: "Which groups should be treated fairly?",
  price: "Which column holds the price?",
  discount: "Which column holds a discount, in place of the price?",
  discountIn: "What is a bare number in the discount COLUMN?",
  outcome: "Which column says whether they bought?",
  bought: "Which answers in COLUMN mean that they bought?",
  trials: "If a row sums up several offers, which column says how many?",
  stated: "Did people only say what they would do?",
  model: "Which demand model fits?",
  per: "If the price buys more for some than for others, which column says how much?",
  valuation: "Which column holds the most that each would pay?",
  upTo: "Which column holds the upper end of each answer?",
  bids: "Which columns hold the first bid and its follow-up?",
  answers: "Which columns hold the answers to the bids?",
  prefix: "Which columns hold the demand at each price?",
  a: "Which column or formula gives a?",
  b: "Which column or formula gives b?",
  c: "Which column or formula gives c?",
  features: "What do you know about a customer before you quote a price?",
  basePrice: "Which column holds each customer's usual price, which the offer raises or lowers?",
  today: "Which column holds what each customer pays today?",
  cost: "Which column holds what one sale costs you?",
  weight: "Which column says how many customers a row stands for?",
  surveyWeight: "Which column holds a survey's sampling weight?",
};

export const SHAPE_NAMES: Record<Shape, string> = {
  fit: "I made offers and saw who bought",
  valuation: "I asked what people would pay",
  predicted: "I have predicted demand",
  charged: "I only have the prices charged",
  formula: "I have a demand curve's parameters",
};

/** The roles whose choices are no columns, with their words for them. */
const CHOICE_NAMES: Partial<Record<Role, Record<string, string>>> = {
  shape: SHAPE_NAMES,
  discountIn: { percent: "A percentage off", share: "A share off, where 0.1 is 10%", money: "Money off" },
  bought: {},
  stated: {},
  model: {},
  prefix: {},
};

export function askAbout({ role, chosen, open, about = "", choices }: Field, columns: ColumnFacts[]): Question {
  const names = CHOICE_NAMES[role];
  return {
    ...{ role, chosen, open, text: QUESTIONS[role].replace("COLUMN", () => quoted(about)), anyColumn: !names },
    choices: choices.map((value) => {
      const { question, examples = [] } = (!names && columns.find(({ name }) => name === value)) || {};
      const label = names?.[value] ?? (value === NONE ? "None" : question ? `${value}: ${question}` : value);
      return { value, label, detail: examples.join(", ") };
    }),
  };
}

export const AUDIT_ONLY =
  "Prices alone give only the audit. Finding fair prices also takes whether each offer was accepted, or what each customer would pay.";

type Naming = (column: string) => string;

/** What is known of a column: the survey question behind a name such as Q3, and its labels that mean bought. */
interface ColumnFacts {
  name: string;
  question?: string;
  bought?: string[];
  examples?: string[];
}

function describeOffers(demand: DemandOf<"fit">, named: Naming, yes?: string, outcome?: ColumnFacts): string {
  const [price, result] = [`${demand.discount ? "the discount in " : ""}${named(demand.price)}`, named(demand.outcome)];
  if (demand.trials !== undefined)
    return `Each row sums up offers of ${price}: ${named(demand.trials)} counts them, and ${result} gives the sales among them.`;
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
  const base = basePrice === "1" ? "a full price of 1" : basePrice && formulaText(basePrice);
  const money = [
    base && `prices are rises and discounts on ${base}`,
    costFormula && `a sale costs ${formulaText(costFormula)}`,
  ]
    .filter(Boolean)
    .join(", and ");
  return [
    describeDemand(demand, named, demand.kind === "fit" ? factsOf(demand.outcome) : undefined),
    kindOf(demand).solvable && money && `${money[0].toUpperCase()}${money.slice(1)}.`,
    groups.length > 0 && `The groups come from ${list(groups.map(({ column }) => named(column)))}.`,
    weight !== undefined &&
      `${named(weight)} is ${surveyWeight ? "a survey weight" : "how many customers a row stands for"}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** How many rows are used, and in which groups. */
export function describeRows({ weight, surveyWeight }: Scenario, groups: GroupSize[], rowCount: number): string {
  const customers = count(sum(groups, (group) => group.customers));
  const weighted = weight === undefined || surveyWeight ? "" : `, which stand for ${customers} customers`;
  const sizes = groups.map(({ label, size }) => `${label} (${count(size)})`);
  return `${count(sum(groups, ({ size }) => size))} of ${plural(rowCount, "row")} used${weighted}: ${list(sizes, 4)}.`;
}
