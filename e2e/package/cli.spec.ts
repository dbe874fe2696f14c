import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createScenario, EXAMPLES, printScenario } from "../../dist/lib/engine/index.js";
import { BIN, cli, cliJson, csvRows, customersCsv, expect, fixture, serving, test } from "../support.ts";

const FLAGS = "--group segment --model linear --a a --c c".split(" ");

function customers() {
  const path = test.info().outputPath("customers.csv");
  writeFileSync(path, customersCsv(100, ["north", "south"]));
  return path;
}

test("with no command it serves the working page, and refuses a port in use @main", async ({ page }) => {
  const { url, stop } = await serving(process.execPath, [BIN, "--port", "0"]);
  await page.goto(url);
  await expect(page.getByRole("status")).toContainText("Halving");
  expect(cli(["--port", new URL(url).port])).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
  stop();
});

test("solve prints a table, or JSON with one result for each δ in the order given @main", () => {
  expect(cli(["solve", customers(), ...FLAGS]).stdout).toMatch(/Halving the gap[\s\S]*north – south[\s\S]*Gini index/);
  expect(cliJson("solve", customers(), ...FLAGS, "--delta", "1,0,0.5").results.map(({ delta }) => delta)).toEqual([
    1, 0, 0.5,
  ]);
});

test("one price for all is never shown as a listed price, nor with the ranges of other prices unmarked", () => {
  const saved = test.info().outputPath("scenario.json");
  writeFileSync(saved, printScenario({ ...EXAMPLES.insurer.scenario, charge: "one-price" }));
  const { stdout } = cli(["solve", "--scenario", saved, "--replay"]);
  expect(stdout).toContain("One change for all, as exported.");
  expect(stdout).not.toContain("100%");
  expect(stdout).toContain("These figures are about the solved prices");
});

test("solve ends on its recommendation, with a command that gives those prices and asks for no more", () => {
  const saved = test.info().outputPath("scenario.json");
  writeFileSync(saved, printScenario(createScenario({ today: "2", charge: "today", delta: 0.8 })));
  for (const args of [
    [customers(), ...FLAGS, "--today", "2"],
    ["--scenario", saved],
  ]) {
    const { sentence, command } = cliJson("solve", ...args).results[0].recommendation;
    expect(cli(["solve", ...args]).stdout).toContain(`Recommendation: ${sentence}\nFor those prices: ${command}`);
    const [{ recommendation, distances }] = cliJson(...command.split(" ").slice(1)).results;
    expect([recommendation.command, distances.tvd]).toEqual([undefined, 0]);
  }
});

test("solve writes the policy and the LP, and says once what parity does not promise", () => {
  const [policy, lp] = ["prices.csv", "model.lp"].map((name) => test.info().outputPath(name));
  const { stderr } = cli(["solve", customers(), ...FLAGS, "--policy", policy, "--lp", lp]);
  expect(stderr.match(/certifies compliance/g)).toHaveLength(1);
  expect(csvRows(policy)).toHaveLength(100);
  expect(readFileSync(lp, "utf8")).toMatch(/Maximize[\s\S]*tvd_1_2[\s\S]*End\n$/);
});

test("a price test gives every row a listed price, and says what to do next", () => {
  const path = test.info().outputPath("test.csv");
  const { stderr } = cli(["solve", customers(), ...FLAGS, "--prices", "1,2", "--delta", "0,1", "--price-test", path]);
  expect(stderr).toContain("It has 100 rows in random order");
  expect(csvRows(path).filter((row) => row.test_price === "2")).toHaveLength(50);
});

test("flags make a lottery-free rate table of rises and discounts that keeps today's sales", () => {
  const table = test.info().outputPath("table.csv");
  const flags =
    "--base-price 1 --cost 0.1*a --prices 0.8:1.4:4 --min-sales today --price-by a --bands a:1.5 --no-lottery";
  const { baselines, results } = cliJson("solve", customers(), ...FLAGS, ...flags.split(" "), "--rate-table", table);
  expect(results[0].sales).toBeGreaterThanOrEqual(baselines.today.sales * (1 - 1e-9));
  expect(csvRows(table).map((row) => [row.a, Number(row.fair_multiple)])).toEqual(
    results[0].segments.map(({ name, shares }) => [name, [0.8, 1, 1.2, 1.4][shares.indexOf(1)]]),
  );
});

test("flags band, rename and override how the file is read", () => {
  const flags =
    "--group gender,a --bands a:1.5 --rename gender:Masculin=M --encoding windows-1251 --delimiter semicolon --decimal , --valuation c";
  expect(cliJson("solve", fixture("german-excel.csv"), ...flags.split(" ")).groups.map(({ name }) => name)).toEqual([
    "Fйminin / under 1.5",
    "Fйminin / 1.5 and over",
    "M / under 1.5",
    "M / 1.5 and over",
  ]);
});

test("bad input exits with 2, a cause and a remedy, and writes nothing", () => {
  const file = customers();
  const before = readFileSync(file);
  const unwritten = test.info().outputPath("never.csv");
  const cases = [
    [["--delta", "half"], /not a number/],
    [["--delta", "-1"], /negative/],
    [["--delta", "0,1", "--policy", unwritten], /single δ/],
    [["--policy", file], /would be overwritten/],
    [["--prices", "1:3"], /MIN:MAX:COUNT/],
    [["--valuation", "c"], /different ways/],
    [["--metric", "gini"], /tvd or .*; emd or /],
    [["--cost", "99", "--prices", "1,2"], /No customer yields a profit/],
    [["--scenario", "absent.json"], /no such file/],
    [["--min-sales", "1e9"], /out of reach: the most/],
    [["--metric", "single", "--price-by", "segment"], /rate table/],
    [["--rate-table", unwritten], /no rate table/],
    [
      ["--price-by", "segment", "--today", "2", "--charge", "today", "--rate-table", unwritten],
      /Today's prices are charged/,
    ],
    [["--unknown"], /unknown option/],
  ];
  for (const [flags, message] of cases) {
    const { status, stdout, stderr } = cli(["solve", file, ...FLAGS, ...flags]);
    expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect(stderr).not.toMatch(/^\s+at /m);
  }
  expect([existsSync(unwritten), readFileSync(file).equals(before)]).toEqual([false, true]);
});
