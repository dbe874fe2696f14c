import { TOO_FEW } from "../../prepare/fit/search/sample.ts";
import type { FitSummary, Pattern } from "../../prepare/fit/fitSummary.ts";
import { brief, count, list, quoted } from "../../support/format.ts";

/** Beyond this ratio the weaker reaction is next to none, and the figure would say only how near to none. */
const HARDLY = 15;

const whose = (column: string, kind: string | number): string =>
  `whose ${quoted(column)} is ${typeof kind === "string" ? quoted(kind) : brief(kind)}`;

const asStrongly = (ratio: number): string =>
  ratio < 1.5
    ? `about ${count(100 * (Number(ratio.toFixed(2)) - 1))}% more strongly than`
    : `about ${brief(ratio, 2)} times as strongly as`;

/** `ratio` is the reaction at the high prices ÷ that at the low ones. */
function contrast(who: string, ratio: number, sides: [high: string, low: string]): string {
  const [strong, weak] = ratio >= 1 ? sides : sides.toReversed();
  const size = Math.max(ratio, 1 / ratio);
  return size > HARDLY
    ? `${who} react to price ${strong}, and hardly at all ${weak}.`
    : `${who} react to price ${strong} ${asStrongly(size)} ${weak}.`;
}

function describePattern(pattern: Pattern, price: (value: number) => string): string {
  const who =
    "among" in pattern && pattern.among ? `Customers ${whose(pattern.among.column, pattern.among.label)}` : "Customers";
  switch (pattern.kind) {
    case "sensitivity": {
      const [most, least] = [pattern.most, pattern.least].map((kind) => whose(pattern.column, kind));
      return pattern.ratio > HARDLY
        ? `Customers ${most} react to price, and those ${least} hardly do.`
        : `Customers ${most} react to price ${asStrongly(pattern.ratio)} those ${least}.`;
    }
    case "kink":
      return contrast(who, pattern.ratio, [`above ${price(pattern.at)}`, `below ${price(pattern.at)}`]);
    case "taper":
      return contrast(who, pattern.ratio, ["at the higher prices tried", "at the lower ones"]);
    case "cliff":
      return `${who} are put off sharply between ${price(pattern.from)} and ${price(pattern.to)}.`;
    case "ceiling":
      return `However low the price, at most about ${count(Math.round(100 * pattern.share))}% of customers buy.`;
    case "peak":
      return `At the same price, demand is highest where ${quoted(pattern.column)} is near ${brief(pattern.at[0])}, and lower on either side.`;
    case "dip":
      return `At the same price, demand is lowest where ${quoted(pattern.column)} is near ${brief(pattern.at[0])}, and higher on either side.`;
    case "step up":
    case "step down":
      return `At the same price, demand steps ${pattern.kind === "step up" ? "up" : "down"} where ${quoted(pattern.column)} reaches about ${brief(pattern.at[0])}.`;
    case "bend":
      return `Demand does not move evenly with ${quoted(pattern.column)}: its trend changes near ${list(pattern.at.map((at) => brief(at)))}.`;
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
