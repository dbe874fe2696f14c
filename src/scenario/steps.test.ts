import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createEngine } from "../engine/index.ts";
import { EXAMPLES } from "./examples.ts";
import { packSteps, unpackSteps } from "./linkPacking.ts";
import { parseScenario, printScenario } from "./load.ts";
import { MOST_STEPS, parseWithSteps, printWithSteps, stepOf } from "./steps.ts";

const cafe = EXAMPLES.cafe.scenario;
const fixture = (name) => readFileSync(`e2e/fixtures/${name}`, "utf8");

it("any row of steps comes back whole from a link and from a file", () => {
  const scenarios = [
    ...Object.values(EXAMPLES).map(({ scenario }) => scenario),
    parseScenario(fixture("scenario-v4.json")),
  ];
  const scenario = fc
    .tuple(fc.constantFrom(...scenarios), fc.constantFrom(0, 0.5))
    .map(([own, delta]) => ({ ...own, delta }));
  const step = fc.record(
    {
      view: fc.constantFrom("explore", "decide", "learn"),
      page: fc.constantFrom("3", "maths"),
      prompt: fc.string({ unit: "grapheme" }),
      explaining: fc.constantFrom({}, { customer: 3 }),
      bars: fc.boolean(),
      scenario,
      pinned: scenario,
    },
    { requiredKeys: ["view", "scenario"] },
  );
  const property = fc.property(fc.array(step.map(stepOf), { maxLength: 6 }), (steps) => {
    expect(unpackSteps(packSteps(steps))).toEqual(steps);
    expect(parseWithSteps(printWithSteps(cafe, steps))).toEqual({ scenario: cafe, steps });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

const steps = [
  { view: "explore", scenario: cafe, prompt: "Look" },
  { view: "learn", page: "3" },
  { view: "explore", scenario: { ...cafe, delta: 0, currency: undefined } },
];

it("a step is stored as its difference from the one before", () => {
  expect(JSON.parse(printWithSteps(cafe, steps)).steps).toEqual([
    { view: "explore", prompt: "Look" },
    { view: "learn", page: "3", prompt: null },
    { view: "explore", page: null, scenario: { delta: 0, currency: null } },
  ]);
  expect(printWithSteps(cafe, [])).toBe(printScenario(cafe));
});

it("the library reads the settings of a file with steps, as text and as JSON", async () => {
  const text = printWithSteps(cafe, steps);
  expect(parseScenario(text)).toEqual(cafe);
  const [plain, withSteps] = await Promise.all([cafe, JSON.parse(text)].map((each) => createEngine().solve(each)));
  expect(withSteps.results[0].profit).toBe(plain.results[0].profit);
});

it("a file of format 4 opens with its steps", () =>
  expect(parseWithSteps(fixture("scenario-v4-steps.json")).steps).toMatchObject([
    { view: "explore", scenario: { delta: 0.25, story: { title: "The Roxy" } }, pinned: { delta: 1 } },
    { view: "compare", page: "prices", scenario: { source: { name: "shop" } } },
    { view: "learn", page: "3" },
    { view: "decide", scenario: { source: { name: "insurer" } } },
  ]));

it.each([
  ["text", /steps are damaged/],
  [[null], /steps are damaged/],
  [[{ view: "nowhere" }], /steps are damaged/],
  [Array(MOST_STEPS + 1).fill({ view: "explore" }), /steps are damaged/],
  [[{ view: "explore", scenario: { delta: -1 } }], /“delta” is missing or not valid/],
  [[{ view: "explore", scenario: 7 }], /not a saved scenario/],
  [[{ view: "new", scenario: { version: 99 } }], /newer release/],
])("steps that cannot be read are refused (%#)", (stored, message) =>
  expect(() => parseWithSteps(JSON.stringify({ ...cafe, steps: stored }))).toThrow(message),
);
