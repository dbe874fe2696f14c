import { readFileSync } from "node:fs";
import { createScenario, encodeScenario, EXAMPLES } from "../../dist/lib/engine/index.js";
import { projectorFaults } from "./legibility.js";
import {
  button,
  cliJson,
  downloaded,
  expect,
  figure,
  fixture,
  fromMenu,
  open,
  press,
  RESULT_VIEWS,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  upload,
  visit,
} from "../support.ts";

const story = { title: "The Roxy", question: "Who pays for the rule?", answer: "Locals do, and the café a little." };

/** The charts, rows, paragraphs and buttons that have not yet been wholly on screen, above the bar at the foot. */
const stillUnseen = (page) =>
  page.evaluate(() => {
    const foot = document.querySelector("header").getBoundingClientRect().top;
    window.seen ??= new WeakSet();
    return [...document.querySelectorAll("main :is(.plot, tr, p, button)")]
      .filter((part) => {
        const { top, bottom } = part.getBoundingClientRect();
        // The progress of a slow study lies on top of the bar at the foot, and not behind it.
        if (top >= -1 && bottom <= (part.closest(".activity") ? innerHeight : foot) + 1) window.seen.add(part);
        return part.checkVisibility({ visibilityProperty: true }) && !window.seen.has(part);
      })
      .map((part) => part.ariaLabel ?? part.textContent);
  });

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

  test("Explore fits with an answer shown or a result pinned", async ({ page }) => {
    const [told, pin] = [{ story }, { delta: 1 }].map((changes) =>
      encodeScenario({ ...EXAMPLES.cafe.scenario, ...changes }),
    );
    await open(page, `explore?s=${told}&present=1`);
    await page.getByText("Show the answer").click();
    expect(await stillUnseen(page)).toEqual([]);
    await open(page, `explore?example=cafe&pin=${pin}&present=1&prompt=What+has+changed%3F`);
    await expect(page.locator(".against-pinned")).toBeVisible();
    expect([await page.evaluate(() => document.documentElement.scrollHeight), await projectorFaults(page)]).toEqual([
      768,
      [],
    ]);
  });

  test("a clicker reaches all of every kind of step, and the next starts at its top", async ({ page }) => {
    const own = encodeScenario(createScenario({ story }));
    const steps = [
      `explore?s=${own}&pin=${own}&curves=groups&explain=5`,
      "compare?example=rides",
      "compare/prices?example=cafe",
      "decide?example=insurer",
      "learn/maths?example=cafe",
      "learn/challenge?prompt=Beat+it",
      `learn/9?prompt=${"A+long+prompt+".repeat(20)}`,
      "learn",
    ];
    await open(page, `steps?present=1&${steps.map((step) => `step=${encodeURIComponent(`#${step}`)}`).join("&")}`);
    const counter = page.getByRole("group", { name: "Saved steps" });
    for (const [at, step] of steps.slice(0, -1).entries()) {
      expect(await page.evaluate(() => scrollY), step).toBe(0);
      let unseen;
      while ((await counter.innerText()).includes(`Step ${at + 1} of`)) {
        unseen = await stillUnseen(page);
        await page.keyboard.press("PageDown");
        await settled(page);
      }
      expect.soft(unseen, step).toEqual([]);
    }
    await page.keyboard.press("Escape");
    await page.keyboard.press("PageUp");
    await expect(counter).toContainText("Step 8 of 8");
  });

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
  const ghosts = () => page.locator(".crowd path.ghost").first().getAttribute("d");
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

test("steps are edited, ordered and removed, Share says what it opens, and the scenario file holds them", async ({
  page,
}) => {
  const [opens, steps] = [
    page.getByText(/^The link opens/),
    page.getByRole("list", { name: "Steps" }).getByRole("listitem"),
  ];
  await open(page, "explore?example=cafe");
  await press(page, "Share");
  await page.getByLabel("Open in presentation mode").check();
  await press(page, "Save as step 1");
  await expect(opens).toHaveText(/1 step, starting with: A café.* δ = 0.5$/);
  await press(page, "Close");

  await page.getByLabel("Example").selectOption("own");
  await type(page, "Title", "The Roxy");
  await press(page, "Share it…");
  await expect(opens).toContainText("this page: The Roxy");
  const link = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  expect(scenarioOf({ url: () => link }).story.title).toBe("The Roxy");
  await expect(page.getByLabel("Open in presentation mode")).toBeChecked();
  await press(page, "Close");

  // Neither a step nor another example loses one's own, even over a reload.
  for (const leave of [
    () => press(page, "Share").then(() => press(page, "Open step 1")),
    () => page.getByLabel("Example").selectOption("takeUp"),
  ]) {
    await leave();
    await expect(page.getByRole("heading", { name: "The Roxy" })).toHaveCount(0);
    await page.reload();
    await page.getByLabel("Example").selectOption({ label: "Back to “The Roxy”" });
    await expect(page.getByRole("heading", { name: "The Roxy" })).toBeVisible();
  }

  await press(page, "Share");
  for (const name of ["Save as step 2", "Save as step 3", "Move step 3 up"]) await press(page, name);
  await page.keyboard.press("Enter");
  await type(page, "Prompt of step 1", "First");
  await press(page, "Remove step 3");
  await press(page, "Close");
  await type(page, "Value of δ", 0.1);
  await press(page, "Share");
  await press(page, "Replace step 1");
  await expect(steps).toHaveText([/^The Roxy.* δ = 0.1 /, /^A café/]);
  await expect(opens).toContainText("2 steps, starting with: The Roxy");

  const saved = await downloaded(page, button(page, "Download scenario"));
  expect(cliJson("solve", "--scenario", saved).results[0].delta).toBe(0.1);
  await press(page, "Close");
  await open(page, "explore?example=cafe");
  await upload(page, saved);
  await press(page, "Next step");
  await expect(page.getByText("Step 1 of 2")).toBeVisible();
  await expect(page.getByRole("heading", { name: "First" })).toBeVisible();
});

test("a released link opens its steps, and the header and the bar at the foot have room for them", async ({ page }) => {
  const overlaps = () =>
    page.locator("header :is(h1, a, button, .fine, .stepper span[aria-live])").evaluateAll((parts) => {
      const boxes = parts
        .filter((part) => getComputedStyle(part).clipPath === "none" && part.checkVisibility())
        .map((part) => {
          const text = document.createRange();
          text.selectNodeContents(part);
          return (part.matches("h1") ? text : part).getBoundingClientRect();
        });
      const meet = (a, b) =>
        a.right > b.left + 1 && b.right > a.left + 1 && a.bottom > b.top + 1 && b.bottom > a.top + 1;
      return boxes.filter((box, at) => box.right > innerWidth || boxes.slice(0, at).some((other) => meet(box, other)));
    });
  await open(page, readFileSync(fixture("link-v3-steps.txt"), "utf8").trim().slice(1));
  await expect(page.getByRole("heading", { name: "Who gains? 100% & #1 😀" })).toBeVisible();
  await expect(page.getByText("Step 1 of 4")).toBeVisible();
  for (const presenting of [true, false]) {
    for (const width of [390, 930, 1024, 1160]) {
      await page.setViewportSize({ width, height: 768 });
      expect(await overlaps(), `${width} px`).toEqual([]);
    }
    if (presenting) await press(page, "Stop presenting");
  }
});
