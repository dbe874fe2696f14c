import { max, range } from "d3-array";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { traitsOf } from "../../model/distance.ts";
import { seeded } from "../../support/random.ts";
import { Refusal } from "../../support/refusal.ts";
import { withFile } from "../engine.fixtures.ts";
import { applyPlan } from "../index.ts";

const FIT = { kind: "fit", model: "logistic", price: "price", outcome: "y", features: ["x", "area"], sensitivity: [] };
const PRICES = [60, 70, 80, 90, 100, 110, 120, 130, 140];
const LIST = { kind: "even", min: 60, max: 140, count: 9 };

/** Simulated offers. `spread` says how much customers differ, and `steered` how far their past prices followed that. */
function offers(chance, { size = 900, spread = 1, steered = 0, todayGap = 0 } = {}) {
  return range(size).map((id) => {
    const [group, x, area] = [
      chance() < 0.5 ? "A" : "B",
      Math.round(100 * chance()),
      ["north", "south", "east"][id % 3],
    ];
    const worth = 100 + spread * (0.6 * (x - 50) + (group === "B" ? 12 : -12) + (area === "north" ? 15 : -7));
    const price = PRICES[Math.floor((1 - steered) * chance() * 9 + (steered * x) / 12)];
    const said = Math.max(5, 5 * Math.round((worth + 60 * (chance() - 0.5)) / 5));
    const now = 85 + (group === "B" ? todayGap : 0) + (id % 5);
    return {
      id,
      group,
      x,
      area,
      now,
      last: 80 + (id % 40),
      price,
      y: Number(chance() < 1 / (1 + Math.exp((price - worth) / 14))),
      said,
    };
  });
}

const rowsOf = ({ chunks }) => Papa.parse(Buffer.concat(chunks).toString().trim(), { header: true }).data;
const bytesOf = (rows) => new TextEncoder().encode(Papa.unparse(rows));

function randomCase(seed) {
  const chance = seeded(seed, 33);
  const pick = (...choices) => choices[Math.floor(chance() * choices.length)];
  const rows = offers(chance, {
    size: pick(300, 900, 1800),
    spread: pick(0, 0.2, 1, 1.5),
    steered: pick(0, 0, 0, 0.6),
    todayGap: pick(0, 4, 25),
  });
  if (chance() < 0.6) rows[7].said = 48_700;
  const table = pick(
    {},
    {},
    { priceBy: [{ column: "area" }] },
    { priceBy: [{ column: "area" }, { column: "x", cuts: [50] }], noLottery: true },
  );
  const rule = pick("tvd", "tvd", "emd", "mean", "sales", table.priceBy ? "surplus" : "single");
  const settings = {
    demand: pick(
      FIT,
      FIT,
      FIT,
      { ...FIT, fit: "plain" },
      { kind: "valuation", column: "said" },
      { kind: "formula", model: "linear", a: "0.01", c: "150 + x + 40*[group=B]" },
    ),
    ...pick(
      { prices: LIST },
      { prices: LIST },
      { prices: { kind: "even", min: 40, max: 220, count: 10 } },
      { prices: { kind: "even", min: 0.8, max: 1.4, count: 7 }, basePrice: "last" },
    ),
    ...table,
    rule,
    delta: pick(0, 0.3, 0.5, 1),
    today: pick(undefined, "now", "now", "90"),
    roundTo: pick(undefined, 0.01, 1, 25),
    cost: pick(0, 30),
    charge: pick(undefined, undefined, undefined, "one-price"),
    ...pick(
      {},
      {},
      { noDecoys: true },
      { maxPrice: "last + 45" },
      rule === "single" ? {} : { minSales: 0.5 * rows.length },
    ),
  };
  if (settings.demand.kind === "valuation" && !settings.basePrice && chance() < 0.7)
    settings.prices = { kind: "observed" };
  return { rows, ...withFile(rows, settings) };
}

const seen = new Set();

