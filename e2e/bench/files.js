import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "d3-array";
import { strToU8, zipSync } from "fflate";
import { FORMULAS, marketOf, simulate } from "./customers.js";
import { REPORT_PEAK, agree, under, within } from "./measure.js";
import { solve } from "./solver.js";

const REPORT_CPU =
  'data:text/javascript,process.on("exit", () => console.error(process.cpuUsage().user + process.cpuUsage().system))';
const FLAGS = [
  "--group",
  "s",
  "--model",
  "logistic",
  "--prices",
  "1:3:11",
  "--json",
  ...Object.entries(FORMULAS).flatMap(([name, text]) => [`--${name}`, text]),
];

export function writeCustomers(folder, size) {
  const { x, y, s } = simulate(size, 2);
  const path = join(folder, `${size}.csv`);
  writeFileSync(path, `id,x,y,s\n${Array.from(x, (_, i) => `${i + 1},${x[i]},${y[i]},${s[i]}\n`).join("")}`);
  return path;
}

function solveFile(dist, path) {
  const start = performance.now();
  const command = ["--import", REPORT_PEAK, join(dist, "lib/cli/main.js"), "solve", path, ...FLAGS];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  const ms = performance.now() - start;
  return { ms, peak: 1024 * Number(stderr.trim().split("\n").at(-1)), profit: JSON.parse(stdout).results[0].profit };
}

/** Each build's median time and peak memory. The builds take turns, five times each. */
async function fileToJson(folder, size, builds = ["dist"]) {
  const path = writeCustomers(folder, size);
  const runs = Array.from({ length: 5 }, () => builds.map((dist) => solveFile(dist, path)));
  const best = await solve(await marketOf(size));
  for (const { profit } of runs[0]) agree(`the file of ${size}`, profit, best);
  return builds.map((_, at) => ({ ms: median(runs, (run) => run[at].ms), peak: median(runs, (run) => run[at].peak) }));
}

/** A survey's answers, with the header first. */
function answerRows(size) {
  const { x, y, s } = simulate(size, 2);
  const rows = Array.from(x, (_, i) => [
    i + 1,
    s[i] ? "men" : "women",
    Math.round(45 + 6 * y[i]),
    `region ${i % 12}`,
    Number((20 + 4 * x[i] + 3 * s[i]).toFixed(2)),
  ]);
  return [["id", "gender", "age", "region", "wtp"], ...rows];
}

function workbookOf(rows) {
  const strings = new Map();
  const cell = (value, address) =>
    typeof value === "number"
      ? `<c r="${address}"><v>${value}</v></c>`
      : `<c r="${address}" t="s"><v>${strings.get(value) ?? strings.set(value, strings.size).size - 1}</v></c>`;
  const sheet = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, at) => cell(value, "ABCDE"[at] + (row + 1))).join("")}</row>`,
  );
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${relation}/${type}" Target="${target}"/>`;
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><sheets><sheet name="Data" sheetId="1" r:id="r1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("r1", "worksheet", "worksheets/sheet1.xml")}${link("r2", "sharedStrings", "sharedStrings.xml")}</Relationships>`,
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${sheet.join("")}</sheetData></worksheet>`,
    "xl/sharedStrings.xml": `<sst>${[...strings.keys()].map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

/** With three prices and no rule there is little to solve, so the processor's time goes into loading the file. */
function loading(dist, path) {
  const flags = "--group gender --valuation wtp --prices 15,20,25 --delta 1 --json".split(" ");
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_CPU, join(dist, "lib/cli/main.js"), "solve", path, ...flags],
    { encoding: "utf8" },
  );
  return { ms: Number(stderr.trim().split("\n").at(-1)) / 1000, profit: JSON.parse(stdout).results[0].profit };
}

/** `released` is the `dist` folder of an earlier build. The two builds take turns, seven times each. */
function* loadingLines(folder, released, size = 1e6) {
  const files = [
    ["CSV", size, (rows) => rows.join("\n")],
    ["workbook", size / 5, workbookOf],
  ];
  for (const [kind, rows, write] of files) {
    const path = join(folder, kind);
    writeFileSync(path, write(answerRows(rows)));
    const runs = Array.from({ length: 7 }, () => ["dist", released].map((dist) => loading(dist, path)));
    agree(`the ${kind}`, runs[0][0].profit, runs[0][1].profit);
    const [ours, theirs] = [0, 1].map((build) => median(runs, (run) => run[build].ms));
    yield within(
      `processor time for a ${kind} of ${rows.toLocaleString("en-US")} rows, against the earlier build`,
      ours,
      theirs,
      1.1,
    );
  }
}

export async function* fileLines(folder, size = 1e6) {
  const released = process.env.BASELINE && join(process.env.BASELINE, "dist");
  const [small] = await fileToJson(folder, size / 10);
  const [large, earlier] = await fileToJson(folder, size, released ? ["dist", released] : undefined);
  const [rows, tenth] = [size, size / 10].map((count) => count.toLocaleString("en-US"));
  yield within(`file to JSON, ${rows} against ${tenth}`, large.ms, small.ms, 11);
  yield under("peak memory of that", large.peak, 1e9);
  if (!released) return;
  yield within(`file to JSON, ${rows} rows, against the earlier build`, large.ms, earlier.ms, 1.1);
  yield under("peak memory of that, against the earlier build's", large.peak, 1.1 * earlier.peak);
  yield* loadingLines(folder, released, size);
}
