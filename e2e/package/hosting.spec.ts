import { readFileSync } from "node:fs";
import { host } from "../host.js";
import { expect, fixture, headline, settled, slider, test, upload, visit } from "../support.ts";

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("served from a sub-path, as on Pages, the site works on once its host is gone", async ({ page }) => {
    const site = await host("dist/site", "/fair-pricing-explorer/");
    await page.goto(site.url);
    await settled(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    expect(site.requests.filter((path) => !path.startsWith("/fair-pricing-explorer/"))).toEqual([]);
    site.close();

    await page.goto(`${site.url}?utm_source=x&course=7`);
    await settled(page);
    const before = await headline(page, "Revenue").innerText();
    await slider(page, "Fairness degree").press("Home");
    await expect(headline(page, "Revenue")).not.toHaveText(before);
    await visit(page, "Decide");
    await upload(page, fixture("workbook.xlsx"));
    await expect(page.getByRole("button", { name: "Show the charts" })).toBeEnabled();
    await visit(page, "Compare");
    await page.getByRole("link", { name: "Licences" }).click();
    await expect(page.locator("body")).toContainText("SIL Open Font License");
  });
});

test("the notices cover the page, its workers, the service worker and the fonts", () => {
  const notices = readFileSync("dist/site/licences.txt", "utf8");
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

  const bundled = [
    ...Object.keys(dependencies),
    "react",
    "zustand",
    "katex",
    "workbox-core",
    "@fontsource-variable/inter",
  ];
  expect(bundled.filter((name) => !notices.includes(`\n${name} `))).toEqual([]);
  expect(notices).toMatch(/Copyright \(c\) \d+ HiGHS/);
  expect(notices).toMatch(/cuPDLP-C[^=]*COPT-Public[^=]*Permission/);
});
