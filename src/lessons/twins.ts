import { groups, max, mean } from "d3-array";
import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import {
  atZero,
  CAFE,
  deltaSlider,
  type LessonEvidence,
  inMoney,
  type Lesson,
  mixesDiffer,
  type LessonReading,
} from "./lesson.ts";

/** Each pair's two prices, the local's first, from the least keen pair to the keenest. `from` is with no rule. */
export const twinPairs = ({ people = [] }: LessonEvidence, side: "from" | "to"): number[][] =>
  groups(people, ({ x }) => x)
    .sort(([one], [other]) => one - other)
    .map(([, pair]) => pair.toSorted((one, other) => one.group - other.group).map((twin) => twin[side]));

export const twinGaps = (now: LessonEvidence, side: "from" | "to"): number[] =>
  twinPairs(now, side).map(([local, tourist]) => Math.abs(tourist - local));

export const twins: Lesson = {
  title: "Do twins get the same price?",
  setting:
    "Ten pairs of twins come to the ice-cream stall. In each pair one is a local and one a tourist, both just as keen on ice cream. On holiday people are willing to pay more, so the tourist is charged more.",
  question: "Once both groups get the same mix of prices, how far apart are the twins' prices, on average?",
  options: ["Still more than €0.40", "A few cents", "They are always the same"],
  answer: 0,
  start: {
    ...CAFE,
    source: { kind: "sample", name: "twins" },
    groups: [{ column: "group" }],
    demand: {
      ...SYNTHETIC_DEMAND.linear,
      a: "0.3*keenness + [group=tourists]",
      c: "2.1 + 0.15*keenness + 2*[group=tourists]",
    },
  },
  chart: "twins",
  control: deltaSlider(),
  task: "Slide δ down to 0, and watch the line between each pair.",
  solution: { delta: 0 },
  done: atZero,
  readings(now) {
    const reading = (label: string, of: (gaps: number[]) => number | undefined): LessonReading => ({
      label,
      value: inMoney(now, of(twinGaps(now, "to"))!),
      was: inMoney(now, of(twinGaps(now, "from"))!),
    });
    return [mixesDiffer(now), reading("Average gap", mean), reading("Largest gap", max)];
  },
  explain(now) {
    const [before, after] = [twinGaps(now, "from"), twinGaps(now, "to")];
    return `Every price now has as many locals as tourists, yet twins are still ${inMoney(now, mean(after)!)} apart on average. The largest gap has even grown, from ${inMoney(now, max(before)!)} to ${inMoney(now, max(after)!)}. The rule fixes how many get each price, not who: the stall gives its top price to the least keen locals.`;
  },
  takeaway: "Being fair to groups is not the same as being fair to each person.",
};
