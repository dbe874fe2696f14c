import AxeBuilder from "@axe-core/playwright";
import { EXAMPLES } from "../../dist/lib/engine/index.js";
import { layoutFaults } from "./legibility.js";
import {
  button,
  customersCsv,
  expect,
  figure,
  open,
  press,
  RESULT_VIEWS,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  unfold,
  upload,
  visit,
} from "../support.ts";

/** On a narrow screen they are folded away. */
async function showSettings(page) {
  const fold = button(page, "Examples and settings");
  if (await fold.isVisible()) await fold.click();
}

/** Calls `check` in every view and state. */
async function tour(page, check) {
  await open(page);
  for (const view of [...RESULT_VIEWS, "Customers"]) {
    await visit(page, view);
    await check(view);
  }
  await open(page, "explain");
  await check("an explanation");
  await page.keyboard.press("Escape");
  await press(page, "More detail");
  await check("more detail");
  await visit(page, "Customers");
  await press(page, "Try the sample: Past offers");
  await check("a fit");
  await visit(page, "Learn");
  await check("Learn");
  await press(page, /The maths/);
  await check("the maths");
  await open(page, "learn/3");
  await press(page, "About half of it");
  await press(page, "Do it for me");
  await check("a lesson");
  await open(page, "explore", EXAMPLES.insurer.scenario);
  await showSettings(page);
  for (const question of ["What should be equal?", "Which prices?", "What is demand?"]) await unfold(page, question);
  await check("every setting of an insurer");
  await page.getByLabel("Example").selectOption("proxy");
  await visit(page, "Decide");
  await check("a rate table");
  await open(page, "explore", { demand: { kind: "formula", model: "linear", a: "1", c: "1 + x + s" } });
  await upload(page, Buffer.alloc(0));
  await check("warnings and an error");
  for (const dialog of ["Share", "Export"]) {
    await press(page, dialog);
    await check(dialog);
    await page.keyboard.press("Escape");
  }
  await page.goto(`${page.url()}&present=1`);
  await settled(page);
  await check("presenting");
}

