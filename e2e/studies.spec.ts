import { button, expect, figure, headline, open, press, scenarioOf, settled, test, type, visit } from "./support.ts";

test("Compare rules: the table, the steps, the frontier and the budget", async ({ page }) => {
  await open(page, "compare");
  await page.getByLabel("Example").selectOption("figure1");
  await type(page, "Value of δ", 0);
  const rules = page.getByRole("group", { name: "Rules compared" });
  await expect(rules.getByRole("row", { name: /^TVD/ })).toContainText("(−2.0%)");
  await expect(rules.getByRole("row", { name: /^Mean price/ })).toContainText(/\(−0\.2%\).*0\.7\d\d/);
  await expect(figure(page, /^Prices offered under each rule/).locator(".plot")).toHaveCount(5);

  const steps = await figure(page, "Revenue under each rule").locator(".recharts-line-curve").last().getAttribute("d");
  const corners = steps.match(/[\d.]+,[\d.]+/g).map((corner) => corner.split(","));
  expect(corners.length).toBeGreaterThan(2);
  expect(corners.slice(1).filter(([x, y], at) => x !== corners[at][0] && y !== corners[at][1])).toEqual([]);

  await figure(page, /^The frontier/)
    .locator("path", { hasText: "Mean price at δ = 0:" })
    .dispatchEvent("click");
  expect(scenarioOf(page)).toMatchObject({ rule: "mean", delta: 0 });
  await type(page, "Budget, in percent of revenue", 1.5);
  await press(page, "Adopt EMD");
  await expect(page.getByRole("status")).toContainText("costs 1.5% of revenue");
  expect(scenarioOf(page).rule).toBe("emd");
});

test("Price list: the recommendation is adopted in one click, and negative gaps are named", async ({ page }) => {
  await open(page, "price-list");
  await page.getByLabel("Example").selectOption("figure3");
  await settled(page);
  await expect(figure(page, "Gap to 30 prices")).toContainText("The gap is negative at 19 prices");
  await press(page, "Use 7 prices");
  await expect(page.getByRole("slider", { name: "Number of prices" })).toHaveValue("7");
  await expect(button(page, "Using 7 prices")).toBeDisabled();
});

test("Price list is off for predicted demand, with the reason", async ({ page }) => {
  await open(page, "price-list", {
    source: { kind: "sample", name: "predicted" },
    groups: [{ column: "region" }],
    demand: { kind: "predicted", prefix: "demand_" },
  });
  await expect(page.getByText(/so other lists cannot be tried/)).toBeVisible();
  await visit(page, "Explore");
  await expect(headline(page, "Surplus (estimate)")).toBeVisible();
});

test("Explain a price: a dot, its customer, their twin and the binding pairs", async ({ page }) => {
  await open(page, "explain");
  await page.getByLabel("Example").selectOption("crossed");
  await type(page, "Value of δ", 0);
  await expect(page.getByText("6 of 6 pairs of groups")).toBeVisible();
  await figure(page, "Who was moved").locator("g.pickable").last().dispatchEvent("click");
  await expect(page.getByLabel("Customer number")).toHaveValue(/^11\d\d$/);
  await page
    .getByRole("row", { name: /^With the rule/ })
    .getByRole("button")
    .click();
  await expect(page.getByText(/with it, a lottery: .* with chance/)).toBeVisible();
  await expect(figure(page, "What fairness adds")).toBeVisible();
  await page.getByRole("radio", { name: "Single price" }).check();
  await expect(page.getByText("there is no adjustment for each price")).toBeVisible();
  await expect(page.getByText("like customers are offered the same price")).toBeVisible();
});
