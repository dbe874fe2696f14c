import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { EXAMPLES } from "../dist/lib/engine/index.js";
import { seeded } from "../dist/lib/support/random.js";
import {
  button,
  cancelOnSight,
  chooseRule,
  csvRows,
  downloaded,
  expect,
  figure,
  open,
  press,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  unfold,
  upload,
  visit,
} from "./support.ts";

/** Simulated renewals, from customers so loyal that with no floor all would get the largest rise. */
function renewals() {
  const chance = seeded(7, 1);
  const rows = Array.from({ length: 3000 }, (_, i) => {
    const [female, region, claimed] = [chance() < 0.5, Math.floor(chance() * 3), chance() < 0.3];
    const last = Math.round((200 + 150 * region) * (claimed ? 1.5 : 1) * (female ? 1.2 : 1) * (0.5 + chance()));
    const multiple = 0.88 + 0.34 * chance();
    const stays = chance() < 1 / (1 + Math.exp(3 * (multiple - 1) - 2 - 0.3 * Number(female)));
    const labels = [female ? "female" : "male", ["north", "south", "west"][region], claimed ? "claimed" : "clean"];
    return [i + 1, ...labels, last, Math.round(last * 0.8), (last * multiple).toFixed(2), stays ? "yes" : "no"];
  });
  const header = "policy_id,gender,region,record,last_premium,expected_cost,premium,renewed";
  return Buffer.from([header, ...rows].join("\n"));
}

/** An option's row in the table of figures, which is unfolded for it. */
async function option(page, name) {
  const table = page.getByRole("group", { name: "The options" });
  if ((await table.count()) === 0) await page.getByText("The figures in full").click();
  return table.getByRole("row", { name: new RegExp(`^${name}`) });
}
const unitsSold = (page) => page.getByRole("definition").nth(1).locator("b").innerText();
const advice = (page) => page.locator(".recommendation .answer");
const sidebar = (page) => page.getByRole("region", { name: "Settings" });

async function tick(scope, name, role = "checkbox") {
  await scope.getByRole(role, { name, exact: true }).check();
  await settled(scope.page());
}

test("renewals go on to a blind table, its query and its report @main", async ({ page }) => {
  await open(page);
  await upload(page, renewals(), "renewals.csv");
  await press(page, "Show the charts");
  await visit(page, "Decide");
  await expect(sidebar(page)).toContainText("−10% to +20%");
  // A trial's sales are no floor, so this seller sets one.
  await unfold(page, "Which prices?");
  await type(page, "Sell at least this many units", 2630);
  expect(Number((await unitsSold(page)).replace(",", ""))).toBeGreaterThanOrEqual(2629);

  const view = page.locator(".view");
  await press(page, "Make a rate table");
  for (const name of ["region", "record", "No lotteries"]) await tick(view, name);
  await expect(view).toContainText("6 segments by “region” and “record”. Each has one price.");
  await page.getByText("What the table costs").click();
  await expect(view.getByRole("term")).toContainText(["Profit", "Being blind costs", "The rule costs, on top"]);
  await expect(await option(page, "The rate table")).toHaveAttribute("aria-current", "true");

  const rates = csvRows(await downloaded(page, button(page, "Download rate table")));
  const rateOf = ({ region, record }) =>
    Number(rates.find((rate) => rate.region === region && rate.record === record).fair_multiple);
  const shown = await page.getByRole("group", { name: "The rate table" }).locator("td b").allInnerTexts();
  const changes = rates.map((rate) => Math.round(100 * rateOf(rate)) - 100);
  expect(shown.map((text) => parseFloat(text.replace("−", "-"))).sort()).toEqual(changes.toSorted());
  expect(new Set(changes).size).toBeGreaterThan(1);
  const customers = csvRows(await downloaded(page, button(page, "Download prices")));
  expect(customers).toHaveLength(3000);
  // The proposal rounds prices to the file's own unit.
  const { roundTo } = scenarioOf(page);
  const isRounded = (row) => Math.abs(row.fair_price - row.last_premium * rateOf(row)) < roundTo / 2 + 1e-6;
  expect(customers.filter((row) => !isRounded(row))).toEqual([]);

  await press(page, "Price a file or get SQL");
  const sql = readFileSync(await downloaded(page, button(page, /^Download.*SQL/)), "utf8");
  const query = sql.replace(/^--.*/gm, "");
  expect(query).toMatch(/"region".*"record"/s);
  expect(query).not.toContain("gender");
  await press(page, "Close");

  const verdict = await advice(page).innerText();
  await page.goto(pathToFileURL(await downloaded(page, button(page, "Download report"))).href);
  const first = page.locator(".first-page");
  await expect(first).toContainText(verdict);
  await expect(first).toContainText("can stand in for the group");
  // Curves over δ would keep the report waiting for 21 integer programs.
  await expect(page.getByText("Fairness δ")).toHaveCount(0);
  // The printable area of an A4 sheet.
  await page.setViewportSize({ width: 680, height: 1024 });
  await page.emulateMedia({ media: "print" });
  expect((await first.boundingBox()).height).toBeLessThan(1024);
});

