/* global document, window, Event, HTMLInputElement, PerformanceObserver, setTimeout */

import { join, resolve } from "node:path";

import { max, median, quantile, range, shuffler } from "d3-array";
import { build } from "vite";
import { QUERIES } from "../../dist/lib/engine/queries.js";
import { Session } from "../../dist/lib/engine/session.js";
import { OPENING_SCENARIO } from "../../dist/lib/scenario/examples.js";
import { money } from "../../dist/lib/support/format.js";
import { startHighs } from "../../dist/lib/solver/highs.js";
import { seeded } from "../../dist/lib/support/random.js";
import { host } from "../host.js";

import { dragLines, rateTableLines } from "./drag.js";
import { writeCustomers } from "./files.js";
import { firstVisitLines } from "./firstVisit.js";
import { freshPage } from "./freshPage.js";
import { time, within } from "./measure.js";
import { slowHost } from "./slowHost.js";
import { soakLines } from "./soak.js";

const IDLE = 'main[aria-busy="false"]';

/** In the page: the time from each change until both its revenue and its histogram are painted. */
async function timeChanges({ steps, curve }) {
  const times = [];
  const bars = () => [...document.querySelectorAll(".offered .crowd")].map((crowd) => crowd.innerHTML).join();
  for (const { snapshot, revenue } of steps) {
    await new Promise((resolve) => setTimeout(resolve, 60));
    const before = bars();
    const done = window.painted(
      () => document.querySelector(".headline")?.textContent.includes(revenue) && bars() !== before,
    );
    const start = performance.now();
    if (curve) window.draw(snapshot, curve);
    else {
      const slider = document.querySelector(".delta input[type=range]");
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(slider, snapshot.scenario.delta);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    times.push((await done) - start);
  }
  return times.slice(1);
}

async function sliderLine(browser, site, bare) {
  const highs = startHighs();
  const job = { session: new Session(() => highs), checkpoint() {}, partial() {} };
  // None of these is a point of the curve. The changes come too fast for the page to solve ahead.
  const deltas = shuffler(seeded(1))(range(100).filter((step) => step % 5 !== 0));
  const steps = [];
  for (const step of deltas) {
    const snapshot = await QUERIES.snapshot({ ...OPENING_SCENARIO, delta: step / 100 }, job);
    steps.push({ snapshot, revenue: money(snapshot.result.revenue) });
  }
  const percentile = async (url, ready, curve) => {
    const page = await freshPage(browser);
    await page.goto(url);
    await page.waitForSelector(ready);
    const times = await page.evaluate(timeChanges, { steps, curve });
    await page.context().close();
    return quantile(times, 0.95);
  };
  const { points } = await QUERIES.curve(OPENING_SCENARIO, job);
  return within(
    "δ moved to result painted, 95th percentile",
    await percentile(site.url, IDLE),
    await percentile(`${bare.url}redraw.html`, ".stage", points),
    3,
  );
}

/** The most that a second worker could win: how much longer δ takes while the only worker is busy with a curve. */
async function studyLine(browser, site) {
  const page = await freshPage(browser);
  await page.goto(site.url);
  const move = (delta) =>
    page.evaluate(async (value) => {
      const [slider, summary] = [".delta input[type=range]", ".summary"].map((selector) =>
        document.querySelector(selector),
      );
      const before = summary.textContent;
      const done = window.painted(() => summary.textContent !== before);
      const start = performance.now();
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(slider, value);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      return (await done) - start;
    }, delta);
  await page.getByRole("button", { name: "Who are the customers?" }).click();
  const times = [];
  for (let run = 0; run < 9; run++) {
    await page.getByLabel("Customers in all").fill(String(200_000 + run));
    await page.waitForSelector(".summary:not([data-stale])");
    await page.waitForTimeout(400);
    if (await page.$(IDLE)) throw new Error("The curve was finished before δ moved.");
    // Both are fresh solves: neither is a point of the curve, or the δ that these customers were first solved at.
    const [first, second] = run % 2 ? [0.31, 0.32] : [0.33, 0.34];
    const during = await move(first);
    await page.waitForSelector(IDLE);
    times.push([during, await move(second)]);
  }
  await page.context().close();
  const [during, idle] = [0, 1].map((side) => median(times, (pair) => pair[side]));
  return within("δ moved during a curve against after it, 200,000", during, idle);
}

async function millionLine(browser, site, file) {
  const page = await freshPage(browser);
  await page.goto(site.url);
  await page.waitForSelector(IDLE);
  await page.evaluate(() => {
    window.pauses = [50];
    new PerformanceObserver((list) => window.pauses.push(...list.getEntries().map(({ duration }) => duration))).observe(
      { type: "longtask" },
    );
  });
  const start = performance.now();
  await page.locator("input[type=file]").setInputFiles(file);
  await page.getByText("1,000,000 rows and 4 columns").waitFor({ timeout: 120_000 });
  const [ms, pause] = [performance.now() - start, max(await page.evaluate(() => window.pauses))];
  await page.context().close();
  return [
    "a million-row upload in the page, until its preview",
    `${time(ms)}; longest pause of the page ${time(pause)}`,
    "",
    "",
    "",
    undefined,
  ];
}

export async function* pageLines(browser, folder, parts) {
  const root = resolve("e2e/bench/pages");
  const input = ["highs.html", "solve.html", "redraw.html"].map((name) => join(root, name));
  await build({
    configFile: false,
    root,
    base: "./",
    logLevel: "error",
    worker: { format: "es" },
    build: { outDir: join(folder, "bare"), rolldownOptions: { input } },
  });
  const folders = ["dist/site", join(folder, "bare")];
  const hosts = await Promise.all([
    ...folders.map((path) => host(path)),
    ...folders.map((path) => slowHost(path, { bitsPerSecond: 20e6, latency: 20 })),
  ]);
  const [site, bare, slowSite, slowBare] = hosts;
  // BASELINE names a built checkout of an earlier release to compare with.
  const released = process.env.BASELINE && (await host(join(process.env.BASELINE, "dist/site")));
  try {
    if (parts.includes("drag") || parts.includes("page")) yield* dragLines(browser, site, released);
    if (parts.includes("page")) {
      yield await sliderLine(browser, site, bare);
      yield await studyLine(browser, site);
      yield* firstVisitLines(browser, { site, bare, released }, { site: slowSite, bare: slowBare });
      const million = writeCustomers(folder, 1e6);
      yield await millionLine(browser, site, million);
      yield* rateTableLines(browser, site, million, 1e6);
    }
    if (parts.includes("soak")) yield* soakLines(browser, site, parts.map(Number).find(Boolean));
  } finally {
    for (const server of [...hosts, released].filter(Boolean)) server.close();
  }
}
