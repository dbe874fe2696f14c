import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { range } from "d3-array";
import { randomLcg, randomNormal } from "d3-random";
import { time, timed, under, within } from "./measure.js";

/** Simulated offers at random prices. The segment follows the first feature, which differs by group. */
function offersFile(offers, groups, segments, seed = 1) {
  const random = randomLcg(seed / 97);
  const normal = randomNormal.source(random)();
  const rows = range(offers).map((i) => {
    const group = i % groups;
    const [x, y, z] = [normal() + group / (groups - 1) - 0.5, normal(), normal()];
    const price = 10 + Math.floor(11 * random());
    const odds = Math.exp(3.6 - 0.25 * price + 0.9 * x + 0.4 * y - 0.3 * z + (0.5 * group) / groups);
    const segment = Math.floor(segments / (1 + Math.exp(-1.6 * x)));
    const cells = [x, y, z].map((value) => value.toFixed(3));
    return [`g${group}`, `s${segment}`, ...cells, price, Number(random() < odds / (1 + odds))].join(",");
  });
  return Buffer.from(["group,segment,x,y,z,price,bought", ...rows].join("\n"));
}

const TABLE = {
  source: { kind: "file", name: "offers.csv" },
  demand: {
    kind: "fit",
    model: "logistic",
    price: "price",
    outcome: "bought",
    features: ["x", "y", "z"],
    sensitivity: [],
    fit: "plain",
  },
  prices: { kind: "even", min: 10, max: 20, count: 11 },
  cost: 3,
  priceBy: [{ column: "segment" }],
  noLottery: true,
};

const OURS = join(import.meta.dirname, "../..");
const unwatched = () => undefined;

/** A checkout's session over a file, and its way to make a scenario. */
async function sessionIn(checkout, file) {
  const load = (path) => import(pathToFileURL(join(checkout, "dist/lib", path)).href);
  const [{ createScenario }, { Session }, { startHighs }] = await Promise.all(
    ["engine/index.js", "engine/session.js", "solver/highs.js"].map(load),
  );
  const highs = await startHighs();
  return {
    createScenario,
    session: new Session(
      async () => highs,
      async () => file,
    ),
  };
}

/** Tables with no lotteries, from the pooled market to the last table, against the built checkout in BASELINE. */
export async function* tableLines() {
  for (const [offers, groups, segments, settings] of [
    [2000, 2, 30, {}],
    [5000, 8, 50, { rule: "mean", delta: 0.1 }],
    [5000, 16, 200, {}],
  ]) {
    const runs = [];
    for (const checkout of [OURS, process.env.BASELINE].filter(Boolean)) {
      const { createScenario, session } = await sessionIn(checkout, offersFile(offers, groups, segments));
      const scenario = createScenario({ ...TABLE, ...settings });
      const pricing = await session.pricing(scenario, unwatched);
      runs.push(await timed(() => session.solve(pricing, scenario, unwatched), segments < 50 ? 5 : 1));
    }
    const gaps = runs.map(({ value }) => value.optimum.gap.toExponential(1)).join(" against ");
    const work = `${segments} segments with no lotteries, ${groups} groups, at a gap of ${gaps}`;
    yield runs[1] ? within(work, runs[0].ms, runs[1].ms, 0.333) : [work, time(runs[0].ms), "", "", "", undefined];
  }
}

/** What a change of a bound costs beside the first solve, and what placing the prices costs beside an even list. */
export async function* stageLines() {
  const { createScenario, session } = await sessionIn(OURS, offersFile(100_000, 2, 30));
  const fitted = createScenario({ ...TABLE, demand: { ...TABLE.demand, fit: "auto" }, priceBy: undefined });
  await session.table(fitted.source, fitted.seed, unwatched);
  const first = await timed(() => session.result(fitted, unwatched));
  let cap = 18;
  const bounded = await timed(() => session.result({ ...fitted, maxPrice: String((cap += 0.1)) }, unwatched), 3);
  yield within("a change of a bound on 100,000 offers, against the fit and the solve", bounded.ms, first.ms, 0.5);

  const source = { kind: "synthetic", sizes: [500_000, 500_000], feature: "normal" };
  const million = (bestPrices, cost) => session.result(createScenario({ source, bestPrices, cost }), unwatched);
  await million(false, 0);
  const [even, placed] = [await timed(() => million(false, 0.1)), await timed(() => million(true, 0.1))];
  yield within("placing the prices for a million customers, against an even list", placed.ms, even.ms, 3);
  yield under("the most memory that this process has used", 1000 * process.resourceUsage().maxRSS, 1e9);
}
