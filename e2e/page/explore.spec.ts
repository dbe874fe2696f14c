import { readFileSync } from "node:fs";
import { sum } from "d3-array";
import { EXAMPLES } from "../../dist/lib/engine/index.js";
import {
  button,
  cents,
  choose,
  chooseRule,
  cliJson,
  csvRows,
  customersCsv,
  expect,
  figure,
  fixture,
  fromMenu,
  headline,
  open,
  pick,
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

/** In the page: the words of its text, those of its charts too, and its controls. A figure in a chart is no word. */
function census() {
  const seen = (element) => element.checkVisibility({ visibilityProperty: true });
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  let words = 0;
  while (texts.nextNode()) {
    const { data, parentElement } = texts.currentNode;
    if (!seen(parentElement)) continue;
    const counts = parentElement.closest("svg") ? /\p{L}/u : /\S/;
    words += data.split(/\s+/).filter((word) => counts.test(word)).length;
  }
  const controls = document.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex='0']");
  return { words, controls: [...controls].filter(seen).length };
}

test("the opening page fits a laptop screen in 200 words and 45 controls, and says what fairness costs @main", async ({
  page,
}) => {
  await open(page);
  const { words, controls } = await page.evaluate(census);
  test.info().annotations.push({ type: "first screen", description: `${words} words, ${controls} controls` });
  expect(words).toBeLessThanOrEqual(200);
  expect(controls).toBeLessThanOrEqual(45);
  expect([words > 100, controls > 20]).toEqual([true, true]);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);
  await expect(page.getByRole("navigation").getByRole("link")).toHaveText([
    "Explore",
    "Compare",
    "Decide",
    "Customers",
    "Learn",
  ]);
  await expect(page.locator("figcaption")).toHaveText([
    /^Demand/,
    /^Prices offered/,
    /^Revenue/,
    /^Welfare/,
    /^Gini index7.64/,
    /^Who gains/,
  ]);
  await expect(page.getByRole("status")).toHaveText(/^Halving the gap in the mix of prices costs 0.5% of revenue/);
  await expect(figure(page, "Who gains, who loses")).toContainText(/locals−14.1%.*tourists\+8.9%.*revenue−0.5%/);
  await expect(page.locator(".scene")).toContainText(/café.*coffee/);
  await press(page, "What parity does not promise");
  await expect(page.getByText(/nothing here certifies compliance/)).toBeVisible();
  await press(page, "More detail");
  await expect(page.getByText(/Solved by HiGHS in [\d,]+ ms; proven optimal/)).toBeVisible();
  await press(page, "Start learning");
  expect(page.url()).toContain("#learn/0");
});

test("a group's slider moves its demand curve alone, and a person explains their price @main", async ({ page }) => {
  await open(page);
  const curves = () =>
    figure(page, "Demand")
      .locator("path.line")
      .evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  const [locals, tourists] = await curves();
  await slider(page, "locals: willing to pay").fill("2.5");
  await settled(page);
  expect(scenarioOf(page).demand.c).toBe("2.5 + 0.5*x + 2.1*s");
  expect((await curves()).map((path) => [locals, tourists].includes(path))).toEqual([false, true]);
  await expect(page.locator(".scene h2")).toContainText("café");
  await slider(page, "Number of prices").fill("5");
  await settled(page);
  expect((await figure(page, "Demand").locator(".stripes").getAttribute("d")).match(/M/g)).toHaveLength(5);

  const tick = await figure(page, "Prices offered").getByText("€2.50", { exact: true }).boundingBox();
  await page.mouse.click(tick.x + tick.width / 2, tick.y - 20);
  const panel = page.getByRole("region", { name: "Explain a price" });
  await expect(panel.getByRole("blockquote")).toContainText(/^Your price is .*€2.50/);
  await expect(panel).toContainText("group tourists");
  await expect(page.locator(".crowd").last().locator(".marked").first()).toBeVisible();
  const customer = await panel.getByLabel("Customer number").inputValue();
  await type(page, "Value of δ", 0);
  await page.reload();
  await expect(panel.getByLabel("Customer number")).toHaveValue(customer);
  await press(page, "Close the explanation");

  await page.getByLabel("Example").selectOption("shop");
  await settled(page);
  expect(await figure(page, "Demand").locator(".marker").count()).toBeGreaterThan(8);
});

