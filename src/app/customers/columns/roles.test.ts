import { range } from "d3-array";
import { expect, it } from "vitest";
import { querying } from "../../../engine/engine.fixtures.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { missingRole, roleOf, COLUMN_ROLES, rolesFor, withRole } from "./roles.ts";

const rows = range(200).map((i) => {
  const [price, k] = [10 + 5 * (i % 5), 5 + ((i * 37) % 29)];
  return { sex: "fm"[i % 2], price, bought: Number(k >= price), k, region: "abc"[i % 3], years: i % 7 };
});
const query = querying(rows);
const file = await query("inspect", { source: { kind: "file", name: "a.csv" }, seed: 1, replies: {} });
const column = (name) => file.columns.find((one) => one.name === name);
const giving = (roles, scenario = file.scenario) =>
  Object.entries(roles).reduce((before, [name, role]) => withRole(before, column(name), role, file), scenario);

it("every role that is offered is then shown, in a scenario that can be saved", () => {
  const starts = [file.scenario, giving({ k: "valuation" }), giving({ price: "price" }, giving({ k: "valuation" }))];
  const seen = new Set();
  for (const start of starts)
    for (const [role] of rolesFor(start, "unused")) {
      const scenario = giving({ years: role }, start);
      expect(roleOf(loadScenario(JSON.parse(JSON.stringify(scenario))), column("years"))).toBe(role);
      expect(roleOf(giving({ years: "unused" }, scenario), column("years"))).toBe("unused");
      seen.add(role);
    }
  expect(Object.keys(COLUMN_ROLES).filter((role) => !seen.has(role))).toEqual(["demand"]);
});

it("a role that one column takes, another gives up", () =>
  expect(roleOf(giving({ k: "price" }), column("price"))).toBe("unused"));

it("a role that is needed is asked for until a column has it", () => {
  expect([{ price: "feature" }, { sex: "unused" }, {}].map((roles) => missingRole(giving(roles)))).toEqual([
    "price",
    "group",
    undefined,
  ]);
});

it("roles change what the file is taken for, and back", async () => {
  const survey = giving({ k: "valuation", region: "priceBy" });
  expect(survey).toMatchObject({ demand: { kind: "valuation", column: "k" }, noLottery: true });
  const offers = giving({ price: "price", bought: "outcome" }, survey);
  expect([offers.demand, offers.priceBy]).toEqual([file.scenario.demand, undefined]);
  for (const scenario of [survey, offers])
    expect((await query("setup", scenario)).unconstrained.revenue).toBeGreaterThan(0);
});
