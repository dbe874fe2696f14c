import { readFileSync } from "node:fs";
import { button, downloaded, expect, fixture, open, test, upload } from "./support.ts";

test("the page's SQL takes the file's own id and column names, and invents no id", async ({ page }) => {
  await open(page);
  await upload(page, readFileSync(fixture("plan-v1.json")), "plan.json");
  const dialog = page.getByRole("dialog");
  const lines = readFileSync(fixture("plan-v1-prices.csv"), "utf8").replace("gender", "sex").split("\n");
  await upload(page, Buffer.from(lines.map((line) => line.replace(/^[^,]*,/, "")).join("\n")), "new.csv");
  await dialog.getByLabel("Column for “gender”").selectOption("sex");
  await expect(dialog).toContainText("All 60 rows have a price");
  await expect(dialog).toContainText("Name the column that holds each customer’s id");
  await expect(button(page, "Download SQL")).toBeHidden();
  await dialog.getByRole("textbox", { name: "Id column" }).fill("key");
  const sql = readFileSync(await downloaded(page, button(page, "Download SQL")), "utf8");
  expect(sql).toMatch(/SELECT\s+"key",[^]*CAST\("sex" AS text\)/);
  expect(sql).not.toContain('"gender"');
  await dialog.getByLabel("Numbers held as text").selectOption("1.200,5");
  expect(readFileSync(await downloaded(page, button(page, "Download SQL")), "utf8")).toContain("',', '.', 'g')");
});
