import { bestPrice } from "../../model/bestPrice.ts";
import { traitsOf } from "../../model/distance.ts";
import { addedUp, normalised } from "../../model/policy.ts";
import { emptiedBy, unconstrained } from "../../model/unconstrained.ts";
import { bestPriceRange } from "../../prepare/choosePrices.ts";
import { type Fix, remarked, type Warning } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, list, percent, tidy } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { unitsOf } from "../amounts.ts";
import { groupInSentence } from "../explore/action.ts";
import { type Measured, measureOf } from "../result.ts";
import type { Setup } from "../setup.ts";
import { exclusionConflict, type Pricing } from "./pricing.ts";

/** Warnings about the price list, the prices with no rule, and settings that have no effect. */
export function priceWarnings(pricing: Pricing, scenario: Scenario, setup: Setup): Warning[] {
  const fall = salesFall(pricing, scenario, setup);
  const edge = edgePrice(pricing, scenario);
  return [
    // A floor changes every price, so it is offered before anything else.
    fall,
    pricedOut(pricing, scenario),
    edge && fall && edge.fixes.length === 0 ? { ...edge, coveredBy: fall.code } : edge,
    noDisparity(scenario, setup.unconstrained),
    extrapolation(pricing, scenario),
    ...unusedSettings(pricing, scenario),
  ].filter((warning) => warning !== undefined);
}

/** Each group's share of customers who yield no profit at any price, where it has any. */
function pricedOutShares({ roster, markets, pool, unconstrained }: Pricing): { label: string; share: number }[] {
  const { prices, group, weight, profit } = markets.market;
  const lost = roster.groups.map(() => 0);
  for (let i = 0, size = prices.length; i < group.length; i++) {
    const isOut = pool ? !(profit[i * size + bestPrice(profit, i * size, size)] > 0) : unconstrained.pricedOut[i];
    if (isOut) lost[group[i]] += weight[i];
  }
  return roster.groups.flatMap(({ label, customers }, u) => (lost[u] > 0 ? { label, share: lost[u] / customers } : []));
}

function pricedOut(pricing: Pricing, scenario: Scenario): Warning | undefined {
  const { pool, market, comparison, unconstrained } = pricing;
  const shares = pricedOutShares(pricing);
  if (shares.length === 0) return undefined;
  const affected = shares.map(({ label, share }) => `${percent(share)} for ${groupInSentence(label)}`);
  const found = `Some customers yield no profit at any listed price${!pool && market.guardrails?.levels ? " within their bounds" : ""}. Their share is ${list(affected, 4)}.`;
  const warning = (more: string, remedy?: string, fix?: Fix): Warning => ({
    ...remarked("priced-out", { finding: `${found} ${more}`, remedy }, fix),
    facts: { shares },
  });
  const conflict = exclusionConflict(scenario);
  if (conflict) return warning(`With ${conflict}, they count like everyone else.`);
  if (scenario.pricedOut === "exclude") return warning("They are excluded from the shares and limits.", "", COUNT_THEM);
  const padding =
    "Any who buy nothing can be shown any price for free, so parity can look cheaper than it is for the rest.";
  return emptiedBy(unconstrained, comparison)
    ? warning(padding, "List prices that every group is willing to pay.")
    : warning(padding, "You can exclude them.", { label: "Exclude them", changes: { pricedOut: "exclude" } });
}

const COUNT_THEM: Fix = { label: "Count them", changes: { pricedOut: "count" } };

/** The ends of the list as it was given, which placed prices need not reach, and the shares there with no rule. */
function endsOf({
  markets: { placed },
  market: { prices },
  unconstrained: { offered },
}: Pricing): Record<"from" | "to" | "lowest" | "highest", number> {
  const { from, to } = placed ?? { from: prices[0], to: prices.at(-1)! };
  const shares = normalised(addedUp(offered, [...offered.keys()]));
  return { from, to, lowest: shares[prices.indexOf(from)] ?? 0, highest: shares[prices.indexOf(to)] ?? 0 };
}

function edgePrice(pricing: Pricing, scenario: Scenario): Warning | undefined {
  const { from, to, lowest, highest } = endsOf(pricing);
  if (lowest + highest <= 0.5) return undefined;
  const { roster, market } = pricing;
  // The range is found for one cost and no floor or bounds, and in money.
  const { base, cost, minPrice, maxPrice } = roster.money;
  const isPlain = !(roster.source.prices ?? base ?? cost ?? minPrice ?? maxPrice) && pricing.unconstrained.floor === 0;
  const span = isPlain ? bestPriceRange(roster, market.cost) : undefined;
  if (span && span[0] >= from && span[1] <= to) return undefined;
  const wider = span && (span[0] < from * 0.9 || span[1] > to * 1.1) ? widerList(pricing, scenario, span) : undefined;
  const atBoth = Math.min(lowest, highest) > 0.1;
  // Of two prices, each is an end.
  if (atBoth && market.prices.length === 2 && !wider) return undefined;
  const [share, end, way] = lowest > highest ? [lowest, "lowest", "below"] : [highest, "highest", "above"];
  const found = atBoth
    ? `With no rule, ${percent(lowest + highest)} of customers get the lowest or the highest listed price, so the list may be too narrow.`
    : `With no rule, ${percent(share)} of customers get the ${end} listed price: the seller might go ${way} it if the list allowed.`;
  const finding = wider ? `${found} ${wider.text}` : found;
  return { ...remarked("edge-price", { finding }, wider?.fix), facts: { lowest, highest } };
}

