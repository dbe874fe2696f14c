import { sum } from "d3-array";
import { bestPrice } from "../../model/bestPrice.ts";
import { traitsOf } from "../../model/distance.ts";
import { addedUp } from "../../model/policy.ts";
import { unconstrained } from "../../model/unconstrained.ts";
import { bestPriceRange } from "../../prepare/choosePrices.ts";
import { defineWarning, type Fix, remarked, type Warning } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, list, percent } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { unitsOf } from "../amounts.ts";
import { groupInSentence } from "../explore/action.ts";
import { type Measured, measureOf } from "../result.ts";
import type { Setup } from "../setup.ts";
import { exclusionConflict, type Pricing } from "./pricing.ts";

/** Warnings about the price list, the prices with no rule, and settings that have no effect. */
export function priceWarnings(
  pricing: Pricing,
  scenario: Scenario,
  { unconstrained: measured, baselines }: Setup,
): Warning[] {
  // The yeses of a trial or a survey are not sales to keep.
  const isReal = !baselines.tried && !scenario.stated && kindOf(scenario.demand).evidence !== "answers";
  const today = isReal ? baselines.today : undefined;
  const fall = today && salesFall(pricing, scenario, measured, today);
  const edge = edgePrice(pricing, scenario);
  return [
    // A floor changes every price, so it is offered before anything else.
    fall,
    pricedOut(pricing, scenario),
    edge && fall && edge.fixes.length === 0 ? { ...edge, coveredBy: fall.code } : edge,
    noDisparity(scenario, measured),
    extrapolation(pricing, scenario),
    ...unusedSettings(pricing, scenario),
  ].filter((warning) => warning !== undefined);
}

/** Each group's weight of customers who yield no profit at any price. */
function pricedOutWeights({ markets: { market }, pool, unconstrained: { pricedOut: marked } }: Pricing): number[] {
  const { prices, group, weight, profit } = market;
  const lost = market.groupNames.map(() => 0);
  for (let i = 0, size = prices.length; i < group.length; i++) {
    if (pool ? !(profit[i * size + bestPrice(profit, i * size, size)] > 0) : marked[i]) lost[group[i]] += weight[i];
  }
  return lost;
}

function pricedOut(pricing: Pricing, scenario: Scenario): Warning | undefined {
  const lost = pricedOutWeights(pricing);
  const shares = pricing.roster.groups.flatMap(({ label, customers }, u) =>
    lost[u] > 0 ? [{ label, share: lost[u] / customers }] : [],
  );
  if (shares.length === 0) return undefined;
  return somePricedOut({
    shares,
    bounded: !pricing.pool && pricing.market.guardrails?.levels !== undefined,
    conflict: exclusionConflict(scenario),
    excluded: scenario.pricedOut === "exclude",
    emptied: pricing.comparison.sets.some(({ atoms }) => sum(addedUp(pricing.unconstrained.buyers, atoms)) === 0),
  });
}

const somePricedOut = defineWarning(
  "priced-out",
  ({
    shares,
    bounded,
    conflict,
    excluded,
    emptied,
  }: {
    shares: { label: string; share: number }[];
    bounded: boolean;
    conflict?: string;
    excluded: boolean;
    /** Whether excluding them would leave nobody in some group. */
    emptied: boolean;
  }) => {
    const affected = shares.map(({ label, share }) => `${percent(share)} for ${groupInSentence(label)}`);
    const found = `Some customers yield no profit at any listed price${bounded ? " within their bounds" : ""}. Their share is ${list(affected, 4)}.`;
    if (conflict) return { finding: `${found} With ${conflict}, they count like everyone else.` };
    if (excluded)
      return {
        finding: `${found} They are excluded from the shares and limits.`,
        fixes: [{ label: "Count them", changes: { pricedOut: "count" } }],
      };
    return {
      finding: `${found} Any who buy nothing can be shown any price for free, so parity can look cheaper than it is for the rest.`,
      remedy: emptied ? "List prices that every group is willing to pay." : "You can exclude them.",
      fixes: emptied ? [] : [{ label: "Exclude them", changes: { pricedOut: "exclude" } }],
    };
  },
);

