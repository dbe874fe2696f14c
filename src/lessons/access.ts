import { EXAMPLES } from "../scenario/examples.ts";
import { percent } from "../support/format.ts";
import { unitsOf } from "../engine/wording/units.ts";
import { AT_ZERO, atZero, deltaSlider, type Evidence, type Lesson } from "./lesson.ts";

/** The indices of the households whose head cannot read and write, and of those whose head can. */
const groupsOf = ({ setup }: Evidence): number[] =>
  ["non-literate", "literate"].map((start) => setup.groups.findIndex(({ label }) => label.startsWith(start)));

export const access: Lesson = {
  title: "Do equal prices give equal access?",
  setting:
    "In a real study, households in Kenya were offered malaria drugs at random prices. Imagine a seller who offers them all the price that earns most, 100 shillings (KSh).",
  question: "Take-up is the share who buy. What is it where the head of the household cannot read and write?",
  options: ["About the same as elsewhere", "About a third lower", "About a third higher"],
  answer: 1,
  start: { ...EXAMPLES.vouchers.scenario, rule: "sales", delta: 1 },
  chart: "takeUp",
  control: deltaSlider("same take-up"),
  task: "The price is equal, and take-up is not. Slide δ down to 0 to require the same take-up, and see how the seller gets there.",
  solution: { delta: 0 },
  done: atZero,
  readings: (now) =>
    now.result.groups.map(({ name, meanPrice }, group) => ({
      label: `Average price, ${name.split(" ")[0]}`,
      value: unitsOf(now.scenario).listed(Math.round(meanPrice)),
      group,
    })),
  explain(now) {
    const { result, setup, scenario } = now;
    const [without, literate] = groupsOf(now);
    const before = setup.unconstrained.groups.map(({ takeUp }) => percent(takeUp));
    return `At equal prices, take-up is ${before[without]} against ${before[literate]}. ${AT_ZERO} the seller closes that gap in the cheapest way: it offers ${percent(result.groups[literate].shares.at(-1)!)} of literate households a price of ${unitsOf(scenario).listed(setup.prices.at(-1)!)}. Nobody gets the drugs more cheaply, and fewer get them at all. Equal is not always better.`;
  },
  takeaway: "Equal prices need not give equal access, and a rule on access can level down.",
  credit: EXAMPLES.vouchers.credit,
};