function widerList({ roster, market }: Pricing, scenario: Scenario, [min, max]: number[]): { text: string; fix: Fix } {
  const { listed } = unitsOf(scenario);
  const [low, high] = roster.source.fit?.offered ?? [min, max];
  const untried = [min < low && `below ${listed(tidy(low, 4))}`, max > high && `above ${listed(tidy(high, 4))}`];
  const caution = ` Those ${untried.filter(Boolean).join(" and ")} were never offered, so test them before relying on them.`;
  const prices = { kind: "even", min, max, count: market.prices.length } as const;
  return {
    text: `Best prices would lie between about ${listed(min)} and ${listed(max)}.${untried.some(Boolean) ? caution : ""}`,
    fix: { label: `Use ${listed(min)} to ${listed(max)}`, changes: { prices } },
  };
}

/** The floor is offered only where the allowed prices can sell that much. */
function salesFall(pricing: Pricing, { rule, stated, demand }: Scenario, setup: Setup): Warning | undefined {
  const [{ today, tried }, { sales }, { highest }] = [setup.baselines, setup.unconstrained, endsOf(pricing)];
  // The yeses of a trial or a survey are not sales to keep.
  if (!today || tried || stated || kindOf(demand).evidence === "answers") return undefined;
  if (highest <= 0.5 || setup.floor || sales >= today.sales * (1 - 1e-6)) return undefined;
  try {
    unconstrained(pricing.market, today.sales);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const fall = 1 - sales / today.sales;
  const finding = `With no rule, ${percent(highest)} of customers get the highest listed price. That sells ${percent(fall)} less than today's prices do.`;
  const changes = { minSales: "today", rule: traitsOf(rule).onePricePerGroup ? "tvd" : rule } as const;
  return { ...remarked("sales-fall", { finding }, { label: "Keep today's sales", changes }), facts: { highest, fall } };
}

function noDisparity(scenario: Scenario, { distances, compared }: Measured): Warning | undefined {
  if (distances.tvd > 0) return undefined;
  const atEnd = compared.every(({ shares }) => shares[0] === 1) || compared.every(({ shares }) => shares.at(-1) === 1);
  const same = "The groups already get the same mix of prices with no rule.";
  const words =
    distances[measureOf(scenario.rule)] > 0
      ? { finding: `${same} Only this rule, which looks at outcomes, moves their prices apart.` }
      : {
          finding: `${same} There is nothing for a rule on prices to change.`,
          remedy: "A wider or finer price list, a sales floor, or demand that differs by group may reveal a gap.",
        };
  return { ...remarked("no-disparity", words), ...(atEnd && { coveredBy: "edge-price" }) };
}

function extrapolation({ roster, market: { prices, base } }: Pricing, scenario: Scenario): Warning | undefined {
  const offered = roster.source.fit?.offered;
  // Multiples of each customer's own price cannot be set against a fit in money; untried prices cover that case.
  if (!offered || (base && !roster.source.inMultiples)) return undefined;
  // Prices stored in single precision or rounded for display miss the listed ones by a hair.
  const outside = prices.filter((price) => price < offered[0] * (1 - 1e-3) || price > offered[1] * (1 + 1e-3)).length;
  if (outside === 0) return undefined;
  const [[low, high], { listed }] = [offered.map((price) => tidy(price, 4)), unitsOf(scenario)];
  // A free offer is no price to list.
  const min = low > 0 ? low : Math.min(prices[0], high / prices.length);
  const within: Scenario["prices"] = base ? { kind: "even", min, max: high, count: prices.length } : { kind: "auto" };
  const finding = `${count(outside)} of the ${prices.length} listed prices ${outside === 1 ? "lies" : "lie"} outside those offered in the data (${listed(low)} to ${listed(high)}). Demand there is the model's guess.`;
  const fix = { label: "Keep to those offered", changes: { prices: within } };
  const remedy = "Try such prices on a few customers first.";
  return { ...remarked("extrapolation", { finding, remedy }, fix), facts: { outside, of: prices.length, low, high } };
}

function unusedSettings({ roster }: Pricing, scenario: Scenario): Warning[] {
  const conflict = scenario.pricedOut === "exclude" && exclusionConflict(scenario);
  const noTable = scenario.noLottery && !scenario.priceBy?.length;
  const predicted = scenario.bestPrices && roster.source.prices;
  const unused = (applies: unknown, changes: Fix["changes"], finding: string): Warning[] =>
    applies ? [remarked("setting-unused", { finding }, { label: "Turn that off", changes })] : [];
  return [
    unused(conflict, COUNT_THEM.changes, `Excluding priced-out customers does not apply with ${conflict}.`),
    unused(noTable, { noLottery: undefined }, "Having no lotteries applies only to a rate table, and there is none."),
    unused(predicted, { bestPrices: undefined }, "Predicted demand has its own prices, which cannot be placed."),
  ].flat();
}

/** A δ above 1 is more likely a percentage than a wish for no rule. */
export function deltaWarning({ delta, absolute, rule }: Scenario): Warning | undefined {
  if (delta <= 1 || (absolute && traitsOf(rule).unit !== "share")) return undefined;
  const finding = `δ = ${brief(delta)} is above 1, so it limits nothing.`;
  const remedy = delta <= 100 ? `For ${brief(delta)}%, give ${brief(delta / 100)}.` : undefined;
  const fix = remedy ? { label: `Use δ = ${brief(delta / 100)}`, changes: { delta: delta / 100 } } : undefined;
  return { ...remarked("setting-unused", { finding, remedy }, fix), facts: { delta } };
}
