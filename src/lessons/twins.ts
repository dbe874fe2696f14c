import { percent } from "../support/format.ts";
import { AT_ZERO, atZero, deltaSlider, inMoney, type Lesson, STALL } from "./lesson.ts";

export const twins: Lesson = {
  title: "Do twins get the same price?",
  setting:
    "Imagine twins at the ice-cream stall, alike in every way, except that one is a local and one a tourist. With no rule, the tourist is charged more.",
  question: "Once both groups get the same mix of prices, how far apart are the twins' prices, on average?",
  options: ["Still more than €0.50", "A few cents", "They are always the same"],
  answer: 0,
  start: STALL,
  chart: "twins",
  control: deltaSlider(),
  task: "Slide δ down to 0, and watch the gap between twins.",
  solution: { delta: 0 },
  done: atZero,
  readings: (now) => [
    { label: "Mixes differ by", value: percent(now.result.distances.tvd) },
    { label: "Twins differ by", value: inMoney(now, now.twins?.ruled.typical ?? NaN) },
  ],
  explain(now) {
    const { unconstrained, ruled } = now.twins!;
    return `${AT_ZERO} the mixes match exactly, yet twins are still ${inMoney(now, ruled.typical)} apart on average. The largest gap has even grown, from ${inMoney(now, unconstrained.largest)} to ${inMoney(now, ruled.largest)}. The rule fixes how many in each group get each price, and leaves the stall to choose who.`;
  },
  takeaway: "Being fair to groups is not the same as being fair to each person.",
};
