import { extent } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { list, listQuoted, quoted } from "../../support/format.ts";
import { type Refusal, refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { findLevel, numberVariable, type Variable } from "../../table/predictor.ts";
import { wordsOf } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import { defineWarning, remarked, type Warning } from "../warning.ts";

const YES = /^(1([.,]0+)?|y|yes|t|true|ja|j|oui|si|sí|sim|wahr|vrai)$/;
const NO = /^(0([.,]0+)?|n|no|f|false|nein|nee|non|não|falsch|faux)$/;
const TICK = /^[x✓✔]$/i;
const SOLD = /^(bought|buy|purchased?|sold|sale|accept(ed)?|won|converted|renewed|retained|active)$/;
const UNSOLD =
  /^((not|no|did not|didn't)[ _-](bought|buy|purchased?|sold|sale|accept(ed)?|converted|renewed)|declined?|reject(ed)?|refused|lost|lapsed?|churn(ed)?|cancell?ed)$/;

const NOT =
  "(?:not|no|non|never|didn ?t|doesn ?t|won ?t|wouldn ?t|failed to|without|nicht|keine?|pas|un)[ _-]?(?:to[ _-])?";
const LEAVING = "laps|churn|cancel|declin|reject|refus|abandon|attrit|lost|(?:ge)?k[üu]ndig|r[ée]sili";
const BUYING =
  "buy|bought|purchas|sold|sale|renew|accept|conver|subscri|order|book|sign|tak(?:e|en|er)|took|redeem|adopt|enrol|retain|stay|(?:ge)?kauf|achet|compr";

/** Names of columns in which "yes" means that the customer did not buy. */
export const NEGATIVE_OUTCOME = new RegExp(`(^|[^a-z])(${LEAVING}|${NOT}(${BUYING}))`, "i");
const NOT_LEAVING = new RegExp(`(^| )${NOT}(${LEAVING}|leave|left|quit)`);

/** A name as words, without the “or not” and “yes or no” of a question. */
const claimOf = ({ name }: Column): string => wordsOf(name).replace(/\b(or not|yes (or )?(\d )?no)\b/g, "-");

export const isNegative = (column: Column): boolean =>
  NEGATIVE_OUTCOME.test(claimOf(column)) && !NOT_LEAVING.test(claimOf(column));

/** Whether a short name denies something that is not known to be buying or leaving, so that a yes may mean either. */
export function deniesUnknown(column: Column): boolean {
  const claim = claimOf(column);
  const denies = /(^| )(not|never|didn ?t|nicht|ikke|inte|niet) \p{L}/u.test(claim) && claim.split(" ").length <= 5;
  return denies && !NEGATIVE_OUTCOME.test(claim) && !NOT_LEAVING.test(claim);
}

/** Whether an answer is a yes or a no, alone or as its first word ("Yes, I would"); undefined if it is neither. */
export function saysYes(label: string): boolean | undefined {
  const word = foldLabel(label).replace(/^(\p{L}{2,})(?:[,.!:;]| [-–(]| i\b).*/su, "$1");
  return YES.test(word) ? true : NO.test(word) ? false : undefined;
}

/** Where an answer lies on a scale of intent, from −2 ("definitely not") to 2 ("very likely"). */
export function intentOf(label: string): number | undefined {
  const text = foldLabel(label);
  if (/\b(neither|neutral|maybe|perhaps|might|undecided|unsure|not sure|may or may not|don.t know)\b/.test(text))
    return 0;
  if (!/\b(definitely|certainly|probably|(un)?likely|(dis)?agree|(un)?interested|(un)?willing)\b/.test(text))
    return undefined;
  const against = /\b(not|no|never|un(likely|interested|willing)|disagree)\b|n.t\b/.test(text);
  const strong = /\b(definitely|certainly|extremely|strongly|highly|at all)\b|(?<!not )\bvery\b/.test(text);
  return (against ? -1 : 1) * (strong ? 2 : 1);
}

/** For each label, whether it means "bought"; undefined where it does not say. Where `turned`, a yes is no sale. */
export function meaningsOf(levels: readonly string[], turned = false): (boolean | undefined)[] {
  const labels = levels.map(foldLabel);
  const scale = labels.length > 2 && labels.every((label) => intentOf(label) !== undefined);
  return labels.map((label) => {
    const yes = scale ? intentOf(label)! > 0 : TICK.test(label) && labels.length === 1 ? true : saysYes(label);
    if (yes !== undefined) return yes !== turned;
    return SOLD.test(label) ? true : UNSOLD.test(label) ? false : undefined;
  });
}

const meanings = (column: Column): (boolean | undefined)[] => meaningsOf(column.labels().levels, isNegative(column));

const isQuantity = (column: Column): boolean =>
  column.type() === "number" && column.numbers().some((value) => value !== 0 && value !== 1 && !Number.isNaN(value));

/** Whether the column says, in words that are understood, that some bought and some did not. */
export const isYesNo = (column: Column): boolean =>
  !isQuantity(column) && [true, false].every((meaning) => meanings(column).includes(meaning));

const unclear = (column: Column): Refusal =>
  refusal(
    "bad-column",
    `It is not clear which value of ${quoted(column.name)} means that the customer bought: it holds ${listQuoted(column.labels().levels, 6)}.`,
    "Choose the value that means bought.",
  );

const purchasesOnly = defineWarning("purchases-only", ({ column, most }: { column: string; most: number }) => ({
  finding: `${quoted(column)} is never 0, so the file seems to hold purchases only. It cannot show who stays away at a higher price, and the fit will favour high prices.`,
  remedy: most === 2 ? "If 1 and 2 stand for yes and no, choose the value that means bought." : undefined,
}));

/** An outcome column as units bought, with a note wherever that took interpretation. */
export function readOutcome(
  column: Column,
  model: Model,
  chosen?: readonly string[],
): { variable: Variable; warnings: Warning[] } {
  const name = quoted(column.name);
  const noted = (finding: string, remedy?: string): Warning[] => [remarked("outcome-read", { finding, remedy })];
  if (!chosen?.length && isQuantity(column)) {
    const variable = numberVariable(column);
    const [fewest = NaN, most = NaN] = extent(column.numbers());
    if (model !== "logistic")
      return { variable, warnings: fewest === 1 ? [purchasesOnly({ column: column.name, most })] : [] };
    if (fewest > 0) throw unclear(column);
    return {
      variable: { ...variable, at: (row) => Math.sign(variable.at(row)) },
      warnings: noted(
        `Logistic demand fits a yes or no, so any amount above 0 in ${name} counts as one purchase. Other models use the amounts.`,
      ),
    };
  }
  const { codes, levels } = column.labels();
  const picked = chosen?.map((label) => findLevel(column, label)) ?? [];
  const meant = picked.length > 0 ? levels.map((_, level) => picked.includes(level)) : meanings(column);
  if (picked.length === 0 && deniesUnknown(column) && levels.some((label) => saysYes(label) !== undefined))
    throw unclear(column);
  // A column of ticks holds one label, and is blank for the rest.
  const ticks =
    levels.length === 1 &&
    (picked.length > 0 || YES.test(foldLabel(levels[0])) || TICK.test(levels[0])) &&
    codes.some((code, row) => code < 0 && column.missing(row));
  if (ticks) {
    const tickBuys = picked.length > 0 || !isNegative(column);
    const meaning = tickBuys ? "bought, and a blank not bought" : "not bought, and a blank bought";
    return {
      variable: { column, numeric: false, at: (row) => Number(codes[row] >= 0 === tickBuys) },
      warnings: noted(`In ${name}, ${quoted(levels[0])} is taken to mean ${meaning}.`),
    };
  }
  const understood = meant.filter((meaning) => meaning !== undefined).length;
  if (levels.length > 1 && understood < 2) throw unclear(column);
  const plain = picked.length > 0 || levels.every((label, level) => saysYes(label) === Boolean(meant[level]));
  const finding = `In ${name}, ${list(levels.filter((_, level) => meant[level]).map(quoted))} is taken to mean that the customer bought.`;
  return {
    variable: { column, numeric: false, at: (row) => Number(meant[codes[row]]) },
    warnings: plain ? [] : noted(finding, "If not, choose the values that do."),
  };
}
