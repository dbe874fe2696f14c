import { expect, it } from "vitest";
import { changeText, columnTitle } from "../../engine/amounts.ts";
import { querying } from "../../engine/engine.fixtures.ts";
import { action } from "../../engine/explore/action.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { amount, isAmount, moneyFormula, numbers, typedNumber, typedNumbers } from "../../scenario/settings/kinds.ts";
import { money } from "../../support/format.ts";

it.each([
  ["2,50", 2.5],
  ["€2.50", 2.5],
  ["2,50 €", 2.5],
  ["20,000", 20_000],
  ["1.234,5", 1234.5],
  ["0,500", 0.5],
  ["2.", 2],
  ["−3", -3],
  ["1e6", 1e6],
  ...["", "-", "5%", "1,2,3", "0x10", "Infinity", "2 euros"].map((text) => [text, NaN]),
])("a field reads %j as %d", (text, value) => expect(typedNumber(text)).toBe(value));

it("reads a % sign as a share or as a percentage, where the field is one", () => {
  expect([typedNumber("7%", "share"), typedNumber("-7 %", "percent")]).toEqual([0.07, -7]);
});

it.each([
  ["30,50", [30, 50]],
  ["1, 2.5, ", [1, 2.5]],
  ["1,50; 2,50", [1.5, 2.5]],
  ["1,50 2,50", [1.5, 2.5]],
  ["€1,000, €2,000", [1000, 2000]],
])("a field reads the list %j", (text, values) => expect(typedNumbers(text)).toEqual(values));

it("tells an amount from a formula", () => {
  expect(["€2.50", "2,50", "EUR 5", "EUR2024", "2*x", "2 -"].filter(isAmount)).toEqual(["€2.50", "2,50", "EUR 5"]);
});

it("reads a flag's currency, and never takes its comma for a decimal mark", () => {
  expect([numbers("--prices", "€1.50,€2"), moneyFormula.read("€2.50", "--max-price")]).toEqual([[1.5, 2], "2.5"]);
  for (const read of [() => amount("--cost", "1,500"), () => numbers("--prices", "1,5:3:4", ":")])
    expect(read).toThrow(expect.objectContaining({ code: "bad-flag" }));
});

it("writes tiny money in decimals, and calls x keenness only where it is that", () => {
  expect([6.5567e-9, -1e-12, 2.5e-6].map(money)).toEqual(["0.00", "0.00", "0.0000025"]);
  expect([changeText(1e-9, 2e-9, money), changeText(1, 2, money)]).toEqual(["0.00", "−50.0%"]);
  const file = { source: { kind: "file", name: "a.csv" } };
  expect([columnTitle(DEFAULT_SCENARIO, "x"), columnTitle(file, "x")]).toEqual(["keenness", "x"]);
});

it.each([
  [0.3, "by 70% or more"],
  [0.0001, "by over 99.9%"],
])("says once that a cut at δ = %d is a least one", async (delta, words) => {
  const { scenario, setup, result } = await querying()("snapshot", DEFAULT_SCENARIO);
  expect(action(scenario, setup, { ...result, delta, pairs: [] }).endsWith(words)).toBe(true);
});