test("a failed check is one line on Explore, holds back the gain, and is mended by its button @main", async ({
  page,
}) => {
  await open(page, "explore", {
    ...EXAMPLES.insurer.scenario,
    minSales: undefined,
    costFormula: "1.4*expected_cost",
    prices: { kind: "even", min: 1, max: 1.5, count: 11 },
  });
  const line = page.locator(".checks-line > summary");
  await expect(line).toContainText(/checks fails?: some prices were not tried/);
  await expect(page.getByRole("status")).toContainText("unproven");
  await visit(page, "Decide");
  await expect(line).toHaveCount(0);
  await expect(advice(page)).toContainText("Test these prices");
  await expect(page.getByRole("term").first()).toContainText("on paper");
  const trial = csvRows(await downloaded(page, button(page, "Download a price test")));
  await expect(page.locator(".recommendation")).toContainText(trial.length.toLocaleString("en-US"));
  expect(trial.every((row) => Number(row.test_price) > 0 && row.test_outcome === "")).toBe(true);
  await press(page, "Keep to the prices tried");
  await page.getByText(/checks pass$/).click();
  await expect(page.getByRole("list", { name: "Other checks" })).toContainText("These prices were tried.");
  await expect(advice(page)).not.toContainText("Test these prices");
});

test("following the recommendation exports its price, and only then is the report signed @main", async ({ page }) => {
  const table = { priceBy: [{ column: "region" }, { column: "record" }], noLottery: true };
  const { demand, prices, ...insurer } = EXAMPLES.insurer.scenario;
  const tutorial = { demand: { ...demand, fit: "auto" }, minSales: undefined, roundTo: 0.01, noDecoys: true };
  await open(page, "decide", { ...insurer, ...table, ...tutorial, prices: { ...prices, count: 7 } });
  const report = async () => readFileSync(await downloaded(page, button(page, "Download report")), "utf8");
  const [, rise] = /^Give everyone \+([\d.]+)%/.exec(await advice(page).innerText());
  expect(await report()).not.toContain(">Signed<");
  await press(page, "Use this price");
  await expect(advice(page)).toContainText(`Give everyone +${rise}%`);
  await expect(button(page, "Use this price")).toHaveCount(0);
  await expect(page.getByText(/^All \d checks pass/)).toBeVisible();
  await expect(figure(page, "Who pays more, and who less")).toHaveCount(0);
  const rows = csvRows(await downloaded(page, button(page, "Download prices")));
  expect(rows.filter((row) => Math.abs(row.fair_price - row.last_premium * (1 + rise / 100)) > 0.0051)).toEqual([]);
  expect(await report()).toContain(">Signed<");

  await visit(page, "Explore");
  await expect(page.getByText(/^The exports hold one change for all/)).toBeVisible();
  await visit(page, "Decide");
  await button(page, "The rate table").press("Enter");
  await settled(page);
  expect(scenarioOf(page).charge).toBeUndefined();
  await expect(button(page, "Use this price")).toBeVisible();
});

