import { readFileSync } from "node:fs";
import { createEngine, createScenario, decodeScenario, EXAMPLES } from "../../dist/lib/engine/index.js";
import { expect, fixture, headline, open, scenarioOf, settled, test } from "../support.ts";

const pinned = (name) => JSON.parse(readFileSync(fixture(name), "utf8"));
const released = pinned("released.json");

test("the opening scenario and the released examples keep their settings and numbers", async () => {
  for (const [name, { settings, profit, surplus }] of Object.entries(released.examples)) {
    const scenario = EXAMPLES[name]?.scenario ?? createScenario();
    const [now] = (await createEngine().solve(scenario)).results;
    expect(Object.keys(scenario), name).toEqual(expect.arrayContaining(settings));
    expect(now.profit / profit, name).toBeCloseTo(1, 8);
    expect(now.surplus / surplus, name).toBeCloseTo(1, 5);
  }
});

test("a released link keeps every one of its parameters @main", async ({ page }) => {
  await page.goto(`./${released.link}`);
  await settled(page);
  await expect(page.getByText("Who pays more?")).toBeVisible();
  // The page writes its state back into the address, so a parameter that it ignored would be gone.
  await page.getByRole("slider", { name: "Fairness degree" }).press("ArrowLeft");
  await expect.poll(() => scenarioOf(page).delta).toBeLessThan(0.5);
  const [given, kept] = [released.link, page.url()].map((address) => new URLSearchParams(address.split("?")[1]));
  for (const [name, value] of given)
    if (name === "pin") expect(decodeScenario(kept.get(name))).toEqual(decodeScenario(value));
    else if (name !== "s" && name !== "step") expect(kept.getAll(name), name).toContain(value);
  // Steps are written back in a shorter form, so the new address has to show the same step.
  await page.reload();
  await page.getByRole("button", { name: "Stop presenting" }).waitFor();
  await expect(page.getByRole("group", { name: "Saved steps" })).toContainText("of 1");
});

test("an autosave of format 1 opens with its settings and its file", async ({ page }) => {
  const stored = pinned("autosave-v1.json");
  // A page of the same origin that runs no script, so that nothing else touches the storage.
  await page.route("**/blank", (route) =>
    route.fulfill({ contentType: "text/html", body: "<link rel=icon href=data:,>" }),
  );
  await page.goto("./blank");
  await page.evaluate(async ({ localStorage: items, indexedDB: { name, store, blobs } }) => {
    for (const [key, value] of Object.entries(items)) localStorage.setItem(key, value);
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => opening.result.createObjectStore(store);
    await new Promise((done) => (opening.onsuccess = done));
    const writing = opening.result.transaction(store, "readwrite");
    for (const [digest, text] of Object.entries(blobs)) writing.objectStore(store).put(new Blob([text]), digest);
    await new Promise((done) => (writing.oncomplete = done));
  }, stored);
  await open(page);
  await settled(page);
  const { version, ...settings } = JSON.parse(stored.localStorage["fair-pricing-explorer.scenario"]);
  expect(version).toBe(1);
  expect(scenarioOf(page)).toMatchObject(settings);
  await expect(headline(page, "Revenue")).toContainText(stored.revenue);
});
