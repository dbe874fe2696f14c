import { Command } from "commander";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createScenario } from "../../engine/index.ts";
import { RULE_TITLES } from "../../model/distance.ts";
import { amount } from "../../scenario/settings/kinds.ts";
import { addAuditCommand } from "../commands/audit.ts";
import { addSolveCommand } from "../commands/solve.ts";
import { asFlags, fixAsFlags } from "./asFlags.ts";
import { demandFromFlags } from "./demand.ts";
import { scenarioOf } from "./scenario.ts";

/** The scenario that `solve` makes of these words. */
function read(words, saved) {
  const program = new Command().exitOverride();
  addSolveCommand(program);
  const command = program.commands[0].action(() => undefined);
  const flags = command.parse(typeof words === "string" ? words.split(" ") : words, { from: "user" }).opts();
  const scenario = scenarioOf("a.csv", flags, demandFromFlags(flags, saved?.demand), saved);
  return { ...scenario, delta: flags.delta === undefined ? scenario.delta : amount("--delta", flags.delta) };
}

const SURVEY = "--group sex --valuation worth";
const over = (changes, reading = {}) =>
  createScenario({
    source: { kind: "file", name: "a.csv", reading },
    groups: [{ column: "sex" }],
    demand: { kind: "valuation", column: "worth" },
    prices: { kind: "auto" },
    ...changes,
  });

describe("a flag sets its setting", () => {
  it.each([
    ["", {}],
    ["--prices 1:3:5", { prices: { kind: "even", min: 1, max: 3, count: 5 } }],
    ["--prices 2,4.5", { prices: { kind: "list", values: [2, 4.5] } }],
    ["--cost 1.5", { cost: 1.5 }],
    ["--cost 2*weight", { costFormula: "2*weight" }],
    ["--delta 25%", { delta: 0.25 }],
    ["--rule same-take-up", { rule: "sales" }],
    ["--metric emd --absolute", { rule: "emd", absolute: true }],
    ...Object.entries(RULE_TITLES).map(([rule, title]) => [`--rule ${title.replaceAll(" ", "-")}`, { rule }]),
    ["--no-decoys --rising age --rising miles", { noDecoys: true, rising: ["age", "miles"] }],
    ["--holdout 10%", { holdout: 0.1 }],
    ["--survey-weight w", { weight: "w", surveyWeight: true }],
    [
      "--price-by age --bands age:40,60 --no-lottery",
      { priceBy: [{ column: "age", cuts: [40, 60] }], noLottery: true },
    ],
  ])("%s", (flags, changes) => expect(read(`${SURVEY} ${flags}`.trim())).toEqual(over(changes)));

  it("and leaves the rest of a saved scenario alone", () => {
    const saved = over({ rule: "emd", minSales: 10, groups: [{ column: "age", cuts: [40] }] });
    expect(read("--cost 2 --group Age", saved)).toEqual({ ...saved, cost: 2 });
  });
});

describe("a demand flag changes only its own part of a saved demand", () => {
  const fit = { kind: "fit", model: "logistic", price: "p", outcome: "o", features: ["a"], sensitivity: [] };
  const off = { ...fit, discount: true, discountIn: "share" };
  const bids = { kind: "valuation", column: "b1", bids: { followUps: ["b2"], answers: ["y1", "y2"] } };
  it.each([
    [off, "--features b,c --fit plain", { ...off, features: ["b", "c"], fit: "plain" }],
    [off, "--price q", { ...fit, price: "q" }],
    [fit, "--discount d", { ...fit, price: "d", discount: true }],
    [bids, "--bought da", { ...bids, bought: ["da"] }],
    [{ ...bids, bought: ["da"] }, "--valuation v", { kind: "valuation", column: "v" }],
    [{ kind: "valuation", column: "v" }, "--valuation-up-to w", { kind: "valuation", column: "v", upTo: "w" }],
    [fit, "--demand-prefix d_", { kind: "predicted", prefix: "d_" }],
  ])("%#", (demand, flags, expected) => expect(read(flags, over({ demand })).demand).toEqual(expected));
});

