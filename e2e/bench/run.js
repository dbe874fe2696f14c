// npm run bench [solver] [largest] [files] [certainty] [checks] [search] [misfit] [apply] [clickhouse] [page] [drag] [soak [changes]]: each figure beside its baseline, as a Markdown table.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../browser.js";
import { controlledLines, coverageLines, gainLines, resamplingLines } from "./certainty.js";
import { checkLines, gainCheckLines } from "./checks.js";
import { fileLines } from "./files.js";
import { misfitLines, searchLines, trueShapeLines } from "./fit.js";
import { largestLines } from "./largest.js";
import { pageLines } from "./page.js";
import { applyLines, clickhouseLines } from "./plans.js";
import { solverLines } from "./solver.js";

const parts =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ["solver", "largest", "files", "certainty", "checks", "search", "misfit", "apply", "clickhouse", "page", "soak"];
const folder = mkdtempSync(join(tmpdir(), "fair-pricing-bench-"));

async function print(lines) {
  for await (const line of lines)
    console.log(`| ${line.slice(0, -1).join(" | ")} | ${{ true: "met", false: "missed" }[line.at(-1)] ?? ""} |`);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
console.log("| work | measured | baseline | ratio | target | |\n| --- | --- | --- | --- | --- | --- |");
try {
  if (parts.includes("solver")) await print(solverLines());
  if (parts.includes("largest")) await print(largestLines());
  if (parts.includes("files")) await print(fileLines(folder));
  if (parts.includes("certainty"))
    for (const lines of [resamplingLines, coverageLines, gainLines, controlledLines]) await print(lines());
  if (parts.includes("checks")) for (const lines of [checkLines, gainCheckLines]) await print(lines());
  if (parts.includes("search")) await print(searchLines(folder));
  if (parts.includes("misfit")) for (const lines of [misfitLines, trueShapeLines]) await print(lines());
  if (parts.includes("apply")) await print(applyLines(folder));
  if (parts.includes("clickhouse")) await print(clickhouseLines(folder));
  if (["page", "drag", "soak"].some((part) => parts.includes(part))) {
    const browser = await chromium.launch(await launchOptions());
    await print(pageLines(browser, folder, parts)).finally(() => browser.close());
    console.log(`\nChromium ${browser.version()}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
