// How often each check fails on simulated files, where nothing is wrong and where something is. It does not depend on the machine.
import { Blob } from "node:buffer";
import { range, sum } from "d3-array";
import Papa from "papaparse";
import { gainRanges } from "../../dist/lib/engine/certainty/gainRanges.js";
import { unwatched } from "../../dist/lib/support/progress.js";
import { customers, opened, priceExperiment } from "./experiments.js";

const FIT = { kind: "fit", model: "logistic", price: "price", outcome: "y", features: ["x"], sensitivity: [] };
const AUTO = { kind: "auto" };
const even = (min, max) => ({ kind: "even", min, max, count: 11 });
const oneOf = (values, chance) => values[Math.floor(chance() * values.length)];
const fiveAtRandom = ({ chance }) => oneOf([1, 1.5, 2, 2.5, 3], chance);

/** Offers to customers whose keenness is x and a part that the file lacks. */
const offers = (size, priceOf, changes) => (seed) => {
  const rows = customers(size, seed, (u, x, chance, normal) => {
    const keen = 3 * (x - 0.5) + 0.5 * normal();
    const price = Math.max(0.1, priceOf({ x, keen, chance, normal })).toFixed(2);
    return { x, price, y: Number(chance() < 1 / (1 + Math.exp(2 * price - 3.5 - keen - u / 2))) };
  });
  return opened(rows, { demand: FIT, prices: AUTO, ...changes });
};

/** Whole answers around 20, whose logarithm has this spread. */
const answers = (size, spread, slip) => (seed) => {
  const rows = customers(size, seed, (u, x, chance, normal) => ({
    worth: Math.ceil(20 * Math.exp(spread * normal())),
  }));
  Object.assign(rows[0], slip);
  return opened(rows, { demand: { kind: "valuation", column: "worth" }, prices: { kind: "observed" } });
};

/** Linear demand. A third of group A would pay so little that quoting them a high price loses next to nothing. */
const someHardlyBuy = (seed) =>
  opened(
    customers(400, seed, (u, x, chance) => ({ c: u === 0 && chance() < 1 / 3 ? 1.1 + 0.2 * x : 5 + x })),
    { demand: { kind: "formula", model: "linear", a: "1", c: "c" }, delta: 0 },
  );

const SOUND = ["≤ 5%", (share) => share <= 0.05];
const FAULTY = ["> 50%", (share) => share > 0.5];

const MARKETS = [
  ["decoy-prices", "400 offers", SOUND, offers(400, fiveAtRandom, { delta: 0 })],
  ["decoy-prices", "400 customers, a third of one group hardly buying", FAULTY, someHardlyBuy],
  ["prices-not-random", "400 offers at random prices", SOUND, offers(400, fiveAtRandom)],
  [
    "prices-not-random",
    "400 offers, a tenth of the prices' variance from keenness",
    FAULTY,
    offers(400, ({ keen, normal }) => 2 + 0.16 * keen + 0.48 * normal()),
  ],
  ["untried-prices", "100 offers at five prices, a list over them", SOUND, offers(100, fiveAtRandom)],
  [
    "untried-prices",
    "400 offers on a bell curve, a list over them",
    SOUND,
    offers(400, ({ normal }) => 2 + 0.5 * normal()),
  ],
  [
    "untried-prices",
    "400 offers from 0.5 to 1.2, a list up to 3",
    FAULTY,
    offers(400, ({ chance }) => 0.5 + 0.7 * chance(), { prices: even(0.5, 3) }),
  ],
  [
    "untried-prices",
    "400 offers at 0.5, 1 and 4, a list over them",
    FAULTY,
    offers(400, ({ chance }) => oneOf([0.5, 1, 4], chance)),
  ],
  ["few-rows", "400 offers", SOUND, offers(400, fiveAtRandom)],
  ["few-rows", "60 answers with a long tail", SOUND, answers(60, 0.8)],
  ["few-rows", "200 answers with a long tail", SOUND, answers(200, 0.8)],
  ["few-rows", "200 answers, one of them 5,000", FAULTY, answers(200, 0.8, { worth: 5000 })],
];