const axeFaults = async (page) =>
  (await new AxeBuilder({ page }).analyze()).violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`),
  );

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 390],
]) {
  test(`the first screen passes axe, and nothing overlaps: ${colorScheme}, ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await open(page);
    expect([...(await axeFaults(page)), ...(await layoutFaults(page))]).toEqual([]);
  });
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 1440],
  ["light", 390],
]) {
  test(`axe finds no violation in any view: ${colorScheme}, ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await tour(page, async (state) => expect.soft(await axeFaults(page), state).toEqual([]));
  });
}

// 720 × 450 is a 1440 × 900 screen at 200% zoom.
for (const [width, height] of [
  [1440, 900],
  [1024, 768],
  [720, 450],
  [390, 844],
]) {
  test(`nothing overlaps or is cut off at ${width} × ${height}`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    const check = async (state) => expect.soft(await layoutFaults(page), state).toEqual([]);
    await tour(page, check);
    const names = Array.from({ length: 12 }, (_, u) => `Long-standing households of region ${u + 1}`);
    for (const [groups, count] of [
      [names, 2],
      [names.slice(0, 2), 50],
    ]) {
      await open(page, "explore", {});
      await upload(page, customersCsv(240, groups, 1e6));
      await press(page, "Show the charts");
      await showSettings(page);
      await type(page, "How many prices", count);
      for (const view of groups.length > 2
        ? RESULT_VIEWS.filter((name) => name !== "How many prices?")
        : RESULT_VIEWS) {
        await visit(page, view);
        await check(`${view} with ${groups.length} groups and ${count} prices`);
      }
    }
  });
}

test("a phone's first screen tells who sells what, what fairness costs and who gains @main", async ({ page }) => {
  // What is left of a 390 × 844 screen between a browser's own bars.
  await page.setViewportSize({ width: 390, height: 664 });
  await open(page);
  for (const part of [page.locator(".scene"), slider(page, "Fairness degree"), page.getByRole("status")])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect(page.locator(".scene")).toContainText(/café.*coffee/);
  await expect(page.getByRole("status")).toContainText(/costs 0.5% of revenue.*rises 8.9% for tourists/);
  // A part of an SVG has its ratio worked out in single precision.
  await expect(page.locator(".crowd").first()).toBeInViewport({ ratio: 1 - 1e-6 });
  await expect(slider(page, "Number of prices")).toBeHidden();
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(figure(page, /^Prices offered/)).toBeInViewport({ ratio: 1 });
  await figure(page, "Gini index").scrollIntoViewIfNeeded();
  await expect(slider(page, "Fairness degree")).toBeInViewport({ ratio: 1 });
  await page.evaluate(() => scrollTo(0, 0));
  for (const tab of await page.getByRole("navigation").getByRole("link").all())
    await expect(tab).toBeInViewport({ ratio: 1 });
  const learn = page.getByRole("link", { name: "Learn" });
  await page.goto(`./${await learn.getAttribute("href")}`);
  await expect(button(page, "Start lesson 0")).toBeVisible();
  await expect(learn).toBeInViewport({ ratio: 1 });
});

test("the keyboard alone reaches δ, the reason for a price, a term's meaning and a chart's table @main", async ({
  page,
}) => {
  await open(page);
  const tabTo = async (control) => {
    for (
      let presses = 0;
      presses < 40 && !(await control.evaluate((element) => element === document.activeElement));
      presses++
    )
      await page.keyboard.press("Tab");
    await expect(control).toBeFocused();
  };
  await tabTo(slider(page, "Fairness degree"));
  await page.keyboard.press("ArrowLeft");
  await expect.poll(() => scenarioOf(page).delta).toBe(0.49);
  await tabTo(button(page, /^Explain a price: .* of locals/));
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  const picker = button(page, /^Explain a price: .* of tourists/);
  const [price] = /€[\d.]+$/.exec(await picker.getAttribute("aria-label"));
  await page.keyboard.press("Enter");
  const panel = page.getByRole("region", { name: "Explain a price" });
  await expect(panel).toBeFocused();
  await expect(panel.getByRole("blockquote")).toContainText(price);
  await page.keyboard.press("Escape");
  await expect(picker).toBeFocused();
  await tabTo(button(page, "Explain who gains"));
  await page.keyboard.press("Enter");
  await expect(page.getByText(/^A group's surplus is/)).toBeFocused();
  await page.keyboard.press("Escape");
  await tabTo(button(page, "Table and downloads: Who gains, who loses"));
  await page.keyboard.press("Enter");
  await tabTo(button(page, "Show as a table"));
  await page.keyboard.press("Enter");
  await expect(figure(page, "Who gains, who loses").getByRole("table")).toBeVisible();
});

test("on a phone, progress shares the bar at the foot and covers no text", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page);
  // With its worker's answers held back, the page stays busy.
  await page.workers()[0].evaluate(() => void (self.postMessage = () => undefined));
  await slider(page, "Fairness degree").fill("0.2");
  for (const name of ["Examples and settings", "Hide settings"]) {
    const [bar, fold] = [await page.locator(".activity").boundingBox(), await button(page, name).boundingBox()];
    expect([bar.y, bar.height]).toEqual([fold.y, fold.height]);
    expect(bar.x).toBeGreaterThanOrEqual(fold.x + fold.width);
    await button(page, name).click();
  }
});

test("on a wide screen, progress stays within the sidebar", async ({ page }) => {
  await open(page);
  await page.workers()[0].evaluate(() => void (self.postMessage = () => undefined));
  await slider(page, "Fairness degree").fill("0.2");
  const bar = page.locator(".activity");
  await bar.locator("span").evaluate((label) => void label.append(" within 0.05% of the best"));
  const [own, sidebar] = [await bar.boundingBox(), await page.getByRole("region", { name: "Settings" }).boundingBox()];
  expect(own.x + own.width).toBeLessThanOrEqual(sidebar.x + sidebar.width);
});
