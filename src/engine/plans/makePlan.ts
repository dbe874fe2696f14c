import { sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { chancesOf } from "../../model/policy.ts";
import { idColumnOf } from "../../plan/apply/ids.ts";
import { profilesOf } from "../../plan/drift.ts";
import { loadPlan } from "../../plan/load.ts";
import { compile, readBy } from "../../plan/program/compile.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import { PLAN_FORMAT } from "../../plan/recognise.ts";
import { type Lottery, type Plan, PLAN_VERSION, type PlanCrossing, type Sum } from "../../plan/schema.ts";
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
import { lotteryOf, tiesOf } from "./ties.ts";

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

async function priceForAll({ pricing }: Solved, scenario: Scenario, remedy: string): Promise<number> {
  const price = await onePrice(pricing, scenario);
  if (price !== undefined) return price;
  throw refusal("not-available", "No one price for all suits everyone's bounds and any sales floor.", remedy);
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
  const remedy = "Say what each customer pays now, so that the control group can pay that, or keep no control group.";
  const control = share && !today ? await priceForAll(solved, scenario, remedy) : undefined;
  const common = { prices: [...market.prices], today, holdout: share ? { share, price: control } : undefined };
  if (charge !== "one-price")
    return { ...common, pricing: charge ? { kind: charge } : describePricing(solved, groups) };
  const price = await priceForAll(solved, scenario, "Widen the bounds, lower the floor, or charge the solved prices.");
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
  "These prices were not chosen to meet the rule. Groups may still differ in what they pay and buy, and nothing here certifies compliance.";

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