function line(work, outcomes, [target, met]) {
  const times = outcomes.filter(Boolean).length;
  return [work, `${times} of ${outcomes.length} files`, "", "", target, met(times / outcomes.length)];
}

const fails = ({ checks }, code) => checks.find((check) => check.code === code).status === "failed";

/** A file that is refused outright gets no checks, and is not counted. */
export async function* checkLines(files = 40) {
  for (const [code, name, target, open] of MARKETS) {
    const outcomes = [];
    for (const seed of range(1, files + 1)) {
      const { engine, scenario } = open(seed);
      const solution = await engine.solve(scenario).catch((error) => {
        if (error.name !== "Refusal") throw error;
      });
      if (solution) outcomes.push(fails(solution, code));
    }
    yield line(`${code} fails: ${name}`, outcomes, target);
  }
}

/** Twelve areas, in half of which answers are `step` higher. A rate table prices them. */
function areas(step) {
  const lowest = (area) => 1 + step * (area.length % 2);
  return {
    demand: { kind: "valuation", column: "worth" },
    changes: { priceBy: [{ column: "area" }] },
    sample: (seed) =>
      customers(240, seed, (u, x, chance) => {
        const area = "a".repeat(1 + Math.floor(12 * chance()));
        return { area, worth: (lowest(area) + 2 * x).toFixed(4) };
      }),
    revenue: ({ area }, price) => price * Math.max(0, Math.min(1, (lowest(area) + 2 - price) / 2)),
  };
}

const plain = (market) => ({ ...market, demand: { ...market.demand, fit: "plain" } });

const GAINS = [
  ["2,000 offers, a strong feature", SOUND, priceExperiment({ size: 2000, gap: 0, trait: 6 })],
  [
    "400 offers, ten useless features, the plain fit",
    FAULTY,
    plain(priceExperiment({ size: 400, gap: 0, trait: 0, useless: 9 })),
  ],
  ["300 offers, ten useless features", FAULTY, priceExperiment({ size: 300, gap: 0, trait: 0, useless: 9 })],
  [
    "2,000 offers, a strong feature, a heavy tail",
    SOUND,
    priceExperiment({ size: 2000, gap: 0, trait: 6, putOff: (price) => 4 + 4 * Math.log(price / 2) }),
  ],
  ["240 answers, a table of unlike areas", SOUND, areas(2)],
  ["240 answers, a table of like areas", FAULTY, areas(0)],
];

/** The truth is what the file's prices would really earn from its customers, less what its one price for all would, or the prices tried. */
export async function* gainCheckLines(files = 40) {
  for (const [name, target, { demand, sample, revenue, changes }] of GAINS) {
    const [failed, held] = [[], { overOnePrice: [], overToday: [] }];
    for (const seed of range(1, files + 1)) {
      const { engine, scenario, session } = opened(sample(seed), {
        demand,
        seed,
        prices: even(1, 3),
        delta: 1,
        ...changes,
      });
      const solution = await engine.solve(scenario);
      const gain = await gainRanges(scenario, { session, checkpoint: unwatched });
      const { price } = solution.baselines.anyPrice ?? solution.baselines.uniform;
      const text = await new Blob((await engine.policyFile(scenario)).chunks).text();
      const rows = Papa.parse(text, { header: true, skipEmptyLines: true }).data;
      const rivals = { overOnePrice: () => price, overToday: (row) => Number(row.price) };
      for (const rival of Object.keys(rivals).filter((name) => gain[name])) {
        const { low, high } = gain[rival];
        const truth = sum(rows, (row) => revenue(row, Number(row.fair_price)) - revenue(row, rivals[rival](row)));
        held[rival].push(low - 1e-9 <= truth && truth <= high + 1e-9);
      }
      failed.push(!(gain.overOnePrice.low > 0));
    }
    yield line(`no gain over one price is shown: ${name}`, failed, target);
    for (const [rival, holds] of Object.entries(held))
      if (holds.length > 0)
        yield line(`${name}: the range of ${rival} holds the truth`, holds, ["≥ 90%", (share) => share >= 0.9]);
  }
}