test("who pays more opens on the column that matters, and can be split by any other", async ({ page }) => {
  await open(page, "decide", { ...EXAMPLES.insurer.scenario, priceBy: [{ column: "record" }], delta: 1 });
  const chart = figure(page, "Who pays more, and who less");
  await expect(chart.getByLabel("Split by")).toHaveValue("record");
  await expect(chart.locator("svg.recharts-surface")).toContainText("claimed");
  await chart.getByLabel("Split by").selectOption("region");
  await expect(chart.locator("svg.recharts-surface")).toContainText("country");
});

test("the report's title outlasts a reload", async ({ page }) => {
  await open(page, "decide");
  await page.getByText("Title and author").click();
  await type(page, "Title", "Coffee prices for spring");
  await page.reload();
  await settled(page);
  expect(readFileSync(await downloaded(page, button(page, "Download report")), "utf8")).toContain(
    "<h1>Coffee prices for spring",
  );
});

test("a rate table is put in order by one click, and Decide says what that costs", async ({ page }) => {
  await open(page, "decide", { priceBy: [{ column: "x", cuts: [-1, 0, 1] }], delta: 1 });
  const rates = async () =>
    (await page.getByRole("group", { name: "The rate table" }).locator("td b").allInnerTexts()).map(Number);
  expect(new Set(await rates()).size).toBeGreaterThan(1);
  await page.locator(".view").getByLabel("As keenness rises, prices").selectOption("falling");
  await settled(page);
  expect(await rates()).toEqual((await rates()).toSorted((a, b) => b - a));
  await page.getByText("The figures in full").click();
  await expect(page.getByText(/Prices falling with .*: this costs \D?[\d.,]+, or/)).toBeVisible();
});

test("a gap that the prices open is held to today's by the recommendation's button", async ({ page }) => {
  await open(page, "decide", { today: "2" });
  const gapOf = async (name) => Number(await (await option(page, name)).getByRole("cell").last().innerText());
  expect(await gapOf("Personalised prices")).toBeGreaterThan(0.3);
  await expect(advice(page)).toContainText("with the gap held to today's");
  await press(page, "Use those prices");
  expect(await gapOf("Personalised prices")).toBeLessThanOrEqual((await gapOf("Today's prices")) + 0.001);
  await expect(button(page, "Use those prices")).toHaveCount(0);
});

test("the sidebar asks five questions, and shows a setting only where it applies", async ({ page }) => {
  await open(page);
  const settings = sidebar(page);
  await expect(settings.getByRole("heading")).toContainText([
    "What should be equal?",
    "What is demand?",
    "Which prices?",
    "What may the price depend on?",
    "Who are the customers?",
  ]);
  await expect(settings).not.toContainText(/Base price|Cost of|today|lottery|separately|classes/i);

  await unfold(page, "What may the price depend on?");
  await tick(settings, "A rate table", "radio");
  const [{ cuts }] = scenarioOf(page).priceBy;
  // The thirds of a standard normal.
  expect(cuts).toEqual([expect.closeTo(-0.43, 0.7), expect.closeTo(0.43, 0.7)]);
  await type(page, "Cut keenness at", "-1, 0, 1");
  await expect(settings).toContainText("4 segments. The price never looks at the group.");
  await chooseRule(page, "single");
  await expect(settings).toContainText("cannot be combined with a rate table");
  expect(scenarioOf(page).rule).toBe("tvd");

  await page.getByLabel("Example").selectOption("crossed");
  await unfold(page, "What should be equal?");
  await tick(settings, "Compare by gender and area separately");
  await tick(settings, "income");
  await page.reload();
  await expect(page.getByRole("status")).toContainText("for each attribute within each class");
  await expect(settings).toContainText(/each attribute separately.*within classes of income/);
});

