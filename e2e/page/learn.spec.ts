import AxeBuilder from "@axe-core/playwright";
import { readFileSync, writeFileSync } from "node:fs";
import { host } from "../host.js";
import { projectorFaults } from "./legibility.js";
import {
  button,
  expect,
  fromMenu,
  headline,
  open,
  press,
  savedFigure,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  visit,
  walkers,
} from "../support.ts";

const toZero = (page) => slider(page, "Fairness degree").press("Home");
const choose = (name) => (page) => page.getByRole("radio", { name }).check();
/** How a reader does each lesson's task, and a figure from its explanation. */
const LESSONS = [
  [choose("One for each group"), "reaches €27.00"],
  [(page) => page.keyboard.press("End"), "€0.70 of €1.40"],
  [toZero, "loses 3.0% of its revenue"],
  [choose("Same average"), "47.6% of them"],
  [(page) => slider(page, "Number of prices").fill("9"), "Two prices earn 88.7%"],
  [toZero, "would never buy"],
  [toZero, "welfare falls by €31.14"],
  [toZero, "€0.44 apart on average"],
  [choose("Spending alone"), "from €0.71 to €0.63"],
  [toZero, "27.6% against 41.3%"],
  [toZero, "€12 to 5.2% of locals"],
];

const options = (page) => page.getByRole("group", { name: "Predict" }).getByRole("button");
const explanation = (page) => page.locator(".lesson-explanation");

/** In the window, and not under anything, at its top and at its bottom. */
async function expectInView(locator) {
  await expect(locator).toBeInViewport({ ratio: 0.99 });
  const uncovered = await locator.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return [top + 3, bottom - 3].every((y) => element.contains(document.elementFromPoint((left + right) / 2, y)));
  });
  expect(uncovered, String(locator)).toBe(true);
}

async function expectWholeLessonInView(page) {
  await settled(page);
  for (const part of [".lesson-chart .plot", ".lesson-explanation", ".lesson-foot button"])
    await expectInView(page.locator(part));
  await expectInView(page.locator(".lesson-body :is([type=range], [role=radiogroup])").first());
}

test("on a phone, each lesson keeps its chart, control and explanation on one screen", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await open(page, "explore", { delta: 0.37, rule: "emd" });
  const work = async () => [scenarioOf(page), await headline(page, "Revenue").innerText()];
  const own = await work();
  await visit(page, "Learn");
  await press(page, "Start lesson 0");
  for (const [index, [act, figure]] of LESSONS.entries()) {
    await expect(page.getByText(`Lesson ${index}`, { exact: true })).toBeVisible();
    await expect(page.locator(".lesson-frame input, .lesson-readings, .plot .line")).toHaveCount(0);
    await expectInView(options(page).last());
    await options(page).first().click();
    await settled(page);
    await expect(explanation(page)).toHaveCount(0);
    await act(page);
    await expect(explanation(page)).toContainText(figure);
    await expect(page.getByRole("figure")).toHaveCount(1);
    await expectWholeLessonInView(page);
    await press(page, /^(Next lesson|See the recap)$/);
  }
  await page.reload();
  await expect(page.getByText("You have finished 11 of 11 lessons. 3 of your 11 guesses came true.")).toBeVisible();
  await visit(page, "Explore");
  expect(await work()).toEqual(own);
  await page.setViewportSize({ width: 1280, height: 720 });
  await expect(button(page, "Back to the lessons")).toBeVisible();
});

test("nothing gives an answer away before the guess, and a lesson ignores the reader's display", async ({ page }) => {
  await open(page, "learn/9");
  await expect(page.getByRole("figure")).toContainText("non-literate households: ?");
  await expect(page.locator("main")).not.toContainText("27.6");
  await open(page, "learn/recap");
  await expect(page.locator("main")).not.toContainText("stand-in");
  await press(page, "Show all the answers");
  await expect(page.locator("main")).toContainText("stand-in");
  await page.goto("./#learn/2?bars=1&curves=groups&money=each");
  await expect(page.locator(".person")).toHaveCount(200);
});

