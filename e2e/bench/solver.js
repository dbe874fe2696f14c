import { least, range, sum } from "d3-array";
import { guarded, levelsWithin } from "../../dist/lib/model/guardrails.js";
import { quantityOf } from "../../dist/lib/model/quantity.js";
import { unconstrained } from "../../dist/lib/model/unconstrained.js";
import { withFullModel } from "../../dist/lib/solver/full/fullProgram.js";
import { startHighs } from "../../dist/lib/solver/highs.js";
import { optimise } from "../../dist/lib/solver/optimise.js";
import { problemOf } from "../../dist/lib/solver/problem.js";
import { marketOf } from "./customers.js";
import { agree, faster, timed, within } from "./measure.js";

const highs = await startHighs();
const problemAt = (market, { rule = "tvd", delta = 0.5, floor = 0, noRule = unconstrained(market, floor) } = {}) =>
  problemOf(market, noRule, { rule, delta, absolute: false });

/** From the profit table to a verified policy, the unconstrained pass included. */
export async function solve(market, settings) {
  const { profit, gap } = await optimise(highs, problemAt(market, settings));
  if (gap > 1e-9) throw new Error(`The gap is ${gap}.`);
  return profit;
}

/** A floor that binds: a tenth more sales than the seller would choose. */
function floorFor(market) {
  const [{ values }, { best }] = [quantityOf(market, "sales"), unconstrained(market)];
  return 1.1 * sum(best, (j, i) => values[i * market.prices.length + j]);
}

/** Bounds that bind for many and differ by customer. Under `both`, no price is open to everyone. */
function boundsFor({ rows }, both) {
  const spread = (step) => Float64Array.from(rows, (row) => (row * step) % 1);
  const max = spread(0.618034).map((share) => 1.7 + 1.3 * share);
  return { max, min: both ? spread(0.414214).map((share, row) => max[row] - 0.5 - share) : undefined };
}

/** Both sides start from the profit table; the bounded one also makes its mask. */
async function* boundsLines(market) {
  for (const [work, both] of [
    ["the same with a ceiling for each customer", false],
    ["the same with both bounds", true],
  ]) {
    const bounds = boundsFor(market, both);
    const bounded = () => guarded(market, levelsWithin(market, bounds), false);
    await timed(() => solve(bounded()), 20);
    const [ours, free] = [await timed(() => solve(bounded()), 31), await timed(() => solve(market), 31)];
    agree(
      work,
      ours.value,
      withFullModel(highs, problemAt(bounded()), (optimum, model) => {
        model.options.set({ solver: "ipm" });
        return optimum();
      }),
    );
    yield within(`${work}, against none`, ours.ms, free.ms, 1.5);
  }
}

/** Only HiGHS's own run is timed. Simplex is stopped once it has taken longer than interior point. */
function fullProgram(problem) {
  const run = (options) =>
    withFullModel(highs, problem, (optimum, model) => {
      model.options.set(options);
      const start = performance.now();
      try {
        return { value: optimum(), ms: performance.now() - start };
      } catch (error) {
        if (model.getModelStatus() !== highs.constants.modelStatus.timeLimit) throw error;
        return { ms: Infinity };
      }
    });
  const interior = run({ solver: "ipm" });
  return least([interior, run({ solver: "simplex", time_limit: interior.ms / 1000 })], ({ ms }) => ms);
}

async function oneSolve(work, market, target, settings) {
  await timed(() => solve(market, settings), 10);
  const ours = await timed(() => solve(market, settings), 9);
  const baseline = fullProgram(problemAt(market, settings));
  agree(work, ours.value, baseline.value);
  return faster(work, ours.ms, baseline.ms, target);
}

/** From δ = 1 down, in one model. Each step takes the faster of warm simplex and interior point afresh. */
function warmCurve(market, deltas) {
  const noRule = unconstrained(market);
  return withFullModel(highs, problemAt(market, { delta: 1, noRule }), (optimum, model) => {
    const limitRow = model.getDimensions().numRows - 1;
    const [top] = model.getRows({ kind: "range", from: limitRow, to: limitRow }).upper;
    return deltas.map((delta) => {
      const start = performance.now();
      model.changeRowBounds(limitRow, -Infinity, top * delta);
      const warm = { value: optimum(), ms: performance.now() - start };
      const fresh = fullProgram(problemAt(market, { delta, noRule }));
      return { value: warm.value, ms: Math.min(warm.ms, fresh.ms) };
    });
  });
}

function bestPricePass({ profit, prices, group }) {
  const [best, size] = [new Uint8Array(group.length), prices.length];
  for (let i = 0; i < best.length; i++) {
    let [top, choice] = [profit[i * size], 0];
    for (let j = 1; j < size; j++) {
      if (profit[i * size + j] > top) {
        top = profit[i * size + j];
        choice = j;
      }
    }
    best[i] = choice;
  }
  return best;
}

export async function* solverLines() {
  // Both sides start with compiled code.
  const warmUp = await marketOf(1000);
  for (let run = 0; run < 3; run++) fullProgram(problemAt(warmUp));
  await timed(() => solve(warmUp), 30);

  yield oneSolve("one solve, 2,000 customers", await marketOf(2000), 8);
  const market = await marketOf(20_000);
  yield oneSolve("one solve, 20,000", market, 80);
  yield oneSolve("the same with a sales floor", market, 80, { floor: floorFor(market) });
  yield oneSolve("the same under the take-up rule", market, 80, { rule: "sales" });
  yield* boundsLines(market);

  const deltas = range(20, -1, -1).map((step) => step / 20);
  const curve = await timed(async () => {
    const [noRule, profits] = [unconstrained(market), []];
    for (const delta of deltas) profits.push(await solve(market, { delta, noRule }));
    return profits;
  }, 5);
  const baseline = warmCurve(market, deltas);
  baseline.forEach(({ value }, at) => agree(`the curve at δ = ${deltas[at]}`, curve.value[at], value));
  yield faster(
    "a 21-point δ curve, 20,000",
    curve.ms,
    sum(baseline, ({ ms }) => ms),
    50,
  );

  yield oneSolve("20,000 customers, 10 groups, 20 prices", await marketOf(20_000, 10, 20), 15);

  const million = await marketOf(1e6);
  const [ours, pass] = [await timed(() => solve(million), 9), await timed(() => bestPricePass(million), 9)];
  const passProfit = sum(pass.value, (j, i) => million.profit[i * million.prices.length + j]);
  agree("the best-price pass", await solve(million, { delta: 1 }), passProfit);
  yield within("one solve, 1,000,000, against one best-price pass", ours.ms, pass.ms, 20);
  const floor = floorFor(million);
  const floored = await timed(() => solve(million, { floor }), 9);
  yield within("the same with a sales floor, against none", floored.ms, ours.ms, 3);
}