test("Undo and Redo take a drag, an example and an upload as one step each, and Reset returns to the example", async ({
  page,
}) => {
  await open(page);
  const status = page.getByRole("status");
  await expect(button(page, "Undo")).toBeDisabled();
  const { x, y, width, height } = await slider(page, "Fairness degree").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x, y + height / 2, { steps: 10 });
  await page.mouse.up();
  await page.getByLabel("How many prices").fill("");
  await page.getByLabel("How many prices").pressSequentially("25");
  await page.getByLabel("Example").selectOption("takeUp");
  await upload(page, customersCsv(60, ["north", "south"]));
  await press(page, "Show the charts");
  await expect(status).toContainText("north");

  await press(page, "Undo");
  await expect(button(page, "Show the charts")).toBeVisible();
  await press(page, "Undo");
  await expect(status).toContainText("poorer homes");
  await press(page, "Undo");
  expect(scenarioOf(page)).toMatchObject({ delta: 0, prices: { count: 25 } });
  await page.keyboard.press("ControlOrMeta+z");
  expect(scenarioOf(page)).toMatchObject({ delta: 0, prices: { count: 11 } });
  await press(page, "Undo");
  expect(scenarioOf(page).delta).toBe(0.5);
  await expect(button(page, "Undo")).toBeDisabled();
  for (let step = 0; step < 5; step++) await press(page, "Redo");
  await expect(status).toContainText("north");

  await page.getByLabel("Example").selectOption("cafe");
  await slider(page, "tourists: willing to pay").fill("5");
  await chooseRule(page, "mean");
  await press(page, "Reset");
  await expect(status).toContainText("costs 0.5% of revenue");
  await expect(button(page, "Reset")).toBeDisabled();
  await press(page, "Undo");
  expect(scenarioOf(page).rule).toBe("mean");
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
  // Those who fade are the locals beyond their mix with no rule, and each keeps an outline.
  const rows = csvRows(await savedFigure(page, /^Prices offered/, "CSV"));
  const arrived = sum(rows, (row) => Math.max(0, row["locals"] - row["locals, with no rule"]));
  expect(Math.abs((await crowd(0, faded)) - 100 * arrived)).toBeLessThanOrEqual(2);
  expect(await crowd(1, faded)).toBe(0);
  await expect(page.locator(".person[stroke]")).toHaveCount(await crowd(0, faded));
  expect(
    readFileSync(await savedFigure(page, /^Prices offered/, "SVG"), "utf8").match(/\) scale\(/g).length,
  ).toBeGreaterThanOrEqual(200);

  expect(await walkers(page, () => type(page, "Value of δ", 1))).toBeGreaterThan(2 * 100 * arrived - 5);
  await page.emulateMedia({ reducedMotion: "reduce" });
  expect(await walkers(page, () => type(page, "Value of δ", 0))).toBe(0);
  await fromMenu(page, /^Prices offered/, "Show as bars");
  await expect(page.locator(".offered path.bars")).toHaveCount(2);
});

