import { range, sum } from "d3-array";
import Papa from "papaparse";
import { isAllowed } from "../../model/guardrails.ts";
import { startHighs } from "../../solver/highs.ts";
import { OutOfReach } from "../../solver/optimum.ts";
import { seeded } from "../../support/random.ts";
import { createScenario } from "../index.ts";
import { Session } from "../session.ts";
import { makePlan } from "./makePlan.ts";

const highs = startHighs();
const MONEY = [6, 8, 10, 12, 14];
const MULTIPLES = [0.6, 0.8, 1, 1.2, 1.4];
export const GENDERS = ["women", 'men\'s "own"'];
export const AREAS = ["Côte d'Or", "back\\slash", "'); DROP TABLE customers; --\\"];
/** The name of the column of areas. */
export const AREA = "are\"a's `\\";

export const bytesOf = (rows) => new TextEncoder().encode(Papa.unparse(rows));

/** Simulated customers with a column for every source of demand. With `few`, x takes only three values. */
export function customers(size, seed, { few = false, shift = 0 } = {}) {
  const chance = seeded(seed, 7);
  const oneOf = (values) => values[Math.floor(chance() * values.length)];
  const yes = (holds) => (holds ? "yes" : "no");
  return range(size).map((i) => {
    const [gender, area, risk] = [oneOf(GENDERS), oneOf(AREAS), oneOf([1, 2])];
    const x = (few ? oneOf([0, 0.5, 1]) : Math.round(chance() * 1e6) / 1e6) + (gender === "women" ? shift : 0);
    const worth = Math.round(1e4 * (5 + 6 * x + 2.5 * (gender === "women") + (area === AREAS[0]))) / 1e4;
    const [low, bid] = [2 * Math.floor(worth / 2), oneOf([8, 10, 12])];
    const base = few ? 8 + 2 * risk : Math.round(800 + 400 * chance()) / 100;
    const price = oneOf(MONEY);
    return {
      id: `c${seed}-${i}`,
      gender,
      [AREA]: area,
      risk,
      age: few ? oneOf([25, 45, 65]) : 18 + Math.floor(60 * chance()),
      x,
      base,
      count: oneOf([1, 2, 5]),
      worth,
      bracket: low >= 12 ? "$12 or more" : low < 6 ? "5" : `$${low}-$${low + 2}`,
      low,
      high: low >= 12 ? "" : low + 2,
      bid,
      higher: bid + 2,
      lower: bid - 2,
      first: yes(worth >= bid),
      second: yes(worth >= bid + (worth >= bid ? 2 : -2)),
      price,
      bought: yes(chance() < 1 / (1 + Math.exp((price - worth) / 2))),
      units: Math.floor(chance() + 40 * (worth / price / 2) ** (3.4 - 0.8 * x - 0.5 * (gender === "women"))),
      ...Object.fromEntries(MONEY.map((p) => [`demand_${p}`, +(2 / (1 + Math.exp((p - worth) / 2))).toFixed(6)])),
      ...Object.fromEntries(MULTIPLES.map((m) => [`at_${m}`, +(1 / (1 + Math.exp(5 * m - worth / 2))).toFixed(6)])),
      ...Object.fromEntries(MONEY.map((p) => [`buy_${p}`, p > 6 && p > worth + 2 ? "" : yes(worth >= p)])),
    };
  });
}

const formula = (model, parameters) => ({ kind: "formula", model, a: "1 + x", ...parameters });
const fit = (model, outcome, sensitivity) => ({
  kind: "fit",
  model,
  price: "price",
  outcome,
  features: ["x", AREA],
  sensitivity,
});

export const DEMANDS = {
  "a linear formula": formula("linear", { c: "5 + 14*x + 6*[gender=women]" }),
  "an exponential formula": formula("exponential", { c: "0.17 - 0.06*x - 0.03*[gender=women]" }),
  "a logistic formula": formula("logistic", { b: "10 + 90*x + 150*[gender=women]", c: "0.4" }),
  "a log-log formula": formula("loglog", { b: "3 - x", c: "worth" }),
  valuations: { kind: "valuation", column: "worth" },
  brackets: { kind: "valuation", column: "bracket" },
  "two ends": { kind: "valuation", column: "low", upTo: "high" },
  bids: { kind: "valuation", column: "bid", bids: { followUps: ["higher", "lower"], answers: ["first", "second"] } },
  "predicted demand": { kind: "predicted", prefix: "demand_" },
  "a ladder": { kind: "predicted", prefix: "buy_" },
  "a logistic fit": fit("logistic", "bought", []),
  "a linear fit": fit("linear", "bought", []),
  "an exponential fit": fit("exponential", "units", ["x", "gender"]),
  "a log-log fit": fit("loglog", "units", ["x", "gender"]),
};

const AGES = { column: "age", cuts: [35, 55] };
export const TABLE = { priceBy: [{ column: AREA }, { column: "x", cuts: [0.3, 0.7] }] };

