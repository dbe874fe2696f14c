import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { bills } from "./bench/experiments.js";
import {
  button,
  choose,
  downloaded,
  expect,
  open,
  press,
  scenarioOf,
  settled,
  test,
  upload,
  visit,
} from "./support.ts";

const holdEqual = async (page, column) => {
  await page
    .getByRole("group", { name: /^Hold equal/ })
    .getByLabel(column)
    .check();
  await settled(page);
};

async function audit(page, rows) {
  await open(page, "customers");
  await upload(page, Buffer.from(Papa.unparse(rows)));
}

const cells = (page, table) => page.getByRole("group", { name: table, exact: true }).getByRole("cell");
const amount = async (cell) => Number((await cell.innerText()).replace("−", "-"));

test("a gap that risk explains goes when risk is held equal, in the page and in the audit's own report @main", async ({
  page,
}) => {
  // Group B's risk is 0.4 higher, which adds about 13 to its bills.
  await audit(page, bills({ size: 600, gap: 0 }, 3));
  await expect(page.locator(".finding")).toContainText("Prices differ by more than chance would give.");
  await holdEqual(page, "risk");
  const verdict = page.locator(".finding").last();
  await expect(verdict).toContainText(/With “risk” held equal, there is no clear gap, but .* up to/);
  const figures = cells(page, "The gap with factors held equal");
  expect(Math.abs((await amount(figures.nth(0))) - 13.4)).toBeLessThan(2);
  expect(Math.abs(await amount(figures.nth(1)))).toBeLessThan(1);
  await expect(page.getByText(/the groups differ in “risk”.*can itself stand in for the group/)).toHaveCount(1);

  const sentence = await verdict.innerText();
  await button(page, "Export").click();
  await expect(button(page, "Download prices")).toHaveCount(0);
  const report = readFileSync(await downloaded(page, button(page, "Download audit")), "utf8");
  for (const text of [sentence, "customers.csv", "stand in for the group", "certifies compliance", "<svg"])
    expect(report).toContain(text);
});

test("a surcharge survives holding risk equal, and take-up is compared where the file has outcomes", async ({
  page,
}) => {
  const rows = bills({ size: 600, gap: 4 }, 2).map((row, i) => ({
    ...row,
    bought: Number(row.price) < 50 + ((i * 37) % 61) ? "yes" : "no",
  }));
  const takeUp = (name) =>
    (rows.filter(({ group, bought }) => group === name && bought === "yes").length / 3).toFixed(1);
  await audit(page, rows);
  await choose(page, "Audit");
  await expect(page.getByText(/^Take-up was/)).toContainText(
    `${takeUp("A")}% for “A” and ${takeUp("B")}% for “B”. That is more than chance would give`,
  );
  await holdEqual(page, "risk");
  await expect(page.locator(".finding", { hasText: "“risk”" })).toContainText(
    /there is a clear gap: .* higher for “B” than for “A”/,
  );
});

test("what is held equal reaches the settings in use at once", async ({ page }) => {
  await open(page, "customers");
  await press(page, "Try the sample: Past offers");
  await press(page, "Show the charts");
  await visit(page, "Customers");
  await choose(page, "Audit");
  await holdEqual(page, "education");
  await expect(button(page, "Discard")).toHaveCount(0);
  await expect.poll(() => scenarioOf(page).controls).toEqual(["education"]);
  await page.reload();
  await expect(page.getByRole("group", { name: /^Hold equal/ }).getByLabel("education")).toBeChecked();
});
