import { least, mean } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { correlation } from "../../stats/describe.ts";
import { percent, quoted } from "../../support/format.ts";
import { twoAnswers } from "../demand/answers.ts";
import { deniesUnknown, intentOf, isYesNo, meaningsOf, readOutcome } from "../rows/outcomeColumn.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import type { Choice, Interview } from "./interview.ts";
import * as is from "./kinds.ts";
import { CLEAR, priceEffect, STRIKING } from "./proofs.ts";
import { AMOUNT, BUYING, PRICE, QUANTITY } from "./words.ts";

/** A trial of prices uses no more than this many. */
export const MOST_PRICES_TRIED = 25;

/** How a column could say who bought: in words that are understood, in codes or on a scale that need asking, or in units. */
export function formOf(summary: ColumnSummary): "yes or no" | "codes" | "scale" | "quantity" | undefined {
  const { column, words, numeric, levels, values } = summary;
  const counted = numeric && !values.some((value) => value < 0);
  if (levels && levels.length > 2 && levels.filter((level) => intentOf(level) !== undefined).length > levels.length / 2)
    return "scale";
  // In `not_taken` a yes may mean either.
  if (levels && deniesUnknown(column)) return levels.length === 2 ? "codes" : undefined;
  if (levels && (isYesNo(column) || is.ticks(summary))) return "yes or no";
  if (counted && QUANTITY.test(words)) return "quantity";
  if (levels && levels.length <= 4 && levels.every(twoAnswers)) return "codes";
  // 1 and 2, perhaps with a code such as 9 for no answer.
  if (levels?.length === 2 || (numeric && levels?.length === 3 && Number(levels[2]) > 6 && levels[1] === "2"))
    return "codes";
  if (is.rating(summary) && (levels![0] !== "0" || /likel|intent|would/.test(words))) return "scale";
  const sales =
    /bought|sold|purchased|ordered/.test(words) || (summary.counts && BUYING.test(words) && /(s|ed)$/.test(words));
  return counted && sales && !PRICE.test(words) && !AMOUNT.test(words) && !summary.currency ? "quantity" : undefined;
}

export const unitsOf = ({ column, rows }: ColumnSummary, bought?: string[]): number[] =>
  rows.map(readOutcome(column, "linear", bought).variable.at);

/** How a column of two answers follows the price. */
export interface Response extends Required<Pick<Choice, "examples" | "implies">> {
  /** How far demand falls as the price rises, in standard errors. */
  fall: number;
}

/** Of two codes, the one that grows rarer as the price rises is taken for the yes. Undefined for any other column. */
export function responseOf(summary: ColumnSummary): ((prices: number[]) => Response) | undefined {
  const { levels = [] } = summary;
  const form = formOf(summary);
  if (form !== "yes or no" && (form !== "codes" || levels.length !== 2 || levels.every(twoAnswers))) return undefined;
  const readings = (form === "codes" ? levels : [undefined]).map((yes) => ({
    yes,
    units: unitsOf(summary, yes === undefined ? undefined : [yes]),
  }));
  return (prices) => {
    const { yes, units } = least(readings, (reading) => priceEffect(reading.units, prices))!;
    // An answer that the price all but settles is a plan or a size, not a choice.
    const fall = correlation(units, prices) < -0.85 ? 0 : -priceEffect(units, prices);
    if (yes === undefined)
      return { fall, examples: [`${percent(mean(units) ?? 0)} bought`, ...trendOf(units, prices)], implies: {} };
    return fall > STRIKING
      ? { fall, examples: [`${quoted(yes)} means bought`, ...trendOf(units, prices)], implies: { bought: yes } }
      : { fall, examples: [], implies: {} };
  };
}

function trendOf(units: number[], prices: number[]): string[] {
  const effect = priceEffect(units, prices);
  return effect < -CLEAR ? ["fewer as the price rises"] : effect > CLEAR ? ["more as the price rises"] : [];
}

export interface Outcome {
  model: Model;
  bought?: string[];
  /** For each sampled row. */
  units: number[];
}

/** Asks which values mean bought, unless the labels say so themselves. */
export function proposeReading(summary: ColumnSummary, prices: number[], interview: Interview): Outcome {
  const { column, levels = [], numeric } = summary;
  const form = formOf(summary) ?? (numeric ? "quantity" : "codes");
  if (form === "quantity") return { model: "linear", units: unitsOf(summary) };
  if (form === "yes or no" || levels.length === 0)
    return { model: "logistic", units: levels.length > 0 ? unitsOf(summary) : [] };
  const paired = levels.every(twoAnswers);
  const unsold = (labels: string[]): number => Number(!deniesUnknown(column) && meaningsOf(labels)[0] === false);
  const sets = paired
    ? [levels.filter((level) => twoAnswers(level)![0])]
    : form === "scale"
      ? topsOfScale(summary, prices)
      : levels
          .map((level) => [level])
          .sort(
            (a, b) =>
              unsold(a) - unsold(b) ||
              priceEffect(unitsOf(summary, a), prices) - priceEffect(unitsOf(summary, b), prices),
          );
  const choices = sets
    .filter((bought) => bought.length > 0)
    .map((bought): Choice & Outcome => {
      const units = unitsOf(summary, bought);
      return {
        value: bought.join(" or "),
        examples: [`${percent(mean(units) ?? 0)} of rows`, ...trendOf(units, prices)],
        model: "logistic",
        bought,
        units,
      };
    });
  if (choices.length === 0) return { model: "logistic", units: [] };
  const { model, bought, units } = interview.choose("bought", choices, paired, column.question ?? column.name);
  return { model, bought, units };
}

/** The usual cuts of a scale: its two keenest steps, the keenest alone, and the three keenest. */
function topsOfScale(summary: ColumnSummary, prices: number[]): string[][] {
  const { levels = [], numeric, values } = summary;
  if (!numeric) {
    const sets = [1, 2, 0].map((least) =>
      levels.filter((level) => intentOf(level)! >= least).sort((a, b) => intentOf(b)! - intentOf(a)!),
    );
    return sets.filter(
      (set, at) => set.length < levels.length && sets.findIndex((other) => other.length === set.length) === at,
    );
  }
  const tops = (steps: string[]): string[][] =>
    [2, 1, 3].filter((size) => size < steps.length).map((size) => steps.slice(0, size));
  const [fromTop, fromBottom] = [tops(levels.toReversed()).map((set) => set.toReversed()), tops(levels)];
  // Some scales put the keenest answer first. Unless price shows which way this one runs, both ways are offered.
  const effect = priceEffect(values, prices);
  return effect < -CLEAR ? fromTop : effect > CLEAR ? fromBottom : [...fromTop, ...fromBottom.slice(0, 2)];
}
