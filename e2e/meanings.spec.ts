import { button, expect, open, press, scenarioOf, settled, test, upload } from "./support.ts";

test("a doubt about what a file means has a button that settles it, and the link keeps the choice", async ({
  page,
}) => {
  const rows = Array.from(
    { length: 240 },
    (_, i) => `${i % 2 ? "male" : "female"},${i % 3 ? "€" : "$"}${10 + (i % 17)}`,
  );
  await open(page);
  await upload(page, Buffer.from(["gender,wtp", ...rows].join("\n")));
  await press(page, "Show the charts");
  const line = page.locator(".checks-line");
  await expect(line.locator("summary").first()).toContainText("a ceiling that no seller could reach");
  await line.locator("summary").first().click();
  await button(page, "Keep “$”").click();
  await settled(page);
  await expect(line).not.toContainText("cannot be compared");
  await expect.poll(() => scenarioOf(page).source.reading.onlyCurrency).toBe("$");
});
