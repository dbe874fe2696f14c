import { mean, median, range } from "d3-array";
import { randomPoisson } from "d3-random";
import { applyPlan, createEngine, createScenario, reviewPlan } from "../../dist/lib/engine/index.js";
import { gainRanges } from "../../dist/lib/engine/certainty/gainRanges.js";
import { Session } from "../../dist/lib/engine/session.js";
import { startHighs } from "../../dist/lib/solver/highs.js";
import { unlessRefused } from "../../dist/lib/support/refusal.js";
import { seeded } from "../../dist/lib/support/random.js";
import { within } from "./measure.js";

const csvOf = (rows) => Buffer.from([Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"));
const COLUMNS = { price: "paid", outcome: "bought" };
const COST = 4;

/** A simulated shop. Customers differ by `spread`; they buy one unit or none, or with `units` a Poisson number. */
function shop(seed, { spread = 1, units = false, groups = 2 } = {}) {
  const random = seeded(seed);
  const poisson = randomPoisson.source(random);
  const worth = ({ group, age, area }) =>
    22 + spread * (0.22 * (age - 45) + 3 * (group / (groups - 1) - 0.5) + 3 * (area === "town"));
  const demand = (who, price) =>
    units
      ? 2 * Math.exp((worth(who) - price) / 14 + (spread * (who.age - 45) * (price - 22)) / 1500)
      : 1 / (1 + Math.exp((price - worth(who)) / 3));
  const buys = (expected) => (units ? poisson(expected)() : Number(random() < expected));
  const people = (size, first = 1) =>
    range(size).map((k) => ({
      id: first + k,
      group: Math.floor(groups * random()),
      age: 18 + Math.floor(55 * random()),
      area: random() < 0.4 ? "town" : "village",
    }));
  const fit = { kind: "fit", model: units ? "exponential" : "logistic", features: ["age", "area"], sensitivity: [] };
  const scenario = (changes) =>
    createScenario({
      source: { kind: "file", name: "past.csv" },
      groups: [{ column: "group" }],
      prices: { kind: "even", min: 12, max: 32, count: 11 },
      ...{ delta: 0.5, cost: COST, ...changes },
      demand: { ...fit, price: "price", outcome: "bought", ...changes.demand },
    });
  const trial = (size) =>
    people(size).map((who) => {
      const price = 12 + 2 * Math.floor(11 * random());
      return { ...who, price, bought: buys(demand(who, price)) };
    });
  return {
    ...{ demand, buys, people, scenario, trial },
    plan: (size, changes = {}) => createEngine({ file: csvOf(trial(size)) }).plan(scenario(changes)),
    async priced(plan, size) {
      const rows = people(size, 1e6 * seed);
      const { priceOf, armOf } = await applyPlan(plan, csvOf(rows));
      return rows.map((who, row) => ({ ...who, paid: priceOf(row), arm: armOf(row) ?? "plan" }));
    },
  };
}

const rate = (work, hits, target, met) => {
  const share = mean(hits);
  return [
    work,
    `${hits.filter(Boolean).length} of ${hits.length}`,
    "",
    `${(100 * share).toFixed(0)}%`,
    target,
    met(share),
  ];
};

async function repeated(files, run) {
  const found = [];
  for (let seed = 1; seed <= files; seed++) found.push(await run(seed));
  return found;
}

const PLANS = [
  ["personalised prices from 8,000 offers", 8000],
  ["personalised prices from 500 offers", 500],
  ["a plain fit of 500 offers", 500, { demand: { fit: "plain" } }],
  [
    "a rate table for four groups from 2,000 offers",
    2000,
    { priceBy: [{ column: "area" }, { column: "age", cuts: [35, 55] }] },
    { groups: 4 },
  ],
  ["equal take-up from 2,000 offers", 2000, { rule: "sales", delta: 0 }],
  ["units sold, from 2,000 offers", 2000, {}, { units: true }],
];

/** Each file has a plan of its own and 5,000 later customers, who buy as before, or a tenth less than was promised. */
export async function* promiseLines(files = 60) {
  for (const [name, size, changes, kind] of PLANS) {
    const verdicts = await repeated(files, async (seed) => {
      const market = shop(seed, kind);
      const plan = await market.plan(size, changes);
      const rows = await market.priced(plan, 5000);
      const review = (keenness) => {
        const later = rows.map((row) => ({ ...row, bought: market.buys(keenness * market.demand(row, row.paid)) }));
        return reviewPlan(plan, csvOf(later), COLUMNS);
      };
      const held = await review(1);
      const truth = rows.length * mean(rows, (row) => (row.paid - COST) * market.demand(row, row.paid));
      return [held, await review((0.9 * held.profit.promised) / truth)].map(({ verdict }) => verdict === "broken");
    });
    const [held, short] = [0, 1].map((at) => verdicts.map((own) => own[at]));
    yield rate(`called broken though demand is unchanged: ${name}`, held, "≤ about 5%", (share) => share <= 0.07);
    yield rate(`called broken when 10% short: ${name}`, short, size < 2000 ? "" : "most", (share) =>
      size < 2000 ? undefined : share > 0.5,
    );
  }
}

export async function* controlLines(files = 300) {
  for (const [size, holdout] of [
    [5000, 0.2],
    [600, 0.1],
  ]) {
    const plan = await shop(0).plan(4000, { holdout });
    const { holdout: control, ...forAll } = plan;
    const earns = (row, price) => (price - COST) * shop(0).demand(row, price);
    const truth = mean(
      await shop(0).priced(forAll, 100_000),
      (row) => earns(row, row.paid) - earns(row, control.price),
    );
    const covered = await repeated(files, async (seed) => {
      const market = shop(seed);
      const rows = (await market.priced(plan, size)).map((row) => ({
        ...row,
        bought: market.buys(market.demand(row, row.paid)),
      }));
      const { gain } = await reviewPlan(plan, csvOf(rows), COLUMNS);
      return gain.low <= truth && truth <= gain.high;
    });
    const work = `the control group's range holds the true gain: ${size} customers, ${100 * holdout}% held out`;
    yield rate(work, covered, "about 95%", (share) => Math.abs(share - 0.95) <= 0.03);
  }
}

const TESTS = [
  ["customers who differ widely", {}, { spread: 1.3 }],
  ["customers who differ little", {}, { spread: 0.6 }],
  ["the same mix of prices", { delta: 0 }, {}],
  ["a rate table", { priceBy: [{ column: "age", cuts: [35, 55] }], delta: 1 }, {}],
  ["units sold", {}, { units: true }],
];

/** The test is sized on 30,000 offers, so that the claim is true. Each file makes that many of its offers, and is solved. */
export async function* testSizeLines(files = 100) {
  const highs = startHighs();
  for (const [name, changes, kind] of TESTS) {
    const first = shop(0, kind);
    const engine = createEngine({ file: csvOf(first.trial(30_000)) });
    const { offers, chunks } = await engine.priceTestFile(first.scenario(changes));
    const [header, ...lines] = Buffer.concat(chunks).toString().trim().split(/\r?\n/);
    const tested = lines.map((line) => Number(line.split(",")[header.split(",").indexOf("test_price")]));
    const shown = await repeated(files, async (seed) => {
      const market = shop(seed, kind);
      const rows = market.people(offers).map((who, at) => ({ ...who, price: tested[at % tested.length] }));
      const file = csvOf(rows.map((row) => ({ ...row, bought: market.buys(market.demand(row, row.price)) })));
      const session = new Session(
        () => highs,
        async () => file,
      );
      const ranges = await unlessRefused(gainRanges(market.scenario(changes), { session, checkpoint() {} }));
      return ranges?.overOnePrice.low > 0;
    });
    yield rate(
      `a price test of ${offers} offers shows the gain: ${name}`,
      shown,
      "about 80%, or more at the least size",
      (share) => share >= 0.72,
    );
  }
}

/** Processor time from a file's bytes to the report, with no price file written. The two take turns. */
export async function* reviewLines(size = 1e6) {
  for (const [name, changes] of [
    ["personalised prices", {}],
    ["a rate table with a control group", { priceBy: [{ column: "area" }], holdout: 0.1 }],
  ]) {
    const market = shop(1);
    const plan = await market.plan(8000, changes);
    const file = csvOf(
      (await market.priced(plan, size)).map((row) => ({ ...row, bought: market.buys(market.demand(row, row.paid)) })),
    );
    const works = [
      () => reviewPlan(plan, file, COLUMNS),
      () => applyPlan(plan, file),
      async () => (await applyPlan(plan, file)).file(),
    ];
    const times = works.map(() => []);
    for (let run = 0; run < 3 * works.length; run++) {
      const start = process.cpuUsage();
      await works[run % works.length]();
      const { user, system } = process.cpuUsage(start);
      times[run % works.length].push((user + system) / 1000);
    }
    const [review, report, written] = times.map((own) => median(own));
    const work = `review ${name} on ${size.toLocaleString("en-US")} rows, against apply`;
    yield within(`${work} (processor time)`, review, written, 1.5);
    yield within(`${work} with no price file`, review, report, 1.5);
  }
}