test("a lesson's chart is saved with the lesson's settings, and its table gives nothing away", async ({ page }) => {
  await open(page, "learn/9", { delta: 0.37 });
  const saved = readFileSync(await savedFigure(page, "Who buys the drugs", "SVG"), "utf8");
  expect([saved.includes("δ = 1"), saved.includes("δ = 0.37")]).toEqual([true, false]);
  await fromMenu(page, "Who buys the drugs", "Show as a table");
  await expect(page.getByRole("row", { name: /KSh\s100/ })).toHaveText([/^literate.*41\.3%58\.7%$/]);
});

test("a keyboard goes through a lesson, and its follow-up changes the explanation", async ({ page }) => {
  await open(page, "learn/5");
  await options(page).first().press("Enter");
  await expect(slider(page, "Fairness degree")).toBeFocused();
  await expect(page.locator(".person")).toHaveCount(200);
  expect(await walkers(page, () => button(page, "Do it for me").press("Enter"))).toBeGreaterThan(40);
  await expect(page.getByRole("status")).toContainText("You predicted it");
  await expect(button(page, "Next lesson")).toBeFocused();
  await choose("Count only buyers")(page);
  await expect(explanation(page)).toContainText("When only buyers count");
  await type(page, "Value of δ", 0.5);
  await expect(explanation(page)).not.toContainText("costs");
  await press(page, "Back to the answer");
  await expect(explanation(page)).toContainText("When only buyers count");
});

test("a lesson starts afresh from a step or a link, earlier progress stays, and the short path skips @main", async ({
  page,
}) => {
  // As the release before lesson 0 stored a right guess in lesson 2.
  await page.addInitScript(() => localStorage.setItem("fair-pricing-explorer.guesses", '{"1":2}'));
  const step = `step=${encodeURIComponent("#learn/short-3")}`;
  await open(page, `learn/short-3?${step}&${step}&at=1`);
  for (const reopen of [() => press(page, "Next step"), () => open(page, "learn/short-3")]) {
    await options(page).first().click();
    await press(page, "Do it for me");
    await expect(explanation(page)).toBeVisible();
    await reopen();
    await expect(options(page)).toHaveCount(3);
    await expect(page.getByRole("figure")).toContainText("average $12.36");
  }
  await options(page).first().click();
  await press(page, "Do it for me");
  await press(page, "Next lesson");
  await expect(page.getByText("Lesson 8 · 20-minute path")).toBeVisible();
  await press(page, "All lessons");
  await expect(button(page, /Who gains.*finished/)).toBeVisible();
  await expect(page.getByText("2 of your 2 guesses")).toBeVisible();
});

test("what a lesson says after its own invitation is what its chart then shows", async ({ page }) => {
  for (const [lesson, option, words] of [
    [3, "Same mix", /^Same mix\s*Now the two crowds have one shape/],
    [4, "Well placed", /^Well placed\s*The café now puts its prices/],
  ]) {
    await open(page, `learn/${lesson}`);
    await options(page).first().click();
    await press(page, "Do it for me");
    await expect(explanation(page)).toContainText(`Now try “${option}”`);
    await choose(option)(page);
    await expect(page.getByRole("status")).toHaveText(words, { useInnerText: true });
  }
  await slider(page, "Number of prices").press("Home");
  await expect(explanation(page)).toContainText("The two prices go to");
});

test("an embedded lesson leaves its host's scroll and focus alone, and its progress outlasts a reload", async ({
  page,
  site,
}) => {
  const frame = `<iframe src="${site}#learn/2?show=delta,views" width="1000" height="800"></iframe>`;
  writeFileSync(
    test.info().outputPath("index.html"),
    `<link rel="icon" href="data:,"><input autofocus><p style="height: 500px"></p>${frame}<p style="height: 2000px"></p>`,
  );
  const course = await host(test.info().outputPath());
  const lesson = page.frameLocator("iframe");
  await page.goto(course.url);
  await expect(lesson.locator(".person")).toHaveCount(200);
  expect(await page.evaluate(() => [scrollY, document.activeElement.tagName])).toEqual([0, "INPUT"]);
  await options(lesson).first().click();
  await expect(slider(lesson, "Fairness degree")).toBeFocused();
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await toZero(lesson);
  await expect(explanation(lesson)).toBeVisible();
  await page.reload();
  await button(lesson, "All lessons").click();
  await expect(lesson.getByText("You have finished 1 of 11 lessons.")).toBeVisible();
  course.close();
});