const IN_MULTIPLES = { basePrice: "base", prices: { kind: "list", values: MULTIPLES }, roundTo: 0.05 };
const SPLIT = { demand: DEMANDS["a linear formula"], delta: 0.4 };

/** Settings under which some or all customers pay something other than a solved price. */
export const CHARGES = {
  "one price": { ...SPLIT, charge: "one-price" },
  "one multiple within bounds": { ...SPLIT, ...IN_MULTIPLES, maxPrice: "base + 1", charge: "one-price" },
  "today's prices": { ...SPLIT, today: "price + 0.1", charge: "today" },
  "a control group at one price": { ...SPLIT, holdout: 0.3, roundTo: 0.01, maxPrice: "base + 4" },
  "a control group beside a table": { ...SPLIT, ...TABLE, ...IN_MULTIPLES, holdout: 0.3 },
  "a control group beside one price": { ...SPLIT, today: "price", charge: "one-price", holdout: 0.5 },
  "one price in both arms": { ...SPLIT, charge: "one-price", holdout: 0.5 },
  "today's prices in both arms": { ...SPLIT, today: "price", charge: "today", holdout: 0.5 },
  "a control group with predicted demand": {
    demand: DEMANDS["predicted demand"],
    today: "price",
    holdout: 0.3,
    rule: "sales",
  },
};

/** A seeded mix of every setting, with its customers. Successive seeds go through the sources of demand in turn. */
export function randomCase(seed, few = seed % 3 === 0) {
  const chance = seeded(seed, 11);
  const oneOf = (values) => values[Math.floor(chance() * values.length)];
  const sometimes = (share, settings) => (chance() < share ? settings : {});
  const [source, demand] = Object.entries(DEMANDS)[seed % Object.keys(DEMANDS).length];
  const rule = oneOf(["tvd", "tvd", "emd", "mean", "single", "sales", "surplus"]);
  const merged = { column: AREA, rename: AREAS.slice(1).map((area) => [area, "elsewhere"]) };
  const rows = customers(400, seed, { few });
  const changes = {
    demand,
    rule,
    seed,
    delta: oneOf([0, 0.3, 0.6, 0.6, 1]),
    groups: oneOf([[], [], [merged], [AGES]]).concat({ column: "gender" }),
    ...sometimes(source === "a ladder" ? 0 : 0.3, {
      basePrice: "base",
      prices: { kind: "list", values: MULTIPLES },
      ...(demand.kind === "predicted" && { demand: { ...demand, prefix: "at_" } }),
    }),
    ...oneOf([{}, { cost: 2 }, { costFormula: "1 + risk + 0.5*[gender=women]" }]),
    ...sometimes(0.25, { weight: "count", surveyWeight: chance() < 0.5 }),
    ...sometimes(0.25, { pricedOut: "exclude" }),
    ...(rule !== "single" && {
      ...sometimes(0.3, { ...TABLE, noLottery: chance() < 0.3 }),
      ...sometimes(0.2, { separately: true }),
      ...sometimes(0.2, { within: [{ column: "risk" }] }),
    }),
  };
  return { name: `${source} under ${rule}`, rows, changes, floor: rule !== "single" && chance() < 0.3 };
}

/** The same with guardrails. Everyone may have the list's middle price, so every segment and group has one. */
export function guardedCase(seed) {
  const given = randomCase(seed);
  const { basePrice, priceBy } = given.changes;
  const [minPrice, maxPrice] = basePrice
    ? ["0.5*base + 2*risk", "base + 0.05*age"]
    : ["12 - 0.15*age", "9 + risk + 3*x"];
  const guardrails = [
    { maxPrice },
    { minPrice, noDecoys: true },
    { minPrice, maxPrice },
    { noDecoys: true },
    { minPrice, maxPrice, noDecoys: true },
  ][seed % 5];
  const order = priceBy && [{ rising: ["x"] }, { falling: ["x"] }, {}][seed % 3];
  return { ...given, changes: { ...given.changes, ...guardrails, ...order } };
}

/** Solves some customers and makes their plan. `floor` asks for sales halfway to the most that can be sold. */
export async function planned({ rows, file = bytesOf(rows), changes, floor = false }) {
  const session = new Session(
    () => highs,
    async () => file,
  );
  const checkpoint = () => undefined;
  let scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    groups: [{ column: "gender" }],
    prices: { kind: "list", values: MONEY },
    ...changes,
  });
  if (floor) {
    const { unconstrained } = await session.setup(scenario, checkpoint);
    const { market } = await session.pricing(scenario, checkpoint);
    const lowest = (i) => market.prices.find((_, j) => isAllowed(market, i, j));
    const most = sum(market.rows, (row, i) => market.weight[i] * market.demand.units(row, lowest(i)));
    scenario = { ...scenario, minSales: (unconstrained.sales + most) / 2 };
  }
  const solved = await session.solved(scenario, checkpoint).catch((error) => {
    if (!(error instanceof OutOfReach)) throw error;
    scenario = { ...scenario, delta: error.smallestDelta };
    return session.solved(scenario, checkpoint);
  });
  return { scenario, solved, plan: await makePlan(solved, scenario) };
}
