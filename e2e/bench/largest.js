import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { marketOf } from "./customers.js";
import { agree, time, timed, within } from "./measure.js";

/** A build's solver, from the profit table to the optimal profit. */
async function solverIn(dist) {
  const load = (path) => import(pathToFileURL(join(dist, "lib", path)).href);
  const [{ unconstrained }, { problemOf }, { optimise }, { startHighs }] = await Promise.all(
    ["model/unconstrained.js", "solver/problem.js", "solver/optimise.js", "solver/highs.js"].map(load),
  );
  const highs = await startHighs();
  return async (market, rule, delta) =>
    (await optimise(highs, problemOf(market, unconstrained(market), { rule, delta, absolute: false }))).profit;
}

const LARGEST = [
  [2000, 12, 50, "emd", 0.2],
  [2000, 16, 60, "tvd", 0.2],
  [2000, 16, 100, "tvd", 0.5],
  [200_000, 2, 100, "tvd", 0],
  [2000, 16, 100, "tvd", 0],
  [2000, 16, 100, "single", 0.5],
];

/** Many groups and long lists, against the built checkout in BASELINE where that is set. */
export async function* largestLines() {
  const solvers = [await solverIn(join(import.meta.dirname, "../../dist"))];
  if (process.env.BASELINE) solvers.push(await solverIn(join(process.env.BASELINE, "dist")));
  const warmUp = await marketOf(500, 10, 40);
  for (const solve of solvers) await solve(warmUp, "tvd", 0.5);

  for (const [customers, groups, prices, rule, delta] of LARGEST) {
    const work = `${customers.toLocaleString("en-US")} customers, ${groups} groups, ${prices} prices, ${rule}, δ = ${delta}`;
    const market = await marketOf(customers, groups, prices);
    const ours = await timed(() => solvers[0](market, rule, delta), 3);
    if (solvers.length === 1) {
      yield [work, time(ours.ms), "", "", "", undefined];
      continue;
    }
    const released = await timed(() => solvers[1](market, rule, delta));
    agree(work, ours.value, released.value);
    yield within(work, ours.ms, released.ms);
  }
  if (solvers.length === 2) yield* paperLines(solvers);
}

/** The two builds take turns, so that neither has the quieter moment. */
async function* paperLines(solvers) {
  for (const [customers, turns] of [
    [2000, 200],
    [20_000, 100],
    [1e6, 10],
  ]) {
    const market = await marketOf(customers);
    const total = [0, 0];
    for (let turn = -5; turn < turns; turn++) {
      const runs = [];
      for (const solve of solvers) runs.push(await timed(() => solve(market, "tvd", 0.5)));
      agree("the paper's case", runs[0].value, runs[1].value);
      if (turn >= 0) runs.forEach(({ ms }, build) => (total[build] += ms / turns));
    }
    yield within(`the paper's case, ${customers.toLocaleString("en-US")} customers`, ...total, 1);
  }
}
