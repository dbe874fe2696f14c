import { sum } from "d3-array";
import type { Proposal } from "../../prepare/propose/propose.ts";
import type { GroupSize } from "../../prepare/rows/groups.ts";
import { NONE, type Role, ROLE_NAMES, ROLES, type Shape } from "../../scenario/mapping.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { partsOf } from "../../scenario/settings/demand.ts";
import { count, list, plural, quoted } from "../../support/format.ts";
import { formulaText } from "../amounts.ts";

/** A role that this kind of file has, as a question with its choices in plain words. */
export interface Question {
  role: Role;
  text: string;
  /** What was replied or recognised. */
  chosen: string[];
  /** Whether nothing can go on until it is filled. */
  open: boolean;
  /** Whether a reply may also name a column that is not among the choices. */
  anyColumn: boolean;
  /** The likeliest first. `value` is the reply to give. */
  choices: { value: string; label: string; detail: string }[];
}

export const SHAPE_NAMES: Record<Shape, string> = {
  fit: "I made offers and saw who bought",
  valuation: "I asked what people would pay",
  predicted: "I have predicted demand",
  charged: "I only have the prices charged",
  formula: "I have a demand curve's parameters",
};

const CHOICE_NAMES: Partial<Record<Role, Record<string, string>>> = {
  shape: SHAPE_NAMES,
  discountIn: { percent: "A percentage off", share: "A share off, where 0.1 is 10%", money: "Money off" },
  trials: { [NONE]: "None" },
};

export const questionsOf = ({ fields, all }: Proposal): Question[] =>
  ROLE_NAMES.filter((role) => fields[role]).map((role) => {
    const { chosen, open, about = "", choices: values = [] } = fields[role]!;
    const anyColumn = ["column", "formula"].includes(ROLES[role].takes);
    const choices = values.map((value) => {
      const { column, examples = [] } = all.find(({ name }) => anyColumn && name === value) ?? {};
      const label = column?.question ? `${value}: ${column.question}` : (CHOICE_NAMES[role]?.[value] ?? value);
      return { value, label, detail: examples.join(", ") };
    });
    return {
      role,
      text: ROLES[role].question.replace("COLUMN", () => quoted(about)),
      chosen,
      open,
      anyColumn,
      choices,
    };
  });

export const AUDIT_ONLY =
  "Prices alone give only the audit. Finding fair prices also takes whether each offer was accepted, or what each customer would pay.";

/** What an inspection adds: the survey question behind a name such as Q3, and the labels that mean bought. */
type Found = { columns: { name: string; question?: string }[]; roles: Question[] };

/** What the settings take a file to mean. */
export function describeMapping(scenario: Scenario, found?: Found): string {
  const { demand, groups, basePrice, costFormula, weight, surveyWeight } = scenario;
  const { model, price, discount, per, outcome, trials, valuation, upTo, bids, answers, prefix, bought } =
    partsOf(demand);
  function named(column = ""): string {
    const question = found?.columns.find(({ name }) => name === column)?.question;
    return question ? `${column} (${quoted(question)})` : quoted(column);
  }
  const yes = (found?.roles.find(({ role }) => role === "bought")?.chosen ?? bought)?.map(quoted).join(" or ");
  const says = yes || model === "logistic" ? "whether they bought" : "how much they bought";
  const counts = yes ? ` (${yes} counts as a purchase)` : "";
  const offer = discount ? `the discount in ${named(discount)}` : named(price);
  const meanings: Record<Shape, string> = {
    fit: trials
      ? `Each row sums up offers of ${offer}: ${named(trials)} counts them, and ${named(outcome)} gives the sales among them.`
      : `Each row is an offer of ${offer}, and ${named(outcome)} says ${says}${counts}.`,
    valuation: bids
      ? `Each row is a person who was asked the bids in ${list(bids.map(named))}, and gave the answers in ${list(answers!.map(named))}.`
      : `Each row is a person, and the most that they would pay ${upTo ? `lies between ${named(valuation)} and ${named(upTo)}` : `is in ${named(valuation)}`}.`,
    predicted: `The columns ${prefix?.trim() ? `that start with ${quoted(prefix.trim())}` : "named by a price"} say what each customer would buy at each price${counts}.`,
    charged: `Each row is a customer who got ${discount ? offer : `the price in ${offer}`}${per ? `, which is compared for each unit of ${named(per)}` : ""}.`,
    formula: "Formulas give each row its demand curve.",
  };
  const sentences = [
    meanings[demand.kind],
    basePrice &&
      `Prices are rises and discounts on ${basePrice === "1" ? "a full price of 1" : formulaText(basePrice)}.`,
    costFormula && `A sale costs ${formulaText(costFormula)}.`,
    groups.length > 0 && `The groups come from ${list(groups.map(({ column }) => named(column)))}.`,
    weight && `${named(weight)} is ${surveyWeight ? "a survey weight" : "how many customers a row stands for"}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** How many rows are used, and in which groups. */
export function describeRows({ weight, surveyWeight }: Scenario, groups: GroupSize[], rowCount: number): string {
  const customers = count(sum(groups, (group) => group.customers));
  const weighted = weight === undefined || surveyWeight ? "" : `, which stand for ${customers} customers`;
  const sizes = groups.map(({ label, size }) => `${label} (${count(size)})`);
  return `${count(sum(groups, ({ size }) => size))} of ${plural(rowCount, "row")} used${weighted}: ${list(sizes, 4)}.`;
}
