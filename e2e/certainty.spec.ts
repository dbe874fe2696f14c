import { readFileSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { priceExperiment } from "./bench/experiments.js";
import {
  button,
  cli,
  cliJson,
  downloaded,
  expect,
  figure,
  open,
  press,
  scenarioOf,
  settled,
  slider,
  test,
  upload,
  visit,
} from "./support.ts";

const FLAGS = "--group group --model logistic --price price --outcome bought --features x".split(" ");
const NOISE = "The gap being closed may be noise.";
const card = (page) => page.locator(".how-sure");
const finished = (page) => expect(card(page)).toHaveAttribute("aria-busy", "false", { timeout: 120_000 });
const vouch = (page) => page.getByLabel(/Past prices were set at random/).check();

async function askHowSure(page) {
  await visit(page, "Decide");
  await page.locator("summary", { hasText: "How sure is this?" }).click();
}

/** Writes a simulated experiment, in which the price may be raised for some, and returns its path. */
function experimentFile(market, raise = () => 0) {
  const rows = priceExperiment(market).sample(2);
  const path = test.info().outputPath("offers.csv");
  writeFileSync(
    path,
    Papa.unparse(rows.map(({ y, ...row }) => ({ ...row, price: row.price + raise(row), bought: y }))),
  );
  return path;
}

async function chart(page, file) {
  await open(page, "customers");
  await upload(page, file);
  await page.getByRole("checkbox", { name: "x", exact: true }).check();
  await press(page, "Show the charts");
}

test("a gap that may be noise is called so in the headline, and the curves get a band", async ({ page }) => {
  const file = experimentFile({ size: 300, gap: 0, trait: 8 });
  await chart(page, file);
  await expect(page.getByRole("status")).toContainText(NOISE, { timeout: 120_000 });
  await expect(page.getByRole("status")).toContainText(/costs anything from 0% to [\d.]+%/);
  await expect(figure(page, "Revenue").locator(".band")).toHaveCount(1);
  await slider(page, "Fairness degree").press("Home");
  await settled(page);
  await expect(figure(page, "Revenue").locator(".band")).toHaveCount(1);
  const headline = cli(["solve", file, ...FLAGS, "--intervals"])
    .stdout.split("\n")
    .find((line) => line.includes("δ = 0.5:"));
  expect(headline).toContain(NOISE);

  // The report gives the rule's cost one range, on its first page and in its summary.
  await visit(page, "Decide");
  const report = readFileSync(await downloaded(page, button(page, "Download report")), "utf8");
  const [, range] = /of revenue \(95% range ([^)]+)\)/.exec(report);
  expect(report).toContain(`costs anything from ${range} of revenue`);
});

test("Decide, the link, the report and the command line agree on the ranges and the replay", async ({ page }) => {
  const file = experimentFile({ size: 1500, gap: 2, trait: 8 });
  await chart(page, file);
  await askHowSure(page);
  await vouch(page);
  await expect(card(page)).toContainText("On customers that the fit had not seen", { timeout: 120_000 });
  await finished(page);
  await expect.poll(() => scenarioOf(page).randomPrices).toBe(true);
  const range = await card(page)
    .getByRole("row", { name: /^Price gap with no rule/ })
    .getByRole("cell")
    .last()
    .innerText();
  const verdict = await card(page)
    .getByText(/^On customers that the fit had not seen/)
    .innerText();
  expect(verdict).toContain("The gain is more than noise");
  expect(range).toMatch(/^\+[\d.]+ to \+[\d.]+$/);

  // On a phone, no row or figure of the ranges is out of sight.
  const { width, height } = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 844 });
  const box = card(page).getByRole("group", { name: "How sure the result is" });
  const hidden = (own) => [own.scrollWidth - own.clientWidth, own.scrollHeight - own.clientHeight];
  expect(await box.evaluate(hidden)).toEqual([0, 0]);
  await page.setViewportSize({ width, height });

  const saved = test.info().outputPath("scenario.json");
  writeFileSync(saved, JSON.stringify(scenarioOf(page)));
  const { stdout } = cli(["solve", file, "--scenario", saved, "--intervals", "--replay"]);
  for (const text of [range, verdict]) expect(stdout).toContain(text);
  const { gain } = cliJson("solve", file, ...FLAGS, "--replay").results[0].replay;
  expect([0, gain.low, gain.estimate, gain.high].toSorted()).toEqual([0, gain.low, gain.estimate, gain.high]);

  const report = readFileSync(await downloaded(page, button(page, "Download report")), "utf8");
  for (const text of [range, verdict, "95% range", "Shading shows the 95% range."]) expect(report).toContain(text);
});

test("a replay is refused, with the reason, where a feature predicts the price", async ({ page }) => {
  const file = experimentFile({ size: 300, gap: 1 }, ({ x }) => (x > 0.5 ? 1 : 0));
  await chart(page, file);
  await askHowSure(page);
  await vouch(page);
  await expect(card(page)).toContainText(/do not look random.*“x”/, { timeout: 120_000 });
  const { status, stderr } = cli(["solve", file, ...FLAGS, "--replay"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/do not look random.*“x”/)]);
});

test("the ranges wait until they are unfolded, leave the slider free, and can be cancelled", async ({ page }) => {
  await chart(page, experimentFile({ size: 100_000, gap: 1 }));
  await askHowSure(page);
  const working = page.getByRole("progressbar", { name: "Working out how sure" });
  await expect(working).toBeVisible();
  await slider(page, "Fairness degree").press("Home");
  await settled(page);
  await expect(card(page)).toHaveAttribute("aria-busy", "true");
  await expect(working).toBeVisible();
  await button(page, "Cancel").click();
  await expect(card(page)).toContainText("Stopped before the answer was complete.");
  await expect(working).toBeHidden();
  await button(page, "Resume").click();
  await expect(working).toBeVisible();
});
