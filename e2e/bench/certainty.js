import { Blob } from "node:buffer";
import { mean, range } from "d3-array";
import Papa from "papaparse";
import { bills, opened, priceExperiment, survey } from "./experiments.js";

const holds = ({ low, high }, truth) => low - 1e-9 <= truth && truth <= high + 1e-9;
const shareOf = (files, test) => mean(files, (file) => Number(test(file)));
const inWords = (share, files) => `${Math.round(share * files.length)} of ${files.length} files`;
const figure = (value) => Number(value.toFixed(4));

function covered(work, files, test, truth) {
  const share = shareOf(files, test);
  return [`${work} holds the truth`, inWords(share, files), `truth ${figure(truth)}`, "", "≥ 90%", share >= 0.9];
}

async function eachFile(count, study) {
  const files = [];
  for (const seed of range(1, count + 1)) files.push(await study(seed));
  return files;
}

async function* rangeLines(name, { demand, sample, population }, count) {
  const whole = population();
  const { unconstrained: before, results } = await whole.engine.solve(whole.scenario);
  const [after] = results;
  const files = await eachFile(count, (seed) => {
    const { engine, scenario } = opened(sample(seed), { demand, seed });
    return engine.intervals(scenario);
  });
  const cost = 1 - after.profit / before.profit;
  yield covered(`${name}: the cost's range`, files, (found) => holds(found.cost, cost), cost);
  for (const [u, { surplus }] of before.groups.entries()) {
    const moved = after.groups[u].surplus / surplus - 1;
    const work = `${name}: the range of group ${"AB"[u]}'s change in surplus`;
    yield covered(work, files, ({ groups }) => holds(groups[u].surplus, moved), moved);
  }
  const gap = before.groups[1].meanPrice - before.groups[0].meanPrice;
  yield covered(`${name}: the mean gap's range`, files, ({ pairs }) => holds(pairs[0].meanGap, gap), gap);
  const noisy = shareOf(files, (found) => !found.limitedGapClear);
  yield [`${name}: the gap stands out from noise`, inWords(1 - noisy, files), "", "", "", undefined];
}

/** The truth is what the prices made from the whole file would really earn, over the one price chosen from it. */
async function replayed({ demand, sample, revenue }, seed) {
  const { engine, scenario } = opened(sample(seed), { demand: { ...demand, fit: "plain" }, seed, randomPrices: true });
  const found = await engine.replay(scenario).catch((error) => {
    if (!/do not look random/.test(error.message)) throw error;
  });
  const { price } = (await engine.solve(scenario)).baselines.uniform;
  const text = await new Blob((await engine.policyFile(scenario)).chunks).text();
  const rows = Papa.parse(text, { header: true, skipEmptyLines: true }).data;
  return found && { ...found, truth: mean(rows, (row) => revenue(row, Number(row.fair_price)) - revenue(row, price)) };
}

async function* replayLines(name, market, count, [target, met] = []) {
  const tried = await eachFile(count, (seed) => replayed(market, seed));
  const files = tried.filter(Boolean);
  const [truth, claimed, found] = [(file) => file.truth, (file) => file.claimed, (file) => file.gain.estimate].map(
    (of) => figure(mean(files, of)),
  );
  yield covered(`${name}: the replay's range`, files, (file) => holds(file.gain, file.truth), truth);
  const proven = shareOf(files, ({ gain }) => gain.low > 0);
  const averages = `on average it finds ${found}, and the model claims ${claimed}`;
  yield [`${name}: the replay proves a gain`, inWords(proven, files), averages, "", target ?? "", met?.(proven)];
}

async function controlledLine(market, count) {
  const files = await eachFile(count, (seed) => {
    const demand = { kind: "charged", price: "price", features: [] };
    const { engine, scenario } = opened(bills(market, seed + 1000 * market.gap), { demand, controls: ["risk"], seed });
    return engine.audit(scenario);
  });
  const work = `${market.size} bills, ${market.gap ? "real" : "no"} gap: the controlled gap's range`;
  return covered(work, files, ({ pairs }) => holds(pairs[0].controlled, market.gap), market.gap);
}

const MARKETS = {
  "400 offers, no gap": priceExperiment({ size: 400, gap: 0 }),
  "400 offers, real gap": priceExperiment({ size: 400, gap: 1 }),
  "400 offers, faint gap": priceExperiment({ size: 400, gap: 0.5 }),
  "200 answers, no gap": survey({ size: 200, gap: 0 }),
  "200 answers, real gap": survey({ size: 200, gap: 0.4 }),
  "120 answers, larger gap": survey({ size: 120, gap: 0.7 }),
};

/** How often each 95% range holds a known truth. It does not depend on the machine. */
export async function* coverageLines(names = Object.keys(MARKETS), count = undefined) {
  for (const name of names) yield* rangeLines(name, MARKETS[name], count ?? (name.includes("offers") ? 60 : 100));
}

export async function* gainLines() {
  const useless = priceExperiment({ size: 600, gap: 0, trait: 0, useless: 29 });
  yield* replayLines("600 offers, 30 useless features", useless, 150, ["≤ 5%", (share) => share <= 0.05]);
  yield* replayLines("600 offers, no gap", priceExperiment({ size: 600, gap: 0 }), 150);
  const real = priceExperiment({ size: 5000, gap: 1, trait: 6 });
  yield* replayLines("5,000 offers, real gap", real, 75, ["≥ 80%", (share) => share >= 0.8]);
}

export async function* controlledLines() {
  for (const size of [40, 400]) for (const gap of [0, 4]) yield await controlledLine({ size, gap }, 300);
}