const atEdge = defineWarning(
  "edge-price",
  ({ lowest, highest, best }: { lowest: number; highest: number; best?: string }) => {
    const [share, end, way] = lowest > highest ? [lowest, "lowest", "below"] : [highest, "highest", "above"];
    const found =
      Math.min(lowest, highest) > 0.1
        ? `With no rule, ${percent(lowest + highest)} of customers get the lowest or the highest listed price, so the list may be too narrow.`
        : `With no rule, ${percent(share)} of customers get the ${end} listed price: the seller might go ${way} it if the list allowed.`;
    return { finding: best ? `${found} ${best}` : found };
  },
);

/** The ends of the list as it was given, which placed prices need not reach. */
const endsOf = ({ markets: { placed, market } }: Pricing): [number, number] =>
  placed ? [placed.from, placed.to] : [market.prices[0], market.prices.at(-1)!];

/** The share of customers at each of those ends, with no rule. */
function sharesAtEnds(pricing: Pricing): number[] {
  const { offered } = pricing.unconstrained;
  const weights = addedUp(offered, [...offered.keys()]);
  return endsOf(pricing).map((end) => (weights[pricing.market.prices.indexOf(end)] ?? 0) / sum(weights));
}

function edgePrice(pricing: Pricing, scenario: Scenario): Warning | undefined {
  const [lowest, highest] = sharesAtEnds(pricing);
  if (lowest + highest <= 0.5) return undefined;
  const { roster, market } = pricing;
  // The range is found for one cost and no floor or bounds, and in money.
  const { base, cost, minPrice, maxPrice } = roster.money;
  const isPlain = !(roster.source.prices ?? base ?? cost ?? minPrice ?? maxPrice) && pricing.unconstrained.floor === 0;
  const span = isPlain ? bestPriceRange(roster, market.cost) : undefined;
  const [from, to] = endsOf(pricing);
  if (span && span[0] >= from && span[1] <= to) return undefined;
  const wider = span && (span[0] < from * 0.9 || span[1] > to * 1.1) ? widerList(pricing, scenario, span) : undefined;
  // Of two prices, each is an end.
  if (Math.min(lowest, highest) > 0.1 && market.prices.length === 2 && !wider) return undefined;
  return atEdge({ lowest, highest, best: wider?.text }, wider?.remedy);
}

const sellsLess = defineWarning("sales-fall", ({ highest, fall }: { highest: number; fall: number }) => ({
  finding: `With no rule, ${percent(highest)} of customers get the highest listed price. That sells ${percent(fall)} less than today's prices do.`,
}));

