import { signed } from "../support/format.ts";
import { atZero, CAFE, deltaSlider, type LessonEvidence, inMoney, type Lesson, STALL } from "./lesson.ts";

/** What the rule adds to surplus, revenue and welfare. The first two are rounded to the cent, so that the three add up. */
function changesOf({ result, setup }: LessonEvidence): number[] {
  const [surplus, revenue] = (["surplus", "revenue"] as const).map((total) =>
    Math.round(100 * (result[total] - setup.unconstrained[total])),
  );
  return [surplus / 100, revenue / 100, (surplus + revenue) / 100];
}

export const welfare: Lesson = {
  title: "Does fairness make the pie bigger?",
  setting:
    "Welfare is the whole pie: the seller's revenue plus the customers' surplus. This ice-cream stall charges tourists more, as the café did.",
  question: "The same mix of prices will raise the customers' total surplus. What happens to welfare?",
  options: ["It rises", "It falls", "It stays the same: money only changes hands"],
  answer: 1,
  start: STALL,
  chart: "welfareCurve",
  control: deltaSlider(),
  followUp: {
    kind: "choice",
    label: "Seller",
    options: {
      "The stall": { source: STALL.source, demand: STALL.demand },
      "The café": { source: CAFE.source, demand: CAFE.demand },
    },
  },
  task: "Slide δ down to 0 to draw the three curves.",
  solution: { delta: 0 },
  done: atZero,
  readings: (now) =>
    changesOf(now).map((amount, at) => ({
      label: ["Surplus", "Revenue", "Welfare"][at],
      value: signed(amount, (size) => inMoney(now, size)),
    })),
  explain(now) {
    const changes = changesOf(now);
    const [gain, loss, net] = changes.map((amount) => inMoney(now, Math.abs(amount)));
    return changes[2] < 0
      ? `Customers gain ${gain} in all, but the stall loses ${loss}, so welfare falls by ${net}. A change of price does not only move money: it also starts and stops sales. Now see what the same rule does at the café.`
      : `At the café, customers gain ${gain} and the seller loses only ${loss}, so welfare rises by ${net}. The rule is the same, and demand differs. It can go either way, and has to be computed.`;
  },
  takeaway: "A fairness rule can raise total welfare or lower it. That depends on demand.",
};
