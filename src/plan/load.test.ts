import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Refusal } from "../support/refusal.ts";
import { saltOf, ticketOf } from "./draw.ts";
import { loadPlan, parsePlan, printPlan } from "./load.ts";
import { createPricer } from "./offers.ts";
import { planSql } from "./sql/planSql.ts";

const TEXT = readFileSync("e2e/fixtures/plan-v1.json", "utf8");
const CUSTOMER = { gender: "women", region: "city", last_premium: 400, expected_cost: 280 };

function changed(change) {
  const plan = JSON.parse(TEXT);
  change(plan);
  return plan;
}

test("a plan of format 1 loads whole, and gains no range, no rounding and no new way to read ids", () => {
  const { numbers, ...plan } = parsePlan(`\uFEFF${TEXT}`);
  expect(plan).toEqual({ ...JSON.parse(TEXT), version: 3, ids: "typed" });
  expect(numbers.filter(({ range }) => range)).toEqual([]);
});

test("printing leaves alone a label that looks like JSON", () => {
  const plan = loadPlan(changed((own) => (own.missing = ['[\n  "a",\n  1\n]', "  ]"])));
  expect(parsePlan(printPlan(plan))).toEqual(plan);
});

test("a ticket is the start of the MD5 of the seed, a colon and the id", () => {
  // printf '1:50001' | md5sum
  expect(ticketOf(saltOf(1), "50001").toString(16).padStart(8, "0")).toBe("22eb66f1");
});

test.each([
  [(plan) => (plan.version = 4), /newer release \(format version 4; this one reads up to 3\)/],
  [(plan) => delete plan.version, /damaged: it has no format version/],
  [(plan) => delete plan.format, /not a plan/],
  [(plan) => delete plan.demand.slope, /“demand.slope” is missing or not valid/],
  [(plan) => (plan.discount = 1), /“discount” is unknown/],
  [(plan) => plan.prices.reverse(), /“prices” does not fit/],
  [(plan) => plan.prices.pop(), /“pricing” does not fit/],
  [(plan) => delete plan.base, /“base” does not fit/],
  [(plan) => (plan.pricing.ties[0].lottery[0][1] /= 2), /“pricing” does not fit/],
  [(plan) => (plan.groups.combinations[0] = ["others"]), /“groups” does not fit/],
  [(plan) => (plan.fairness.pairs[0].sets[1] = 2), /“fairness” does not fit/],
])("a plan is refused after %s", (change, message) => {
  expect(() => loadPlan(changed(change))).toThrow(message);
});

test("text that is cut short, or is no plan, is refused", () => {
  expect(() => parsePlan(TEXT.slice(0, -20))).toThrow(/damaged: it is not complete JSON/);
  for (const text of ["null", "[]", "7"]) expect(() => parsePlan(text)).toThrow(/not a plan/);
});

const pathsIn = (value, path = []) =>
  typeof value === "object"
    ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
    : [];

test("whatever part of a plan is spoiled, it is refused or still prices, and never crashes", () => {
  const outcomes = new Set();
  for (const path of pathsIn(JSON.parse(TEXT)).filter(([part]) => part !== "origin")) {
    for (const value of [undefined, [], 0, 99, "\0"]) {
      const plan = changed((own) => (path.slice(0, -1).reduce((part, key) => part[key], own)[path.at(-1)] = value));
      try {
        const { price } = createPricer(plan)(CUSTOMER, 1);
        expect(price === null || price > 0, `${path}`).toBe(true);
        expect(planSql(plan, { dialect: "duckdb", table: "t", id: "id" }), `${path}`).not.toMatch(/undefined|NaN/);
        outcomes.add("priced");
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        outcomes.add("refused");
      }
    }
  }
  expect(outcomes).toEqual(new Set(["priced", "refused"]));
});
