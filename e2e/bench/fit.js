// The automatic fit and the ranges: their speed beside the built checkout that BASELINE names, what its prices earn, and how often the misfit check fires. SCALE=0.1 makes a short run.
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { greatest, max, mean, median, min, range, sum } from "d3-array";
import Papa from "papaparse";
import { MISFIT } from "../../dist/lib/engine/checks/misfit.js";
import { createScenario } from "../../dist/lib/engine/index.js";
import { buildRoster } from "../../dist/lib/prepare/roster.js";
import { unwatched } from "../../dist/lib/support/progress.js";
import { readTable } from "../../dist/lib/table/read/read.js";
import { BENT, COST, FEATURES, offersIn, PRICES, STRAIGHT } from "./markets.js";
import { under, within } from "./measure.js";

const scaled = (size) => Math.ceil(size * Number(process.env.SCALE ?? 1));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const tableOf = (rows) => readTable(Buffer.from(Papa.unparse(rows)));

async function sourceOf(table, fit = "plain", model = "logistic") {
  const demand = { kind: "fit", model, price: "price", outcome: "y", features: FEATURES, sensitivity: [], fit };
  return (await buildRoster(table, createScenario({ source: { kind: "file", name: "offers.csv" }, demand }), unwatched))
    .source;
}

const REPORT_USAGE =
  'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';

/** The median processor time of a build's command line, in milliseconds, and the most memory that it used, in bytes. */
function solvedBy(build, path, flags, runs) {
  const fit = `--group group --model logistic --price price --outcome y --features ${FEATURES} --cost ${COST} --fit auto`;
  const usages = range(runs).map(() => {
    const args = [
      "--import",
      REPORT_USAGE,
      join(build, "dist/lib/cli/main.js"),
      "solve",
      path,
      ...`${fit} --json ${flags}`.trim().split(" "),
    ];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1e9 });
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stderr.trim().split("\n").at(-1));
  });
  return {
    ms: median(usages, (usage) => usage.userCPUTime + usage.systemCPUTime) / 1000,
    bytes: 1024 * max(usages, (usage) => usage.maxRSS),
  };
}

const inGroups = (count) => (row, i) => ({ ...row, group: `${row.group}${i % (count / 2)}` });
const SPEEDS = [
  ["a solve with the gain checked, 1,000 offers", 1000, 1.5],
  ["a solve with the gain checked, 20,000 offers", 20_000, 1.5],
  ["a solve with the gain checked, a million offers", 1e6, 1.5],
  ["the full ranges, 20,000 offers in two groups", 20_000, 1 / 3, "--intervals"],
  ["the full ranges, 2,000 offers in sixteen groups", 2000, 1 / 3, "--intervals", inGroups(16)],
  [
    "the full ranges, 2,000 offers, 27 segments with no lotteries",
    2000,
    undefined,
    "--intervals --price-by channel --price-by tenure --no-lottery",
  ],
];

export function* searchLines(folder, only = /./) {
  const path = join(folder, "offers.csv");
  for (const [work, size, target, flags = "", change = (row) => row] of SPEEDS.filter(([name]) => name.match(only))) {
    writeFileSync(path, Papa.unparse(offersIn(STRAIGHT["straight lines"], scaled(size), 1).map(change)));
    const [ours, released] = [".", process.env.BASELINE].map(
      (build) => build && solvedBy(build, path, flags, flags || size > 1e5 ? 1 : 5),
    );
    yield within(work, ours.ms, released?.ms ?? NaN, released && target && Number(target.toFixed(3)));
    if (size > 1e5) yield under("memory for that", ours.bytes, 1e9);
  }
}

/** The share of the best profit that a fit's prices truly earn, and by how much the fit overstates what they earn. */
function scored(source, rows, buys, scale = (price) => price) {
  const demand = source.demand(scale(PRICES[0]));
  const profit = (who, price) => (price - COST) * buys(who, price);
  const claimed = (row, price) => (price - COST) * demand.units(row, scale(price));
  const chosen = rows.map((_, row) => greatest(PRICES, (price) => claimed(row, price)));
  const earned = sum(rows, (who, row) => profit(who, chosen[row]));
  return {
    share: earned / sum(rows, (who) => max(PRICES, (price) => profit(who, price))),
    claim: sum(chosen, (price, row) => claimed(row, price)) / earned - 1,
  };
}

const isOff = ({ claim }) => Math.abs(claim) > 0.04;
const claims = (files) =>
  `claims ${percent(mean(files, ({ claim }) => claim))}, over 4% off in ${files.filter(isOff).length} of ${files.length}`;

/** Chance alone moves a claim, so a fit that is told the true shape is the best that a search can do. */
export async function* trueShapeLines() {
  const [buys, found, told] = [BENT["a heavy tail"], [], []];
  for (const seed of range(scaled(200))) {
    const rows = offersIn(buys, 10_000, 1000 + seed);
    const logged = rows.map((row) => ({ ...row, price: Math.log(row.price) }));
    found.push(scored(await sourceOf(await tableOf(rows), "auto"), rows, buys));
    told.push(scored(await sourceOf(await tableOf(logged)), rows, buys, Math.log));
  }
  yield ["a heavy tail, against a fit that is told the shape", claims(found), claims(told), "", "", undefined];
}

const fires = ({ bicDrop, unmet }) => bicDrop > MISFIT || unmet?.bicDrop > MISFIT;

export async function* misfitLines() {
  for (const size of [300, 2000, 10_000]) {
    const found = [];
    for (const seed of range(scaled(200)))
      found.push((await sourceOf(await tableOf(offersIn(STRAIGHT["straight lines"], size, seed)), "auto")).fit.search);
    const alarms = mean(found, fires);
    const bent = `the automatic fit adds a term in ${percent(mean(found, ({ terms }) => terms.length > 0))}`;
    yield [
      `misfit fires, ${found.length} straight markets of ${size} offers`,
      percent(alarms),
      bent,
      "",
      "≤ 5%",
      alarms <= 0.05,
    ];
  }
  for (const [name, buys] of Object.entries(BENT)) {
    const files = [];
    for (const seed of range(scaled(20))) {
      const rows = offersIn(buys, 10_000, seed);
      const table = await tableOf(rows);
      const [auto, plain] = [await sourceOf(table, "auto"), await sourceOf(table)];
      files.push({ ...scored(auto, rows, buys), plain: scored(plain, rows, buys), fired: fires(auto.fit.search) });
    }
    const [share, plain] = [mean(files, (file) => file.share), files.map((file) => file.plain)];
    yield [
      `${name}: share of the best profit`,
      `${percent(share)}, at worst ${percent(min(files, (file) => file.share))}; ${claims(files)}`,
      `plain ${percent(mean(plain, (file) => file.share))}; ${claims(plain)}`,
      `misfit fires in ${sum(files, ({ fired }) => fired)} of ${files.length}`,
      "≥ 99%",
      share >= 0.99,
    ];
  }
}
