import { EXAMPLES } from "../../dist/lib/engine/index.js";
import { projectorFaults } from "./legibility.js";
import {
  button,
  expect,
  figure,
  fromMenu,
  open,
  press,
  RESULT_VIEWS,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  visit,
} from "../support.ts";

test.describe("on a 1024 × 768 projector", () => {
  test.use({ viewport: { width: 1024, height: 768 } });

  for (const [groups, example] of [
    ["two", "cafe"],
    ["four", "crossed"],
  ]) {
    test(`every view is legible with ${groups} groups`, async ({ page }) => {
      await open(page);
      await page.getByLabel("Example").selectOption(example);
      for (const view of RESULT_VIEWS) {
        await visit(page, view);
        await press(page, "Present");
        expect.soft(await projectorFaults(page), view).toEqual([]);
        await expect(page.getByRole("slider", { name: "Fairness degree" })).toBeInViewport();
        if (view === "Explore") {
          expect.soft(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
          await expect(page.getByRole("figure")).toHaveCount(6);
          await expect(page.locator(".scene")).toBeInViewport({ ratio: 1 });
        }
        await page.keyboard.press("Escape");
      }
    });
  }

  test("one chart can fill the screen, with δ above it", async ({ page }) => {
    await open(page);
    await press(page, "Present");
    await press(page, "Enlarge: Welfare");
    await expect(page.getByRole("figure")).toHaveCount(1);
    expect((await figure(page, "Welfare").locator(".plot").boundingBox()).height).toBeGreaterThan(380);
    expect(await projectorFaults(page)).toEqual([]);
    await expect(slider(page, "Fairness degree")).toBeInViewport();
    await page.keyboard.press("Escape");
    await expect(page.getByRole("figure")).toHaveCount(6);
    await expect(button(page, "Stop presenting")).toBeVisible();
  });
});

test("a pinned result stays as a ghost, with the differences, while settings change", async ({ page }) => {
  await open(page);
  const ghosts = () => page.locator('.crowd rect[fill="var(--ghost)"]').count();
  await type(page, "Value of δ", 1);
  const withNoRule = await ghosts();
  await type(page, "Value of δ", 0);
  await press(page, "Pin");
  expect(await ghosts()).not.toBe(withNoRule);
  await type(page, "Value of δ", 1);
  // Parity costs 3.0% of revenue, so leaving it adds 3.1%.
  const differences =
    /δ = 0\): revenue \+€\d+\.\d\d \(\+3\.1%\); surplus \+[\d.]+% for locals and −[\d.]+% for tourists/;
  await expect(page.locator(".against-pinned")).toHaveText(differences);
  await page.reload();
  await expect(page.locator(".against-pinned")).toHaveText(differences);
  // On another price list, the pinned stacks would stand at the wrong prices.
  await slider(page, "Number of prices").fill("6");
  await settled(page);
  await expect(figure(page, /^Prices offered/).locator(".legend")).toContainText("With no rule");
  await press(page, "Unpin");
  await expect(page.locator(".against-pinned")).toHaveCount(0);
});

test("Play takes δ from 1 to 0 as one step of history, and the slider stops it", async ({ page }) => {
  await open(page);
  await button(page, "Play").click();
  await expect(page.getByLabel("Value of δ")).toHaveValue("1");
  await expect(button(page, "Play")).toBeVisible();
  expect(scenarioOf(page).delta).toBe(0);
  await page.goBack();
  await expect(page.getByLabel("Value of δ")).toHaveValue("0.5");
  await button(page, "Play").click();
  await slider(page, "Fairness degree").fill("0.7");
  await expect(button(page, "Play")).toBeVisible();
  expect(scenarioOf(page).delta).toBe(0.7);
});

test("one link holds an instructor's steps and prompts, and a clicker moves through them", async ({
  page,
  browser,
}) => {
  const prompts = ["Who pays more? 100% sure & <b>why</b>? #1", "And now?"];
  const save = async (step) => {
    await press(page, "Share");
    await type(page, "Your prompt", prompts[step - 1]);
    await press(page, `Save as step ${step}`);
  };
  await open(page);
  await type(page, "Value of δ", 1);
  await fromMenu(page, /^Prices offered/, "Enlarge");
  await save(1);
  await page.keyboard.press("Escape");
  await expect(page.getByLabel("Examples and upload")).toHaveCount(0);
  await page.getByLabel("Example").selectOption("rides");
  await save(2);
  await page.getByLabel("Open in presentation mode").check();

  const room = await (await browser.newContext({ serviceWorkers: "block" })).newPage();
  await room.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await settled(room);
  await expect(room.getByRole("heading", { name: prompts[0] })).toBeVisible();
  await expect(room.getByRole("figure")).toHaveCount(1);
  await room.keyboard.press("PageDown");
  await room.keyboard.press("PageDown");
  await expect(room.getByText("Step 2 of 2")).toBeVisible();
  await expect(room.getByRole("heading", { name: prompts[1] })).toBeVisible();
  await expect(room).toHaveTitle(/^Compare/);
  expect(scenarioOf(room)).toEqual(EXAMPLES.rides.scenario);
  await room.keyboard.press("ArrowLeft");
  await expect(room.getByLabel("Value of δ")).toHaveValue("1");
  await expect(button(room, "Stop presenting")).toBeVisible();
  expect(await room.evaluate(() => localStorage.getItem("fair-pricing-explorer.scenario"))).toBeNull();
});
