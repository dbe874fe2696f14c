import { percent, signedPercent } from "../support/format.ts";
import {
  atZero,
  CAFE,
  costOf,
  deltaSlider,
  type LessonEvidence,
  inMoney,
  type Lesson,
  priceGap,
  totalChange,
} from "./lesson.ts";

const DECOY = 12;

const quotedDecoy = ({ result }: LessonEvidence): string => percent(result.groups[0].shares.at(-1)!);

export const decoyLesson: Lesson = {
  title: "Can a seller game the rule?",
  setting:
    "The café must offer locals and tourists the same average price. It has added a price of €12 to its list, although nobody would pay that much for a coffee.",
  question: "What will it do with that price?",
  options: ["Leave it unused", "Offer it to a few tourists", "Offer it to a few locals"],
  answer: 2,
  start: {
    ...CAFE,
    rule: "mean",
    prices: { kind: "list", values: [1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4, 2.6, 2.8, DECOY] },
  },
  chart: "people",
  control: deltaSlider("same average"),
  followUp: {
    kind: "choice",
    label: "Decoys",
    options: { "Allow decoys": { noDecoys: undefined }, "Forbid decoys": { noDecoys: true } },
  },
  task: "Slide δ down to 0, and watch the right-hand end.",
  solution: { delta: 0 },
  done: atZero,
  readings: (now) => [
    {
      label: "Averages differ by",
      value: inMoney(now, priceGap(now.result)),
      was: inMoney(now, priceGap(now.opening.unconstrained)),
    },
    { label: `Locals offered €${DECOY}`, value: quotedDecoy(now), group: 0 },
    { label: "Café's revenue", value: signedPercent(totalChange(now, "revenue")) },
  ],
  explain: (now) =>
    now.scenario.noDecoys
      ? `With decoys forbidden, nobody is offered a price at which they would hardly buy. Now both crowds have to move to meet, and the rule's real cost shows: ${costOf(now)} of revenue.`
      : `The café offers €${DECOY} to ${quotedDecoy(now)} of locals, who walk away. Such a price is a decoy. It lifts the locals' average, so the rule is met for only ${costOf(now)} of revenue, while most tourists pay what they did. Now forbid decoys.`,
  takeaway: "A rule on the prices offered can be met with prices that nobody pays.",
};
