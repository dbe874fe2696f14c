import { writeFileSync } from "node:fs";
import { soak } from "./soak.js";
import {
  button,
  cancelOnSight,
  cents,
  chooseRule,
  cliJson,
  customersCsv,
  expect,
  headline,
  open,
  press,
  settled,
  slider,
  test,
  type,
  upload,
} from "../support.ts";

const LARGEST = {
  source: { kind: "synthetic", sizes: Array(16).fill(125), feature: "normal" },
  prices: { kind: "even", min: 1, max: 3, count: 100 },
};

test("a short soak leaves no error, no stale result and no pile of memory", async ({ page, site }) => {
  const { stale, checked, memory, settings } = await soak(page, site, { changes: 120, readings: 2 });
  expect({ stale, checked }).toEqual({ stale: [], checked: 18 });
  expect([...settings]).toEqual(expect.arrayContaining(["priceBy", "basePrice", "costFormula", "minSales", "sales"]));
  const [before, after] = memory;
  for (const part of ["nodes", "solver"]) expect(after[part] / before[part], part).toBeLessThan(1.2);
  for (const heap of ["page", "worker"]) {
    expect(after[heap].live / before[heap].live, heap).toBeLessThan(1.2);
    expect(after[heap].whole / before[heap].whole, heap).toBeLessThan(1.5);
  }
});

test("lines and radio groups use their ids again, since recharts and Chromium never forget one", async ({ page }) => {
  await open(page, "explore", {});
  await press(page, "More detail");
  const idsAfterLeaving = async () => {
    await page.getByRole("link", { name: "Compare" }).click();
    await settled(page);
    await page.getByRole("link", { name: "Explore" }).click();
    await settled(page);
    const ids = await page
      .locator(".recharts-line clipPath[id^=clipPath-reused], [role=radiogroup] label:first-child input")
      .evaluateAll((elements) => elements.map((element) => element.id || element.getAttribute("name")));
    return ids.sort();
  };
  const ids = await idsAfterLeaving();
  expect(new Set(ids).size).toBe(ids.length);
  expect(ids.filter((id) => id.startsWith("clipPath")).length).toBeGreaterThanOrEqual(4);
  expect(ids.filter((id) => !id.startsWith("clipPath"))).toHaveLength(2);
  expect(await idsAfterLeaving()).toEqual(ids);
});

test("a million rows load with progress while the page answers, and survive a cancel", async ({ page }) => {
  const file = test.info().outputPath("million.csv");
  writeFileSync(file, customersCsv(1e6, ["north", "south"]));
  await open(page);
  await cancelOnSight(page, /…/);
  await page.locator("input[type=file]").setInputFiles(file);
  await press(page, /^(Read it after all|Resume)$/);
  await expect(page.getByRole("status")).toContainText("1,000,000 of 1,000,000 rows used");
  await button(page, "Show the charts").click();
  await expect(page.getByRole("status")).toContainText("Halving");
  // The curves are still being computed, and give way.
  await slider(page, "Fairness degree").fill("0.03");
  await expect(page.getByRole("status")).toContainText("by 97%");
  await expect(page.locator("main")).toHaveAttribute("aria-busy", "true");
  await press(page, "Cancel");
  const { results } = cliJson("solve", file, ..."--group segment --model linear --a a --c c --delta 0.03".split(" "));
  await expect(headline(page, "Revenue")).toContainText((results[0].revenue / 1e6).toFixed(3).slice(0, -1));
});

test("the largest settings show progress and cancel, and finish under a single price", async ({ page }) => {
  await open(page, "explain", { ...LARGEST, rule: "single", delta: 0 });
  await expect(page.getByRole("status")).toContainText("Charging everyone one price");
  await cancelOnSight(page, /Solving… within [\d.]+% of the best/);
  await chooseRule(page, "tvd");
  await expect(button(page, "Resume")).toBeVisible();
  await expect(page.getByRole("status")).toHaveAttribute("data-stale");
  await type(page, "How many prices", 5);
  await expect(page.getByRole("status")).toContainText("Giving every group the same mix");
  await expect(button(page, "Resume")).toHaveCount(0);
});

test("a first table with no lotteries shows while the search goes on, and never passes for the result", async ({
  page,
}) => {
  // The search may be over before a test could look, so the page itself notes what it showed.
  await page.addInitScript(() =>
    new MutationObserver(() => {
      const main = document.querySelector("main");
      if (main?.textContent.includes("Not final"))
        window.first ??= [main.ariaBusy, main.querySelector(".summary[data-stale]")?.textContent];
    }).observe(document, { subtree: true, childList: true }),
  );
  await open(page, "explore", {
    source: { kind: "synthetic", sizes: [150, 150, 150], feature: "normal" },
    priceBy: [{ column: "x", cuts: [-1, -0.5, 0, 0.5, 1] }, { column: "s" }],
    noLottery: true,
    rule: "mean",
    delta: 0.3,
  });
  expect(await page.evaluate(() => window.first)).toEqual(["true", expect.stringContaining("% of revenue")]);
  await expect(page.getByText("Not final")).toHaveCount(0);
  await expect(page.locator("[data-stale]")).toHaveCount(0);
});

test.describe(() => {
  test.use({ expectedErrors: /out of memory/ });

  const DEATHS = {
    "ends without a word": () => void setTimeout(() => self.close()),
    "throws outside any request": () =>
      void setTimeout(() => {
        throw new Error("out of memory");
      }),
    "runs out of memory in a request": () =>
      void (self.Float64Array = function () {
        throw new RangeError("out of memory");
      }),
  };

  for (const [how, kill] of Object.entries(DEATHS)) {
    test(`a worker that ${how} is replaced, and the file and settings are kept`, async ({ page }) => {
      const file = test.info().outputPath("customers.csv");
      writeFileSync(file, customersCsv(400, ["north", "south"]));
      await open(page);
      await upload(page, file);
      await press(page, "Show the charts");
      await page.workers()[0].evaluate(kill);
      await type(page, "Value of δ", 0.123);
      await expect(page.getByText(/The solver stopped.*Your file and settings are kept/)).toBeVisible();
      await settled(page);
      const { results } = cliJson(
        "solve",
        file,
        ..."--group segment --model linear --a a --c c --delta 0.123".split(" "),
      );
      await expect(headline(page, "Revenue")).toContainText(cents(results[0].revenue));
    });
  }
});

test.describe(() => {
  test.use({ expectedErrors: /Failed to load resource/ });

  test("a missing script and blocked storage are each said, with a way on", async ({ page }) => {
    const late = page.getByText(/Part of this page has not arrived/);
    for (const script of ["**/assets/index-*.js", "**/assets/App-*.js"]) {
      await page.route(script, (route) => route.fulfill({ status: 404 }));
      await page.goto("./");
      // With no script at all, the style sheet shows it after some seconds.
      if (script.includes("index"))
        await page.evaluate(() => document.getAnimations().forEach((wait) => wait.finish()));
      await expect(late).toBeVisible({ timeout: 5000 });
      await page.unroute(script);
    }
    await page.addInitScript(() =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("Access is denied.", "SecurityError");
        },
      }),
    );
    await late.getByRole("link").click();
    await settled(page);
    await type(page, "Value of δ", 0.2);
    await expect(page.getByText(/could not store your work.*copy the link/)).toBeVisible();
    await expect(page.getByRole("status")).toContainText("by 80%");
  });
});
