import { expect, it } from "vitest";
import { codesOf, querying } from "../engine/engine.fixtures.ts";
import { summarise } from "../engine/explore/summary.ts";
import { EXAMPLES } from "./examples.ts";
import { decodeScenario, encodeScenario } from "./link.ts";
import { groupsFault, ownExampleOf, withOwnExample } from "./ownExample.ts";
import { regroup } from "./simulatedGroups.ts";

const query = querying();
const groupsOf = (willingness) =>
  willingness.map((value, u) => ({
    name: ["pupils", "adults", "visitors", "firms"][u],
    size: 300 + 100 * u,
    willingness: value,
  }));
const story = { title: "The Roxy", product: "cinema tickets", question: "Who gains?", answer: "<b>Adults</b>" };
const cinema = { story, currency: "£", groups: groupsOf([10, 16, 13]) };
const made = withOwnExample(EXAMPLES.insurer.scenario, cinema);

it("an example comes back whole from its link, and its sentence has its groups and its money", async () => {
  expect(ownExampleOf(decodeScenario(encodeScenario(made)))).toEqual(cinema);
  const { scenario, setup, result } = await query("snapshot", { ...made, delta: 1 });
  expect(summarise(scenario, setup, result)).toMatch(/£[\d.]+ for adults and £[\d.]+ for pupils/);
});

it.each([
  [[12, 18]],
  [[18, 12, 15]],
  [[0.4, 0.55]],
  [[30_000, 42_000]],
  [[5, 5]],
  [[8, 40]],
  [[2, 100]],
  [[3, 10, 40, 300]],
  [[0.05, 70_000]],
])("groups willing to pay %j are charged about half of that, and nobody is priced out", async (willingness) => {
  const groups = groupsOf(willingness);
  const { unconstrained, prices, ...setup } = await query("setup", withOwnExample(made, { ...cinema, groups }));
  expect([prices.length >= 8, prices.length <= 20, codesOf(setup).includes("priced-out")]).toEqual([true, true, false]);
  for (const { name, size, willingness: most } of groups) {
    expect(setup.groups.find((group) => group.name === name).size).toBe(size);
    const { meanPrice } = unconstrained.groups.find((group) => group.name === name);
    expect(Math.abs(meanPrice - most / 2)).toBeLessThanOrEqual(0.1 * (most / 2));
  }
});

it("names survive a change in the number of groups, with no warning", async () => {
  const two = { ...made, ...regroup(made, 2) };
  const [fewer, again] = [await query("setup", two), await query("setup", { ...two, ...regroup(two, 3) })];
  expect(fewer.groups.map(({ name }) => name)).toEqual(["adults", "pupils"]);
  expect(codesOf(fewer)).not.toContain("setting-unused");
  expect(again.groups.map(({ name }) => name)).toEqual(["adults", "pupils", "visitors"]);
});

it("new words leave an edited example's numbers alone, and a file keeps its customers", () => {
  const tuned = { ...made, cost: 1, prices: { kind: "list", values: [5, 8] } };
  const retold = withOwnExample(tuned, { ...ownExampleOf(tuned), story: { title: " The Rex ", text: " " } });
  expect(retold).toEqual({ ...tuned, story: { title: "The Rex" } });
  const file = { ...tuned, source: { kind: "file", name: "class.csv" } };
  expect(withOwnExample(file, ownExampleOf(file))).toEqual(file);
});

it("groups need names of their own", () => {
  const named = (...names) => groupsFault(names.map((name) => ({ name })));
  expect([named("a", "b"), named("a", " "), named("Adults", "adults ")]).toEqual([
    undefined,
    "Give every group a name.",
    expect.stringContaining("“adults”"),
  ]);
});

it("a link's story is refused when it is too long", () => {
  expect(() => decodeScenario(encodeScenario({ ...made, story: { title: "x".repeat(81) } }))).toThrow("story.title");
});