test("a trait that differs between groups makes a blind table give them away", async ({ page }) => {
  await open(page, "decide", { priceBy: [{ column: "x", cuts: [0] }] });
  await page.getByText("What the table costs").click();
  const revealed = async () => parseFloat(await page.getByRole("definition").last().innerText());
  expect(await revealed()).toBeLessThan(4);
  await unfold(page, "Who are the customers?");
  await slider(page, "Gap in keenness").fill("2");
  await settled(page);
  expect(await revealed()).toBeGreaterThan(30);
});

test("a floor out of reach is refused with the most that can be sold, and the last result stays", async ({ page }) => {
  await open(page, "decide");
  await unfold(page, "Which prices?");
  await type(page, "Sell at least this many units", 3000);
  expect(await unitsSold(page)).toBe("3,000");
  await type(page, "Sell at least this many units", 9000);
  await expect(page.getByRole("alert")).toContainText(/9,000.*3,7\d\d/);
  expect(await unitsSold(page)).toBe("3,000");
});

test("a δ out of reach is shown as such, and the smallest that can be met is what is exported", async ({ page }) => {
  await open(page, "decide", { rule: "sales", delta: 0, prices: { kind: "even", min: 1.9, max: 2.1, count: 3 } });
  const smallest = /this is δ = ([\d.]+\d)/.exec(await page.getByRole("status").innerText())[1];
  expect(Number(smallest)).toBeGreaterThan(0);
  await expect(page.locator(".delta")).toContainText("is out of reach");
  expect(csvRows(await downloaded(page, button(page, "Download prices")))).toHaveLength(2000);
});

test("typed formulas come back with their demand model", async ({ page }) => {
  await open(page);
  await unfold(page, "What is demand?");
  await page.getByText("Show the maths").click();
  await type(page, "Formula for c", "3.5 + 0.25*x + s");
  await page.getByLabel("Model").selectOption("exponential");
  await type(page, "Formula for a", "7 + s");
  await page.getByLabel("Model").selectOption("linear");
  await expect(page.getByLabel("Formula for c")).toHaveValue("3.5 + 0.25*x + s");
  await page.getByLabel("Model").selectOption("exponential");
  await expect(page.getByLabel("Formula for a")).toHaveValue("7 + s");
});

test("a long search for a table with no lotteries can be cancelled, and the page carries on", async ({ page }) => {
  await open(page, "decide", {
    source: { kind: "synthetic", sizes: Array(6).fill(2000), feature: "normal", traitGap: 1.5 },
    prices: { kind: "even", min: 1, max: 3, count: 21 },
    priceBy: [{ column: "x", cuts: Array.from({ length: 60 }, (_, at) => (at - 30) / 12) }],
    delta: 0.2,
  });
  const withLotteries = await (await option(page, "The rate table")).innerText();
  await cancelOnSight(page, /Solving…/);
  await page.getByLabel("No lotteries").check();
  await expect(page.getByText(/^Cancelled\./)).toBeVisible();
  await expect(page.locator(".view .card > [data-stale]").first()).toBeVisible();
  await page.getByLabel("No lotteries").uncheck();
  await type(page, "Value of δ", 0.9);
  await expect(page.locator("[data-stale]")).toHaveCount(0);
  expect(await (await option(page, "The rate table")).innerText()).not.toBe(withLotteries);
});

test("the columns of a new rate table open in sight, from a button at the foot of the window", async ({ page }) => {
  await open(page, "decide", EXAMPLES.insurer.scenario);
  const { y, height } = await button(page, "Make a rate table").boundingBox();
  await page.setViewportSize({ width: page.viewportSize().width, height: Math.ceil(y + height) + 8 });
  await press(page, "Make a rate table");
  await expect(page.getByRole("group", { name: "Price only by" })).toBeInViewport({ ratio: 1 });
});
