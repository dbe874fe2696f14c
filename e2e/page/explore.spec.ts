import { readFileSync } from "node:fs";
import {
  button,
  cents,
  chooseRule,
  cliJson,
  csvRows,
  expect,
  figure,
  fixture,
  headline,
  open,
  press,
  savedFigure,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  unfold,
  upload,
  walkers,
} from "../support.ts";

test("the opening page fits a laptop screen and says what fairness costs", async ({ page }) => {
  await open(page);
  await expect(page.getByRole("status")).toHaveText(/^Halving the gap in the mix of prices costs 0.5% of revenue/);
  await expect(page.getByText(/Solved by HiGHS in \d+ ms; proven optimal/)).toBeVisible();
  await expect(page.getByText("What parity does not promise")).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);
  await expect(figure(page, "Who gains, who loses")).toContainText(/locals−14.1%.*tourists\+8.9%.*the seller−0.5%/);
  await expect(page.locator(".scene")).toContainText(/café.*coffee/);
  await press(page, /Start lesson 1/);
  expect(page.url()).toContain("#learn/1");
});

test("the opening example is drawn before the solver has arrived, and is busy until that confirms it", async ({
  page,
  context,
}) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await context.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.goto("./");
  await expect(page.locator(".person")).toHaveCount(200);
  await expect(page.getByText("not yet confirmed")).toBeVisible();
  await expect(page.locator("main")).toHaveAttribute("aria-busy", "true");
  const prefetched = await page.locator(".summary, .headline").allInnerTexts();
  release();
  await settled(page);
  await expect(page.getByText("not yet confirmed")).toHaveCount(0);
  expect(await page.locator(".summary, .headline").allInnerTexts()).toEqual(prefetched);
});

test("people move with δ and fade as they buy less, and bars are one click away", async ({ page }) => {
  await open(page);
  const crowd = (group, read) => page.locator(".crowd").nth(group).locator(".person").evaluateAll(read);
  const stacks = (people) => people.map(({ style }) => parseFloat(style.translate)).sort();
  const faded = (people) => people.filter(({ style }) => style.fillOpacity < 1).length;
  await type(page, "Value of δ", 1);
  expect(await crowd(0, stacks)).not.toEqual(await crowd(1, stacks));
  expect(await crowd(0, faded)).toBe(0);
  await type(page, "Value of δ", 0);
  expect(await crowd(0, stacks)).toEqual(await crowd(1, stacks));
  expect([(await crowd(0, faded)) > 50, await crowd(1, faded)]).toEqual([true, 0]);
  expect(
    readFileSync(await savedFigure(page, /^Prices offered/, "SVG"), "utf8").match(/\) scale\(/g).length,
  ).toBeGreaterThanOrEqual(200);

  expect(await walkers(page, () => type(page, "Value of δ", 1))).toBeGreaterThan(150);
  await page.emulateMedia({ reducedMotion: "reduce" });
  expect(await walkers(page, () => type(page, "Value of δ", 0))).toBe(0);
  await page.getByRole("radio", { name: "Bars" }).check();
  await expect(page.locator(".offered .recharts-bar")).toHaveCount(2);
});

test("an example opens on the view that answers its question, and real data is credited", async ({ page }) => {
  await open(page);
  for (const [name, view] of [
    ["figure3", "Compare"],
    ["rides", "Compare"],
    ["insurer", "Decide"],
    ["vouchers", "Explore"],
  ]) {
    await page.getByLabel("Example").selectOption(name);
    await expect(page.getByRole("link", { name: view })).toHaveAttribute("aria-current", "page");
  }
  await expect(page.locator(".scene")).toContainText("Cohen, Dupas and Schaner");
  await settled(page);
  await expect(figure(page, "Who gains, who loses")).toContainText("non-literate households");
  await expect(figure(page, "Take-up").getByRole("listitem")).toHaveCount(2);
  await expect(page.getByText(/\(simulated\)/).filter({ visible: true })).toHaveCount(0);
});

test("δ can be typed as a percentage, and revenue, surplus and welfare share one axis", async ({ page }) => {
  await open(page);
  await type(page, "Value of δ", "35%");
  expect(scenarioOf(page).delta).toBe(0.35);
  const [revenue, ...others] = await Promise.all(
    ["Revenue", "Surplus", "Welfare"].map((name) => figure(page, name).locator(".frame text").allTextContents()),
  );
  expect(revenue).toContain("+10%");
  expect(others).toEqual([revenue, revenue]);
});

