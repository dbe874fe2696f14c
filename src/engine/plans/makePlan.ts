import { sum } from "d3-array";
import { isOutcomeRule, traitsOf } from "../../model/distance.ts";
import { chancesOf, offersTo } from "../../model/policy.ts";
import { quantityOf } from "../../model/quantity.ts";
import { idColumnOf } from "../../plan/draw.ts";
import { profilesOf } from "../../plan/drift.ts";
import { loadPlan } from "../../plan/load.ts";
import { compile, readBy } from "../../plan/program/compile.ts";
import { evaluate } from "../../plan/program/evaluate.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import { PLAN_FORMAT } from "../../plan/recognise.ts";
import {
  type Lottery,
  type PersonalPricing,
  type Plan,
  PLAN_VERSION,
  type PlanCrossing,
  type Sum,
} from "../../plan/schema.ts";
import type { Roster } from "../../prepare/roster.ts";
import { type Attribute, readAttributes } from "../../prepare/rows/groups.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import type { Job } from "../job.ts";
import { caveatOf } from "../notices.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import { promiseOf } from "../review/promise.ts";
import type { Solved } from "../session.ts";
import { ADDRESS, describeCategory, describeDemand, describeReading, describeSum } from "./describe.ts";

/** The least and the most that the tolerance starts from, as shares of a typical customer's profit. */
const SMALLEST_TOLERANCE = 1e-10;
const LARGEST_TOLERANCE = 1e-4;
/** It is then widened by an irrational factor, so that it is no multiple of anyone's shortfall. */
const CLEARANCE = 2 ** (1 / 32);

/** Chances of 0 are dropped, and the rest are made to add up to 1. */
function lotteryOf(chances: ArrayLike<number>): Lottery {
  const total = sum(Array.from(chances));
  return Array.from(chances, (chance, j): Lottery[number] => [j, chance / total]).filter(([, chance]) => chance > 0);
}

/** Visits each customer whom the limits count, with how far each price falls short of their best under the plan. */
async function eachShortfall(
  plan: Plan,
  { pricing: { roster, market }, problem: { excluded } }: Solved,
  checkpoint: Checkpoint,
  visit: (customer: number, shortfalls: Float64Array) => void,
): Promise<void> {
  const evaluation = evaluate(roster.selection.table, plan);
  const columns = compile(plan).shortfalls!.map(evaluation.valuesOf);
  const own = new Float64Array(columns.length);
  // A resample may hold its rows in any order, and more than once.
  const order = market.rows.map((_, i) => i).sort((i, k) => market.rows[i] - market.rows[k]);
  let at = 0;
  evaluation.onBatch((start, size) => {
    for (; at < order.length && market.rows[order[at]] < start + size; at++) {
      const i = order[at];
      for (let j = 0; j < own.length; j++) own[j] = columns[j][market.rows[i] - start];
      if (!excluded?.[i]) visit(i, own);
    }
  });
  await evaluation.run(checkpoint);
}

/**
 * The tolerance is wide enough for every price in the policy to count as a best one, whatever the solver's rounding.
 * It lies clear of their shortfalls, so that the last digits of e^x, in which database engines differ, decide no tie.
 */
async function toleranceOf(plan: Plan, solved: Solved, checkpoint: Checkpoint): Promise<number> {
  const { optimum, problem } = solved;
  const { typicalProfit, saleWorth } = problem.unconstrained;
  if (!optimum.constrained && saleWorth === 0) return 0;
  const [smallest, largest] = [SMALLEST_TOLERANCE * typicalProfit, LARGEST_TOLERANCE * typicalProfit];
  let widest = smallest;
  await eachShortfall(plan, solved, checkpoint, (i, shortfalls) => {
    for (const { index } of offersTo(optimum.policy, i, shortfalls.length))
      if (shortfalls[index] > widest && shortfalls[index] < 2 * largest) widest = Math.min(largest, shortfalls[index]);
  });
  return CLEARANCE * widest;
}

/**
 * For each set of tied prices in each group, the average of the lotteries of those who tie on it. That keeps the
 * group's shares. Under a rule on sales or surplus, each customer counts by how much the tie can change theirs, which
 * keeps that total instead. A tie that always takes its lowest price needs no entry.
 */
