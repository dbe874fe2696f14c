import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { querying, withFile } from "../engine/engine.fixtures.ts";
import { createPricer } from "../engine/plans/index.ts";

/** Simulated answers. Those with no score would pay least, and those with no region most. */
const people = (blanks) =>
  range(300).map((i) => {
    const [score, region] = [i < blanks ? "" : 300 + i, ["north", "south", ""][i % 3]];
    return { group: "AB"[i % 2], score, region, wtp: i < blanks ? 10 : region ? 20 + 10 * (score >= 480) : 40 };
  });
const survey = { demand: { kind: "valuation", column: "wtp" }, prices: { kind: "list", values: [10, 20, 30, 40] } };
const bands = [{ column: "score", cuts: [480] }];
const sizes = ({ results }) => results[0].segments.map(({ name, size }) => `${name}: ${size}`);

describe("a blank in a rate table's column", () => {
  it.each([
    [[{ column: "region" }], ["(blank): 100", "north: 100", "south: 100"], { region: "" }, 40],
    [bands, ["under 480: 120", "480 and over: 120", "(blank): 60"], { score: "" }, 10],
    [[{ column: "region", rename: [["(blank)", "south"]] }], ["north: 100", "south: 200"], { region: "" }, 30],
  ])("is a label like any other, in the plan too (%#)", async (priceBy, segments, customer, price) => {
    const { engine, scenario, solve } = withFile(people(60), { ...survey, priceBy, delta: 1 });
    expect(sizes(await solve())).toEqual(segments);
    expect(createPricer(await engine.plan(scenario))(customer, "1").price).toBe(price);
  });

  it("is not what a misspelt key gives the pricer", async () => {
    const { engine, scenario } = withFile(people(60), { ...survey, priceBy: [{ column: "region" }], delta: 1 });
    const quote = createPricer(await engine.plan(scenario));
    expect(quote({ regoin: "north" }, "1")).toEqual({ price: null, reason: "“region” is missing" });
    expect(quote({ region: null }, "1").price).toBe(40);
  });

  it("has no place in an order", async () => {
    const solved = async (changes) => (await withFile(people(60), { ...survey, ...changes }).solve()).results[0].profit;
    const table = { priceBy: bands, delta: 9, absolute: true };
    expect(await solved({ ...table, rising: ["score"] })).toBeCloseTo(await solved(table), 9);
  });

  it("is merged away in a first answer where few have it", async () => {
    const [rows, source] = [people(3), { kind: "file", name: "customers.csv" }];
    const { scenario } = await querying(rows)("inspect", { source, seed: 1, replies: { features: "score" } });
    const { segments } = (await withFile(rows, scenario).solve()).results[0];
    expect(segments.map(({ size }) => size >= 10)).toEqual([true, true, true]);
    expect(segments[0].name).toMatch(/ or blank$/);
  });
});
