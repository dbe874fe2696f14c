import { bisectRight, sort, sum } from "d3-array";
import { chargeAt } from "../../model/market.ts";
import { offersTo, type Policy, totalByAtom } from "../../model/policy.ts";
import { type FittedSource, isFitted } from "../../prepare/fit/fittedSource.ts";
import { amidOffers } from "../../prepare/fit/offers.ts";
import type { Roster } from "../../prepare/roster.ts";
import { type Fix, PRICE_TEST } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { stage } from "../../scenario/stage.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { percent, tidy } from "../../support/format.ts";
import { referenceTo } from "../../table/formula.ts";
import { bindFormula } from "../../table/predictor.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { unitsOf } from "../amounts.ts";
import type { Job } from "../job.ts";
import { paragraph } from "../document.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import { marketsAt } from "../pricing/markets.ts";
import { forCustomers, type Pricing, pricingOf } from "../pricing/pricing.ts";
import type { Solved } from "../session.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";
import { supports, type Tried, triedOn } from "./support.ts";

const MOST_UNTRIED = 0.1;
/** A list is proposed in place of the untried prices if it lacks support for at most this share of customers. */
const SAFE = 0.05;
const CASES_SEEN = 2000;

/** All that does not depend on δ. */
interface Support {
  triedFor(row: number): Tried;
  /** A listed price on the fit's scale. */
  fitted(row: number, price: number): number;
  /** Laid out like the solver's `profit`: the share of customers for whom the price has no support. */
  untried: Float32Array;
}

const supportOf = stage({ reads: [] }, ({ roster, markets, market, pool }: Pricing): Support => {
  const source = roster.source as FittedSource;
  const { expectedFor } = roster.pastPrices!;
  const triedFor = triedOn(source.input.offers, source.inMultiples ? "multiples" : "money", expectedFor);
  const { prices, rows, weight } = markets.market;
  const fitted = (row: number, price: number): number =>
    source.inMultiples ? price : chargeAt(markets.market, row, price);
  const untried = new Float32Array(market.profit.length);
  rows.forEach((row, i) => {
    const [tried, place] = [triedFor(row), pool ? pool.placeOf[i] : i];
    for (let j = 0; j < prices.length; j++)
      if (!supports(tried, fitted(row, prices[j])))
        untried[place * prices.length + j] += weight[i] / market.weight[place];
  });
  return { triedFor, fitted, untried };
});

/** One customer's price, and the nearest that were offered to enough like customers. All are on the fit's scale. */
interface Case {
  line: number;
  price: number;
  below?: number;
  above?: number;
}

/** Of some customers whose price has no support, the median by how far it lies from one that was tried. */
function typicalCase(pricing: Pricing, { triedFor, fitted }: Support, policy: Policy): Case | undefined {
  const { rows, prices } = pricing.markets.market;
  const own = forCustomers(pricing, policy);
  const cases = evenlySpread(rows.length, CASES_SEEN).flatMap((i) =>
    offersTo(own, i, prices.length).flatMap(({ index }) => {
      const [tried, price] = [triedFor(rows[i]), fitted(rows[i], prices[index])];
      const line = pricing.roster.selection.table.line(rows[i]);
      const at = bisectRight(tried.prices, price);
      return supports(tried, price) ? [] : [{ line, price, below: tried.prices[at - 1], above: tried.prices[at] }];
    }),
  );
  const distance = ({ price, below = -price, above = 3 * price }: Case): number =>
    Math.min(price - below, above - price) / price;
  return cases.sort((a, b) => distance(a) - distance(b))[Math.floor(cases.length / 2)];
}

function caseText({ line, price, below, above }: Case, write: (price: number) => string): string {
  const [low, high] = [below, above].map((tried) => (tried === undefined ? undefined : write(tried)));
  const offers =
    low && high
      ? `hardly any were offered a price between ${low} and ${high}`
      : low || high
        ? `hardly any were offered ${low ? `more than ${low}` : `less than ${high}`}`
        : "too few were offered any one price";
  return `The customer on line ${line} gets ${write(price)}; of those like them, ${offers}.`;
}

/** A share of customers is taken from a sample where it is worked out for each of several prices. */
function shareUntried({ markets: { market } }: Pricing, { triedFor, fitted }: Support, prices: number[]): number {
  const { rows, weight } = market;
  const some = evenlySpread(rows.length, CASES_SEEN);
  const isTried = (i: number): boolean => prices.every((price) => supports(triedFor(rows[i]), fitted(rows[i], price)));
  return sum(some, (i) => (isTried(i) ? 0 : weight[i])) / sum(some, (i) => weight[i]);
}

