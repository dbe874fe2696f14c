import { EXAMPLES } from "../scenario/examples.ts";
import { percent, signedPercent } from "../support/format.ts";
import { costOf, inMoney, type Lesson, mixesDiffer, priceGap, totalChange } from "./lesson.ts";

export const averages: Lesson = {
  title: "Are equal averages equal treatment?",
  setting:
    "A taxi app sets each rider's fare. City riders range from thrifty to lavish, and suburban riders are much alike. A simple rule asks only for the same average fare.",
  question: "How much of the difference between the two mixes of fares will that rule remove?",
  options: ["Almost none of it", "About half of it", "Almost all of it"],
  answer: 0,
  start: { ...EXAMPLES.rides.scenario, rule: "mean", delta: 1 },
  chart: "mixes",
  control: {
    kind: "choice",
    label: "Rule",
    options: {
      "No rule": { rule: "mean", delta: 1 },
      "Same average": { rule: "mean", delta: 0 },
      "Same mix": { rule: "tvd", delta: 0 },
    },
  },
  task: "Choose “Same average”, and compare the shapes of the two crowds.",
  solution: { rule: "mean", delta: 0 },
  done: ({ scenario }) => scenario.rule === "mean" && scenario.delta === 0,
  readings: (now) => [
    {
      label: "Averages differ by",
      value: inMoney(now, Math.abs(priceGap(now.result))),
      was: inMoney(now, Math.abs(priceGap(now.opening.unconstrained))),
    },
    mixesDiffer(now),
    { label: "App's revenue", value: signedPercent(totalChange(now, "revenue")) },
  ],
  explain: ({ result, opening }) =>
    `The averages are equal, but city riders still get both the lowest and the highest fares. Those outside the grey would have to move for the mixes to match: ${percent(result.distances.tvd)} of them, against ${percent(opening.unconstrained.distances.tvd)} before. That share is the total variation distance, or TVD. Now try “Same mix”.`,
  aside: (now) =>
    now.scenario.rule === "tvd"
      ? `Now the two crowds have one shape, so their averages match too. This stricter rule costs the app ${costOf(now)} of its revenue. The same mix gives the same average, but the same average need not give the same mix.`
      : undefined,
  takeaway: "Two groups can have the same average price and very different prices.",
};
