import { EXAMPLES } from "../../dist/lib/scenario/examples.js";
import { expect, open, scenarioOf, settled, test, type, unfold } from "../support.ts";

test("an insurer caps rises, orders its table, and learns what each guardrail costs", async ({ page }) => {
  const priceBy = [{ column: "record" }, { column: "years_insured", cuts: [4, 8] }];
  await open(page, "decide", { ...EXAMPLES.insurer.scenario, priceBy });
  await unfold(page, "Which prices?", "What may the price depend on?");
  await page.getByText("The figures in full").click();
  const costs = page.getByText(/^Every row is the demand model's/);
  await expect(costs).not.toContainText("this costs");

  await page.getByRole("combobox", { name: "Never above" }).selectOption({ label: "a number or a formula…" });
  await type(page, "Never above, as a formula", "last_premium + 60");
  await expect(costs).toContainText(/No price above last_premium \+ 60.* costs €/);
  await page.getByRole("checkbox", { name: "No decoy prices" }).check();
  await expect(page.getByRole("combobox", { name: /^As record/ })).toHaveCount(0);
  await page.getByRole("combobox", { name: "As years_insured rises, prices" }).first().selectOption("never rise");
  await settled(page);
  await expect(costs).toContainText(/falling with .*years_insured.* costs €/);
  await expect(costs).not.toContainText("No decoy prices");
  await expect(page.getByRole("checkbox", { name: /^One price for each segment/ }).first()).toBeChecked();
  const guardrails = { maxPrice: "last_premium + 60", noDecoys: true, falling: ["years_insured"] };
  await expect.poll(() => scenarioOf(page)).toMatchObject(guardrails);

  await settled(page);
  const before = await costs.textContent();
  await type(page, "Never above, as a formula", "400");
  await expect(page.getByRole("alert")).toContainText(
    /The bounds leave [\d,]+ of 4,000 customers with no listed price/,
  );
  await expect(costs).toHaveText(before);

  await type(page, "Never above, as a formula", "last_premium + 60");
  await page.getByRole("radio", { name: "All that is known" }).check();
  await expect.poll(() => scenarioOf(page).falling).toBeUndefined();
  await expect(page.getByRole("alert")).toHaveCount(0);
});
