import { writeFileSync } from "node:fs";
import { workbook } from "../src/table/read/files.fixtures.ts";
import { choose, cli, expect, open, press, test, type, upload } from "./support.ts";

test("a workbook's hidden rows and codes for no answer can be left out", async ({ page }) => {
  const rows = Array.from({ length: 80 }, (_, row) => [row % 2 ? "male" : "female", row < 4 ? 999 : 10 + (row % 17)]);
  const edit = (xml) => xml.replace(/<row r="7\d"/g, '$& hidden="1"');
  await open(page);
  await upload(page, Buffer.from(workbook({ Data: [["gender", "wtp"], ...rows] }, { edit })), "filtered.xlsx");
  await press(page, "Go on anyway");
  const status = page.getByRole("status").filter({ hasText: "rows used" });
  await expect(status).toContainText("female (40)");
  await expect(page.getByText(/10 hidden rows, the first on line 70/)).toBeVisible();
  await choose(page, "All columns");
  await page.getByLabel("Visible rows only (10 hidden)").check();
  await expect(status).toContainText("female (35)");
  await type(page, "No answer", "999");
  await expect(status).toContainText("female (33)");
});

test("a code page is detected in the page", async ({ page }) => {
  const [women, men] = ["\xc6\xe5\xed\xf1\xea\xe8\xe9", "\xcc\xf3\xe6\xf1\xea\xee\xe9"];
  const rows = Array.from({ length: 80 }, (_, row) => `${row % 2 ? men : women};${10 + (row % 17)}\n`);
  await open(page);
  await upload(page, Buffer.from(`gender;wtp\n${rows.join("")}`, "latin1"));
  await expect(page.getByText("was read as windows-1251, which gives “Женский”")).toBeVisible();
  await expect(page.getByRole("status").filter({ hasText: "Женский (40)" })).toBeVisible();
});

test("the command line takes δ as a percentage, and says when a setting does nothing", () => {
  const file = test.info().outputPath("answers.csv");
  writeFileSync(file, "group,wtp\nA,1\nB,3\n");
  const flags = "--group group --valuation wtp --delta 50%,7 --sheet Data --json".split(" ");
  const { stdout, stderr } = cli(["solve", file, ...flags]);
  expect(JSON.parse(stdout).results.map(({ delta }) => delta)).toEqual([0.5, 7]);
  expect(stderr).toContain("has no effect, since this is a text file");
  expect(stderr).toContain("δ = 7 is above 1");
});
