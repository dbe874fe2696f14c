import { unitsOf } from "../engine/amounts.ts";
import { EXAMPLES } from "../scenario/examples.ts";
import { percent } from "../support/format.ts";
import { atZero, deltaSlider, type Lesson, type LessonEvidence } from "./lesson.ts";

// The first group is the literate households, and the second the non-literate.

const topPrice = ({ scenario, setup }: LessonEvidence): string => unitsOf(scenario).listed(setup.prices.at(-1)!);
const atTopPrice = ({ result }: LessonEvidence): string => percent(result.groups[0].shares.at(-1)!);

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
  readings: (now) => [
    ...["literate", "non-literate"].map((whose, group) => ({
      label: `Take-up, ${whose}`,
      value: percent(now.result.groups[group].takeUp),
      was: percent(now.opening.unconstrained.groups[group].takeUp),
      group,
    })),
    { label: `Literate offered ${topPrice(now)}`, value: atTopPrice(now), group: 0 },
  ],
  explain(now) {
    const [literate, without] = now.opening.unconstrained.groups.map(({ takeUp }) => percent(takeUp));
    return `At equal prices, take-up was ${without} against ${literate}. The seller closes that gap in the cheapest way: it offers ${atTopPrice(now)} of literate households a price of ${topPrice(now)}. Nobody gets the drugs more cheaply, and those on grey no longer get them at all.`;
  },
  takeaway: "Equal prices need not give equal access, and a rule on access can level down.",
  credit: EXAMPLES.vouchers.credit,
};
