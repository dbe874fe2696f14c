import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test as base, expect } from "@playwright/test";
import Papa from "papaparse";
import { createScenario, decodeScenario, encodeScenario } from "../dist/lib/engine/index.js";
import { host } from "./host.js";

export { expect };
export const BIN = resolve("dist/lib/cli/main.js");
export const fixture = (name) => resolve("e2e/fixtures", name);

/** Every test runs on the production build under a sub-path, and fails on any page error or request elsewhere. */
export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await host("dist/site");
      await use(site.url);
      site.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, use) => use(site),
  expectedErrors: [/$^/, { option: true }],
  page: async ({ page, expectedErrors }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
    await use(page);
    expect(faults.filter((fault) => !expectedErrors.test(fault))).toEqual([]);
  },
});

export const settled = (page, timeout = 60_000) =>
  expect(page.locator("main")).toHaveAttribute("aria-busy", "false", { timeout });

export async function open(page, view = "", changes = undefined) {
  await page.goto(`./${view && `#${view}`}${changes ? `?s=${encodeScenario(createScenario(changes))}` : ""}`);
  await settled(page);
}

/** The views that show one result, with Explore last. */
export const RESULT_VIEWS = ["Compare", "How many prices?", "Decide", "Explore"];

export const scenarioOf = (page) => decodeScenario(/[?&]s=([\w-]+)/.exec(page.url())[1]);
export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
export const slider = (page, name) => page.getByRole("slider", { name, exact: true });
export const figure = (page, name) => page.getByRole("figure", { name, exact: typeof name === "string" });
export const headline = (page, name) => figure(page, name).locator(".headline");
export const cents = (value) => value.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export async function press(page, name) {
  await button(page, name).click();
  await settled(page);
}

/** Goes to a view, or to Compare's second study. */
export async function visit(page, view) {
  const study = view === "How many prices?";
  await page
    .getByRole("navigation", { name: "Views" })
    .getByRole("link", { name: study ? "Compare" : view })
    .click();
  if (study) await page.getByRole("radio", { name: view }).check();
  await settled(page);
}

/** Opens those of the sidebar's questions that are still closed. */
export async function unfold(page, ...questions) {
  for (const question of questions)
    if ((await button(page, question).getAttribute("aria-expanded")) === "false") await press(page, question);
}

/** Chooses a rule by its key, such as "emd". */
export const chooseRule = (page, rule) => page.getByRole("combobox", { name: "Rule", exact: true }).selectOption(rule);

/** Checks a radio button, such as a kind of file or one of the places under Customers. */
export async function choose(page, name) {
  await page.getByRole("radio", { name, exact: true }).check();
  await settled(page);
}

/** Chooses from the menu whose label holds this text. */
export async function pick(page, label, value) {
  await page.getByLabel(label).selectOption(value);
  await settled(page);
}

export async function type(page, label, text) {
  await page.getByRole("textbox", { name: label, exact: true }).fill(String(text));
  await settled(page);
}

/** Work may be over before a test could look, so the page itself presses Cancel as soon as its progress says this. */
export const cancelOnSight = (page, words) =>
  page.evaluate(
    (pattern) =>
      new MutationObserver((_, observer) => {
        const cancel = document.querySelector(".activity progress ~ button");
        if (!pattern.test(cancel?.parentElement.textContent ?? "")) return;
        observer.disconnect();
        cancel.click();
      }).observe(document, { subtree: true, childList: true, characterData: true }),
    words,
  );

/** How many of the figures on the page set off walking because of `change`. */
export async function walkers(page, change) {
  await page.evaluate(() => {
    window.walking = new Set();
    SVGPathElement.prototype.animate = function (...how) {
      window.walking.add(this);
      return Element.prototype.animate.apply(this, how);
    };
  });
  await change();
  await settled(page);
  return page.evaluate(() => window.walking.size);
}

export async function upload(page, file, name = "customers.csv") {
  await page
    .locator("input[type=file]")
    .setInputFiles(Buffer.isBuffer(file) ? { name, mimeType: "text/csv", buffer: file } : file);
  await settled(page);
}

export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

const openMenu = (page, name) =>
  figure(page, name)
    .getByRole("button", { name: /^Table and downloads/ })
    .click();

/** Chooses from a chart's menu. */
export async function fromMenu(page, name, item) {
  await openMenu(page, name);
  await press(page, item);
}

export async function savedFigure(page, name, format) {
  await openMenu(page, name);
  return downloaded(page, button(page, `Download ${format}`));
}

export const csvRows = (path) => Papa.parse(readFileSync(path, "utf8"), { header: true, skipEmptyLines: true }).data;

export const cli = (args, options = {}) =>
  spawnSync(process.execPath, [BIN, ...args], { encoding: "utf8", ...options });

export function cliJson(...args) {
  const { status, stdout, stderr } = cli([...args, "--json"]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Starts a command that serves the page, and reads the address that it prints. */
export async function serving(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"], ...options });
  const [printed] = await once(child.stdout, "data");
  return { url: /http:\S+/.exec(printed)[0], stop: () => child.kill() };
}

/** Simulated customers with demand parameters, in the given groups. */
export function customersCsv(size, groups, unit = 1) {
  const rows = Array.from({ length: size }, (_, i) => {
    const u = i % groups.length;
    return `${i + 1},"${groups[u]}",${1 + (i % 7) / 7},${(2.4 + (1.6 * u) / (groups.length - 1) + ((i * 7919) % 10007) / 5000) * unit}`;
  });
  return Buffer.from(`id,segment,a,c\n${rows.join("\n")}\n`);
}
