import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { sampleCsv } from "../dist/lib/scenario/samples.js";
import {
  button,
  cli,
  cliJson,
  csvRows,
  downloaded,
  expect,
  fixture,
  open,
  press,
  settled,
  test,
  unfold,
  upload,
} from "./support.ts";

const RENEWALS = {
  source: { kind: "sample", name: "insurer" },
  groups: [{ column: "gender" }],
  demand: {
    kind: "fit",
    model: "logistic",
    price: "premium",
    outcome: "renewed",
    features: ["years_insured", "region"],
    sensitivity: [],
  },
  basePrice: "last_premium",
  costFormula: "expected_cost",
  prices: { kind: "even", min: 0.9, max: 1.2, count: 7 },
  minSales: "today",
};
const SQL_FLAGS = "--table shop.renewals --id policy_id --dialect".split(" ");

function written(name, text) {
  const path = test.info().outputPath(name);
  writeFileSync(path, text);
  return path;
}

/** The sample's first customers with no past offer. One lives where nobody did, and the women have stayed longer. */
function newCustomers() {
  const [header, ...rows] = sampleCsv("insurer")
    .split("\n", 1501)
    .map((line) => line.split(",").slice(0, 7));
  rows[3][2] = "island";
  for (const row of rows) if (row[1] === "women") row[4] = Number(row[4]) + 10;
  return written("renewals.csv", [header, ...rows].join("\n"));
}

test("a plan is saved from Decide, prices another file, and gives the command line's prices and SQL @main", async ({
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, "decide", RENEWALS);
  await unfold(page, "Which prices?");
  await page.getByLabel("Round prices to").fill("0,5");
  await expect(page.getByText(/^Rounding to 0.5 moves .* of prices, by 0.25 at most/)).toBeVisible();
  await settled(page);
  const plan = await downloaded(page, button(page, "Download plan"));
  const address = page.url();
  await press(page, "Price a file or get SQL");
  const dialog = page.getByRole("dialog", { name: "Price new customers" });
  await expect(dialog).toContainText("made from 4,000 customers");

  const file = newCustomers();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Choose a file").click()]);
  await chooser.setFiles(file);
  await expect(dialog).toContainText("1,499 of 1,500 rows have a price");
  await expect(dialog).toContainText("“region” holds “island”, which the plan has never seen (line 5)");
  await expect(dialog).toContainText("That is more than chance explains");
  await expect(dialog).toContainText("“years_insured” is spread differently");
  const fromPage = await downloaded(page, button(page, "Download their prices"));
  const fromCommand = test.info().outputPath("command.csv");
  expect(cli(["apply", file, "--plan", plan, "--policy", fromCommand]).status).toBe(0);
  expect(readFileSync(fromPage, "utf8")).toBe(readFileSync(fromCommand, "utf8"));
  expect(csvRows(fromPage).filter((row) => !/\.[05]$/.test(row.fair_price))).toHaveLength(1);

  await dialog.getByLabel("Database").selectOption("duckdb");
  await dialog.getByRole("textbox", { name: "Table" }).fill("shop.renewals");
  await button(page, "Copy SQL").click();
  await expect(dialog).toContainText("Copied.");
  const { stdout } = cli(["sql", "--plan", plan, ...SQL_FLAGS, "duckdb"]);
  expect(stdout).toContain('FROM "shop"."renewals"');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(stdout);

  await press(page, "Close");
  await expect(dialog).toBeHidden();
  expect(page.url()).toBe(address);
});

test("a saved plan opens in a fresh page; a damaged plan and an unfit file are refused", async ({ page }) => {
  await open(page);
  const saved = readFileSync(fixture("plan-v1.json"));
  await upload(page, saved.subarray(0, 900), "cut.json");
  await expect(page.getByRole("alert")).toContainText("“cut.json” was not opened. This plan is damaged");
  await upload(page, saved, "plan.json");
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("“plan.json”: Personalised prices");
  await upload(page, Buffer.from("policy_id,region\n1,city\n2,city\n"));
  await expect(dialog.getByRole("alert")).toContainText("The plan needs columns named “gender”");
  await upload(
    page,
    Buffer.from(readFileSync(fixture("plan-v1-prices.csv"), "utf8").replace("gender", "sex")),
    "new.csv",
  );
  await expect(dialog.getByRole("alert")).toContainText("The plan needs a column named “gender”");
  await dialog.getByLabel("Column for “gender”").selectOption("sex");
  await expect(dialog).toContainText("All 60 rows have a price");
  await dialog.getByText("How the file is read").click();
  await dialog.getByLabel("Customer id").selectOption("region");
  await settled(page);
  await expect(dialog).toContainText("in a lottery, by “region”");
});

test("a link's rounding reaches the report", async ({ page }) => {
  await open(page, "decide", { roundTo: 0.25 });
  const report = await downloaded(page, button(page, "Download report"));
  expect(readFileSync(report, "utf8")).toMatch(/What rounding changes<\/h2><p>Rounding to \S*0.25 moves \d/);
});

