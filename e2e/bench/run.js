// npm run bench [PART…] [soak [changes]]: each figure beside its baseline, as a Markdown table.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../browser.js";

/** Each part's file, and the lines that it yields. A file is loaded only if its part is run. */
const PARTS = {
  solver: [() => import("./solver.js"), (part) => [part.solverLines()]],
  stages: [() => import("./solverTables.js"), (part) => [part.stageLines()]],
  tables: [() => import("./solverTables.js"), (part) => [part.tableLines()]],
  largest: [() => import("./largest.js"), (part) => [part.largestLines()]],
  files: [() => import("./files.js"), (part) => [part.fileLines(folder)]],
  certainty: [
    () => import("./certainty.js"),
    (part) => [part.coverageLines(), part.gainLines(), part.controlledLines()],
  ],
  checks: [() => import("./checks.js"), (part) => [part.checkLines(), part.gainCheckLines()]],
  search: [() => import("./fit.js"), (part) => [part.searchLines(folder)]],
  small: [() => import("./fitSmall.js"), (part) => [part.smallLines()]],
  misfit: [() => import("./fit.js"), (part) => [part.misfitLines(), part.trueShapeLines()]],
  apply: [() => import("./plans.js"), (part) => [part.applyLines(folder)]],
  clickhouse: [() => import("./plans.js"), (part) => [part.clickhouseLines(folder)]],
  review: [
    () => import("./review.js"),
    (part) => [part.reviewLines(), part.promiseLines(), part.controlLines(), part.testSizeLines()],
  ],
};

const parts = process.argv.length > 2 ? process.argv.slice(2) : [...Object.keys(PARTS), "page", "soak"];
const folder = mkdtempSync(join(tmpdir(), "fair-pricing-bench-"));

async function print(lines) {
  for await (const line of lines)
    console.log(`| ${line.slice(0, -1).join(" | ")} | ${{ true: "met", false: "missed" }[line.at(-1)] ?? ""} |`);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
console.log("| work | measured | baseline | ratio | target | |\n| --- | --- | --- | --- | --- | --- |");
try {
  for (const [load, linesOf] of parts.map((part) => PARTS[part]).filter(Boolean))
    for (const lines of linesOf(await load())) await print(lines);
  if (["page", "drag", "soak"].some((part) => parts.includes(part))) {
    const { pageLines } = await import("./page.js");
    const browser = await chromium.launch(await launchOptions());
    await print(pageLines(browser, folder, parts)).finally(() => browser.close());
    console.log(`\nChromium ${browser.version()}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
