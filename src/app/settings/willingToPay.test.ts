import { describe, expect, it } from "vitest";
import { codesOf, querying } from "../../engine/engine.fixtures.ts";
import { MODELS } from "../../model/demandModels.ts";
import { DEFAULT_SCENARIO, EXAMPLES, SYNTHETIC_DEMAND } from "../../scenario/examples.ts";
import { coefficientOf, regroup } from "../../scenario/simulatedGroups.ts";
import { willingnessTrack, willingToPay, withGroupCount, withModel, withWillingness } from "./willingToPay.ts";

const query = querying();
const [cafe, parking, broadband] = [EXAMPLES.cafe, EXAMPLES.proxy, EXAMPLES.takeUp].map(({ scenario }) => scenario);
const moved = (scenario, u, price, first = scenario) => ({
  ...scenario,
  demand: withWillingness(scenario, u, price, first.demand),
});
const under = (scenario, model, first = scenario, columns = []) => ({
  ...scenario,
  demand: withModel(scenario, model, first.demand, columns),
});
const meanPrices = ({ unconstrained }) => unconstrained.groups.map(({ meanPrice }) => meanPrice);
const near = (values, share) =>
  values.map((value) => ({ asymmetricMatch: (own) => Math.abs(own / value - 1) <= share }));

const SCENARIOS = [
  ...MODELS.map((model) => [model, { ...DEFAULT_SCENARIO, demand: SYNTHETIC_DEMAND[model] }]),
  ["Broadband", broadband],
  ["a gap in keenness", parking],
  ["three groups", { ...DEFAULT_SCENARIO, ...regroup(DEFAULT_SCENARIO, 3) }],
  ["uniform keenness", EXAMPLES.figure3.scenario],
];

describe.each(SCENARIOS)("%s", (_, scenario) => {
  const prices = willingToPay(scenario);

  it("moves one group along its slider and far beyond, alone, and drops nobody", async () => {
    const { min, max } = willingnessTrack(prices);
    for (const u of prices.keys())
      for (const end of [min, max, 1000]) {
        expect(willingToPay(moved(scenario, u, end))).toEqual(prices.with(u, end));
        expect(codesOf(await query("setup", moved(scenario, u, end)))).not.toContain("rows-left-out");
      }
  });

  it.each(MODELS)("keeps its customers under %s demand", async (model) => {
    const [before, after] = [await query("setup", scenario), await query("setup", under(scenario, model))];
    expect(willingToPay(under(scenario, model))).toEqual(prices);
    expect(meanPrices(after)).toEqual(near(meanPrices(before), 0.3));
    expect(codesOf(after)).not.toContain("rows-left-out");
  });

  it("comes back exactly from a tour of the models", () => {
    const toured = [...MODELS, scenario.demand.model].reduce((now, model) => under(now, model, scenario), scenario);
    expect(toured).toEqual(scenario);
  });
});

it.each(MODELS)("under %s demand the café's tourists still gain, and parking never looks at gender", async (model) => {
  const { setup, result } = await query("snapshot", under(cafe, model));
  const gains = result.groups.map(({ surplus }, u) => surplus > setup.unconstrained.groups[u].surplus);
  expect(gains).toEqual([false, true]);
  expect(under(parking, model).demand.c).not.toMatch(/s|group/);
});

it.each(["rides", "crossed"])(
  "formulas over the columns of %s keep the scale of prices in every model",
  async (name) => {
    const { scenario } = EXAMPLES[name];
    const { columns } = await query("inspect", scenario);
    const before = meanPrices(await query("setup", scenario));
    for (const model of MODELS) {
      const after = await query("setup", under(scenario, model, scenario, columns));
      expect(meanPrices(after)).toEqual(near(before, 0.25));
      expect(codesOf(after)).not.toContain("rows-left-out");
    }
  },
);

it("carries an edit to another model and back", () => {
  const edited = { ...cafe, demand: { ...cafe.demand, c: "3.5 + 0.25*x + s" } };
  for (const model of MODELS) {
    expect(willingToPay(under(edited, model, cafe))).toEqual([3.5, 4.5]);
    expect(under(under(edited, model, cafe), "linear", cafe)).toEqual(edited);
  }
});

it("writes no binary noise for equal groups", () => {
  expect(moved(cafe, 0, 4.6).demand.c).toBe("4.6 + 0.5*x + 0*s");
  expect(moved(cafe, 1, 3.2).demand.c).toBe("3.2 + 0.5*x + 0*s");
});

it("gives back the spread that a large willingness narrowed", () => {
  const back = moved(moved(broadband, 1, 5000), 1, willingToPay(broadband)[1], broadband);
  expect(coefficientOf(back.demand.c, "x")).toBe(-0.012);
});

it.each([cafe, broadband])("named groups stay as they are when others come and go", (scenario) => {
  let now = scenario;
  for (const count of [3, 4, 16, 2]) {
    now = { ...now, ...withGroupCount(now, count) };
    expect(willingToPay(now).slice(0, 2)).toEqual(willingToPay(scenario));
  }
});

it("has no figure for a formula that gives no price", () => {
  const withC = (c) => willingToPay({ ...DEFAULT_SCENARIO, demand: { ...SYNTHETIC_DEMAND.exponential, c } });
  expect([withC("0.5 - 0.25*s"), withC("s"), withC("1 +")]).toEqual([[4.605, 9.21], undefined, undefined]);
});
