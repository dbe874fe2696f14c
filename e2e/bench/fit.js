// The automatic fit: its speed, what its prices earn, and how often the misfit check fires. SCALE=0.1 makes a short run.
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { greatest, max, mean, min, range, sum } from "d3-array";
import Papa from "papaparse";
import { MISFIT } from "../../dist/lib/engine/checks/misfit.js";
import { createScenario } from "../../dist/lib/engine/index.js";
import { fitDemand } from "../../dist/lib/prepare/fit/fit.js";
import { bentFit } from "../../dist/lib/prepare/fit/lines.js";
import { search } from "../../dist/lib/prepare/fit/search/search.js";
import { buildRoster } from "../../dist/lib/prepare/roster.js";
import { unwatched } from "../../dist/lib/support/progress.js";
import { readTable } from "../../dist/lib/table/read/read.js";
import { BENT, COST, FEATURES, offersIn, PRICES, STRAIGHT } from "./markets.js";
import { REPORT_PEAK, timed, under, within } from "./measure.js";

const scaled = (size) => Math.ceil(size * Number(process.env.SCALE ?? 1));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const tableOf = (rows) => readTable(Buffer.from(Papa.unparse(rows)));

async function sourceOf(table, fit, model = "logistic") {
  const demand = { kind: "fit", model, price: "price", outcome: "y", features: FEATURES, sensitivity: [], fit };
  return (await buildRoster(table, createScenario({ source: { kind: "file", name: "offers.csv" }, demand }), unwatched))
    .source;
}

async function speedLine(name, rows, target) {
  const table = await tableOf(rows);
  const { input } = await sourceOf(table);
  const automatic = async () => {
    const { additions } = await search("logistic", input, table, unwatched);
    const fit = await fitDemand("logistic", input, unwatched, additions);
    if (fit.demand.curve) bentFit(fit.demand, table, input.offers.rows, fit);
  };
  const runs = rows.length > 50_000 ? 3 : 9;
  const [ours, plain] = [
    await timed(automatic, runs),
    await timed(() => fitDemand("logistic", input, unwatched), runs),
  ];
  return within(`search and fit, ${rows.length.toLocaleString("en-US")} offers, ${name}`, ours.ms, plain.ms, target);
}

export async function* searchLines(folder) {
  const markets = { ...STRAIGHT, ...BENT };
  const names = [
    "straight lines",
    "a hump in age",
    "a heavy tail",
    "a ceiling of 60%",
    "a loyal 12%",
    "two hidden kinds of customer",
    "a slope that goes with age",
  ];
  for (const name of names) yield speedLine(name, offersIn(markets[name], 10_000, 1), 25);
  const path = join(folder, "offers.csv");
  for (const name of names.slice(1)) {
    const rows = offersIn(markets[name], scaled(1e6), 1);
    yield speedLine(name, rows, 3);
    if (name === names.at(-1)) writeFileSync(path, Papa.unparse(rows));
  }
  const flags = `--group group --model logistic --price price --outcome y --features ${FEATURES} --fit auto --json`;
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, "dist/lib/cli/main.js", "solve", path, ...flags.split(" ")],
    { encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  yield under("memory to solve the last of those", 1024 * Number(stderr.trim().split("\n").at(-1)), 1e9);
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
