import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import loadHighs from "highs";
import { sampleCsv } from "../dist/lib/scenario/samples.js";
import {
  button,
  cents,
  cliJson,
  csvRows,
  customersCsv,
  downloaded,
  expect,
  figure,
  headline,
  open,
  press,
  savedFigure,
  test,
  type,
  unfold,
  upload,
  visit,
} from "./support.ts";

const NAMES = ["<img src=x onerror=alert(1)>", "=1+1"];
const CUSTOMERS = customersCsv(301, NAMES);

test.beforeEach(async ({ page }) => {
  await open(page);
  await upload(page, CUSTOMERS);
  await press(page, "Show the charts");
});

async function exported(page, name) {
  if (!(await page.getByRole("dialog").isVisible())) await press(page, "Export");
  return downloaded(page, button(page, name));
}

test("the LP file solves to the same optimum, and the scenario opens in the page and the command line", async ({
  page,
}) => {
  const shown = await headline(page, "Revenue").innerText();
  const lp = readFileSync(await exported(page, "Download LP"), "utf8");
  expect(shown).toContain(cents((await loadHighs()).solve(lp).ObjectiveValue));

  const scenario = await exported(page, "Download scenario");
  expect(readFileSync(scenario, "utf8")).not.toContain("onerror");
  const prices = await exported(page, "Download prices");
  // The price file holds every input row, so it can stand in for the input; its names carry the apostrophe.
  const { results, warnings } = cliJson("solve", prices, "--scenario", scenario);
  expect(shown).toContain(cents(results[0].revenue));
  expect(warnings.map(({ code }) => code)).toContain("other-file");

  await press(page, "Close");
  await page.getByLabel("Example").selectOption("shop");
  await upload(page, scenario);
  expect(await headline(page, "Revenue").innerText()).toBe(shown);
});

test("the price file reproduces the reported figures", async ({ page }) => {
  const rows = csvRows(await exported(page, "Download prices"));
  expect(rows.map(({ id }) => Number(id))).toEqual(Array.from({ length: 301 }, (_, i) => i + 1));
  const groups = [NAMES[0], "'=1+1"].map((name) => rows.filter(({ segment }) => segment === name));
  const revenue = rows.reduce((sum, { a, c, fair_price: price }) => sum + price * a * Math.max(0, 1 - price / c), 0);
  const share = (group, price) => group.filter((row) => row.fair_price === price).length / group.length;
  const tvd = [...new Set(rows.map((row) => row.fair_price))].reduce(
    (sum, price) => sum + Math.abs(share(groups[0], price) - share(groups[1], price)) / 2,
    0,
  );
  const report = await page.getByText(/The prices in the file earn/).innerText();
  expect(Number(/revenue of ([\d,.]*\d)/.exec(report)[1].replaceAll(",", ""))).toBeCloseTo(revenue, 2);
  expect(Number(/\(TVD\): (0\.\d+)/.exec(report)[1])).toBeCloseTo(tvd, 3);
});

test("a chart saves as SVG and PNG with its title and legend, and as CSV", async ({ page }) => {
  const svg = await savedFigure(page, /^Prices offered/, "SVG");
  expect(readFileSync(svg, "utf8")).not.toMatch(/var\(|<img/);
  expect(readFileSync(svg, "utf8")).toContain("customers.csv · TVD, δ = 0.5");
  expect(Object.keys(csvRows(await savedFigure(page, /^Prices offered/, "CSV"))[0])).toEqual(
    expect.arrayContaining([NAMES[0], "'=1+1"]),
  );
  const png = readFileSync(await savedFigure(page, /^Prices offered/, "PNG"));
  const box = await figure(page, /^Prices offered/).boundingBox();
  expect(png.readUInt32BE(16)).toBeGreaterThan(2 * box.width);
  const bluePixels = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
      canvas.drawImage(image, 0, 0);
      return new Uint32Array(canvas.getImageData(0, 0, image.width, image.height).data.buffer).filter(
        (pixel) => pixel === 0xffb27200,
      ).length;
    },
    [...png],
  );
  expect(bluePixels).toBeGreaterThan(10_000);

  await press(page, "More detail");
  await page.getByRole("radio", { name: "By group" }).check();
  const byGroup = await savedFigure(page, "Surplus", "SVG");
  for (const [path, title] of [
    [svg, "Prices offered"],
    [byGroup, "Surplus"],
  ]) {
    await page.goto(pathToFileURL(path).href);
    expect(await page.locator("text").allTextContents()).toEqual(expect.arrayContaining([title, ...NAMES]));
  }
});

test("the report is one light file with the results, the charts and the caveats", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  const summary = await page.getByRole("status").innerText();
  await press(page, "Export");
  await type(page, "Title", NAMES[0]);
  await type(page, "Author", "Pricing & <b>Risk</b>");
  await page.goto(pathToFileURL(await exported(page, "Download report")).href);
  await expect(page).toHaveTitle(NAMES[0]);
  await expect(page.getByText(/^Pricing & <b>Risk<\/b> · /)).toBeVisible();
  await expect(page.getByText(summary)).toBeVisible();
  await expect(page.getByText(/nothing here certifies compliance/)).toHaveCount(1);
  await expect(page.getByRole("rowheader", { name: NAMES[0], exact: true }).first()).toBeVisible();
  await expect(page.locator("figure > svg > rect[fill='rgb(255, 255, 255)']")).toHaveCount(9);
  await expect(page.locator("figure:not(:has(svg :is(path, circle)))")).toHaveCount(0);
  await expect(page.locator("script, img, link, button")).toHaveCount(0);
});

test("a file of prices charged exports its own audit, and never the customers of before", async ({ page }) => {
  await upload(page, Buffer.from(sampleCsv("charged")), "paid.csv");
  await press(page, "Export");
  await expect(button(page, "Download prices")).toHaveCount(0);
  await page.goto(pathToFileURL(await exported(page, "Download audit")).href);
  await expect(page.getByText(/^An audit of paid\.csv/)).toBeVisible();
  await expect(page.getByText(/The audit uses 500 rows/)).toBeVisible();
});

test("the report says that no rule is a hypothetical, names who pays more, and audits the past", async ({ page }) => {
  await page.getByLabel("Example").selectOption("shop");
  await page.goto(pathToFileURL(await exported(page, "Download report")).href);
  const first = page.locator(".first-page");
  await expect(page.locator("main")).toContainText("the best prices with no rule (a hypothetical)");
  await expect(first).toContainText(/Who pays more\s*female 1\.77 on average; male: 1\.38/);
  await expect(first).toContainText(/All 6 checks pass.*What is assumed/);
  await expect(page.getByRole("heading", { name: "Were the groups charged alike until now?" })).toBeVisible();
});

test("names stay text in every view", async ({ page }) => {
  for (const view of ["Compare", "Decide", "Customers", "Explore"]) {
    await visit(page, view);
    await expect(page.locator("main")).toContainText(NAMES[0]);
    await expect(page.locator("img")).toHaveCount(0);
  }
});

test("an export while curves are being computed does not cancel them", async ({ page }) => {
  await open(page, "explore", {});
  await unfold(page, "Who are the customers?");
  await page.getByLabel("Customers in all").fill("100000");
  await button(page, "Export").click();
  await downloaded(page, button(page, "Download report"));
  await press(page, "Close");
  await expect(page.locator("[data-stale]")).toHaveCount(0);
});
