import { expect, it } from "vitest";
import { EXAMPLES, findExample, OPENING_SCENARIO } from "../../scenario/examples.ts";
import { decodeScenario, encodeScenario } from "../../scenario/link.ts";
import { sceneOf } from "./scene.ts";

const groups = ["locals", "tourists"].map((label) => ({ name: label, label, size: 1000, customers: 1000 }));

it.each(Object.keys(EXAMPLES))("%s is still itself after a link and at another δ, and asks a question", (name) => {
  expect(findExample(decodeScenario(encodeScenario({ ...EXAMPLES[name].scenario, delta: 0.123 })))).toBe(name);
  expect(EXAMPLES[name].question).toMatch(/\?$/);
});

it("once demand is changed, the scene no longer claims who is willing to pay more", () => {
  expect(sceneOf(OPENING_SCENARIO, groups).text).toMatch(/Tourists are willing to pay more.*simulated/);
  const reversed = { ...OPENING_SCENARIO, demand: { ...OPENING_SCENARIO.demand, c: "4 - s" } };
  expect(sceneOf(reversed, groups).text).toBe(
    "A café sells coffee to 2,000 simulated customers, in 2 groups: locals and tourists.",
  );
});

it("real data is never called simulated, and keeps its credit and limits whatever the settings", () => {
  for (const cost of [0, 10]) {
    const { text, credit } = sceneOf({ ...EXAMPLES.vouchers.scenario, cost }, groups);
    expect(text).not.toContain("simulated");
    expect(credit).toMatch(/Cohen, Dupas and Schaner.*subsidies, not profit.*between KSh 100 and KSh 500/);
  }
});

it("an uploaded file takes no example's story", () => {
  const scenario = { ...OPENING_SCENARIO, source: { kind: "file", name: "ours.csv" } };
  expect(sceneOf(scenario, groups).text).toMatch(/^A seller offers prices to 2,000 customers from “ours.csv”/);
});

it("an instructor's story takes the example's place, and still says that the customers are simulated", () => {
  const story = { title: "The Roxy", text: "A cinema sells tickets" };
  expect(sceneOf({ ...OPENING_SCENARIO, story }, groups)).toEqual({
    question: "The Roxy",
    text: "A cinema sells tickets. The customers are simulated.",
  });
  expect(sceneOf({ ...OPENING_SCENARIO, story: { product: "tea" } }, groups).text).toMatch(/^A seller offers tea to/);
});
