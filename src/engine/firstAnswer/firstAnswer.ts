import { least, range, sum } from "d3-array";
import { smallestUnit } from "../../model/rounding.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { MOST_PRICES_TRIED } from "../../prepare/propose/evidence.ts";
import type { PriceSpec, Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { amidOffers } from "../checks/narrowerLists.ts";
import { triedPrices } from "../checks/triedPrices.ts";
import type { Job } from "../job.ts";
import { exclusionConflict } from "../pricing/pricing.ts";

/** The shares of past offers that may be cut off at each end of the price list. */
const TAILS = [0.01, 0.05, 0.1];
const LISTED = 10;

export const refusalOf = (work: Promise<unknown>): Promise<Refusal | undefined> =>
  work.then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof Refusal) return error;
      throw error;
    },
  );

/** Adds the choices that need a look at the result: the price list, a floor on sales, and who counts. */
export async function firstAnswer(proposed: Scenario, job: Job): Promise<Scenario> {
  const { session, checkpoint } = job;
  if (await refusalOf(session.roster(proposed, checkpoint))) return proposed;
  const tried: Scenario[] = [];
  for (const prices of await listsFor(proposed, job)) {
    if (await refusalOf(session.pricing({ ...proposed, prices }, checkpoint))) continue;
    const scenario = await settled(await inWholeUnits({ ...proposed, prices }, job), job);
    if (!scenario) continue;
    const check = await triedPrices(await session.solved(scenario, checkpoint), scenario, job);
    if (check?.status !== "failed") return scenario;
    tried.push(scenario);
  }
  // No list passes the check, so the narrowest would gain nothing.
  return tried.at(-2) ?? tried.at(0) ?? proposed;
}

/** Lists within the prices tried, the widest first. */
async function listsFor(scenario: Scenario, { session, checkpoint }: Job): Promise<PriceSpec[]> {
  const { source } = await session.roster(scenario, checkpoint);
  if (!isFitted(source)) return [scenario.prices];
  const offered = new Set(source.input.offers.prices.map((price) => tidy(price, 3)));
  if (offered.size <= MOST_PRICES_TRIED) return [scenario.prices, { kind: "observed" }];
  const lists = TAILS.map((tail) => amidOffers(source, tail, LISTED)).filter(({ length }) => length > 2);
  return [
    ...(source.inMultiples || lists.length === 0 ? [scenario.prices] : []),
    ...lists
      .slice(Number(source.inMultiples))
      .map((values): PriceSpec => ({ kind: "even", min: values[0], max: values.at(-1)!, count: values.length })),
  ];
}

/** The scenario with a floor or with non-buyers excluded, where either is called for. Undefined if it has no solution. */
async function settled(scenario: Scenario, { session, checkpoint }: Job): Promise<Scenario | undefined> {
  if (await refusalOf(session.setup(scenario, checkpoint))) return undefined;
  const { unconstrained, baselines, groups, warnings } = await session.setup(scenario, checkpoint);
  const atTop = sum(groups, ({ customers }, u) => customers * unconstrained.groups[u].shares.at(-1)!);
  const needsFloor =
    atTop > sum(groups, ({ customers }) => customers) / 2 && unconstrained.sales < (baselines.today?.sales ?? 0);
  const excludes = warnings.some(({ code }) => code === "priced-out") && !exclusionConflict(scenario);
  const attempts: (Partial<Scenario> | false)[] = [
    needsFloor && { minSales: "today" },
    excludes && { pricedOut: "exclude" },
    {},
    { noDecoys: undefined },
  ];
  for (const changes of attempts) {
    if (changes && !(await refusalOf(session.solved({ ...scenario, ...changes }, checkpoint))))
      return { ...scenario, ...changes };
  }
  return undefined;
}

/** Rounding must not move a listed price: the list takes steps of the file's unit, or else the unit gets finer. */
async function inWholeUnits(scenario: Scenario, { session, checkpoint }: Job): Promise<Scenario> {
  const { roundTo, basePrice } = scenario;
  if (roundTo === undefined || basePrice !== undefined) return scenario;
  const { prices } = (await session.pricing(scenario, checkpoint)).market;
  const unit = smallestUnit([roundTo, ...prices]);
  if (unit === roundTo) return scenario;
  const [min, max] = [prices[0], prices.at(-1)!];
  const fits = (steps: number): boolean => smallestUnit([roundTo, min, tidy((max - min) / steps)]) === roundTo;
  const steps = least(range(6, 21).filter(fits), (count) => Math.abs(count - LISTED));
  return steps ? { ...scenario, prices: { kind: "even", min, max, count: steps + 1 } } : { ...scenario, roundTo: unit };
}
