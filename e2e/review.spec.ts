import { readFileSync, writeFileSync } from "node:fs";
import { EXAMPLES } from "../dist/lib/engine/index.js";
import {
  button,
  cli,
  cliJson,
  csvRows,
  downloaded,
  expect,
  figure,
  open,
  press,
  scenarioOf,
  settled,
  test,
  upload,
} from "./support.ts";

const SOLVE =
  "--group gender --model logistic --price premium --outcome renewed --features region,record,years_insured --base-price last_premium --cost expected_cost";
const COLUMNS = ["--id", "policy_id", "--price", "fair_price", "--outcome", "renewed"];

function written(name, text) {
  const path = test.info().outputPath(name);
  writeFileSync(path, text);
  return path;
}

/** A plan for the insurer, its simulated later file, and the same with a fifth of the renewals lost. */
function launched(...flags) {
  const plan = test.info().outputPath("plan.json");
  cliJson(
    "solve",
    written("insurer.csv", cli(["sample", "insurer"]).stdout),
    ...SOLVE.split(" "),
    "--plan",
    plan,
    ...flags,
  );
  const later = cli(["sample", "insurer", "--plan", plan]).stdout;
  const worse = later.split("\n").map((line, at) => (at % 5 === 1 ? line.replace(/yes$/, "no") : line));
  return { plan, later: written("later.csv", later), worse: written("worse.csv", worse.join("\n")) };
}

test("a plan made in the page is reviewed on a simulated later file, and fitted again @main", async ({ page }) => {
  await open(page, "decide", EXAMPLES.insurer.scenario);
  await page.getByLabel("Control group").selectOption("20%");
  await settled(page);
  const plan = await downloaded(page, button(page, "Download plan"));
  await press(page, "Review prices in use");
  await upload(page, plan);
  await press(page, "Try a simulated later file");
  const dialog = page.getByRole("dialog", { name: "Review prices in use" });
  await expect(dialog.getByRole("heading", { name: "The promise is kept." })).toBeVisible();
  await expect(dialog).toContainText("Against the control group");
  await expect(figure(page, "Promised and observed").locator(".recharts-surface")).toContainText("women");
  await press(page, "Fit again on these outcomes");
  await expect(dialog).toBeHidden();
  await expect
    .poll(() => scenarioOf(page))
    .toMatchObject({ source: { name: "simulated-renewals.csv" }, demand: { price: "fair_price" }, holdout: 0.2 });
  await expect(button(page, "Download plan")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a plan and a later file dropped together give the command line's verdict and price test", async ({ page }) => {
  const { plan, worse } = launched("--price-by", "region", "--no-lottery", "--delta", "1");
  const renamed = written(
    "renamed.csv",
    readFileSync(worse, "utf8").replace("renewed", "stayed").replace("expected_cost", "claims"),
  );
  await open(page);
  await upload(page, [renamed, plan]);
  const dialog = page.getByRole("dialog", { name: "Review prices in use" });
  await expect(dialog.getByLabel("Price offered")).toHaveValue("fair_price");
  await dialog.getByLabel("Outcome").selectOption("stayed");
  await dialog.getByLabel("Column for “expected_cost”").selectOption("claims");
  await expect(dialog.getByRole("heading", { name: "The promise is broken: profit fell short." })).toBeVisible();

  const fromCommand = test.info().outputPath("test.csv");
  const { status, stdout } = cli(["review", worse, "--plan", plan, ...COLUMNS, "--price-test", fromCommand]);
  expect(status).toBe(1);
  await expect(dialog).toContainText(/^On 12,000 rows.*/m.exec(stdout)[0]);
  const fromPage = await downloaded(page, button(page, "Download price test"));
  await expect(dialog).toContainText(/About [\d,]+ offers .* expected to/);
  const [one, other] = [fromPage, fromCommand].map((path) => csvRows(path).map((row) => row.test_price));
  expect(one).toEqual(other);
});

test("review exits with its verdict, and the command that it prints fits again", () => {
  const { plan, later, worse } = launched("--holdout", "0.2");
  const review = (file, ...flags) => cli(["review", file, "--plan", plan, ...flags, "--json"]);
  expect(review(later, ...COLUMNS).status).toBe(0);
  const broken = review(worse, ...COLUMNS);
  expect(broken.status).toBe(1);
  const again = cliJson(...JSON.parse(broken.stdout).command.split(" ").slice(1));
  expect(again.fit.rows).toBe(12_000);
  for (const flags of [
    [],
    ["--price", "fair_price", "--outcome", "fair_price"],
    ["--price", "region", "--outcome", "renewed"],
    [...COLUMNS, "--price-test", later],
  ])
    expect(review(later, ...flags).status, flags.join(" ")).toBe(2);
  expect(cli(["sample", "shop", "--plan", plan])).toMatchObject({ status: 2, stdout: "" });
});
