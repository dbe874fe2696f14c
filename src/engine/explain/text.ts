import { maxIndex, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, list, listQuoted, percent, plural, quoted, tidy } from "../../support/format.ts";
import { amountsOf, gapNoun, offersText, type QuotedOffer, unitsOf } from "../amounts.ts";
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
  const offered = offersText(offers, priceWriter(explanation));
  const yours = `Your price is ${offers.length > 1 ? "drawn by lot: " : ""}${offered}`;
  if (base === undefined) return `${yours}.`;
  const [{ price }, from] = [offers[0], unitsOf(scenario).money(base)];
  if (offers.length > 1 || price === 1) return `${yours}. Your base price is ${from}.`;
  return `${yours}, which is ${brief(tidy(100 * Math.abs(price - 1), 9))}% ${price > 1 ? "above" : "below"} your base price of ${from}.`;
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

function ruleSentence(explanation: Explanation): string {
  const { scenario, offers, unconstrained, excluded, segment, label } = explanation;
  if (excluded) return "Our fairness rule therefore leaves you out.";
  const moved = averageOf(offers) - averageOf(unconstrained);
  const way = Math.abs(moved) <= 1e-9 * offers[0].price ? "different" : moved > 0 ? "higher" : "lower";
  const [prices, pricesBefore] = [offers, unconstrained].map((own) => own.map(({ price }) => price).join());
  if (way === "different" && prices === pricesBefore) return "Our fairness rule does not change that.";
  const free = offersText(unconstrained, priceWriter(explanation));
  const { measure, onePricePerGroup } = traitsOf(scenario.rule);
  if (onePricePerGroup) return `Priced on your own, you would be offered ${free}.`;
  const how = offers.length > 1 || unconstrained.length > 1 ? `${way} on average` : way;
  const because = `because, to be fair to each group, we limit the ${gapNoun(measure, unitsOf(scenario))}`;
  if (!segment) return `Yours is ${how} ${because}, and you are in the group ${quoted(label)}.`;
  const ordered = Boolean(scenario.rising?.length || scenario.falling?.length);
  const also = ordered ? " and keep our prices in order" : scenario.noLottery ? ", with one price per segment" : "";
  return `It is ${how} than the ${free} that we would otherwise offer, ${because}${also}.`;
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

/** The same price in the linear program's terms, or why it has no such reading. */
export function reasonFromDuals({ scenario, adjustment, offers, segment, excluded, allowed }: Explanation): string {
  const price = allowed.every(Boolean) ? "price" : "allowed price";
  if (excluded) return "An excluded customer's price is not adjusted.";
  if (!adjustment)
    return "With no lotteries, the prices are chosen as a whole, so there is no adjustment for each price.";
  if (adjustment.every((value) => value === 0))
    return `No limit presses on this price, so nothing is added and the most profitable ${price} wins.`;
  const whose = `${segment ? "the segment's average" : "this customer's"} ${unitsOf(scenario).earnings}`;
  return `The limits put a bonus or a penalty on each price. Once that is added to ${whose}, ${offers.length > 1 ? "the prices in the lottery tie for first place" : `no ${price} does better than the one offered`}.`;
}

export function describeMoves({ raised, lowered, dots, customers }: Dots): string {
  const sample =
    dots.length < customers ? ` The dots are a sample of ${count(dots.length)} of ${count(customers)}.` : "";
  if (raised + lowered === 0) return `The rule changes nobody's price.${sample}`;
  return `The rule raises the price for ${percent(raised)} of customers and lowers it for ${percent(lowered)}.${sample}`;
}

export function twinsVerdict({ unconstrained: free, ruled, sampled, method }: LikeForLike, scenario: Scenario): string {
  const { gap, multiples } = amountsOf(scenario);
  const among = sampled ? " in this sample" : method === "data" ? " in the file" : "";
  if (ruled.largest === 0)
    return `With the rule, like customers${among} are offered the same ${multiples ? "rise or discount" : "price"}${method === "data" || ruled.averaged ? ", on average" : ""}.`;
  const apart = ({ typical, largest }: TwinGap): string =>
    `${gap("mean", typical)} apart on average, and up to ${gap("mean", largest)}`;
  return `With the rule, two customers who differ only in group are offered ${multiples ? "changes" : "prices"} ${apart(ruled)}${among}. With no rule they would be ${free.largest === 0 ? "the same" : apart(free)}.`;
}

export function twinsExample({ largest, example, averaged }: TwinGap, scenario: Scenario): string {
  if (largest === 0) return "none differ";
  const { quote, average } = amountsOf(scenario);
  const sides = example.map(({ label, price }) => `${label}: ${averaged ? average(price) : quote(price)}`);
  return sides.join("; ") + (averaged ? " (averages)" : "");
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
