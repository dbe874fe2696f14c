import { sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { chancesOf } from "../../model/policy.ts";
import { idColumnOf } from "../../plan/apply/ids.ts";
import { loadPlan } from "../../plan/load.ts";
import { profilesOf } from "../../plan/profile.ts";
import { compile } from "../../plan/program/compile.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import { PLAN_FORMAT } from "../../plan/recognise.ts";
import { type Plan, PLAN_VERSION, type PlanCrossing } from "../../plan/schema.ts";
import { type Attribute, readAttributes } from "../../prepare/rows/groups.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { findColumn } from "../../table/find.ts";
import type { Job } from "../job.ts";
import { caveatOf } from "../notices.ts";
import type { Solved } from "../session.ts";
import { describeCategory, describeDemand, describeSum } from "./describe.ts";
import { describeNumbers } from "./numberForms.ts";
import { lotteryOf, tiesOf } from "./ties.ts";

function describeCrossing(columns: readonly Attribute[], combinations: string[][]): PlanCrossing {
  const usedIn = (at: number): Set<string> => new Set(combinations.map((names) => names[at]));
  return { columns: columns.map((column, at) => describeCategory(column, usedIn(at))), combinations };
}

function describeGroups({ pricing: { roster } }: Solved, { within }: Scenario): PlanCrossing {
  const classes = within?.length ? readAttributes(new RowSelection(roster.selection.table), within) : [];
  const columns = [...roster.attributes, ...classes];
  const combinations = roster.atoms.firstRows.map((row) => columns.map(({ codes, levels }) => levels[codes[row]]));
  return describeCrossing(columns, combinations);
}

/** The pricing, but for the ties of personal prices, which are found by running it. */
function describePricing({ pricing, problem, optimum }: Solved, groups: PlanCrossing): Plan["pricing"] {
  const { market, unconstrained, roster } = pricing;
  const lotteryAt = (i: number): ReturnType<typeof lotteryOf> =>
    lotteryOf(chancesOf(optimum.policy, i, market.prices.length));
  if (market.pooled) {
    const { columns, labels } = roster.segments!.crossing;
    const places = labels.map((_, segment) => market.pooled!.segment.indexOf(segment));
    const present = places.filter((place) => place >= 0);
    return {
      kind: "table",
      segments: describeCrossing(
        columns,
        labels.filter((_, segment) => places[segment] >= 0),
      ),
      lotteries: present.map(lotteryAt),
      unconstrained: present.map((place) => unconstrained.best[place]),
    };
  }
  if (traitsOf(problem.rule).onePricePerGroup) {
    const lotteries = market.atoms.groups.map((_, atom) => lotteryAt(market.atoms.of.indexOf(atom)));
    return { kind: "table", segments: groups, lotteries };
  }
  const { tieBreak } = optimum;
  return {
    kind: "personal",
    saleWorth: unconstrained.saleWorth,
    noDecoys: market.guardrails?.noDecoys || undefined,
    excludePricedOut: problem.excluded !== undefined,
    adjustments: (tieBreak?.adjustments ?? optimum.adjustments!).map(({ price, sales, surplus }) => ({
      price: Array.from(price, (value) => value + 0),
      sales: sales + 0,
      surplus: surplus + 0,
    })),
    ...(tieBreak && { bonuses: tieBreak.bonuses.map((from) => Array.from(from, (value) => value + 0)) }),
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

function describeOrigin(
  parts: Omit<Plan, "origin">,
  { pricing: { roster }, optimum }: Solved,
  scenario: Scenario,
): Plan["origin"] {
  const { customers, selection } = roster;
  const { weight, surveyWeight, keep, drop } = scenario;
  const total = sum(customers.weight);
  const { needed, group, outcomes } = compile(parts);
  return {
    customers: total,
    evidence: customers.surveyWeight ? total ** 2 / sum(customers.weight, (own) => own * own) : total,
    profit: optimum.profit,
    weight: weight && findColumn(selection.table, weight).name,
    surveyWeight,
    keep,
    drop,
    profiles: profilesOf(
      inputsOf([group, ...needed, ...outcomes.map(({ profit }) => profit)]),
      selection.table,
      parts,
      customers,
    ),
  };
}

/** The plan that offers the solved customers their optimal prices, and prices anyone else in the same way. */
export async function makePlan(solved: Solved, scenario: Scenario, checkpoint: Checkpoint = unwatched): Promise<Plan> {
  const { roster, market, pool } = solved.pricing;
  const { base, cost, minPrice, maxPrice } = roster.money;
  const groups = describeGroups(solved, scenario);
  const parts: Omit<Plan, "origin"> = {
    format: PLAN_FORMAT,
    version: PLAN_VERSION,
    caveat: caveatOf({ rateTable: pool && roster.segments?.table }),
    seed: scenario.seed,
    id: idColumnOf(roster.selection.table)?.name,
    ids: "plain",
    currency: scenario.currency,
    roundTo: scenario.roundTo,
    prices: [...market.prices],
    missing: (scenario.source.kind === "file" && scenario.source.reading?.missing) || [],
    numbers: [],
    base: base && describeSum(base.formula),
    minPrice: minPrice && describeSum(minPrice.formula),
    maxPrice: maxPrice && describeSum(maxPrice.formula),
    cost: cost ? describeSum(cost.formula) : { constant: market.cost, terms: [] },
    demand: describeDemand(roster, scenario),
    groups,
    pricing: describePricing(solved, groups),
    fairness: describeFairness(solved, scenario),
  };
  const { table } = roster.selection;
  const inputs = inputsOf(compile(parts).needed);
  const numeric = inputs.filter(({ op }) => op === "number");
  const literal = inputs.filter(({ op, column }) => op === "label" && findColumn(table, column).declared === "label");
  if (literal.length > 0) parts.literal = [...new Set(literal.map(({ column }) => column))];
  parts.numbers = numeric.map(({ column }) =>
    describeNumbers(findColumn(table, column), roster.customers.rows, parts.currency),
  );
  const made = { ...parts, origin: describeOrigin(parts, solved, scenario) };
  if (made.pricing.kind === "personal") Object.assign(made.pricing, await tiesOf(made, solved, checkpoint));
  // Going through JSON makes the plan the same as the one that its file will load as.
  return loadPlan(JSON.parse(JSON.stringify(made)));
}

export const plan = async (scenario: Scenario, { session, checkpoint }: Job): Promise<Plan> =>
  makePlan(await session.solved(scenario, checkpoint), scenario, checkpoint);