async function tiesOf(
  plan: Plan,
  solved: Solved,
  checkpoint: Checkpoint,
): Promise<Pick<PersonalPricing, "tolerance" | "ties">> {
  const tolerance = await toleranceOf(plan, solved, checkpoint);
  const { market, rule } = solved.problem;
  const size = market.prices.length;
  const quantity = isOutcomeRule(rule) ? quantityOf(market, rule) : undefined;
  const found = new Map<string, { group: number; prices: number[]; weights: Float64Array }>();
  await eachShortfall(plan, solved, checkpoint, (i, shortfalls) => {
    const prices: number[] = [];
    for (let j = 0; j < size; j++) if (shortfalls[j] <= tolerance) prices.push(j);
    if (prices.length < 2) return;
    const group = market.atoms.of[i];
    const key = `${group} ${prices.join()}`;
    const { weights } = found.get(key) ?? found.set(key, { group, prices, weights: new Float64Array(size) }).get(key)!;
    const values = quantity && prices.map((j) => quantity.values[i * size + j] / quantity.typical);
    const stake = values ? Math.max(...values) - Math.min(...values) + 1e-12 : 1;
    for (const { index, chance } of offersTo(solved.optimum.policy, i, size))
      if (prices.includes(index)) weights[index] += market.weight[i] * stake * chance;
  });
  const ties = [...found]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([, { group, prices, weights }]) => ({ group, prices, lottery: lotteryOf(weights) }))
    .filter(({ prices, lottery }) => lottery.some(([place]) => place !== prices[0]));
  return { tolerance, ties };
}

function describeCrossing(columns: readonly Attribute[], combinations: string[][], roster: Roster): PlanCrossing {
  const usedIn = (at: number): Set<string> => new Set(combinations.map((names) => names[at]));
  return { columns: columns.map((column, at) => describeCategory(column, usedIn(at), roster)), combinations };
}

function describeGroups({ pricing: { roster } }: Solved, { within }: Scenario): PlanCrossing {
  const classes = within?.length ? readAttributes(new RowSelection(roster.selection.table), within) : [];
  const columns = [...roster.attributes, ...classes];
  const combinations = roster.atoms.firstRows.map((row) => columns.map(({ codes, levels }) => levels[codes[row]]));
  return describeCrossing(columns, combinations, roster);
}

/** Today's price, where a column or a formula gives it. A control group never pays a trial's random prices. */
function describeToday(roster: Roster, { demand, charge, stated }: Scenario): Sum | undefined {
  const { money, selection, pastPrices } = roster;
  if (money.today) return describeSum(money.today.formula, roster);
  const isTrial = charge !== "today" && (stated || !pastPrices?.clue);
  if (demand.kind !== "fit" || isTrial) return money.base && describeSum(money.base.formula, roster);
  const column = findColumn(selection.table, demand.price).name;
  return demand.discount ? undefined : { constant: 0, terms: [{ column, times: 1 }] };
}

/** What is charged, to the control group and to the others. */
async function describeCharges(
  solved: Solved,
  scenario: Scenario,
  groups: PlanCrossing,
): Promise<Pick<Plan, "prices" | "pricing" | "today" | "holdout">> {
  const { roster, market } = solved.pricing;
  const { charge, holdout: share } = scenario;
  const today = charge === "today" || share ? describeToday(roster, scenario) : undefined;
  if (charge === "today" && !today)
    throw refusal(
      "not-available",
      "A plan cannot charge today's prices, because no column gives them in money.",
      "Say what each customer pays now (on the command line, --today).",
    );
  const price = charge === "one-price" || (share && !today) ? await onePrice(solved.pricing, scenario) : NaN;
  if (price === undefined)
    throw refusal(
      "not-available",
      "No one price for all suits everyone's bounds and any sales floor.",
      `Widen the bounds, lower the floor, or ${charge ? "charge the solved prices" : "give today's price for the control group"}.`,
    );
  const holdout = share ? { share, price: today ? undefined : price } : undefined;
  const common = { prices: [...market.prices], today, holdout };
  if (charge !== "one-price")
    return { ...common, pricing: charge ? { kind: charge } : describePricing(solved, groups) };
  // Predicted demand has a column for each listed price, and its one price is among them.
  const prices = roster.source.prices ? common.prices : [price];
  return { ...common, prices, pricing: { kind: charge, place: prices.indexOf(price) } };
}

/** The solved pricing, but for the ties of personal prices, which are found by running it. */
function describePricing({ pricing, problem, optimum }: Solved, groups: PlanCrossing): Plan["pricing"] {
  const { market, unconstrained, roster } = pricing;
  const lotteryAt = (i: number): Lottery => lotteryOf(chancesOf(optimum.policy, i, market.prices.length));
  if (market.pooled) {
    const { columns, labels } = roster.segments!.crossing;
    const places = labels.map((_, segment) => market.pooled!.segment.indexOf(segment));
    const combinations = labels.filter((_, segment) => places[segment] >= 0);
    const present = places.filter((place) => place >= 0);
    return {
      kind: "table",
      segments: describeCrossing(columns, combinations, roster),
      lotteries: present.map(lotteryAt),
      unconstrained: present.map((place) => unconstrained.best[place]),
    };
  }
  if (traitsOf(problem.rule).onePricePerGroup) {
    const lotteries = market.atoms.groups.map((_, atom) => lotteryAt(market.atoms.of.indexOf(atom)));
    return { kind: "table", segments: groups, lotteries };
  }
  const { tieBreak } = optimum;
  const adjustments = tieBreak?.adjustments ?? optimum.adjustments!;
  return {
    kind: "personal",
    saleWorth: unconstrained.saleWorth,
    noDecoys: market.guardrails?.noDecoys || undefined,
    excludePricedOut: problem.excluded !== undefined,
    adjustments: adjustments.map(({ price, sales, surplus }) => ({ price: Array.from(price), sales, surplus })),
    bonuses: tieBreak?.bonuses.map((from) => Array.from(from)),
    tolerance: 0,
    ties: [],
  };
}

