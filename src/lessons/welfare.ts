import { percent, signedPercent } from "../support/format.ts";
import { AT_ZERO, atZero, deltaSlider, inMoney, type Lesson, STALL, totalChange } from "./lesson.ts";

export const welfare: Lesson = {
  title: "Does fairness make the pie bigger?",
  setting:
    "Welfare is the whole pie: the seller's revenue plus the customers' surplus. At the café of lesson 2, the rule raised it. This ice-cream stall also charges tourists more.",
  question: "The same mix of prices will raise the customers' total surplus here too. What happens to welfare?",
  options: ["It rises", "It falls", "It stays the same: money only changes hands"],
  answer: 1,
  start: STALL,
  chart: "welfareCurve",
  control: deltaSlider(),
  task: "Slide δ down to 0 to draw the three curves.",
  solution: { delta: 0 },
  done: atZero,
  readings: (now) => [
    { label: "Total surplus", value: signedPercent(totalChange(now, "surplus")) },
    { label: "Stall's revenue", value: signedPercent(totalChange(now, "revenue")) },
    { label: "Welfare", value: signedPercent(totalChange(now, "welfare")) },
  ],
  explain(now) {
    const { result, setup } = now;
    return `${AT_ZERO} customers gain ${inMoney(now, result.surplus - setup.unconstrained.surplus)} in all, but the stall loses ${inMoney(now, setup.unconstrained.revenue - result.revenue)}, so welfare falls by ${percent(-totalChange(now, "welfare"))}. The sales that higher prices stop among locals were worth more than those that lower prices bring among tourists. It can go either way, and has to be computed.`;
  },
  takeaway: "A fairness rule can raise total welfare or lower it. That depends on demand.",
};