describe("over varied files and settings", () => {
  const first = Number(process.env.SEED ?? 1);
  it.each(range(first, first + 60 * Number(process.env.RUNS ?? 1)))(
    "case %i is a fixed point, and its fixes work",
    async (seed) => {
      const { rows, engine, query, scenario: given } = randomCase(seed);
      let scenario = given;
      const solve = (changes) => engine.solve({ ...scenario, ...changes });
      const solution = await solve().catch((error) => {
        // A refusal that offers a fix must then give a result.
        if (!(error instanceof Refusal)) throw error;
        if (error.fixes.length === 0) return undefined;
        scenario = { ...scenario, ...error.fixes[0].changes };
        return solve().catch((again) =>
          again instanceof Refusal && again.code !== error.code ? undefined : Promise.reject(again),
        );
      });
      if (!solution) return void seen.add("refused");

      for (const { code, fixes } of solution.checks.filter(({ status }) => status === "failed"))
        for (const { changes, priceTest } of fixes) {
          seen.add(code);
          if (priceTest)
            expect(rowsOf(await engine.priceTestFile(scenario)).some((row) => row.test_price > 0)).toBe(true);
          else
            expect((await solve(changes)).checks.find((check) => check.code === code)?.status ?? "passed", code).toBe(
              "passed",
            );
        }

      const { action, price, changes } = solution.results[0].recommendation;
      seen.add(action).add(changes?.absolute ? "tighter" : action);
      const target = { ...scenario, ...changes };
      const followed = await solve(changes);
      const [{ recommendation: again, distances }] = followed.results;
      expect([again.action, again.price, again.changes]).toEqual([action, price, undefined]);
      if (action === "stop") return;

      const { today, tried } = followed.baselines;
      const { measure } = traitsOf(target.rule);
      if (today && !tried && target.charge !== "one-price")
        expect(distances[measure]).toBeLessThanOrEqual(today.distances[measure] + 1e-6);
      if (action !== "test") expect(followed.checks.filter(({ status }) => status === "failed")).toEqual([]);

      const file = await engine.policyFile(target);
      const written = rowsOf(file).map((row) => Number(row.fair_price));
      const step = target.roundTo ?? 1e-6;
      const furthest = (wanted) => max(rows, (row, at) => Math.abs(written[at] - wanted(row, at)));
      if (target.charge === "today")
        return expect(furthest((row) => (target.today === "90" ? 90 : target.today ? row.now : row.last))).toBe(0);
      const applied = await applyPlan(await engine.plan(target), bytesOf(rows));
      if (target.charge === "one-price") {
        const one = price ?? (await query("decision", target)).onePrice;
        // A bound may turn the rounding of a multiple the other way.
        expect(furthest((row) => one * (target.basePrice ? row.last : 1))).toBeLessThanOrEqual(
          target.basePrice ? step : 0,
        );
        expect(furthest((_, at) => applied.priceOf(at))).toBeLessThan(1e-9);
        expect(file.drawn.profit).toBe(followed.results[0].profit);
      } else {
        const drew = rowsOf(file).map((row) => row.fair_price_lottery !== "");
        const differing = rows.filter((_, at) => !drew[at] && Math.abs(written[at] - applied.priceOf(at)) > 1e-9);
        // Customers who tie between prices share one lottery in a plan.
        expect(differing.length).toBeLessThanOrEqual(applied.lotteries);
      }
    },
  );

  it("every action, a tighter limit and most kinds of fix were met", () =>
    expect([...seen]).toEqual(
      expect.arrayContaining([
        "stop",
        "test",
        "keep",
        "one-price",
        "adopt",
        "tighter",
        "gain-in-noise",
        "untried-prices",
        "few-rows",
      ]),
    ));
});

describe("the recommendation", () => {
  const recommended = async (market, changes) => {
    const { solve } = withFile(offers(seeded(2, 33), market), { demand: FIT, prices: LIST, ...changes });
    return (await solve()).results[0].recommendation;
  };

  it("adopts a clear gain, unless people only said so, or past prices were steered", async () => {
    expect(await recommended({ size: 2000 })).toMatchObject({
      action: "adopt",
      sentence: expect.stringMatching(/^Adopt these prices: .* by the fit earn more .* legal advice\.$/),
    });
    expect((await recommended({ size: 2000 }, { stated: true })).action).toBe("test");
    expect((await recommended({ size: 2000, steered: 0.6 })).action).toBe("test");
  });

  it("gives one price where nobody differs, and keeps today's where that is as good", async () => {
    const one = await recommended({ size: 2000, spread: 0 }, { roundTo: 1 });
    expect(one).toMatchObject({ action: "one-price", changes: { charge: "one-price" } });
    expect(one.sentence).toContain(`Give everyone ${one.price}.00:`);
    expect(await recommended({ size: 2000, spread: 0 }, { today: `${one.price}` })).toMatchObject({
      action: "keep",
      changes: { charge: "today" },
    });
  });

  it("holds the gap to today's, and never to a trial's", async () => {
    expect((await recommended({ size: 2000 }, { today: "90" })).changes).toEqual({ absolute: true, delta: 0 });
    expect((await recommended({ size: 2000 })).changes).toBeUndefined();
  });

  it("says where the gap in money grows though the rule's own does not", async () => {
    const { cautions } = await recommended({ size: 2000 }, { today: "90", rule: "sales", delta: 0 });
    expect(cautions).toMatch(/gap in average price grows from 0\.00 to \d\d\.\d\d\./);
  });

  it("stops where the user went on despite a stop, and is a ceiling for people's own answers", async () => {
    const rows = offers(seeded(3, 33), { size: 300 }).map((row) => ({ ...row, said: row.id < 20 ? 9999 : row.said }));
    const survey = { demand: { kind: "valuation", column: "said" }, prices: LIST };
    await expect(withFile(rows, survey).solve()).rejects.toMatchObject({ code: "suspect-code" });
    const { results, warnings } = await withFile(rows, { ...survey, despite: ["suspect-code"] }).solve();
    expect([results[0].recommendation.action, warnings.map(({ code }) => code)]).toEqual([
      "stop",
      expect.arrayContaining(["suspect-code"]),
    ]);
    expect((await recommended({}, survey)).sentence).toMatch(/^Test .* a ceiling/);
  });
});
