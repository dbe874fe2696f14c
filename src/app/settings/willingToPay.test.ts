import { expect, it } from "vitest";
import { createEngine } from "../../engine/index.ts";
import { MODELS } from "../../model/demandModels.ts";
import { DEFAULT_SCENARIO, EXAMPLES, SYNTHETIC_DEMAND } from "../../scenario/examples.ts";
import { regroup } from "../../scenario/simulatedGroups.ts";
import { willingnessTrack, willingToPay, withWillingness } from "./willingToPay.ts";

const SCENARIOS = [
  ...MODELS.map((model) => [model, { ...DEFAULT_SCENARIO, demand: SYNTHETIC_DEMAND[model] }]),
  ["Broadband", EXAMPLES.takeUp.scenario],
  ["a gap in keenness", EXAMPLES.proxy.scenario],
  ["three groups", { ...DEFAULT_SCENARIO, ...regroup(DEFAULT_SCENARIO, 3) }],
];

it.each(SCENARIOS)(
  "moves one group to either end of its slider, alone and within the model: %s",
  async (_, scenario) => {
    const engine = createEngine();
    const prices = willingToPay(scenario);
    const { min, max } = willingnessTrack(scenario, prices);
    for (const u of prices.keys())
      for (const end of [min, max]) {
        const moved = { ...scenario, demand: withWillingness(scenario, u, end) };
        expect(willingToPay(moved)).toEqual(prices.with(u, end));
        await expect(engine.solve(moved, [])).resolves.toBeDefined();
      }
  },
);

it("has no figure for a formula that gives no price", () => {
  const withC = (c) => willingToPay({ ...DEFAULT_SCENARIO, demand: { ...SYNTHETIC_DEMAND.exponential, c } });
  expect([withC("0.5 - 0.25*s"), withC("s"), withC("1 +")]).toEqual([[2, 4], undefined, undefined]);
});