it.each([
  ["--group sex --valuation-up-to w", /--valuation is missing/],
  ["--group sex --bids b1,b2", /need both/],
  ["--group sex --model logistic --price p --discount d --outcome o", /both given/],
  ["--valuation worth", /No sensitive column/],
  ["--group sex", /Nothing says what customers would buy/],
  [`${SURVEY} --prices 1:3`, /--prices is “1:3”/],
  [`${SURVEY} --demand-prefix d_`, /different ways/],
  [`${SURVEY} --bands age:40`, /does not start with a column/],
  [`${SURVEY} --rule fairest`, /No rule is called/],
  [`${SURVEY} --despite everything`, /--despite is “everything”/],
  [`${SURVEY} --holdout 1`, /--holdout is “1”/],
  ["--group sex --model logistic --price p", /--outcome is missing/],
])("%s is refused", (flags, finding) =>
  expect(() => read(flags)).toThrow(
    expect.objectContaining({ code: "bad-flag", finding: expect.stringMatching(finding) }),
  ),
);

describe("a scenario written as flags reads back the same", () => {
  const fit = { kind: "fit", model: "logistic", price: "p", outcome: "o", features: ["a,b", "c"], sensitivity: ["c"] };
  it.each([
    over({ demand: { ...fit, fit: "auto", trials: "n" }, keep: ["age>=18"], drop: ["x=1", "y=2"], seed: 7 }),
    over({ demand: { ...fit, discount: true }, basePrice: "list", today: "now", minSales: "today", roundTo: 0.05 }),
    over({ demand: { kind: "formula", model: "loglog", a: "1", b: "b + 1", c: "-c" }, cost: 2, pricedOut: "exclude" }),
    over({ demand: { kind: "predicted", prefix: "d_" }, weight: "w", surveyWeight: true, currency: "€" }),
    over({ demand: { kind: "valuation", column: "b1", bids: { followUps: ["b2"], answers: ["y1", "y2"] } } }),
    over({
      priceBy: [{ column: "age", cuts: [40] }],
      rising: ["age"],
      minPrice: "1.1*c",
      maxPrice: "9",
      noDecoys: true,
    }),
    over({ within: [{ column: "risk", rename: [["h", "high"]] }], separately: true, rule: "mean", delta: 0.1 }),
    over(
      {},
      {
        delimiter: ";",
        decimal: ",",
        headerLine: 3,
        missing: ["999"],
        types: [
          ["zip", "label"],
          ["day", "date"],
        ],
      },
    ),
    over({}, { delimiter: "\t", dateOrder: "mdy" }),
    over({ despite: ["suspect-code", "choose-one"], charge: "one-price", holdout: 0.1, bestPrices: true }),
    over({ demand: fit, stated: true, randomWithin: ["risk", "wave"], randomPrices: true, leaveUnpriced: true }),
  ])("%#", (scenario) => expect(read(asFlags(scenario).flat())).toEqual(scenario));
});

it("a fix is the flags to add and those to take off", () => {
  const changes = { drop: ["x=1", "kind=a b"], minSales: undefined };
  expect(fixAsFlags({ label: "Fix", changes }, over({ drop: ["x=1"], minSales: 5 }))).toBe(
    "--drop 'kind=a b', without --min-sales",
  );
});

it("the command for discounts that were charged audits the prices that they leave", async () => {
  const path = join(mkdtempSync(join(tmpdir(), "audit-")), "a.csv");
  writeFileSync(path, `sex,off,list\n${"f,20,80\nm,0,50\n".repeat(40)}`);
  const demand = { kind: "charged", price: "off", discount: true, discountIn: "money", features: [] };
  const program = new Command().exitOverride();
  addAuditCommand(program);
  const written = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => {
    written.mockRestore();
    rmSync(dirname(path), { recursive: true });
  });
  const flags = asFlags(over({ demand, basePrice: "list" })).flat();
  await program.parseAsync(["audit", path, ...flags, "--json"], { from: "user" });
  expect(JSON.parse(written.mock.calls[0][0]).prices).toEqual([0.75, 1]);
});
