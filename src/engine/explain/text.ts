import { maxIndex, sum } from "d3-array";
import { type MeasureTraits, traitsOf } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, list, listQuoted, percent, plural, quoted, tidy } from "../../support/format.ts";
import { amountsOf, gapNoun, offersText, type QuotedOffer, unitsOf } from "../amounts.ts";
import type { PairResult } from "../result.ts";
import type { Dots, Explanation } from "./explain.ts";
import type { LikeForLike, TwinGap } from "./likeForLike.ts";

const averageOf = (offers: readonly QuotedOffer[]): number => sum(offers, ({ price, chance }) => price * chance);

/** A listed price as this customer sees it: money, with the change on their base price where there is one. */
function priceWriter({ scenario, base }: Explanation): (price: number) => string {
  const { quote, money } = amountsOf(scenario);
  return base === undefined ? quote : (multiple) => money(base * multiple);
}

function priceSentence(explanation: Explanation): string {
  const { scenario, base, offers } = explanation;
  const { money } = unitsOf(scenario);
  const offered = offersText(offers, priceWriter(explanation));
  if (offers.length > 1) {
    const from = base === undefined ? "" : ` Your base price is ${money(base)}.`;
    return `Your price is drawn by lot: ${offered}.${from}`;
  }
  if (base === undefined) return `Your price is ${offered}.`;
  const [{ price }] = offers;
  if (price === 1) return `Your price is ${offered}, the same as your base price.`;
  return `Your price is ${offered}, which is ${brief(tidy(100 * Math.abs(price - 1), 9))}% ${price > 1 ? "above" : "below"} your base price of ${money(base)}.`;
}

function basisSentence(explanation: Explanation): string {
  const { scenario, segment, label, pricedOut, unconstrained, prices, profit, allowed, base } = explanation;
  const [write, { listed }] = [priceWriter(explanation), unitsOf(scenario)];
  const noun = base === undefined ? "price" : "change";
  if (segment) {
    const traits = list(segment.labels.map(([column, value]) => `${column} ${quoted(value)}`));
    const same = explanation.offers.length > 1 ? "chances" : noun;
    return `Everyone with ${traits} gets the same ${same}${segment.blind ? ", whatever their group" : ""}.`;
  }
  if (traitsOf(scenario.rule).onePricePerGroup)
    return `Everyone in your group, ${quoted(label)}, gets the same ${noun}.`;
  if (pricedOut)
    return `We do not expect to earn anything from you at any price ${allowed.every(Boolean) ? "on our list" : "that we would offer you"}.`;
  const top = maxIndex(profit, (value, j) => (allowed[j] ? value : undefined));
  const capped = profit.some((value) => value > profit[top]) ? " and within our own limits on prices" : "";
  const earnsMost = ({ price }: QuotedOffer): boolean =>
    profit[prices.indexOf(price)] >= profit[top] - 1e-9 * Math.abs(profit[top]);
  const best = `${write(unconstrained[0].price)}${base === undefined ? "" : ` (${listed(unconstrained[0].price)})`}`;
  return unconstrained.every(earnsMost)
    ? `From what we know of you${capped}, we expect to earn most at ${best}.`
    : `From what we know of you, and to keep our sales up, we start from ${offersText(unconstrained, write)}.`;
}

/** The gap that the rule limits, to be followed by “across groups”. */
function limitedGap(scenario: Scenario): string {
  const units = unitsOf(scenario);
  const { measure } = traitsOf(scenario.rule);
  return measure === "emd" ? `distance between ${units.multiples ? "rises" : "prices"}` : gapNoun(measure, units);
}

function ruleSentence(explanation: Explanation): string {
  const { scenario, offers, unconstrained, excluded, segment, label } = explanation;
  if (excluded) return "Our fairness rule therefore leaves you out.";
  const moved = averageOf(offers) - averageOf(unconstrained);
  const same =
    offers.length === unconstrained.length && offers.every(({ price }, at) => price === unconstrained[at].price);
  if (same && Math.abs(moved) <= 1e-9 * offers[0].price) return "Our fairness rule does not change that.";
  const free = offersText(unconstrained, priceWriter(explanation));
  if (traitsOf(scenario.rule).onePricePerGroup) return `Priced on your own, you would be offered ${free}.`;
  const way = Math.abs(moved) <= 1e-9 * offers[0].price ? "different" : moved > 0 ? "higher" : "lower";
  const onAverage = offers.length > 1 || unconstrained.length > 1 ? " on average" : "";
  const gap = limitedGap(scenario);
  if (segment) {
    const ordered = Boolean(scenario.rising?.length || scenario.falling?.length);
    const whole = ordered
      ? " and keep our prices in order"
      : scenario.noLottery
        ? ", with one price for each segment"
        : "";
    return `It is ${way}${onAverage} than the ${free} that we would otherwise offer, because we limit the ${gap} across groups${whole}.`;
  }
  return `Yours is ${way}${onAverage} because we limit the ${gap} across groups, and you are in the group ${quoted(label)}.`;
}

/** A reason that the seller could give to the customer. */
export const reasonForCustomer = (explanation: Explanation): string =>
  [priceSentence, basisSentence, ruleSentence].map((sentence) => sentence(explanation)).join(" ");

