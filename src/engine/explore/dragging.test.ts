import { expect, it, vi } from "vitest";
import { EXAMPLES } from "../../scenario/examples.ts";
import { startHighs } from "../../solver/highs.ts";
import { Session } from "../session.ts";
import { drawnSnapshot, solveAhead } from "./dragging.ts";

const highs = startHighs();
const newJob = () => ({ session: new Session(() => highs), checkpoint() {}, partial() {} });
const cafe = EXAMPLES.cafe.scenario;
const scenario = { ...cafe, source: { ...cafe.source, sizes: [30, 30] } };

it("after solving ahead, a step of either slider needs no solve and has the numbers of a fresh one", async () => {
  // On a clock that stands still, every step is quick.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const job = newJob();
  await solveAhead(scenario, job);
  const solve = vi.spyOn(job.session, "solve");
  for (const changes of [{ delta: 0.07 }, { prices: { ...scenario.prices, count: 37 } }]) {
    const step = { ...scenario, ...changes };
    expect(await drawnSnapshot(step, job)).toEqual(await drawnSnapshot(step, newJob()));
  }
  expect(solve).not.toHaveBeenCalled();
  await drawnSnapshot({ ...scenario, delta: 0.075 }, job);
  expect(solve).toHaveBeenCalledOnce();
  clock.mockRestore();
});

it("slow steps are soon given up", async () => {
  const job = newJob();
  const solve = vi.spyOn(job.session, "solve");
  const clock = vi.spyOn(performance, "now").mockImplementation(() => 100 * solve.mock.calls.length);
  await solveAhead(scenario, job);
  clock.mockRestore();
  expect(solve).toHaveBeenCalledTimes(6);
});

it("demand is drawn over the same prices however many are placed", async () => {
  const job = newJob();
  const withCount = (count) =>
    drawnSnapshot({ ...scenario, bestPrices: true, prices: { ...scenario.prices, count } }, job);
  const [few, many] = [await withCount(2), await withCount(9)];
  expect(few.setup.prices.at(-1)).toBeLessThan(many.setup.prices.at(-1));
  expect(few.demand).toEqual(many.demand);
});
