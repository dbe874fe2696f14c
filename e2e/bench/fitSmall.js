// Files of a few hundred offers under each demand model: what the prices truly earn, what is claimed, and what is adopted.
import { max, mean, range, sum } from "d3-array";
import { randomPoisson } from "d3-random";
import { gainRanges } from "../../dist/lib/engine/certainty/gainRanges.js";
import { withAnyPrice } from "../../dist/lib/engine/pricing/anyPrice.js";
import { expectedPrice } from "../../dist/lib/model/policy.js";
import { unwatched } from "../../dist/lib/support/progress.js";
import { seeded } from "../../dist/lib/support/random.js";
import { opened } from "./experiments.js";
import { BENT, COST, FEATURES, offersIn, PRICES, worth } from "./markets.js";

const USELESS = { region: 5, device: 2, plan: 3 };

/** The units that a customer buys, on average, where `more` is what they would pay beyond the usual. */
const MODELS = {
  logistic: (more, price) => 1 / (1 + Math.exp((price - 100 - more) / 18)),
  linear: (more, price) => Math.max(0, (180 + 1.5 * more - price) / 25),
  exponential: (more, price) => 2 * Math.exp(((100 - price) * Math.max(0.2, 1 - more / 50)) / 55),
  loglog: (more, price) => 2 * (price / 100) ** -Math.max(1.15, 1.9 - more / 40),
};
const SPREADS = [
  ["nobody differs", 400, 0],
  ["faint differences", 300, 0.3],
  ["clear differences", 800, 1],
  ["wide differences", 600, 1.8],
];
const MARKETS = [
  ...Object.entries(MODELS).flatMap(([model, units]) =>
    SPREADS.map(([name, size, spread]) => ({
      model,
      name,
      size,
      buys: (who, price) => units(spread * (worth(who) - 100), price),
    })),
  ),
  { model: "logistic", name: "a slope for each channel", size: 1000, buys: BENT["a slope for each channel"] },
];

async function scored({ model, size, buys }, fit, seed) {
  const dice = seeded(seed, 36);
  const rows = offersIn(buys, size, seed).map((row) => ({
    ...row,
    ...Object.fromEntries(Object.entries(USELESS).map(([name, count]) => [name, name + Math.floor(count * dice())])),
    y: model === "logistic" ? row.y : randomPoisson.source(dice)(buys(row, row.price))(),
  }));
  const features = [...FEATURES, ...Object.keys(USELESS)];
  const { session, scenario } = opened(rows, {
    demand: { kind: "fit", model, price: "price", outcome: "y", features, sensitivity: [], fit },
    prices: { kind: "list", values: PRICES },
    cost: COST,
    delta: 1,
  });
  const { pricing, optimum } = await session.solved(scenario, unwatched);
  const { anyPrice } = (await withAnyPrice(pricing, await session.setup(scenario, unwatched))).baselines;
  const { low, high, estimate } = (await gainRanges(scenario, { session, checkpoint: unwatched })).overOnePrice;
  const priced = Array.from(pricing.market.rows, (row) => rows[row]);
  const profit = (who, price) => (price - COST) * buys(who, price);
  const earned = sum(priced, (who, i) => profit(who, expectedPrice(optimum.policy, i, PRICES)));
  const atOnePrice = sum(priced, (who) => profit(who, anyPrice.price));
  const { believed = [], search } = pricing.roster.source.fit;
  return {
    share: earned / sum(priced, (who) => max(PRICES, (price) => profit(who, price))),
    claim: estimate / anyPrice.profit,
    gain: earned / atOnePrice - 1,
    adopts: low > 0,
    holds: low - 1e-6 <= earned - atOnePrice && earned - atOnePrice <= high + 1e-6,
    invents:
      believed.some(({ column, chance }) => (column in USELESS || column === "visits") && chance >= 0.9) ||
      search?.patterns.some(({ kind }) => kind !== "sensitivity"),
  };
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;

export async function* smallLines(count = 40, fit = "auto") {
  for (const market of MARKETS) {
    const files = [];
    for (const seed of range(1, count + 1)) {
      // A file in which the price has no clear effect is stopped, and is not counted.
      await scored(market, fit, seed).then(
        (file) => files.push(file),
        (error) => error.name === "Refusal" || Promise.reject(error),
      );
    }
    const [share, claim, gain] = ["share", "claim", "gain"].map((name) => mean(files, (file) => file[name]));
    const [adopts, holds, invents] = ["adopts", "holds", "invents"].map((name) => sum(files, (file) => file[name]));
    const wrongly = sum(files, (file) => file.adopts && file.gain < 0);
    yield [
      `${market.model}, ${market.name}, ${files.length} files of ${market.size}`,
      `earns ${percent(share)} of the best; claims ${percent(claim)} and gains ${percent(gain)}`,
      `a gain is shown in ${adopts}, wrongly in ${wrongly}`,
      `its range holds in ${holds}; noise is a finding in ${invents}`,
      "≥ 98.5%, claim −4 to +1.5 points",
      share >= 0.985 && claim - gain <= 0.015 && claim - gain >= -0.04 && wrongly <= files.length / 12,
    ];
  }
}
