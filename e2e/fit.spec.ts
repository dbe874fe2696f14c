import { readFileSync } from "node:fs";
import { range } from "d3-array";
import { seeded } from "../src/support/random.ts";
import { button, downloaded, expect, figure, open, press, settled, test, unfold, upload, visit } from "./support.ts";

/** Simulated offers at random prices, where hardly anyone minds the price up to 11. */
function offers() {
  const chance = seeded(4);
  const rows = range(1200).map((i) => {
    const price = 6 + Math.floor(11 * chance());
    return [
      i % 2 ? "female" : "male",
      price,
      Number(chance() < 1 / (1 + Math.exp(Math.max(0, price - 11) - 1 - (i % 2)))),
    ];
  });
  return Buffer.from(["gender,price,bought", ...rows].join("\n"));
}

test("a kink is found, missed by the plain fit, restored by the remedy, and reported", async ({ page }) => {
  const found = /Customers react to price .*above 11/;
  await open(page);
  await upload(page, offers());
  await page.getByRole("radio", { name: "The fit" }).check();
  await expect(page.getByText(found)).toBeVisible();
  await expect(figure(page, "Observed against fitted demand").locator(".marker")).toHaveCount(22);
  await button(page, "Show the charts").first().click();
  await visit(page, "Decide");
  await unfold(page, "What is demand?");
  const automatic = page.getByRole("checkbox", { name: "Automatic fit" });
  await automatic.uncheck();
  await settled(page);
  await expect(page.getByText(/One straight line misses/)).toContainText(found);
  await press(page, "Use the automatic fit");
  await expect(automatic).toBeChecked();
  const report = readFileSync(await downloaded(page, button(page, "Download report")), "utf8");
  for (const words of [
    found,
    /“gender” clearly makes a difference/,
    /Observed against fitted demand/,
    /of the surplus lies above the highest price tried/,
  ])
    expect(report).toMatch(words);
});