const SMALL_STEPS = [0.95, 0.975, 1, 1.025, 1.05];

/**
 * A list on which nearly every customer has support for every price, so that no choice from it can fail the check. It is
 * made of the listed prices, or of round ones among those offered, or else of small steps from each customer's own
 * price. It is offered only if it can be solved.
 */
async function triedList(pricing: Pricing, support: Support, scenario: Scenario, job: Job): Promise<Fix | undefined> {
  const { roster, markets } = pricing;
  const { input, inMultiples, offeredPrices } = roster.source as FittedSource;
  const { prices, base } = markets.market;
  const safeOf = (list: readonly number[], own: Support): number[] =>
    sort(list, (price) => shareUntried(pricing, own, [price])).reduce<number[]>(
      (kept, price) => (shareUntried(pricing, own, [...kept, price]) <= SAFE ? sort([...kept, price]) : kept),
      [],
    );
  async function fixWith(
    label: string,
    values: number[],
    customers: Roster,
    basePrice = scenario.basePrice,
  ): Promise<Fix | undefined> {
    const solve = async (): Promise<Solved> =>
      job.session.solve(
        pricingOf(await marketsAt(customers, values, scenario.cost, job.checkpoint), scenario),
        scenario,
        job.checkpoint,
      );
    const changes = { prices: { kind: "list" as const, values }, basePrice, bestPrices: undefined };
    return values.length > 1 ? (await unlessRefused(solve())) && { label, changes } : undefined;
  }
  const listed = safeOf(prices, support);
  const values =
    listed.length > 2 || (base && !inMultiples)
      ? listed
      : safeOf(amidOffers(roster.source as FittedSource, 0, 20), support);
  const fix = await fixWith("Keep to the prices tried", values, roster);
  if (fix || base || roster.customers.rows.some((row) => !(offeredPrices![row] > 0))) return fix;
  // With the price offered as the base price, demand is fitted as it is now.
  const formula = referenceTo(input.priceName);
  const own = { formula: bindFormula(roster.selection.table, formula), values: offeredPrices! };
  const steps = safeOf(SMALL_STEPS, { ...support, fitted: (row, multiple) => offeredPrices![row] * multiple });
  return fixWith(
    "Stay within 5% of each customer's price",
    steps,
    { ...roster, money: { ...roster.money, base: own } },
    formula,
  );
}

export const triedPrices: Checker = async ({ pricing, optimum }, scenario, job) => {
  const { source, atoms } = pricing.roster;
  if (!isFitted(source) || scenario.charge === "today") return undefined;
  const support = await supportOf(pricing, scenario);
  const one = scenario.charge && (await onePrice(pricing, scenario));
  const policies = [optimum.policy, pricing.unconstrained.policy];
  const shares = one
    ? [shareUntried(pricing, support, [one])]
    : policies.map((policy) => sum(totalByAtom(pricing.market, policy, support.untried)) / sum(atoms.customers));
  // The shares are kept in single precision.
  const at = shares.findIndex((share) => share > MOST_UNTRIED + 1e-6);
  if (at < 0) {
    const who = shares[0] === 0 ? "Every customer gets" : `${percent(1 - shares[0])} of customers get`;
    return passed("untried-prices", `${who} a price at or between those that their like were offered.`);
  }
  const { money, listed } = unitsOf(scenario);
  const write = source.inMultiples ? (multiple: number): string => listed(Math.round(multiple * 1000) / 1000) : money;
  const [share, ruled] = [Math.min(1, tidy(shares[at], 6)), at === 0];
  // One price for all may lie between the listed ones, so no list is sure to mend it.
  const example = one ? undefined : typicalCase(pricing, support, policies[at]);
  const fix = one ? undefined : await triedList(pricing, support, scenario, job);
  const finding = paragraph(
    !ruled && "With no rule, which the rule's cost is measured against,",
    `${percent(share)} of customers get a price that was hardly tried on their like, so demand there is the model's guess.`,
    example && caseText(example, write),
  );
  const remedy = "Keep to the prices that were tried, or test the others on a few customers first.";
  return failed("untried-prices", { finding, remedy }, { share, ruled, example }, fix, PRICE_TEST);
};