test("an uploaded file at δ = 0 has equal histograms and the command line's revenue", async ({ page }) => {
  const file = fixture("authors-customers.csv");
  await open(page);
  await upload(page, file);
  await press(page, "Set it up by hand");
  await page.getByLabel("It holds").selectOption("Demand parameters");
  await page.getByLabel("Group column").selectOption("s");
  for (const name of ["a", "c"]) await type(page, `Formula for ${name}`, "1 + 2*x + 2*s");
  await press(page, "Show the charts");
  await unfold(page, "Which prices?");
  await type(page, "Prices up to", 3);
  await type(page, "Prices from", 1);
  await slider(page, "Number of prices").fill("10");
  await slider(page, "Fairness degree").fill("0");
  await settled(page);

  const shares = csvRows(await savedFigure(page, /^Prices offered/, "CSV"));
  expect(shares).toHaveLength(10);
  for (const row of shares) expect(Number(row["s = 0"])).toBeCloseTo(Number(row["s = 1"]), 9);
  const flags = [
    "--group",
    "s",
    "--model",
    "linear",
    "--a",
    "1+2*x+2*s",
    "--c",
    "1+2*x+2*s",
    "--prices",
    "1:3:10",
    "--delta",
    "0",
  ];
  await expect(headline(page, "Revenue")).toContainText(cents(cliJson("solve", file, ...flags).results[0].revenue));

  // The figure that the paper's authors stored for these customers.
  await unfold(page, "What should be equal?");
  await page.getByLabel("δ is an absolute limit").check();
  await type(page, "Value of δ", 0.025);
  await expect(headline(page, "Revenue")).toContainText("4,856.84");
});

test("every control moves the charts", async ({ page }) => {
  await open(page);
  await unfold(page, "Who are the customers?", "Which prices?", "What is demand?");
  const changes = [
    () => slider(page, "Number of prices").fill("6"),
    () => slider(page, "Highest price").fill("2.5"),
    () => slider(page, "by group in c").fill("0.8"),
    () => chooseRule(page, "emd"),
    () => page.getByLabel("Model").selectOption("logistic"),
    () => slider(page, "Groups").fill("6"),
    () =>
      figure(page, "Welfare")
        .locator(".plot")
        .click({ position: { x: 70, y: 60 } }),
    () => page.getByRole("radio", { name: "Per customer" }).check(),
  ];
  for (const change of changes) {
    const before = await headline(page, "Revenue").innerText();
    await change();
    await settled(page);
    expect(await headline(page, "Revenue").innerText()).not.toBe(before);
  }
  expect(scenarioOf(page).delta).toBeLessThan(0.3);
  await expect(figure(page, /^Prices offered/).locator(".plot")).toHaveCount(6);
  await page.getByRole("radio", { name: "By group" }).check();
  await expect(figure(page, "Surplus").locator(".recharts-line-curve")).toHaveCount(6);
});

test("the page is busy from the moment of a change, and the axes hold still while δ moves", async ({ page }) => {
  await open(page);
  const ticks = () => page.locator(".stage .frame text").allTextContents();
  const before = await ticks();
  expect(before.length).toBeGreaterThan(30);
  const busyAtOnce = await slider(page, "Fairness degree").evaluate(async (input) => {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(input, "0.03");
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await Promise.resolve();
    return document.querySelector("main").ariaBusy;
  });
  expect(busyAtOnce).toBe("true");
  await settled(page);
  expect(await ticks()).toEqual(before);
});

test("a bad value gets its cause and remedy, and the last good charts stay", async ({ page }) => {
  await open(page);
  const good = await headline(page, "Revenue").innerText();
  await unfold(page, "Which prices?");
  await type(page, "Prices from", 5);
  await expect(page.getByRole("alert")).toContainText(
    "The lowest price (5) is not below the highest (3). Give the lower price first.",
  );
  await expect(figure(page, "Revenue")).toHaveAttribute("data-stale");
  expect(await headline(page, "Revenue").innerText()).toBe(good);
  await type(page, "Prices from", 1);
  await expect(page.locator("[data-stale]")).toHaveCount(0);
  await type(page, "Value of δ", 0.3);
  await slider(page, "Fairness degree").evaluate((input) => {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(input, "0.6");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await expect(page.getByLabel("Value of δ")).toHaveValue("0.6");
  await unfold(page, "What is demand?");
  await type(page, "Formula for a", "x*s");
  await expect(page.getByRole("alert")).toContainText("is not linear");
});

test("a warning's remedy is a button, and a chart reads as a table", async ({ page }) => {
  await open(page);
  await page.getByLabel("Example").selectOption("figure1Printed");
  await expect(page.getByRole("status")).toContainText("costs no revenue");
  await expect(page.getByText("one of several equally profitable policies")).toBeVisible();
  await press(page, "Exclude them");
  await expect(page.getByRole("status")).toContainText("% of revenue");
  await button(page, "Table and downloads: Gini index").click();
  await press(page, "Show as a table");
  await expect(figure(page, "Gini index").getByRole("row")).toHaveCount(22);
});
