// Playwright drives only its own build of Firefox, so Puppeteer drives the stock one.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import puppeteer from "puppeteer-core";
import { createEngine } from "../dist/lib/engine/index.js";
import { sampleCsv } from "../dist/lib/scenario/samples.js";
import { firefoxPath } from "./browser.js";
import { cents, expect, scenarioOf, test as base } from "./support.ts";

const test = base.extend({
  firefox: async ({ site }, use, info) => {
    expect(firefoxPath(), "Install Firefox, or set FIREFOX_PATH.").toBeDefined();
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: firefoxPath(),
      defaultViewport: { width: 1440, height: 900 },
      extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": info.outputPath() },
    });
    const [page, faults] = [await browser.newPage(), []];
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(site);
    await settled(page);
    await use(page);
    await browser.close();
    expect(faults).toEqual([]);
  },
});

const settled = (page) => page.waitForSelector('main[aria-busy="false"]', { timeout: 90_000 });
const textOf = (page, selector = "main") => page.$eval(selector, (element) => element.innerText);

async function click(page, selector, name) {
  const find = (selector, name) =>
    [...document.querySelectorAll(selector)].find((one) => !one.disabled && one.textContent.trim().startsWith(name));
  await (await page.waitForFunction(find, {}, selector, name)).click();
  await settled(page);
}

/** The profit that the library finds for the scenario in the page's address. */
async function expectedProfit(page, file) {
  const address = await page.evaluate(() => location.href);
  return (await createEngine({ file }).solve(scenarioOf({ url: () => address }))).results[0].profit;
}

test("δ moves the charts, and every view opens", async ({ firefox: page }) => {
  const before = await textOf(page, "[role=status]");
  await page.focus("input[type=range]");
  await page.keyboard.press("Home");
  await settled(page);
  expect(await textOf(page, "[role=status]")).not.toBe(before);
  await expect.poll(async () => (await textOf(page)).includes(cents(await expectedProfit(page)))).toBe(true);
  for (const view of ["Compare", "Decide", "Customers", "Learn"]) {
    await click(page, "nav a", view);
    expect(await page.$$("main [role=alert]")).toEqual([]);
  }
});

test("a file goes from upload to a rate table and its report, and survives a reload", async ({
  firefox: page,
}, info) => {
  const [path, text] = [info.outputPath("insurer.csv"), sampleCsv("insurer")];
  writeFileSync(path, text);
  await (await page.$("input[type=file]")).uploadFile(path);
  await click(page, "button", "Show the charts");
  await page.reload();
  await settled(page);
  const profit = await expectedProfit(page, Buffer.from(text));
  expect(await textOf(page)).toContain(cents(profit).split(".")[0].slice(0, -2));

  await click(page, "nav a", "Decide");
  await click(page, "button", "Make a rate table");
  for (const name of ["region", "record", "No lotteries"]) await click(page, ".view label", name);
  await page.waitForSelector('[aria-label="The rate table"]');
  await click(page, "button", "Download report");
  const report = () => readdirSync(info.outputPath()).find((name) => name.endsWith(".html"));
  const written = () => (report() ? readFileSync(info.outputPath(report()), "utf8") : "");
  await expect.poll(written, { timeout: 120_000 }).toContain("Past prices look random");
});
