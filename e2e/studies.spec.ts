import { EXAMPLES } from "../dist/lib/engine/index.js";
import {
  button,
  chooseRule,
  expect,
  figure,
  fromMenu,
  headline,
  open,
  press,
  RESULT_VIEWS,
  scenarioOf,
  test,
  type,
  visit,
} from "./support.ts";

test("Compare rules: the table, the steps, the frontier and the budget @main", async ({ page }) => {
  await open(page, "compare", { ...EXAMPLES.figure1.scenario, delta: 0 });
  const rules = page.getByRole("group", { name: "Rules compared" });
  await expect(rules.getByRole("row", { name: /^Same mix of prices/ })).toContainText(/−2\.0%.*wider/);
  await expect(rules.getByRole("row", { name: /^Same average/ })).toContainText(/−0\.2%.*0\.7\d\d/);
  await expect(page.getByText(/^At this δ, .* costs? least: .* The rules conflict: /)).toBeVisible();

  const steps = await figure(page, "Revenue under each rule").locator("path.line").nth(3).getAttribute("d");
  const corners = steps.match(/[\d.]+,[\d.]+/g).map((corner) => corner.split(","));
  expect(corners.length).toBeGreaterThan(2);
  expect(corners.slice(1).filter(([x, y], at) => x !== corners[at][0] && y !== corners[at][1])).toEqual([]);

  await figure(page, /^The frontier/)
    .locator("path", { hasText: "Same average at δ = 0:" })
    .dispatchEvent("click");
  expect(scenarioOf(page)).toMatchObject({ rule: "mean", delta: 0 });
  await type(page, "Budget, in percent of revenue", 1.5);
  await press(page, "Adopt Similar prices");
  await expect(page.getByRole("status")).toContainText("costs 1.5% of revenue");
  expect(scenarioOf(page).rule).toBe("emd");
});

test("Compare rules gives one price per group its own scale, and leads from two equal rows to where they differ", async ({
  page,
}) => {
  await open(page, "compare");
  const panels = figure(page, /^Prices offered under each rule/).locator(".plot");
  await expect(panels).toHaveCount(7);
  await expect(panels.filter({ hasText: "100%" })).toHaveCount(1);
  await expect(page.getByText(/earn the same here/)).toBeVisible();
  await press(page, "See them differ in the taxi example");
  await expect(page.getByLabel("Example")).toHaveValue("rides");
  await expect(page.getByText(/earn the same here/)).toHaveCount(0);
});

test("Price list: the recommendation is adopted in one click, and negative gaps are named", async ({ page }) => {
  await open(page, "price-list", EXAMPLES.figure3.scenario);
  await expect(figure(page, "Gap to 30 prices")).toContainText("The gap is negative at 19 prices");
  await press(page, "Use 7 prices");
  await expect(page.getByRole("slider", { name: "Number of prices" })).toHaveValue("7");
  await expect(button(page, "Using 7 prices")).toBeDisabled();
});

test("Price list: well-placed lists are drawn beside even ones, and the shortest is adopted", async ({ page }) => {
  await open(page, "price-list");
  await expect(figure(page, "Revenue by length of list").locator("path.line")).toHaveCount(3);
  const count = Number(/^\d+/.exec(await page.getByText(/^\d+ well-placed prices .*within/).innerText()));
  await press(page, `Use ${count} well-placed prices`);
  expect(scenarioOf(page)).toMatchObject({ bestPrices: true, prices: { count } });
  await expect(button(page, `Using ${count} well-placed prices`)).toBeDisabled();
  await press(page, /^Use \d+ prices$/);
  expect(scenarioOf(page).prices.count).toBeGreaterThan(count);
  expect(scenarioOf(page).bestPrices).toBeUndefined();
});

test("an enlarged chart stays enlarged while δ moves", async ({ page }) => {
  await open(page, "compare");
  await fromMenu(page, /^Prices offered under each rule/, "Enlarge");
  await type(page, "Value of δ", 0.2);
  await expect(figure(page, "Prices offered under each rule, at δ = 0.2")).toHaveAttribute("data-enlarged");
});

test("Price list is off for predicted demand, with the reason", async ({ page }) => {
  await open(page, "price-list", {
    source: { kind: "sample", name: "predicted" },
    groups: [{ column: "region" }],
    demand: { kind: "predicted", prefix: "demand_" },
  });
  await expect(page.getByText(/so other lists cannot be tried/)).toBeVisible();
  await visit(page, "Explore");
  await press(page, "More detail");
  await expect(headline(page, "Surplus (estimate)")).toBeVisible();
});

test("Explain a price: a dot, its customer, their twin and the binding pairs", async ({ page }) => {
  await open(page, "explain", { ...EXAMPLES.crossed.scenario, delta: 0 });
  await expect(page.getByText("6 of 6 pairs of groups")).toBeVisible();
  await figure(page, "Who was moved").locator("g.pickable").last().dispatchEvent("click");
  await expect(page.getByLabel("Customer number")).toHaveValue(/^11\d\d$/);
  await page
    .getByRole("row", { name: /^With the rule/ })
    .getByRole("button")
    .click();
  await expect(page.getByText(/^Your price is drawn by lot: .* chance/)).toBeVisible();
  await expect(figure(page, "What fairness adds")).toBeVisible();
  await chooseRule(page, "single");
  await expect(page.getByText("there is no adjustment for each price")).toBeVisible();
  await expect(page.getByText("like customers are offered the same price")).toBeVisible();
});

const { insurer, crossed } = EXAMPLES;
const MIXES = {
  "a base price, own costs and a floor": insurer.scenario,
  "a table with no lotteries": {
    ...insurer.scenario,
    priceBy: [{ column: "region" }, { column: "record" }],
    noLottery: true,
  },
  "take-up within classes, out of reach": {
    ...insurer.scenario,
    rule: "sales",
    delta: 0,
    within: [{ column: "record" }],
    prices: { kind: "even", min: 1, max: 1.05, count: 3 },
  },
  "surplus for each attribute, at an absolute limit": {
    ...crossed.scenario,
    rule: "surplus",
    separately: true,
    absolute: true,
    delta: 0.1,
  },
  "six groups, sold at a loss": {
    source: { kind: "synthetic", sizes: [50, 50, 50, 50, 50, 50], feature: "normal" },
    cost: 2.6,
    minSales: 450,
  },
};

for (const [name, scenario] of Object.entries(MIXES)) {
  test(`every view answers with ${name}`, async ({ page }) => {
    await open(page, "explore", scenario);
    for (const view of RESULT_VIEWS) {
      await visit(page, view);
      await expect(page.getByRole("alert"), view).toHaveCount(0);
      expect(await page.locator(".view").innerText(), view).toMatch(/\w{3}/);
      expect(await page.locator("main").innerText(), view).not.toMatch(/NaN|undefined|Infinity|\[object/);
    }
  });
}
