import { EXAMPLES } from "../../src/scenario/examples.ts";
import {
  button,
  chooseRule,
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
} from "../support.ts";

const field = (page, name) => page.getByRole("textbox", { name, exact: true });
const sidebar = (page) => page.getByRole("region", { name: "Settings" });

/** Types over a field's text one key at a time, as a person does. */
async function keyIn(page, name, text) {
  await field(page, name).click();
  await field(page, name).selectText();
  await page.keyboard.type(text);
}

test("a refused value changes nothing, and amounts are read as people write them @main", async ({ page }) => {
  await open(page);
  await keyIn(page, "How many prices", "150");
  await expect(page.getByRole("alert")).toContainText("Type a whole number from 2 to");
  expect(scenarioOf(page).prices.count).toBe(11);
  await expect(button(page, "Undo")).toBeDisabled();
  await keyIn(page, "How many prices", "25");
  await keyIn(page, "How many prices", "150");
  await page.keyboard.press("Tab");
  await expect(field(page, "How many prices")).toHaveValue("25");

  await unfold(page, "Which prices?", "Who are the customers?");
  await page.getByLabel("Never above").selectOption("a number or a formula…");
  for (const [text, cap] of [
    ["2,50", "2.5"],
    ["€2.60", "2.6"],
    ["2 euros", "2.6"],
  ]) {
    await keyIn(page, "Never above, as a formula", text);
    expect(scenarioOf(page).maxPrice).toBe(cap);
  }
  // The first digits would leave too few customers to keep the groups' proportions.
  await type(page, "Size of locals", 250);
  await keyIn(page, "Customers in all", "3000");
  expect(scenarioOf(page).source.sizes).toEqual([600, 2400]);
});

test("the example's form is not sent with the first digits of a refused number", async ({ page }) => {
  await open(page);
  await page.getByLabel("Example").selectOption("own");
  await keyIn(page, "Size of group 1", "250000");
  await button(page, "Show my example").click();
  await expect(field(page, "Size of group 1")).toBeFocused();
  await press(page, "Close");
  await page.getByLabel("Example").selectOption("own");
  await expect(field(page, "Size of group 1")).toHaveValue("1000");
});

test("another model keeps the customers, and Reset forgets what was done under it", async ({ page }) => {
  await open(page, "explore", EXAMPLES.takeUp.scenario);
  await unfold(page, "What is demand?");
  const amount = field(page, "Amount for poorer homes");
  const before = await amount.inputValue();
  for (const model of ["linear", "exponential", "loglog"]) {
    await page.getByLabel("Model").selectOption(model);
    await expect(amount).toHaveValue(before);
  }
  await keyIn(page, "Amount for poorer homes", "30");
  await press(page, "Reset");
  await page.getByLabel("Model").selectOption("loglog");
  await expect(amount).toHaveValue(before);
});

test("typing after a click is a step of its own, and a track follows a typed value but not a drag", async ({
  page,
}) => {
  await open(page);
  const locals = slider(page, "locals: willing to pay");
  await press(page, /^Pin/);
  await keyIn(page, "Amount for locals", "320");
  await press(page, "Undo");
  expect([scenarioOf(page).demand, page.url().includes("pin=")]).toEqual([EXAMPLES.cafe.scenario.demand, true]);

  await keyIn(page, "Amount for locals", "320");
  const wide = await locals.getAttribute("max");
  await locals.fill("10");
  await expect(locals).toHaveAttribute("max", wide);
  await keyIn(page, "Amount for locals", "3.2");
  expect(Number(await locals.getAttribute("max"))).toBeLessThan(10);

  await unfold(page, "Which prices?");
  await slider(page, "Lowest price").fill("5");
  expect(scenarioOf(page).prices.min).toBeLessThan(3);
});

test("Play goes on after a pause, and gives way to a click on a curve", async ({ page }) => {
  await open(page);
  const delta = async () => Number(await field(page, "Value of δ").inputValue());
  await button(page, "Play").click();
  await expect.poll(delta).toBe(1);
  await expect.poll(delta).toBeLessThan(0.95);
  await button(page, "Pause").click();
  const paused = await delta();
  await button(page, "Play").click();
  expect(await delta()).toBeLessThanOrEqual(paused);
  await figure(page, "Welfare").locator(".plot").click();
  await expect(button(page, "Play")).toBeVisible();
  expect(await delta()).toBeGreaterThan(0.2);
});

test("a rule that the sales floor does not allow has a button, and the sidebar names both", async ({ page }) => {
  await open(page, "explore", { minSales: 1, priceBy: [{ column: "x", cuts: [0] }] });
  await expect(sidebar(page)).toContainText(/sales floor: 1 unit(?!s).*a rate table by keenness/);
  await chooseRule(page, "single");
  await press(page, "Go without a sales floor and a rate table");
  expect(scenarioOf(page).rule).toBe("single");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the note on rounding is of the δ on screen, and is absent where no price moves", async ({ page }) => {
  await open(page, "explore", { roundTo: 0.5, delta: 0 });
  await unfold(page, "Which prices?");
  const note = sidebar(page).getByText(/^Rounding to/);
  const atParity = await note.innerText();
  await type(page, "Value of δ", 1);
  await expect(note).not.toHaveText(atParity);
  await type(page, "Round prices to", "0,01");
  await expect(note).toHaveCount(0);
});

test("prices are placed by one choice, and the list keeps its ends", async ({ page }) => {
  await open(page, "explore", { prices: { kind: "auto" } });
  await unfold(page, "Which prices?");
  const lowest = await field(page, "Prices from").inputValue();
  await page.getByLabel("Well-placed prices").check();
  await settled(page);
  await type(page, "How many prices", 2);
  expect(scenarioOf(page)).toMatchObject({ bestPrices: true, prices: { min: Number(lowest), count: 2 } });
  await expect(sidebar(page)).toContainText("These prices earn most with no rule");
});

test("what is said of the evidence, and a stop that was passed, show and can be taken back", async ({ page }) => {
  await open(page, "explore", { ...EXAMPLES.shop.scenario, despite: ["suspect-code"], maxPrice: "2.5" });
  await expect(sidebar(page)).toContainText("going on despite a value that may be a code");
  await unfold(page, "What is demand?", "Which prices?", "Who are the customers?");
  await page.getByLabel("Go on despite").click();
  await page.getByLabel("Outcomes are only stated").check();
  await page.getByLabel("Customers with no allowed price stay as they are").check();
  await page.getByRole("group", { name: "Past prices were random within" }).getByLabel("gender").check();
  const { despite, ...scenario } = scenarioOf(page);
  expect(despite).toBeUndefined();
  expect(scenario).toMatchObject({ stated: true, leaveUnpriced: true, randomWithin: ["gender"] });
});
