import { expect, it } from "vitest";
import { withFile } from "../engine.fixtures.ts";
import { againstPinned } from "./pinned.ts";

const { scenario, query } = withFile("group,a,c\nA,1,2.2\nB,1,6", { prices: { kind: "list", values: [1, 2, 3] } });

it.each([
  [{}, /^This result is pinned/],
  [{ delta: 0, rule: "mean" }, /for B\.$/],
  [
    { delta: 0, cost: 0.2, prices: { kind: "list", values: [1, 3] } },
    /Changed since: “The price list” and “The cost of a sale”\.$/,
  ],
  [{ pricedOut: "exclude" }, /Changed since: “Priced-out customers”\.$/],
])("says what else than the rule has changed since the pin: %j", async (changes, sentence) => {
  const pinned = await query("snapshot", scenario);
  expect(againstPinned(await query("snapshot", { ...scenario, ...changes }), pinned)).toMatch(sentence);
});

it("gives an amount where a group's surplus was almost nothing", async () => {
  const listing = (...values) => ({ prices: { kind: "list", values }, delta: 1 });
  const file = withFile("group,wtp\nA,101\nB,300", { demand: { kind: "valuation", column: "wtp" } });
  const shown = (...values) => file.query("snapshot", { ...file.scenario, ...listing(...values) });
  expect(againstPinned(await shown(99.5, 250), await shown(100, 250))).toContain(
    "surplus +0.50 for A and unchanged for B.",
  );
});
