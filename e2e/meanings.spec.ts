import { button, expect, open, press, scenarioOf, test, upload } from "./support.ts";

test("a stop has a button that settles it, and the link keeps the choice", async ({ page }) => {
  const rows = Array.from(
    { length: 240 },
    (_, i) => `${i % 2 ? "male" : "female"},${i % 3 ? "€" : "$"}${10 + (i % 17)}`,
  );
  await open(page);
  await upload(page, Buffer.from(["gender,wtp", ...rows].join("\n")));
  await expect(page.getByRole("alert")).toContainText("cannot be compared");
  await expect(button(page, "Show the charts")).toBeDisabled();
  await expect(button(page, "Go on anyway")).toBeVisible();
  await press(page, "Keep “$”");
  await expect(page.getByText("cannot be compared")).toHaveCount(0);
  await press(page, "Show the charts");
  await expect.poll(() => scenarioOf(page).source.reading.onlyCurrency).toBe("$");
});

test("dates that read two ways are asked about once they are used", async ({ page }) => {
  const rows = Array.from({ length: 400 }, (_, i) => {
    const price = 10 + (i % 5);
    return ["fm"[i % 2], price, Number((i * 7) % 11 > 2 * (price - 10)), `01/${1 + (i % 12)}/${2020 + (i % 7)}`];
  });
  await open(page);
  await upload(page, Buffer.from(["gender,price,bought,joined", ...rows].join("\n")));
  await expect(button(page, "Show the charts")).toBeEnabled();
  await page.getByRole("checkbox", { name: "joined" }).check();
  await press(page, "The day comes first");
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    source: { reading: { dateOrder: "dmy" } },
    demand: { features: ["joined"] },
  });
});