/** The floor is offered only where the allowed prices can sell that much. */
function salesFall(pricing: Pricing, { rule }: Scenario, { sales }: Measured, today: Measured): Warning | undefined {
  const [, highest] = sharesAtEnds(pricing);
  if (highest <= 0.5 || pricing.unconstrained.floor > 0 || sales >= today.sales * (1 - 1e-6)) return undefined;
  try {
    unconstrained(pricing.market, today.sales);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const changes = { minSales: "today", rule: traitsOf(rule).onePricePerGroup ? "tvd" : rule } as const;
  return sellsLess({ highest, fall: 1 - sales / today.sales }, { label: "Keep today's sales", changes });
}

function widerList(
  { roster, market: { prices } }: Pricing,
  scenario: Scenario,
  span: [number, number],
): { text: string; remedy: Fix } {
  const [min, max] = span;
  const { listed } = unitsOf(scenario);
  const offered = roster.source.fit?.offered;
  const untried = offered && neverOffered(span, offered, listed);
  return {
    text: `Best prices would lie between about ${listed(min)} and ${listed(max)}.${untried ? ` ${untried} never offered, so test them before relying on them.` : ""}`,
    remedy: {
      label: `Use ${listed(min)} to ${listed(max)}`,
      changes: { prices: { kind: "even", min, max, count: prices.length } },
    },
  };
}

/** The subject and verb for the part of a span that lies outside the prices offered. */
function neverOffered(
  [min, max]: [number, number],
  [low, high]: [number, number],
  listed: (price: number) => string,
): string | undefined {
  if (min > high || max < low) return "Such prices were";
  const parts = [
    min < low && `below ${listed(Number(low.toPrecision(4)))}`,
    max > high && `above ${listed(Number(high.toPrecision(4)))}`,
  ].filter(Boolean);
  return parts.length > 0 ? `Those ${parts.join(" and ")} were` : undefined;
}

function noDisparity(scenario: Scenario, { distances, compared }: Measured): Warning | undefined {
  if (distances.tvd > 0) return undefined;
  const atEnd = compared.every(({ shares }) => shares[0] === 1) || compared.every(({ shares }) => shares.at(-1) === 1);
  return samePrices({ outcomesDiffer: distances[measureOf(scenario.rule)] > 0, atEnd });
}

const samePrices = defineWarning(
  "no-disparity",
  ({ outcomesDiffer, atEnd }: { outcomesDiffer: boolean; atEnd: boolean }) => ({
    coveredBy: atEnd ? "edge-price" : undefined,
    finding: `The groups already get the same mix of prices with no rule. ${outcomesDiffer ? "Only this rule, which looks at outcomes, moves their prices apart." : "There is nothing for a rule on prices to change."}`,
    remedy: outcomesDiffer
      ? undefined
      : "A wider or finer price list, a sales floor, or demand that differs by group may reveal a gap.",
  }),
);

function extrapolation({ roster, market: { prices, base } }: Pricing, scenario: Scenario): Warning | undefined {
  const offered = roster.source.fit?.offered;
  // Multiples of each customer's own price cannot be set against a fit in money; untried prices cover that case.
  if (!offered || (base && !roster.source.inMultiples)) return undefined;
  // Prices stored in single precision or rounded for display miss the listed ones by a hair.
  const outside = prices.filter((price) => price < offered[0] * (1 - 1e-3) || price > offered[1] * (1 + 1e-3));
  if (outside.length === 0) return undefined;
  const [low, high] = offered.map((price) => Number(price.toPrecision(4)));
  const { listed } = unitsOf(scenario);
  // A free offer is no price to list.
  const lowest = low > 0 ? low : Math.min(prices[0], high / prices.length);
  const within: Scenario["prices"] = base
    ? { kind: "even", min: lowest, max: high, count: prices.length }
    : { kind: "auto" };
  return outsideOffers(
    { outside: outside.length, of: prices.length, low: listed(low), high: listed(high) },
    { label: "Keep to those offered", changes: { prices: within } },
  );
}

const outsideOffers = defineWarning(
  "extrapolation",
  ({ outside, of, low, high }: { outside: number; of: number; low: string; high: string }) => ({
    finding: `${count(outside)} of the ${of} listed prices ${outside === 1 ? "lies" : "lie"} outside those offered in the data (${low} to ${high}). Demand there is the model's guess.`,
    remedy: "Try such prices on a few customers first.",
  }),
);

function unusedSettings({ roster }: Pricing, scenario: Scenario): Warning[] {
  const conflict = scenario.pricedOut === "exclude" && exclusionConflict(scenario);
  const unused = (finding: string, changes: Fix["changes"]): Warning =>
    remarked("setting-unused", { finding }, { label: "Turn that off", changes });
  return [
    conflict &&
      unused(`Excluding priced-out customers does not apply with ${conflict}, so everyone counts.`, {
        pricedOut: "count",
      }),
    scenario.noLottery &&
      !scenario.priceBy?.length &&
      unused("Having no lotteries applies only to a rate table, and there is none.", { noLottery: undefined }),
    scenario.bestPrices &&
      roster.source.prices &&
      unused("Predicted demand exists only at its own prices, so they cannot be placed elsewhere.", {
        bestPrices: undefined,
      }),
  ].filter((warning) => typeof warning === "object");
}

/** A δ above 1 is more likely a percentage than a wish for no rule. */
export function deltaWarning({ delta, absolute, rule }: Scenario): Warning | undefined {
  if (delta <= 1 || (absolute && traitsOf(rule).unit !== "share")) return undefined;
  return deltaAboveOne({ delta });
}

const deltaAboveOne = defineWarning("setting-unused", ({ delta }: { delta: number }) => ({
  finding: `δ = ${brief(delta)} is above 1, so it limits nothing.`,
  remedy: delta <= 100 ? `For ${brief(delta)}%, give ${brief(delta / 100)}.` : undefined,
  fixes: delta <= 100 ? [{ label: `Use δ = ${brief(delta / 100)}`, changes: { delta: delta / 100 } }] : [],
}));