function describeFairness({ pricing, problem }: Solved, { absolute }: Scenario): Plan["fairness"] {
  const { sets, sizes } = pricing.comparison;
  const { atoms, customers } = pricing.roster;
  const squares = atoms.groups.map(() => 0);
  customers.weight.forEach((weight, i) => (squares[atoms.of[i]] += weight * weight));
  return {
    rule: problem.rule,
    delta: problem.delta,
    absolute,
    sets: sets.map(({ name, column, within, atoms: groups }, at) => {
      const { label, withinLabel, customers: total } = sizes[at];
      const evidence = customers.surveyWeight ? total ** 2 / sum(groups, (atom) => squares[atom]) : total;
      return { name, label: withinLabel ? `${label} (${withinLabel})` : label, column, within, groups, evidence };
    }),
    pairs: problem.limits.map(({ first, second, limit }) => ({ sets: [first, second], limit })),
  };
}

function describeOrigin(parts: Omit<Plan, "origin">, { pricing, optimum }: Solved, scenario: Scenario): Plan["origin"] {
  const { customers, selection } = pricing.roster;
  const { weight, surveyWeight, keep, drop } = scenario;
  const total = sum(customers.weight);
  const withoutValues = (test: string): string => test.replace(/([<>!]=|[<>=]).+/s, "$1…");
  const isPrivate = (key: string): boolean => ["source", "story", "keep", "drop", "despite"].includes(key);
  return {
    customers: total,
    evidence: customers.surveyWeight ? total ** 2 / sum(customers.weight, (own) => own * own) : total,
    profit: optimum.profit,
    weight: weight && findColumn(selection.table, weight).name,
    surveyWeight,
    keep: keep?.map(withoutValues),
    drop: drop?.map(withoutValues),
    settings: Object.fromEntries(Object.entries(scenario).filter(([key]) => !isPrivate(key))),
    profiles: profilesOf(inputsOf(readBy(compile(parts))), parts, { ...customers, table: selection.table }),
  };
}

const UNSOLVED_CAVEAT =
  "Groups may differ in what they pay and buy at these prices, and nothing here certifies compliance.";

/** The plan as its file will load. An address that was merged into another label goes from the settings too. */
function asSaved(made: Plan): Plan {
  const saved = (key: string, value: unknown): unknown =>
    key === "rename" ? (value as string[][] | undefined)?.filter(([from]) => !ADDRESS.test(from)) : value;
  return loadPlan(JSON.parse(JSON.stringify(made, saved)));
}

/** The plan that offers the solved customers their optimal prices, and prices anyone else in the same way. */
export async function makePlan(solved: Solved, scenario: Scenario, checkpoint: Checkpoint = unwatched): Promise<Plan> {
  const { roster, market, pool } = solved.pricing;
  const { base, cost, minPrice, maxPrice } = roster.money;
  const groups = describeGroups(solved, scenario);
  const parts: Omit<Plan, "origin"> = {
    format: PLAN_FORMAT,
    version: PLAN_VERSION,
    caveat: scenario.charge ? UNSOLVED_CAVEAT : caveatOf({ rateTable: pool && roster.segments?.table }),
    seed: scenario.seed,
    id: idColumnOf(roster.selection.table)?.name,
    ids: "plain",
    currency: scenario.currency,
    roundTo: scenario.roundTo,
    missing: (scenario.source.kind === "file" && scenario.source.reading?.missing) || [],
    numbers: [],
    base: base && describeSum(base.formula, roster),
    minPrice: minPrice && describeSum(minPrice.formula, roster),
    maxPrice: maxPrice && describeSum(maxPrice.formula, roster),
    cost: cost ? describeSum(cost.formula, roster) : { constant: market.cost, terms: [] },
    demand: describeDemand(roster, scenario),
    groups,
    ...(await describeCharges(solved, scenario, groups)),
    fairness: describeFairness(solved, scenario),
  };
  Object.assign(parts, describeReading(compile(parts), roster, scenario));
  const made = { ...parts, origin: describeOrigin(parts, solved, scenario) };
  if (made.pricing.kind === "personal") Object.assign(made.pricing, await tiesOf(made, solved, checkpoint));
  return asSaved(made);
}

export async function plan(scenario: Scenario, job: Job): Promise<Plan> {
  const solved = await job.session.solved(scenario, job.checkpoint, { nearest: scenario.charge !== undefined });
  const made = await makePlan(solved, scenario, job.checkpoint);
  return asSaved({ ...made, origin: { ...made.origin, promise: await promiseOf(made, scenario, job) } });
}
