import { TOO_FEW } from "../../prepare/fit/search/sample.ts";
import type { FitSummary, Pattern } from "../../prepare/fit/fitSummary.ts";
import { brief, count, list, quoted, tidy } from "../../support/format.ts";

/** Beyond this ratio the weaker reaction is next to none, and the figure would say only how near to none. */
const HARDLY = 15;

/** A year takes no comma. */
const figure = (value: number): string => (value > 1800 && value < 2200 ? String(tidy(value, 5)) : brief(value));

const whose = (column: string, kind: string | number): string =>
  `whose ${quoted(column)} is ${typeof kind === "string" ? quoted(kind) : figure(kind)}`;

/** Such as "about 3 times as strongly above 100 as". */
const asStrongly = (ratio: number, where = ""): string =>
  ratio < 1.5
    ? `about ${count(Math.round(100 * (ratio - 1)))}% more strongly ${where}than`
    : `about ${brief(ratio, 2)} times as strongly ${where}as`;

/** `ratio` is the reaction at the high prices ÷ that at the low ones. */
function contrast(ratio: number, sides: [high: string, low: string]): string {
  const [strong, weak] = ratio >= 1 ? sides : sides.toReversed();
  const size = Math.max(ratio, 1 / ratio);
  return `react to price ${size > HARDLY ? `${strong}, and hardly at all` : asStrongly(size, `${strong} `)} ${weak}.`;
}

const share = (value: number): string => `${count(Math.round(100 * value))}%`;

function describeStretch({ from, to, ratio }: Extract<Pattern, { kind: "stretch" }>): string {
  const takeUp =
    from === undefined
      ? `below ${share(to!)}`
      : to === undefined
        ? `above ${share(from)}`
        : `between ${share(from)} and ${share(to)}`;
  const how =
    ratio < 1 / HARDLY
      ? "hardly react to price"
      : ratio < 1
        ? `react to price about ${share(ratio)} as strongly as elsewhere`
        : `react to price ${asStrongly(ratio)} elsewhere`;
  return `Where take-up is ${takeUp}, customers ${how}.`;
}

function describeTogether({ of, more }: Extract<Pattern, { kind: "together" }>): string {
  const numbers = of.filter(({ label }) => label === undefined).map(({ column }) => quoted(column));
  const labels = of.flatMap(({ column, label }) => (label === undefined ? [] : [whose(column, label)]));
  if (numbers.length === 0)
    return `At the same price, customers ${labels.join(" and ")} buy ${more ? "more" : "less"} than those two facts would add up to.`;
  const where =
    labels.length > 0
      ? `among customers ${labels[0]} than among the others`
      : `where ${numbers[1]} is high than where it is low`;
  return `At the same price, a higher ${numbers[0]} is a ${more ? "better" : "worse"} sign of a sale ${where}.`;
}

function describePattern(pattern: Pattern, price: (value: number) => string): string {
  const who =
    "among" in pattern && pattern.among ? `Customers ${whose(pattern.among.column, pattern.among.label)}` : "Customers";
  switch (pattern.kind) {
    case "sensitivity": {
      const { column, most, least, ratio } = pattern;
      const weak = least === null ? "the others" : `those ${whose(column, least)}`;
      if (most === null) {
        const how =
          ratio > HARDLY ? "hardly react to price, unlike" : `react to price about ${share(1 / ratio)} as strongly as`;
        return `Customers ${whose(column, least!)} ${how} the others.`;
      }
      const how =
        ratio > HARDLY ? `react to price, and ${weak} hardly do` : `react to price ${asStrongly(ratio)} ${weak}`;
      return `Customers ${whose(column, most)} ${how}.`;
    }
    case "kink":
      return `${who} ${contrast(pattern.ratio, [`above ${price(pattern.at)}`, `below ${price(pattern.at)}`])}`;
    case "taper":
      return `${who} seem to ${contrast(pattern.ratio, ["when it is high", "when it is low"])}`;
    case "cliff":
      return `${who} are put off sharply between ${price(pattern.from)} and ${price(pattern.to)}.`;
    case "ceiling":
      return `However low the price, at most about ${share(pattern.share)} of customers buy.`;
    case "stretch":
      return describeStretch(pattern);
    case "together":
      return describeTogether(pattern);
    case "peak":
      return `At the same price, demand is highest where ${quoted(pattern.column)} is near ${figure(pattern.at[0])}, and lower on either side.`;
    case "dip":
      return `At the same price, demand is lowest where ${quoted(pattern.column)} is near ${figure(pattern.at[0])}, and higher on either side.`;
    case "step up":
    case "step down":
      return `At the same price, demand steps ${pattern.kind === "step up" ? "up" : "down"} where ${quoted(pattern.column)} reaches about ${figure(pattern.at[0])}.`;
    case "bend":
      return `Demand does not move evenly with ${quoted(pattern.column)}: its trend changes near ${list(pattern.at.map(figure))}.`;
  }
}

export const describePatterns = (patterns: Pattern[], { demand }: FitSummary): string[] =>
  patterns.map((pattern) =>
    describePattern(pattern, (value) => (demand.priceScale === "multiple" ? `${brief(value)} × base` : brief(value))),
  );

/** What an automatic fit found, in a seller's words. A plain fit has nothing to say. */
export function describeSearch(fit: FitSummary): string[] {
  if (!fit.search) return [];
  const { offers, patterns } = fit.search;
  if (offers === 0) return [`${TOO_FEW} The fit stays one straight line.`];
  if (patterns.length === 0)
    return [
      "The search found no bend, and no further difference in how customers react to price, so the fit stays one straight line.",
    ];
  return describePatterns(patterns, fit);
}
