import { CLEAR, type FitSummary, type FittedTerm, type Pattern } from "../../prepare/fit/fittedDemand.ts";
import { TOO_FEW } from "../../prepare/fit/search/sample.ts";
import { brief, count, list, listQuoted, plural, quoted, tidy } from "../../support/format.ts";
import { CAUSATION_NOTICE } from "../notices.ts";

export function describeFit({ method, rows, deviance, errors, demand, search }: FitSummary): string {
  const scale = demand.priceScale === "multiple" ? " The price enters as a multiple of the base price." : "";
  const weights = errors === "sandwich" ? " Survey weights add no evidence, so the errors are sandwich errors." : "";
  const chosen = search
    ? " Each term counts as far as the offers bear it out, and the errors take the shape of the curve as given."
    : "";
  return `Fitted by ${method} on ${plural(rows, "row")}; deviance ${brief(deviance, 6)}.${chosen}${scale}${weights} ${CAUSATION_NOTICE}`;
}

/** How much of the surplus rests on the curve where no offer tested it. */
export function surplusNotice({ surplusBeyond }: { surplusBeyond?: number }): string {
  if (surplusBeyond === undefined) return "";
  const percents = Math.round(100 * surplusBeyond);
  const share = percents < 1 ? "Under 1%" : percents > 99 ? "Nearly all" : `About ${count(percents)}%`;
  return `${share} of the surplus lies above the highest price tried, where the curve is a guess.`;
}

/** What a coefficient says. Only the price's is a claim about cause; the others compare customers. */
export function readTerm({ name, role, estimate, standardError }: FittedTerm): string {
  if (role === "intercept") return "";
  // Such a coefficient holds only where the other half of its product is 0, which may be far from any customer.
  if (role === "in a product") return name.includes(" × ") ? "read with its two columns" : "read with its × term";
  if (role === "in a curve") return "part of a curve";
  if (!(Math.abs(estimate) >= 2 * standardError)) return "may be noise";
  if (role === "price") return estimate > 0 ? "demand rises with price" : "demand falls with price";
  if (role === "times price") return estimate > 0 ? "less put off by price" : "more put off by price";
  return estimate > 0 ? "goes with higher demand" : "goes with lower demand";
}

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
      const weak = `those ${whose(column, least)}`;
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

/** Below this chance of being real, little is left of a column's effect. */
const DOUBTFUL = 0.4;

/** From each chance on, what is said of one column and of several. */
const BELIEFS = [
  [CLEAR, "clearly makes a difference to what customers buy", "clearly make a difference to what customers buy"],
  [DOUBTFUL, "may make a difference, so it counts only in part", "may make a difference, so they count only in part"],
  [
    0,
    "makes no clear difference, so the fit gives it little weight",
    "make no clear difference, so the fit gives them little weight",
  ],
] as const;

const describeColumns = (believed: NonNullable<FitSummary["believed"]>): string[] =>
  BELIEFS.flatMap(([from, one, many], at) => {
    const to = BELIEFS[at - 1]?.[0] ?? Infinity;
    const columns = believed.filter(({ chance }) => from <= chance && chance < to).map(({ column }) => column);
    return columns.length === 0 ? [] : [`${listQuoted(columns, 8)} ${columns.length === 1 ? one : many}.`];
  });

/** What an automatic fit believed and found, in a seller's words. A plain fit has nothing to say. */
export function describeSearch(fit: FitSummary): string[] {
  if (!fit.search) return [];
  const { offers, patterns } = fit.search;
  const none =
    patterns.length === 0
      ? ["There is no clear bend in the curve, and no clear difference in how customers react to price."]
      : [];
  return [...describeColumns(fit.believed!), ...describePatterns(patterns, fit), ...(offers === 0 ? [TOO_FEW] : none)];
}
