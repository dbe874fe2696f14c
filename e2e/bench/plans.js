import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "d3-array";
import * as ours from "../../dist/lib/engine/index.js";
import { readTable } from "../../dist/lib/table/read/read.js";
import { FORMULAS } from "./customers.js";
import { writeCustomers } from "./files.js";
import { agree, timed, within } from "./measure.js";

const ORIGIN = 100_000;

const TABLE = { priceBy: ["x", "y"].map((column) => ({ column, cuts: [-1, -0.3, 0.3, 1] })) };
const KINDS = [
  ["personalised prices", {}],
  ["a rate table", TABLE],
  ["a table of lotteries", { priceBy: [{ column: "s" }] }],
];
const { BASELINE } = process.env;
const released = BASELINE && (await import(pathToFileURL(join(BASELINE, "dist/lib/engine/index.js"))));

const scenarioWith = (build, changes) =>
  build.createScenario({
    source: { kind: "file", name: "customers.csv" },
    groups: [{ column: "s" }],
    demand: { kind: "formula", model: "logistic", ...FORMULAS },
    prices: { kind: "even", min: 1, max: 3, count: 11 },
    ...changes,
  });

const planOf = (build, file, changes = {}) => build.createEngine({ file }).plan(scenarioWith(build, changes));

/** The processor time of what `prepare` gives for this build and for the released one, which take turns. */
async function againstReleased(name, prepare) {
  const works = [await prepare(ours), await prepare(released)];
  const times = [[], []];
  for (let run = 0; run < 10; run++) {
    const start = process.cpuUsage();
    await works[run % 2]();
    const { user, system } = process.cpuUsage(start);
    times[run % 2].push((user + system) / 1000);
  }
  return within(`${name}, against the released build (processor time)`, median(times[0]), median(times[1]), 1);
}

/** A table parses a column only when asked, so reading a file takes asking for each one's values. */
async function read(file) {
  for (const column of (await readTable(file)).columns) column.numbers();
}

/** From the file's bytes to the report and the bytes of the price file, against reading the file twice. */
export async function* applyLines(folder, size = 1e6) {
  const [origin, file] = [ORIGIN, size].map((rows) => readFileSync(writeCustomers(folder, rows)));
  const twice = await timed(() => read(file).then(() => read(file)), 3);
  for (const [name, changes] of KINDS) {
    const plan = await planOf(ours, origin, changes);
    const { ms, value } = await timed(async () => {
      const applied = await ours.applyPlan(plan, file);
      await applied.file();
      return { profit: applied.profit.drawn, lotteries: applied.lotteries };
    }, 3);
    agree(`profit per customer under ${name}`, value.profit / size, plan.origin.profit / ORIGIN, 0.01);
    const rows = `${size.toLocaleString("en-US")} rows (${Math.round((100 * value.lotteries) / size)}% draw lots)`;
    yield within(`apply ${name} to ${rows}, against reading them twice`, ms, twice.ms);
    if (!released) continue;
    yield againstReleased(`apply ${name} to ${rows}`, async (build) => {
      const own = await planOf(build, origin, changes);
      return async () => (await build.applyPlan(own, file)).file();
    });
  }
}

/** Standard normal and seeded by the row's number, by Box and Muller, and cut off at ±4 like the plan's own customers. */
function normal(stream) {
  const uniform = (part) => `((cityHash64(number, ${2 * stream + part}) % 1000000007 + 0.5) / 1000000007)`;
  return `greatest(-4, least(4, sqrt(-2 * log(${uniform(0)})) * cos(2 * pi() * ${uniform(1)})))`;
}

/** The SELECT over rows that ClickHouse generates as it goes, counted by group and price. */
export async function* clickhouseLines(folder, sizes = [1e7, 1e8]) {
  await import("../../sql-tests/install.js");
  const engine = await (await import("../../sql-tests/engines.js")).ENGINES.clickhouse();
  const origin = readFileSync(writeCustomers(folder, ORIGIN));
  const plan = await planOf(ours, origin);
  const counting = (build, own) => () =>
    engine.rows(`SELECT fair_price, countIf(id % 2 = 0), countIf(id % 2 = 1)
      FROM (${build.planSql(own, { dialect: "clickhouse", table: "customers", id: "id" })}) GROUP BY fair_price`);
  const generate = (size) =>
    engine.rows(`CREATE OR REPLACE VIEW customers AS
      SELECT number AS id, number % 2 AS s, ${normal(0)} AS x, ${normal(1)} AS y FROM numbers_mt(${size})`);
  const runs = [];
  try {
    for (const size of sizes) runs.push(await generate(size).then(() => timed(counting(ours, plan))));
    await generate(sizes[0]);
    for (const [name, changes] of released ? KINDS : []) {
      const work = `SELECT of ${name} on ClickHouse, ${sizes[0].toLocaleString("en-US")} rows`;
      yield await againstReleased(work, async (build) => counting(build, await planOf(build, origin, changes)));
    }
  } finally {
    engine.close();
  }
  const [small, large] = sizes.map((size) => size.toLocaleString("en-US"));
  yield within(`SELECT on ClickHouse, ${large} rows against ${small}`, runs[1].ms, runs[0].ms, 11);
  const [{ limit }] = plan.fairness.pairs;
  for (const [at, { value }] of runs.entries()) {
    const priced = value.filter(([price]) => price !== null);
    const total = (part) => priced.reduce((sum, [, first, second]) => sum + part(Number(first), Number(second)), 0);
    agree(
      "rows priced",
      total((first, second) => first + second),
      sizes[at],
      0,
    );
    const tvd = total((first, second) => Math.abs(first - second)) / sizes[at];
    // TVD is the gap in one set of prices' share, which has a variance of at most 1 / rows in each of the two samples.
    const margin = 3 * Math.sqrt(1 / ORIGIN + 1 / sizes[at]);
    const work = `TVD of those ${[small, large][at]} rows, against the limit`;
    const target = `within ${margin.toFixed(4)} (3 standard errors)`;
    yield [work, tvd.toFixed(4), limit.toFixed(4), (tvd - limit).toFixed(4), target, Math.abs(tvd - limit) <= margin];
  }
}