/** The prices that the guardrails leave; undefined if that is all of them. */
export function allowedText(explanation: Explanation): string | undefined {
  const { prices, allowed } = explanation;
  if (allowed.every(Boolean)) return undefined;
  const left = prices.filter((_, j) => allowed[j]).map(priceWriter(explanation));
  const unbroken = allowed.lastIndexOf(true) - allowed.indexOf(true) < left.length;
  return unbroken && left.length > 2 ? `${left[0]} to ${left.at(-1)}` : list(left);
}

/** What a rule's limits put a value on. */
const VALUED: Record<MeasureTraits["unit"], string> = {
  share: "offering a group each price",
  price: "offering a group each price",
  sales: "each unit sold to a group",
  surplus: "a group's surplus",
};

/** The same price in the linear program's terms, or why it has no such reading. */
export function reasonFromDuals({ scenario, adjustment, offers, segment, excluded, allowed }: Explanation): string {
  const price = allowed.every(Boolean) ? "price" : "allowed price";
  if (excluded) return "An excluded customer's price is not adjusted.";
  if (!adjustment)
    return segment
      ? "A table with no lotteries is chosen as a whole, so there is no adjustment for each price."
      : "A single price is chosen for the whole group at once, so there is no adjustment for each price.";
  if (adjustment.every((value) => value === 0))
    return `No limit presses on this price, so nothing is added and the most profitable ${price} wins.`;
  const { earnings } = unitsOf(scenario);
  const worth = [VALUED[traitsOf(scenario.rule).unit], scenario.minSales && "every sale"].filter(
    (part) => typeof part === "string",
  );
  return `The limits put a value on ${list(worth)}. Once that is added to ${segment ? "the segment's average" : "this customer's"} ${earnings}, ${offers.length > 1 ? "the prices in the lottery tie for first place" : `no ${price} does better than the one offered`}.`;
}

export function describeMoves({ raised, lowered, dots, customers }: Dots): string {
  const moves =
    raised + lowered === 0
      ? "The rule changes nobody's price."
      : `The rule raises the price for ${percent(raised)} of customers and lowers it for ${percent(lowered)}.`;
  return dots.length < customers
    ? `${moves} The dots are a sample of ${count(dots.length)} of ${count(customers)}.`
    : moves;
}

export function describeBinding(pairs: readonly PairResult[]): string {
  const binding = pairs.filter(({ binds }) => binds).length;
  if (binding === 0) return `None of the ${count(pairs.length)} pairs of groups is held right at its limit.`;
  return `${binding} of ${pairs.length} pairs of groups ${binding === 1 ? "is held right at its" : "are held right at their"} limit.${binding < pairs.length ? " The others have room to spare." : ""}`;
}

export function twinsVerdict({ unconstrained: free, ruled, sampled, method }: LikeForLike, scenario: Scenario): string {
  const { gap, multiples } = amountsOf(scenario);
  const among = sampled ? " in this sample" : method === "data" ? " in the file" : "";
  if (ruled.largest === 0)
    return `With the rule, like customers${among} are offered the same ${multiples ? "rise or discount" : "price"}${method === "data" || ruled.example.averaged ? ", on average" : ""}.`;
  const trend = (after: number, before: number): string =>
    Math.abs(after - before) <= 1e-9 * before ? "does not change" : after < before ? "narrows" : "widens";
  const [typical, largest] = [trend(ruled.typical, free.typical), trend(ruled.largest, free.largest)];
  const effect =
    free.largest === 0
      ? "With no rule they would be offered the same."
      : typical === largest
        ? `The rule ${typical} the typical gap ${typical === "does not change" ? "or" : "and"} the largest.`
        : `The rule ${typical} the typical gap and ${largest} the largest.`;
  return `With the rule, two customers who differ only in group are offered ${multiples ? "changes" : "prices"} ${gap("mean", ruled.typical)} apart on average, and up to ${gap("mean", ruled.largest)}${among}. ${effect}`;
}

export function twinsExample({ largest, example: { labels, prices, averaged } }: TwinGap, scenario: Scenario): string {
  if (largest === 0) return "none differ";
  const { quote, average } = amountsOf(scenario);
  const write = averaged ? average : quote;
  return `${labels[0]}: ${write(prices[0])}; ${labels[1]}: ${write(prices[1])}${averaged ? " (averages)" : ""}`;
}

export function twinsMethod({ method, columns, pairs, sampled }: LikeForLike): string {
  const names = listQuoted(columns, 6);
  const how =
    method === "model"
      ? `Each customer is compared with the twin that they would be in each other group, changing only ${names}`
      : `Twins are rows of different groups that agree on ${names}`;
  return `${how}: ${plural(pairs, "pair")}${sampled ? " from a sample of customers" : ""}. Those who are priced out are passed over, and a lottery counts as its average price.`;
}

export const NO_TWINS =
  "This cannot be said here. Demand does not tell what a customer would buy in another group, and the data holds no two buyers who differ only in group. " +
  "Past offers, or formulas that use the group, would show it.";