test("in Present at 1024 × 768 a clicker steps through every lesson, and all of it is legible", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, "learn/0?present=1");
  for (const [, figure] of LESSONS) {
    await expect(page.locator(".lesson-chart .plot")).toBeVisible();
    await settled(page);
    await expectInView(options(page).last());
    expect.soft(await projectorFaults(page), page.url()).toEqual([]);
    await page.keyboard.press("PageDown");
    await expect(button(page, "Do it for me")).toBeVisible();
    await page.keyboard.press("PageDown");
    await expect(explanation(page)).toContainText(figure);
    await expectWholeLessonInView(page);
    expect.soft(await projectorFaults(page), page.url()).toEqual([]);
    await page.keyboard.press("PageDown");
  }
  await expectInView(button(page, "Take the challenge"));
  await page.keyboard.press("PageDown");
  for (const part of [slider(page, "Price at Station"), page.getByRole("status"), button(page, "Next challenge")])
    await expectInView(part);
  expect(await projectorFaults(page)).toEqual([]);
});

test("the challenge is won with the keyboard, and its link gives a classmate the same one", async ({
  page,
  context,
}) => {
  await open(page, "learn/challenge");
  await type(page, "Challenge number", 17);
  await expect(page.getByRole("status")).toContainText("exceeds the limit");
  const classmate = await context.newPage();
  await classmate.goto(page.url());
  await expect(classmate.locator(".game")).toHaveText(await page.locator(".game").textContent());

  await expect(page.locator(".branch-best")).toHaveCount(0);
  await press(page, "Show the solver's prices");
  for (const row of await page.locator(".branch").all()) {
    const [range, goal] = [row.getByRole("slider"), await row.locator(".branch-best").innerText()];
    await range.press("Home");
    for (let at = 0; at < 16 && !goal.endsWith(await range.getAttribute("aria-valuetext")); at++)
      await range.press("ArrowRight");
  }
  await expect(page.getByRole("status")).toContainText("You matched the solver");
  await page.reload();
  await expect(page.getByRole("status")).toContainText("You matched the solver");
  await press(page, "Start again");
  await press(page, /^Back to my best/);
  await expect(page.getByRole("status")).toContainText("You matched the solver");
});

test("on a phone the challenge's score stays in view while the last price is set", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await open(page, "learn/challenge");
  const before = await page.locator(".gauges").innerText();
  await press(page, "Raise the price at Station");
  await expectInView(page.locator(".game-score"));
  expect(await page.locator(".gauges").innerText()).not.toBe(before);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("the maths is typeset for the current model, rule and rate table", async ({ page }) => {
  const demand = { kind: "formula", model: "exponential", a: "2", c: "0.5 + x" };
  await open(page, "learn", { rule: "emd", demand, priceBy: [{ column: "x", cuts: [0] }] });
  await button(page, /The maths/).click();
  await expect(page.getByText("Here a = 2, and c = 0.5 + x.")).toBeVisible();
  await expect(page.locator("annotation", { hasText: "a\\,e^{-cp}" })).toHaveCount(1);
  await expect(page.locator("annotation", { hasText: "p_{j+1}-p_j" })).toHaveCount(1);
  await expect(page.getByText("(in use)")).toHaveText("A rate table (in use).");
});

for (const [colorScheme, width] of [
  ["light", 390],
  ["dark", 1440],
]) {
  test(`axe finds nothing in any kind of lesson or in the challenge: ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 900 });
    const check = async () => {
      await expect(page.locator("[data-stale]")).toHaveCount(0);
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        page.url(),
      ).toEqual([]);
    };
    for (const lesson of [0, 4, 5, 7, 9]) {
      await open(page, `learn/${lesson}`);
      if (lesson === 9) await check();
      await options(page).first().click();
      await press(page, "Do it for me");
      await expect(explanation(page)).toBeVisible();
      await check();
    }
    for (const name of ["", "recap", "challenge"]) {
      await open(page, `learn/${name}`);
      await check();
    }
    await press(page, "Show the solver's prices");
    for (const range of await page.getByRole("slider").all()) await range.fill("5");
    await check();
  });
}
