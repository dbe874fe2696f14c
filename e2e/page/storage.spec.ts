import { closeSync, cpSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createScenario } from "../../dist/lib/engine/index.js";
import { host } from "../host.js";
import {
  button,
  cli,
  customersCsv,
  expect,
  fixture,
  open,
  press,
  scenarioOf,
  serving,
  settled,
  test,
  type,
  upload,
  visit,
} from "../support.ts";

const numbers = (page) => page.locator(".headline").allInnerTexts();
const NORTH = customersCsv(300, ["north", "south"]);
const EAST = customersCsv(200, ["east", "west"], 3);

async function adopt(page, file, name) {
  await upload(page, file, name);
  await press(page, "Show the charts");
  return numbers(page);
}

async function expectAfterReload(page, before) {
  await page.reload();
  await settled(page);
  expect(before.length).toBeGreaterThan(0);
  await expect.poll(() => numbers(page)).toEqual(before);
}

const storedFiles = (page) =>
  page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("fair-pricing-explorer"));
    return done(database.transaction("files").objectStore("files").getAllKeys());
  });

test("a stored file goes only once its successor is stored", async ({ page }) => {
  await open(page);
  await adopt(page, EAST, "east.csv");
  const east = scenarioOf(page);
  await adopt(page, NORTH, "north.csv");
  const north = scenarioOf(page);
  expect(await storedFiles(page)).toEqual([north.source.digest]);

  await page.reload();
  await upload(page, Buffer.from(JSON.stringify(east)), "scenario.json");
  await expect(page.getByRole("heading", { name: /need the file “east.csv”/ })).toBeVisible();
  expect(await storedFiles(page)).toEqual([north.source.digest]);
  await upload(page, EAST, "east.csv");
  await expectAfterReload(page, await numbers(page));
});

test("a full disk leaves the stored file alone, and the page says so", async ({ page }) => {
  await open(page);
  await adopt(page, NORTH);
  const before = await storedFiles(page);
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await upload(page, EAST);
  await expect(page.getByText("could not store your work")).toBeVisible();
  await press(page, "Show the charts");
  expect(await storedFiles(page)).toEqual(before);
});

test("an upload outlasts a reload where IndexedDB takes no File, as in WebKit's private mode", async ({ page }) => {
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value instanceof Blob) throw new DOMException("", "UnknownError");
      return put.call(this, value, key);
    };
  });
  await open(page);
  await expectAfterReload(page, await adopt(page, NORTH));
});

test("each tab's reload restores its own work", async ({ page, context }) => {
  await open(page);
  const first = await adopt(page, NORTH);
  const other = await context.newPage();
  await open(other);
  const second = await adopt(other, EAST);
  await upload(other, customersCsv(50, ["x", "y"]), "unfinished.csv");
  await visit(other, "Explore");
  await expectAfterReload(page, first);
  await expect(page.getByText("unfinished.csv")).toHaveCount(0);
  await expectAfterReload(other, second);
  await expect(other.getByText("unfinished.csv")).toBeVisible();
});

test("of the files that no tab uses, the newest three stay", async ({ page }) => {
  const digests = [];
  await open(page);
  for (const size of [10, 11, 12, 13, 14]) {
    await adopt(page, customersCsv(size, ["x", "y"]));
    digests.push(scenarioOf(page).source.digest);
    await page.reload();
    await settled(page);
  }
  expect(await storedFiles(page)).toEqual(digests.slice(1).sort());
});

test.describe(() => {
  test.use({ expectedErrors: /Content Security Policy/ });

  test("on a plain static host, neither the page nor its worker can reach another origin", async ({ page, site }) => {
    const other = await host("dist/site");
    await open(page);
    for (const place of [page, page.workers()[0]]) {
      const reaches = (url) =>
        place.evaluate((address) => fetch(address, { mode: "no-cors" }).then(Boolean, () => false), url);
      expect([await reaches(`${site}icon.svg`), await reaches(other.url)]).toEqual([true, false]);
    }
    expect(other.requests).toEqual([]);
    other.close();
  });
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  async function firstVisit(page) {
    const folder = test.info().outputPath("site");
    cpSync("dist/site", folder, { recursive: true });
    const site = await host(folder);
    await page.goto(site.url);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
    return { site, folder };
  }

  test("from the first visit on, it works with its host gone", async ({ page }) => {
    (await firstVisit(page)).site.close();
    await adopt(page, fixture("workbook.xlsx"));
    await page.reload();
    await visit(page, "Compare");
    await expect(page.getByRole("status")).toContainText("Féminin");
  });

  test("a new release waits for the user, who can switch to it on a first visit", async ({ page }) => {
    const { site, folder } = await firstVisit(page);
    await type(page, "Value of δ", 0.3);
    const edit = (name, from, to) =>
      writeFileSync(`${folder}/${name}`, readFileSync(`${folder}/${name}`, "utf8").replace(from, to));
    edit("index.html", '<html lang="en"', '<html lang="en-GB"');
    edit("sw.js", /(url:"index.html",revision:")/, "$1new");
    await expect(async () => {
      await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
      await expect(button(page, "Switch to it")).toBeVisible({ timeout: 2000 });
    }).toPass();
    await visit(page, "How many prices?");
    await expect(page.locator("html")).toHaveAttribute("lang", "en");
    await button(page, "Switch to it").click();
    await expect(page.locator("html")).toHaveAttribute("lang", "en-GB");
    await expect(page.getByLabel("Value of δ")).toHaveValue("0.3");
    site.close();
  });
});

test("the server outlives a removed file and a bad range", async () => {
  const copy = (name) => test.info().outputPath(name);
  for (const name of ["dist", "package.json"]) cpSync(name, copy(name), { recursive: true });
  const { url, stop } = await serving(process.execPath, [copy("dist/lib/cli/main.js"), "--port", "0"]);
  const status = async (path, range) => (await fetch(url + path, { headers: range ? { range } : {} })).status;
  try {
    expect([await status("", "bytes=5-2"), await status("", "bytes=2-5"), await status("", "x")]).toEqual([
      416, 206, 200,
    ]);
    rmSync(copy("dist/site/icon.svg"));
    writeFileSync(copy("dist/site/new.js"), "1");
    expect([await status("icon.svg"), await status("new.js"), await status("")]).toEqual([404, 200, 200]);
  } finally {
    stop();
  }
});

test("prices sent to /dev/stdout come before the summary, in a pipe and in a file", () => {
  test.skip(process.platform === "win32");
  const [scenario, output] = ["scenario.json", "output.txt"].map((name) => test.info().outputPath(name));
  writeFileSync(scenario, JSON.stringify(createScenario()));
  const args = ["solve", "--scenario", scenario, "--policy", "/dev/stdout"];
  const file = openSync(output, "w");
  cli(args, { stdio: ["ignore", file, "ignore"] });
  closeSync(file);
  for (const text of [cli(args).stdout, readFileSync(output, "utf8")])
    expect(text).toMatch(/^\W?group,[\s\S]*\nB,[\s\S]*Gini index/);
});
