import { mean, sort } from "d3-array";
import { percent, quoted } from "../../support/format.ts";
import { twoAnswers } from "../demand/answers.ts";
import { intentOf, meaningsOf, saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import type { Details, Interview } from "./interview.ts";
import { among } from "./kinds.ts";
import { CLEAR, effect, fall, STRIKING } from "./proofs.ts";

const trendOf = (change: number): string[] =>
  Math.abs(change) > CLEAR ? [`${change < 0 ? "fewer" : "more"} as the price rises`] : [];

/** How a column follows the price. Of two codes, the one that grows far rarer as the price rises is offered as the yes. */
export function responseOf(one: Column, prices: number[]): Details {
  const { form, levels, units } = one;
  const change = effect(units, prices);
  if (form === "yes or no") return { examples: [`${percent(mean(units) ?? 0)} bought`, ...trendOf(change)] };
  if (form !== "codes" || levels!.length !== 2 || fall(one, prices) <= STRIKING) return {};
  const bought = levels![Number(change > 0)];
  return { examples: [`${quoted(bought)} means bought`, ...trendOf(-Infinity)], implies: { bought } };
}

/** The sets of answers that may mean bought: each alone, or a scale's two keenest steps, one, and three. */
function possibleYeses(levels: string[], scale: boolean, changeOf: (yes: string[]) => number): string[][] {
  if (levels.every(twoAnswers)) return [levels.filter((level) => twoAnswers(level)![0])];
  const unsold = (level: string): boolean => saysYes(level) === undefined && meaningsOf([level])[0] === false;
  if (!scale) return sort(levels, unsold, (level) => changeOf([level])).map((level) => [level]);
  const keenest = sort(levels, (level) => -(intentOf(level) ?? -Infinity));
  if (intentOf(keenest[0]) !== undefined)
    return [1, 2, 0].map((least) => keenest.filter((level) => intentOf(level)! >= least));
  const [top, bottom] = [[2, 1, 3].map((size) => levels.slice(-size)), [2, 1, 3].map((size) => levels.slice(0, size))];
  // Some scales put the keenest answer first. Unless price shows which way this one runs, both ways are offered.
  const change = changeOf(top[0]);
  return change < -CLEAR ? top : change > CLEAR ? bottom : [...top, ...bottom.slice(0, 2)];
}

/** Asks which of these answers, each given to a price, mean bought. */
export function chooseBought(
  answers: { labels: (string | undefined)[]; prices: number[]; levels: string[]; scale: boolean; about: string },
  interview: Interview,
): string[] | undefined {
  const { labels, prices, levels, scale, about } = answers;
  const changeOf = (yes: string[]): number => effect(among(labels, yes), prices);
  const sets = possibleYeses(levels, scale, changeOf).filter(({ length }) => length > 0 && length < levels.length);
  const choices = [...new Map(sets.map((yes) => [yes.join(" or "), yes]))].map(([value, yes]) => {
    const examples = [`${percent(mean(among(labels, yes)) ?? 0)} of answers`, ...trendOf(changeOf(yes))];
    return { value, yes, examples };
  });
  return choices.length > 0 ? interview.choose("bought", choices, levels.every(twoAnswers), about).yes : undefined;
}
