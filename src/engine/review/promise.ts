import { range, sum } from "d3-array";
import { costAt } from "../../model/market.ts";
import { moneyByRow } from "../../model/rounding.ts";
import { lotteryAt, startOffers } from "../../plan/offers.ts";
import { compile } from "../../plan/program/compile.ts";
import type { Plan, PlanPromise } from "../../plan/schema.ts";
import { plausibleOf } from "../../prepare/fit/plausible.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import type { Job } from "../job.ts";
import { lotteriesOf } from "./later.ts";
import { testSize } from "./priceTest.ts";

const CUSTOMERS = 3000;
const DRAWS = 100;

/** What a later review needs to know of the customers whom a plan was made from, in totals. */
export async function promiseOf(plan: Plan, scenario: Scenario, job: Job): Promise<PlanPromise> {
  const { roster, markets } = await job.session.pricing(scenario, job.checkpoint);
  const { market } = markets;
  const { rows, weight } = market;
  const program = compile(plan);
  const planned = startOffers(plan, program, roster.selection.copy());
  const [group, segment] = [program.group, program.segment ?? 0].map(planned.evaluation.whereKnown);
  await planned.evaluation.run(job.checkpoint);

  const lotteries = lotteriesOf(plan);
  const [sold, sizes] = [lotteries.map((own) => own.map(() => 0)), lotteries.map(() => 0)];
  rows.forEach((row, i) => {
    const at = segment[row];
    if (!lotteries[at]) return;
    sizes[at] += weight[i];
    lotteries[at].forEach(([place], k) => (sold[at][k] += weight[i] * market.demand.units(row, plan.prices[place])));
  });
  const promise = {
    sales: lotteries.length > 0 ? sold.map((own, at) => own.map((units) => units / sizes[at] || 0)) : undefined,
    test: { prices: [...market.prices], ...(await testSize(scenario, job)) },
  };
  const { fit, offeredPrices } = roster.source;
  if (!fit) return promise;

  const money = moneyByRow({ base: market.base });
  const offers = evenlySpread(rows.length, CUSTOMERS).flatMap((i) =>
    lotteryAt(plan, planned, rows[i]).map(([place, chance]) => {
      const row = rows[i];
      const price = plan.pricing.kind === "today" ? offeredPrices![row] : money(row, plan.prices[place]);
      return { row, price, sales: weight[i] * chance, profit: weight[i] * chance * (price - costAt(market, row)) };
    }),
  );
  const { draw, unitsOf } = await plausibleOf(roster, job.checkpoint);
  const sampled = Int32Array.from(offers, ({ row }) => row);
  const [fitted, ...plausible] = [fit.demand, ...range(DRAWS).map(draw)].map((demand) => {
    const units = unitsOf(demand, sampled);
    return offers.map(({ row, price }) => units(row, price));
  });
  /** How far the plausible totals lie from the fit's, as a share of it. Where nobody was sampled, nothing is known. */
  const errorsAmong = (isIn: (row: number) => boolean): Record<"sales" | "profit", number> => {
    const among = range(offers.length).filter((k) => isIn(offers[k].row));
    const [sales, profit] = (["sales", "profit"] as const).map((of) => {
      const squares = sum(plausible, (units) => sum(among, (k) => offers[k][of] * (units[k] - fitted[k])) ** 2);
      const share = Math.sqrt(squares / DRAWS) / sum(among, (k) => Math.abs(offers[k][of]) * fitted[k]);
      return share < 1 ? Number(share.toPrecision(3)) : 1;
    });
    return { sales, profit };
  };
  const errors = {
    all: errorsAmong(() => true),
    sets: plan.fairness.sets.map(({ groups }) => errorsAmong((row) => groups.includes(group[row]))),
    segments: lotteries.map((_, at) => errorsAmong((row) => segment[row] === at)),
  };
  return { errors, ...promise };
}
