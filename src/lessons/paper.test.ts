import { expect, it } from "vitest";
import { querying } from "../engine/engine.fixtures.ts";
import { EXAMPLES } from "../scenario/examples.ts";
import { isSimulated } from "../scenario/samples.ts";
import { FIGURES, STAND_IN } from "./paper.ts";

const query = querying();
const at = async ({ example }, changes) =>
  (await query("snapshot", { ...EXAMPLES[example].scenario, ...changes })).result;
const signs = (after, before, totals) => totals.map((total) => Math.sign(after[total] - before[total]));
const ends = async (figure) => [await at(figure, { delta: 0 }), await at(figure, { delta: 1 })];
const [one, two, three, four, five, six] = FIGURES;

it("has Figures 1 to 6 under the paper's rule and prices, and says where customers only stand in", () => {
  for (const [index, { title, example }] of FIGURES.entries()) {
    const { scenario, credit } = EXAMPLES[example];
    expect(title).toMatch(`Figure ${index + 1}:`);
    expect(scenario).toMatchObject({ rule: "tvd", demand: { model: "linear" }, prices: { min: 1, max: 3, count: 11 } });
    expect([isSimulated(scenario.source), example === STAND_IN, /JD\.com/.test(credit)]).toEqual([
      true,
      index > 2,
      index > 2,
    ]);
  }
});

it.each([one, four])("$title: revenue and Gini fall, and surplus and welfare rise", async (figure) => {
  expect(signs(...(await ends(figure)), ["revenue", "gini", "surplus", "welfare"])).toEqual([-1, -1, 1, 1]);
});

it.each([
  [two, "B"],
  [two.variant, "female"],
])("Figure 2: only the group that paid more gains surplus and welfare (%#)", async (panel, gainer) => {
  const [after, before] = await ends(panel);
  for (const [u, group] of after.groups.entries())
    expect(signs(group, before.groups[u], ["surplus", "welfare"])).toEqual(group.name === gainer ? [1, 1] : [-1, -1]);
});

it("Figure 3: surplus and welfare are lower with twenty prices than with two", async () => {
  const [short, long] = [2, 20].map((count) => ({ prices: { kind: "even", min: 1, max: 3, count } }));
  expect(signs(await at(three, long), await at(three, short), ["revenue", "surplus", "welfare"])).toEqual([1, -1, -1]);
});

it("Figure 4: the shop has the study's split, welfare dips on the way, and parity costs about 1%", async () => {
  const { groups } = await query("setup", EXAMPLES.figure4.scenario);
  expect(groups.map(({ size }) => size)).toEqual([923, 1931]);
  const [parity, free] = await ends(four);
  expect((await at(four, { delta: 0.5 })).welfare).toBeLessThan(free.welfare);
  expect(parity.revenue / free.revenue).toBeCloseTo(0.99, 2);
});

it("Figures 5 and 6: the same average leaves the mixes a little further apart, and gives more welfare", async () => {
  const [mix, average] = [await at(five, {}), await at(six, { rule: "mean" })];
  expect(average.distances.tvd / mix.distances.tvd).toSatisfy((ratio) => ratio > 1 && ratio < 1.15);
  expect(average.welfare).toBeGreaterThan(mix.welfare);
});