test("a plan of format 1 still gives the prices that it gave", () => {
  const [before, after] = [fixture("plan-v1-prices.csv"), test.info().outputPath("prices.csv")];
  const report = cliJson("apply", before, "--plan", fixture("plan-v1.json"), "--policy", after);
  expect(report).toMatchObject({ priced: 60, id: "policy_id" });
  expect(report.lotteries).toBeGreaterThan(10);
  expect(csvRows(after).map((row) => row.fair_price)).toEqual(csvRows(before).map((row) => row.fair_price));
});

test("solve --plan saves what apply needs to earn the optimum's profit", () => {
  const [file, plan] = [written("valuations.csv", sampleCsv("valuations")), test.info().outputPath("plan.json")];
  const flags = ["--group", "age_group", "--valuation", "willingness_to_pay", "--plan", plan];
  const [result] = cliJson("solve", file, ...flags).results;
  const { profit, pairs } = cliJson("apply", file, "--plan", plan);
  expect(profit.expected / result.profit).toBeCloseTo(1, 6);
  expect(pairs[0].expected).toBeCloseTo(result.pairs[0].limit, 6);
  expect(cli(["solve", file, ...flags, "--delta", "0,1"]).stderr).toContain("need a single δ");
});

test("apply and sql refuse bad input with status 2, a cause and a remedy, and write nothing", () => {
  const [plan, file, never] = [
    fixture("plan-v1.json"),
    fixture("plan-v1-prices.csv"),
    test.info().outputPath("no.csv"),
  ];
  const newer = written("newer.json", readFileSync(plan, "utf8").replace('"version": 1', '"version": 99'));
  const apply = (...flags) => ["apply", file, "--policy", never, ...flags];
  const sql = (...flags) => ["sql", "--plan", plan, ...SQL_FLAGS, ...flags];
  for (const [args, message] of [
    [apply("--plan", newer), /newer release .* update the package/],
    [apply("--plan", fixture("scenario-v1.json")), /a scenario, not a plan/],
    [apply("--plan", plan, "--id", "nobody"), /no column named “nobody”/],
    [["apply", file, "--plan", plan, "--policy", plan], /named twice/],
    [sql("oracle"), /clickhouse, duckdb, postgres/],
    [sql("duckdb", "--table", "shop."), /is empty/],
    [sql("duckdb", "--column", "age=Age"), /reads no column named “age”/],
  ])
    expect(cli(args), args.join(" ")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(existsSync(never)).toBe(false);
});

test("the plan export prices a customer, a file and a query with no solver loaded", () => {
  const log = test.info().outputPath("loaded.txt");
  const hooks = written(
    "hooks.mjs",
    `import { appendFileSync } from "node:fs";
     export const load = (url, context, next) => (appendFileSync(${JSON.stringify(log)}, url + "\\n"), next(url, context));`,
  );
  const loadedBy = (script) => {
    writeFileSync(log, "");
    const register = `(await import("node:module")).register(${JSON.stringify(pathToFileURL(hooks))});`;
    const printed = execFileSync(process.execPath, ["--input-type=module", "-e", register + script], {
      encoding: "utf8",
    });
    return {
      printed,
      solver: readFileSync(log, "utf8")
        .split("\n")
        .filter((url) => /highs|\/lib\/solver\//.test(url)),
    };
  };
  const [customer] = csvRows(fixture("plan-v1-prices.csv"));
  const light = loadedBy(`
    const { readFileSync } = await import("node:fs");
    const { applyPlan, createPricer, parsePlan, planSql } = await import("fair-pricing-explorer/plan");
    const plan = parsePlan(readFileSync("e2e/fixtures/plan-v1.json", "utf8"));
    planSql(plan, { dialect: "duckdb", table: "t", id: "id" });
    const applied = await applyPlan(plan, readFileSync("e2e/fixtures/plan-v1-prices.csv"));
    console.log(String([applied.priceOf(0), createPricer(plan)(${JSON.stringify(customer)}, ${customer.policy_id}).price]));`);
  expect(light).toEqual({ printed: `${customer.fair_price},${customer.fair_price}\n`, solver: [] });
  expect(loadedBy(`await import("fair-pricing-explorer");`).solver).not.toEqual([]);
});

test("the page's SQL takes the file's own id and column names, and invents no id", async ({ page }) => {
  await open(page);
  await upload(page, readFileSync(fixture("plan-v1.json")), "plan.json");
  const dialog = page.getByRole("dialog");
  const lines = readFileSync(fixture("plan-v1-prices.csv"), "utf8").replace("gender", "sex").split("\n");
  await upload(page, Buffer.from(lines.map((line) => line.replace(/^[^,]*,/, "")).join("\n")), "new.csv");
  await dialog.getByLabel("Column for “gender”").selectOption("sex");
  await expect(dialog).toContainText("All 60 rows have a price");
  await expect(dialog).toContainText("Name the column that holds each customer’s id");
  await expect(button(page, "Download SQL")).toBeHidden();
  await dialog.getByRole("textbox", { name: "Id column" }).fill("key");
  const sql = readFileSync(await downloaded(page, button(page, "Download SQL")), "utf8");
  expect(sql).toMatch(/SELECT\s+"key",[^]*CAST\("sex" AS text\)/);
  expect(sql).not.toContain('"gender"');
  await dialog.getByLabel("Numbers held as text").selectOption("1.200,5");
  expect(readFileSync(await downloaded(page, button(page, "Download SQL")), "utf8")).toContain("',', '.', 'g')");
});
