import type { DemandOf } from "../../scenario/schema.ts";
import { twoAnswers } from "../demand/answers.ts";
import { saysYes } from "../rows/outcomeColumn.ts";
import { type ColumnSummary, namesOf } from "./columnSummary.ts";
import * as is from "./kinds.ts";
import { byDesign } from "./proofs.ts";
import { PRICE } from "./words.ts";

export interface Bids {
  demand: DemandOf<"valuation">;
  /** The first bid comes first. */
  used: ColumnSummary[];
  /** Whether no other columns could be meant. */
  plain: boolean;
}

/** How many other amounts may stand between a bid and its follow-up. */
const FARTHEST = 10;

const above = (top: ColumnSummary, bottom: ColumnSummary, i: number): boolean | undefined =>
  Number.isNaN(top.values[i] + bottom.values[i]) ? undefined : top.values[i] > bottom.values[i];

function labelAt({ column, rows }: ColumnSummary, i: number): string | undefined {
  const { codes, levels } = column.labels();
  return levels[codes[rows[i]]];
}

/** Whether two columns are named alike, as `R1` and `R2` or `bid` and `bid_high` are. */
function areSiblings(one: ColumnSummary, other: ColumnSummary): boolean {
  const [a, b] = [one, other].map(({ words }) => words.replace(/\d+|first|second|initial|follow ?up/g, "").trim());
  return a.slice(0, 3) === b.slice(0, 3) || a.split(" ").some((word) => word.length > 2 && b.includes(word));
}

/**
 * Whether the second column is higher after each yes and lower after each no. The same bid must get both answers, or
 * the "answer" only says that the first column is small, and the second must vary with the first.
 */
function followsAnswer(
  first: ColumnSummary,
  second: ColumnSummary,
  answer: ColumnSummary,
  yes: (label: string) => boolean,
): boolean {
  const designed = byDesign(first.values.length, (i) => {
    const [label, higher] = [labelAt(answer, i), above(second, first, i)];
    return label === undefined || higher === undefined
      ? undefined
      : higher === yes(label) && second.values[i] !== first.values[i];
  });
  if (!designed || second.distinct < 2) return false;
  const [raised, lowered] = [true, false].map((way) => first.values.filter((_, i) => above(second, first, i) === way));
  return (
    Math.min(raised.length, lowered.length) > first.values.length / 20 && Math.max(...raised) >= Math.min(...lowered)
  );
}

/**
 * A first and a follow-up bid, known by their design. A file may instead list both the higher and the lower follow-up,
 * with the two answers in one column.
 */
export function findBids(columns: ColumnSummary[]): Bids | undefined {
  const bids = columns.filter((one) => is.price(one) && !one.values.some((bid) => bid <= 0));
  const binary = columns.filter((one) => one.levels?.length === 2 && !is.protectedByLaw(one));
  const both = columns.find(({ levels = [] }) => levels.length > 2 && levels.every(twoAnswers));
  const found = (offers: ColumnSummary[], answers: ColumnSummary[], plain: boolean, yes?: string): Bids => {
    const [column, ...followUps] = namesOf(offers);
    const understood = yes === undefined || (saysYes(yes) && answers[0].levels!.some((one) => saysYes(one) === false));
    return {
      demand: {
        kind: "valuation",
        column,
        bids: { followUps, answers: namesOf(answers) },
        bought: understood ? undefined : [yes],
      },
      used: [...offers, ...answers],
      plain,
    };
  };
  for (const [at, first] of bids.entries()) {
    if (first.missingShare >= 0.2) continue;
    const others = bids.slice(Math.max(0, at - FARTHEST), at + FARTHEST).filter((other) => other !== first);
    for (const second of others) {
      if (both && followsAnswer(first, second, both, (label) => twoAnswers(label)![0]))
        return found([first, second], [both], true);
      for (const answer of binary) {
        // Read backwards, the design holds too, with "no" for the yes.
        const yes = answer.levels!.find(
          (level) => saysYes(level) !== false && followsAnswer(first, second, answer, (label) => label === level),
        );
        if (yes === undefined) continue;
        const alike = binary.filter((other) => other !== answer && other.levels!.join() === answer.levels!.join());
        const sibling = alike.find((other) => areSiblings(answer, other));
        const next = sibling ?? alike.find((other) => columns.indexOf(other) > columns.indexOf(answer));
        // Two ages or two scores may differ as a flag says, but the second is then no function of the first.
        const derived = new Set(first.values.map((bid, i) => `${bid} ${second.values[i]}`)).size <= 3 * first.distinct;
        if (next && (derived || PRICE.test(first.words)))
          return found(
            [first, second],
            [answer, next],
            sibling !== undefined && (PRICE.test(first.words) || areSiblings(first, second)),
            yes,
          );
      }
    }
    const siblings = both ? others.filter((other) => areSiblings(first, other)) : [];
    const higher = siblings.find((other) => byDesign(first.values.length, (i) => above(other, first, i)));
    const lower = siblings.find((other) => byDesign(first.values.length, (i) => above(first, other, i)));
    if (higher && lower) return found([first, higher, lower], [both!], true);
  }
  return undefined;
}
