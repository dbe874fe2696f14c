import { Command } from "commander";
import { expect, it } from "vitest";
import { RULE_TITLES } from "../../engine/rules.ts";
import { addPricingFlags, pricingFromFlags } from "./pricing.ts";

function settingsOf(...words) {
  const command = new Command();
  addPricingFlags(command);
  return pricingFromFlags(command.parse(words, { from: "user" }).opts(), { rule: "tvd" });
}

it("--rule takes a rule's short name or the page's", () => {
  for (const [rule, title] of Object.entries(RULE_TITLES))
    for (const name of [rule, title, title.toLowerCase().replaceAll(" ", "-")])
      expect(settingsOf("--rule", name).rule).toBe(rule);
});

it("guardrails are absent unless asked for, and an order's flag repeats", () => {
  expect(settingsOf()).toMatchObject({ noDecoys: undefined, rising: undefined, maxPrice: undefined });
  expect(
    settingsOf("--no-decoys", "--rising", "age", "--rising", "miles", "--max-price", "premium + 30"),
  ).toMatchObject({ noDecoys: true, rising: ["age", "miles"], maxPrice: "premium + 30" });
});
