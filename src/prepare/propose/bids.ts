import { max, min } from "d3-array";
import { twoAnswers } from "../demand/answers.ts";
import { saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { among, sampledLabels } from "./kinds.ts";
import { byDesign } from "./proofs.ts";

/** A first bid and its follow-ups, with the answers to them, and the label of the yes where words do not give it. */
export interface Bids {
  offers: Column[];
  answers: Column[];
  bought?: string[];
  /** Whether no other columns could be meant. */
  plain: boolean;
}

/** How many other amounts may stand between a bid and its follow-up. */
const FARTHEST = 10;

/** Whether two columns are named alike, as `R1` and `R2` or `bid` and `bid_high` are. */
function areSiblings(one: Column, other: Column): boolean {
  const [a, b] = [one, other].map(({ words }) => words.replace(/\d+|first|second|initial|follow ?up/g, "").trim());
  return a.slice(0, 3) === b.slice(0, 3) || a.split(" ").some((word) => word.length > 2 && b.includes(word));
}

/** Whether the second bid is higher after each yes (1) and lower after each no (0). */
function follows({ values: first }: Column, { values: second }: Column, yes: (i: number) => number): boolean {
  const way = (i: number): number => Math.sign(second[i] - first[i]);
  return byDesign(first.length, (i) => (Number.isNaN(way(i) + yes(i)) ? undefined : way(i) === 2 * yes(i) - 1));
}

/** The same bid must get both answers, or the "answer" only says that the first column is small. */
function isAnswered(first: Column, second: Column, yes: number[]): boolean {
  if (!follows(first, second, (i) => yes[i])) return false;
  const [taken, refused] = [1, 0].map((answer) => first.values.filter((_, i) => yes[i] === answer));
  return Math.min(taken.length, refused.length) > yes.length / 20 && max(taken)! >= min(refused)!;
}

/** Bids are known by their design. A file may list a higher and a lower follow-up, and both answers in one column. */
export function findBids(columns: Column[]): Bids | undefined {
  const bids = columns.filter(({ is, values }) => is.price && !values.some((bid) => bid <= 0));
  const binary = columns.filter(({ levels, is }) => levels?.length === 2 && !is.protected);
  const both = columns.find(({ levels = [] }) => levels.length > 2 && levels.every(twoAnswers));
  // Read backwards the design holds too, with "no" for the yes.
  const readings = binary.flatMap((answer) =>
    answer.levels!.flatMap((label) =>
      saysYes(label) === false ? [] : { answer, label, yes: among(sampledLabels(answer), [label]) },
    ),
  );
  const firstYes =
    both &&
    among(
      sampledLabels(both),
      both.levels!.filter((label) => twoAnswers(label)![0]),
    );
  for (const [at, first] of bids.entries()) {
    const others = bids
      .slice(Math.max(0, at - FARTHEST), at + FARTHEST)
      .filter((other) => other !== first && first.missingShare < 0.2);
    for (const second of others) {
      if (firstYes && isAnswered(first, second, firstYes))
        return { offers: [first, second], answers: [both], plain: true };
      const { answer, label } = readings.find(({ yes }) => isAnswered(first, second, yes)) ?? {};
      if (!answer || !label) continue;
      const alike = binary.filter((other) => other !== answer && other.levels!.join() === answer.levels!.join());
      const sibling = alike.find((other) => areSiblings(answer, other));
      const next = sibling ?? alike.find((other) => columns.indexOf(other) > columns.indexOf(answer));
      const plain = sibling !== undefined && areSiblings(first, second) && !first.says("base");
      // Two ages or two premiums may differ as a flag says, but the second is then no function of the first.
      const derived = new Set(first.values.map((bid, i) => `${bid} ${second.values[i]}`)).size <= 3 * first.distinct;
      const bought = answer.form === "yes or no" && saysYes(label) ? undefined : [label];
      if (next && (derived || (plain && first.says("price"))))
        return { offers: [first, second], answers: [answer, next], bought, plain };
    }
    const [higher, lower] = [1, 0].map(
      (yes) => both && others.find((one) => areSiblings(first, one) && follows(first, one, () => yes)),
    );
    if (higher && lower) return { offers: [first, higher, lower], answers: [both!], plain: true };
  }
  return undefined;
}