test("an example opens on the view that answers its question, and real data is credited", async ({ page }) => {
  await open(page);
  for (const [name, view] of [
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
  await press(page, "More detail");
  await type(page, "Value of δ", "35%");
  expect(scenarioOf(page).delta).toBe(0.35);
  const [revenue, ...others] = await Promise.all(
    ["Revenue", "Surplus", "Welfare"].map((name) => figure(page, name).locator(".plot text").allTextContents()),
  );
  expect(revenue).toContain("+10%");
  expect(others).toEqual([revenue, revenue]);
});

test("an uploaded file at δ = 0 has equal histograms and the command line's revenue @main", async ({ page }) => {
  const file = fixture("authors-customers.csv");
  await open(page);
  await upload(page, file);
  await choose(page, "I have a demand curve's parameters");
  await pick(page, "Which groups should be treated fairly?", "s");
  for (const name of ["a", "c"]) await type(page, `Formula for ${name}`, "1 + 2*x + 2*s");
  await press(page, "Show the charts");
  // A first answer has guardrails that the paper's program lacks.
  await unfold(page, "Which prices?", "What should be equal?");
  await page.getByLabel("No decoy prices").uncheck();
  await page.getByLabel("Exclude priced-out customers").uncheck();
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
  await page.getByLabel("δ is an absolute limit").check();
  await type(page, "Value of δ", 0.025);
  await expect(headline(page, "Revenue")).toContainText("4,856.84");
});

test("every control moves the charts", async ({ page }) => {
  await open(page);
  await unfold(page, "Who are the customers?", "Which prices?", "What is demand?");
  await press(page, "More detail");
  const changes = [
    () => slider(page, "Number of prices").fill("6"),
    () => slider(page, "Highest price").fill("2.5"),
    () => slider(page, "What they are willing to pay: by group").fill("0.8"),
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
  await expect(figure(page, "Surplus").locator("path.line")).toHaveCount(6);
});

test("the page is busy from the moment of a change, and the axes hold still while δ moves", async ({ page }) => {
  await open(page);
  const ticks = () => page.locator(".stage .recharts-cartesian-axis-tick-label").allTextContents();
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

test("a bad value gets its cause and remedy, and the last good charts stay @main", async ({ page }) => {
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
  await page.getByText("Show the maths").click();
  await type(page, "Formula for a", "x*s");
  await expect(page.getByRole("alert")).toContainText("is not linear");
});

test("a warning's remedy is a button, and a chart reads as a table", async ({ page }) => {
  await open(page, "explore", EXAMPLES.figure1Printed.scenario);
  await expect(page.getByRole("status")).toContainText("costs no revenue");
  await expect(page.getByText("one of several equally profitable policies")).toBeVisible();
  await page.locator(".checks-line summary").click();
  await press(page, "Exclude them");
  await expect(page.getByRole("status")).toContainText("% of revenue");
  await button(page, "Table and downloads: Gini index").click();
  await press(page, "Show as a table");
  await expect(figure(page, "Gini index").getByRole("row")).toHaveCount(22);
});

test("every chart is recharts', and has a tooltip where it has no figures of its own", async ({ page }) => {
  await open(page);
  await expect(page.locator("figure .plot svg.recharts-surface")).toHaveCount(6);
  const tip = page.locator(".recharts-tooltip-wrapper");
  for (const [name, reading] of [
    ["Demand", /^Price €[\d.]+locals [\d.]+tourists [\d.]+$/],
    [/^Prices offered/, /^Price €2locals [\d.]+%tourists [\d.]+%locals, with no rule [\d.]+%tourists, with/],
    ["Revenue", /^Fairness δ 0.\d+Revenue −0.\d%$/],
  ]) {
    await figure(page, name).locator(".plot").hover();
    await expect(figure(page, name).locator(tip)).toHaveText(reading);
  }
  await page.mouse.move(0, 0);
  await expect(tip).toHaveCount(0);
});

test("the table of who gains has the chart's percentages, the seller and the currency", async ({ page }) => {
  await open(page);
  await fromMenu(page, "Who gains, who loses", "Show as a table");
  await expect(figure(page, "Who gains, who loses").getByRole("row")).toHaveText([
    /^WhoChange/,
    /^locals−14.1%€/,
    /^tourists\+8.9%€/,
    /^seller's revenue−0.5%€5,0/,
  ]);
});

test("a scale that is in force keeps its control, and a click on a curve ends Play there", async ({ page }) => {
  await open(page);
  await press(page, "More detail");
  await page.getByRole("radio", { name: "Per customer" }).check();
  await press(page, "More detail");
  await page.getByRole("radio", { name: "Change" }).click();
  await expect(page.getByRole("radio", { name: "Change" })).toHaveCount(0);

  await button(page, "Play").click();
  await figure(page, "Welfare")
    .locator(".plot")
    .click({ position: { x: 70, y: 60 } });
  await expect(button(page, "Play")).toBeVisible();
  expect(scenarioOf(page).delta).toBeLessThan(0.3);
});

test("the explanation leaves the sidebar in sight on a small laptop", async ({ page }) => {
  await open(page, "explain");
  for (const width of [1280, 1024]) {
    await page.setViewportSize({ width, height: 720 });
    const sidebar = await page.getByRole("region", { name: "Settings" }).boundingBox();
    const panel = await page.getByRole("region", { name: "Explain a price" }).boundingBox();
    expect(sidebar.width).toBeGreaterThan(250);
    expect(panel.x).toBeGreaterThanOrEqual(sidebar.x + sidebar.width);
  }
});

test("a pinned curve lies under the present one, and an enlarged chart has its legend", async ({ page }) => {
  await open(page);
  await press(page, "More detail");
  await choose(page, "By group");
  await press(page, /Pin/);
  await chooseRule(page, "emd");
  await fromMenu(page, "Welfare", "Enlarge");
  const welfare = figure(page, "Welfare");
  const strokes = await welfare
    .locator(".line")
    .evaluateAll((lines) => lines.map((line) => line.getAttribute("stroke")));
  expect(strokes).toEqual(["var(--axis)", "var(--axis)", "var(--group-0)", "var(--group-1)"]);
  await expect(welfare.getByRole("list").getByText("tourists")).toBeVisible();
});

test("charts are drawn whole in a hidden tab, where the report may be frozen", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(document, "hidden", { value: true });
    window.requestAnimationFrame = () => 0;
  });
  await open(page);
  const count = (selector) => page.evaluate((parts) => document.querySelectorAll(parts).length, selector);
  expect(await Promise.all([".person", ".line", ".marker", ".recharts-cartesian-grid"].map(count))).toEqual([
    200, 5, 3, 6,
  ]);
  expect(await count(".recharts-cartesian-axis-tick-label")).toBeGreaterThan(30);
});
