import { groups, range, sum } from "d3-array";
import { costAt } from "../../model/market.ts";
import { lotteriesOf, type Plan, type PlanErrors, type PlanPromise } from "../../plan/schema.ts";
import { plausibleOf } from "../../prepare/fit/otherFits.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { charged } from "../exports/charged.ts";
import type { Job } from "../job.ts";
import { testSize } from "./priceTest.ts";

const CUSTOMERS = 3000;
const DRAWS = 100;

/** What a later review needs to know of the customers whom a plan was made from, in totals. */
export async function promiseOf(plan: Plan, scenario: Scenario, job: Job): Promise<PlanPromise> {
  const { roster, markets, pool } = await job.session.pricing(scenario, job.checkpoint);
  const { rows, weight, atoms, prices, demand } = markets.market;
  const segmentOf =
    plan.pricing.kind !== "table" ? new Uint8Array(rows.length) : pool ? roster.segments!.crossing.of : atoms.of;
  const [lotteries, segments] = [lotteriesOf(plan), groups(rows.keys(), (i) => segmentOf[i]).sort(([a], [b]) => a - b)];
  const soldTo = (members: number[], price: number): number =>
    sum(members, (i) => weight[i] * demand.units(rows[i], price)) / sum(members, (i) => weight[i]);
  const sales = lotteries.map((own, at) => own.map(([place]) => soldTo(segments[at][1], plan.prices[place])));
  const test = { prices: [...prices], ...(await testSize(scenario, job)) };
  const promise = { sales: sales.length > 0 ? sales : undefined, test };
  if (!roster.source.fit) return promise;

  const [{ money }, { draw, unitsOf }] = [await charged(scenario, job), await plausibleOf(roster, job.checkpoint)];
  const sample = Int32Array.from(evenlySpread(rows.length, CUSTOMERS)).filter((i) => money(rows[i]) > 0);
  const sampled = sample.map((i) => rows[i]);
  const [fitted, ...plausible] = [roster.source.fit.demand, ...range(DRAWS).map(draw)].map((own) => {
    const units = unitsOf(own, sampled);
    return Array.from(sampled, (row, k) => weight[sample[k]] * units(row, money(row)));
  });
  /** How far the plausible totals lie from the fit's, as a share of it. Where nobody was sampled, nothing is known. */
  function errorsAmong(isIn: (customer: number) => boolean): PlanErrors {
    const among = range(sample.length).filter((k) => isIn(sample[k]));
    function errorIn(worth: (row: number) => number): number {
      const squares = sum(plausible, (units) => sum(among, (k) => worth(sampled[k]) * (units[k] - fitted[k])) ** 2);
      const share = Math.sqrt(squares / DRAWS) / sum(among, (k) => Math.abs(worth(sampled[k])) * fitted[k]);
      return share < 1 ? Number(share.toPrecision(3)) : 1;
    }
    return { sales: errorIn(() => 1), profit: errorIn((row) => money(row) - costAt(markets.market, row)) };
  }
  const sets = plan.fairness.sets.map((set) => errorsAmong((i) => set.groups.includes(atoms.of[i])));
  const bySegment = lotteries.map((_, at) => errorsAmong((i) => segmentOf[i] === segments[at][0]));
  return { errors: { all: errorsAmong(() => true), sets, segments: bySegment }, ...promise };
}
