import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { codesOf, messageOf, withFile } from "../../engine/engine.fixtures.ts";
import { tidy } from "../../support/format.ts";
import { seeded } from "../../support/random.ts";
import { read } from "../../table/read/files.fixtures.ts";
import { parseBrackets } from "../demand/brackets.ts";
import { defaultCuts } from "./bands.ts";

const FIT = {
  kind: "fit",
  model: "logistic",
  price: "price",
  outcome: "bought",
  features: [],
  sensitivity: [],
  fit: "plain",
};
const CHARGED = { kind: "charged", price: "price", features: [] };

/** Simulated offers at 10, 20 and 30, with further columns. */
function offers(extra = () => ({}), size = 360) {
  const chance = seeded(3, 1);
  return range(size).map((i) => {
    const price = 10 + 10 * (i % 3);
    const row = { group: "ab"[Math.floor(i / 3) % 2], price, bought: Number(chance() < 1 - price / 40 + (i % 6) / 60) };
    return { ...row, ...extra(Math.floor(i / 6), row) };
  });
}

/** Runs a scenario, and gives the means to run it again with a warning's remedy. */
async function run(rows, changes) {
  const { engine, scenario } = withFile(rows, { prices: { kind: "even", min: 10, max: 30, count: 5 }, ...changes });
  const found = await (scenario.demand.kind === "charged" ? engine.audit(scenario) : engine.solve(scenario, [0.5]));
  const remedy = (code, which = 0) =>
    run(rows, {
      ...changes,
      ...found.warnings.find((warning) => warning.code === code && warning.fixes[which]).fixes[which].changes,
    });
  return { ...found, remedy, profit: found.results?.[0].profit, terms: found.fit?.terms.map(({ name }) => name) };
}
const fitted = (rows, demand = {}, changes = {}) => run(rows, { demand: { ...FIT, ...demand }, ...changes });

describe("codes", () => {
  const withCodes = (name, write = String) => offers((k) => ({ [name]: write([7, 3, 5][k % 3]) }));

  it.each([
    ["ZipCode", (code) => 90000 + code],
    ["sales_office_cd", String],
    ["StoreID", String],
    ["ethnicity", String],
    ["x", (code) => `0${code}`],
  ])("in %s are labels unasked, and can be made a number", async (name, write) => {
    const found = await fitted(withCodes(name, write), { features: [name] });
    expect(found.terms).toHaveLength(5);
    expect((await found.remedy("reading-assumed")).terms).toHaveLength(4);
  });

  it.each(["children", "income_by_zip", "years_in_region"])("are not seen in %s", async (name) => {
    const found = await fitted(withCodes(name), { features: [name] });
    expect(found.terms).toHaveLength(4);
  });

  it("1.1 and 1.10 are joined with a warning, and can be kept apart", async () => {
    const rows = offers((k) => ({ part: ["1.1", "1.10", "1.2"][k % 3], zone: ["1.1", "1.10", "1.2", "2.1"][k % 4] }));
    expect((await fitted(rows, { features: ["zone"] })).terms).toHaveLength(5);
    const found = await fitted(rows, {}, { priceBy: [{ column: "part" }] });
    expect([found, await found.remedy("groups-merged")].map(({ results }) => results[0].segments.length)).toEqual([
      2, 3,
    ]);
  });

  it("NA is a label among codes, and can be made one among words", async () => {
    const among = (list, ...labels) =>
      fitted(
        offers((k) => ({ market: [...labels, "NA"][k % 3] })),
        {},
        { [list]: [{ column: "market" }] },
      );
    // A rate table gives blanks a segment, where classes leave them out.
    const segments = async (...labels) =>
      (await among("priceBy", ...labels)).results[0].segments.map(({ name }) => name);
    expect(await segments("EU", "APAC")).toContain("NA");
    expect(await segments("Europe", "Asia")).toContain("(blank)");
    const [codes, words] = [await among("within", "EU", "APAC"), await among("within", "Europe", "Asia")];
    const all = [codes, await codes.remedy("reading-assumed"), words, await words.remedy("rows-left-out")];
    expect(all.map(({ groups }) => groups[0].size)).toEqual([180, 120, 120, 180]);
  });
});

describe("dates", () => {
  const days = (write) => offers((k) => ({ joined: write(2020 + (k % 5), 1 + (k % 12), 1 + (k % 28)) }));

  it("are one term, however they are written", async () => {
    const iso = await fitted(
      days((y, m, d) => `${y}-${m}-${d} 10:00`),
      { features: ["joined"] },
    );
    expect(iso.terms).toHaveLength(4);
    for (const write of [(y, m, d) => `${d}.${m}.${y}`, (y, m, d) => `${m}/${d}/${y - 2000}`])
      expect((await fitted(days(write), { features: ["joined"] })).fit.deviance).toBe(iso.fit.deviance);
  });

  it("that read two ways are a question where they are used, unless the column proves its order", async () => {
    const [iso, twoWays] = [days((y, m) => `${y}-${m}-1`), days((y, m) => `${m}/01/${y}`)];
    const joined = { features: ["joined"] };
    expect((await fitted(twoWays)).terms).toHaveLength(3);
    await expect(fitted(twoWays, {}, { keep: ["joined>=2022-03-01"] })).rejects.toThrow(/read two ways/);
    const { fixes } = await fitted(twoWays, joined).catch((refused) => refused);
    expect(fixes.map(({ changes }) => changes.source.reading.dateOrder)).toEqual(["dmy", "mdy"]);
    expect((await fitted(twoWays, joined, fixes[1].changes)).fit.deviance).toBe(
      (await fitted(iso, joined)).fit.deviance,
    );
    const proven = await read("day,x\n13/01/2025,1\n02/03/2025,2\n", { dateOrder: "mdy" });
    expect(proven.columns[0].dayFirst()).toBe(true);
  });

  it("choose rows, and are no price", async () => {
    const rows = days((y, m, d) => `${y}-${m}-${d}`);
    expect((await fitted(rows, {}, { keep: ["joined>=2024-01-01"] })).groups[0].size).toBe(36);
    await expect(fitted(rows, { price: "joined" })).rejects.toThrow(/holds dates/);
    await expect(run(rows, { demand: { kind: "formula", model: "linear", a: "1", c: "joined" } })).rejects.toThrow(
      /holds dates/,
    );
  });
});

describe("bands", () => {
  const ages = offers((k) => ({ age: ["under 18", 30, 50, "65 or older"][k % 4] }));
  const cutAt = (cuts, changes) => fitted(ages, {}, { groups: [{ column: "age", cuts }], ...changes });

  it("take in an open top and an open bottom, and so do tests of rows", async () => {
    expect((await cutAt([18, 65])).groups.map(({ size }) => size)).toEqual([90, 180, 90]);
    expect((await cutAt([65], { keep: ["age>=18"] })).groups.map(({ size }) => size)).toEqual([180, 90]);
  });

  it("offer to move a cut that divides an open top", async () => {
    const found = await cutAt([40, 70]);
    expect([found.groups.length, (await found.remedy("rows-left-out")).groups.at(-1).name]).toEqual([2, "65 and over"]);
  });

  it.each([
    [range(100).map((i) => (i < 85 ? 0 : 1 + (i % 5))), [1, 3]],
    [range(100).map((i) => (i < 50 ? 15 + i : "65+")), [48, 65]],
    [range(90).map((i) => 2001 + (i % 9)), [2004, 2007]],
    [range(10).map(() => 4), undefined],
  ])("by default leave none empty (%#)", async (cells, cuts) => {
    const table = await read(`x,y\n${cells.map((cell) => `${cell},1`).join("\n")}`);
    expect(defaultCuts(table, table.columns[0])).toEqual(cuts);
  });

  it("of a minority's share are said to be about areas", async () => {
    const audit = (column) =>
      run(
        offers((k) => ({ [column]: k / 60 })),
        { demand: CHARGED, groups: [{ column, cuts: [0.5] }] },
      );
    expect(codesOf(await audit("pct_hispanic"))).toContain("area-shares");
    expect(codesOf(await audit("credit_used_pct"))).not.toContain("area-shares");
  });
});

describe("rows that sum up offers", () => {
  const each = offers();
  const summed = range(6).map((i) => {
    const sold = each.filter((row, at) => at % 6 === i && row.bought).length;
    return { group: each[i].group, price: each[i].price, n: 60, sold, lapsed: 60 - sold };
  });

  it.each([
    ["logistic", "sold"],
    ["linear", "lapsed"],
  ])("give the %s fit and totals of one row for each offer, from “%s”", async (model, outcome) => {
    const [long, short] = [await fitted(each, { model }), await fitted(summed, { model, outcome, trials: "n" })];
    const figures = ({ profit, fit }) => [
      profit,
      fit.deviance,
      ...fit.terms.flatMap((t) => [t.estimate, t.standardError]),
    ];
    expect(figures(short)).toEqual(figures(long).map((figure) => expect.closeTo(figure, 6)));
    expect(short.groups.map(({ size }) => size)).toEqual([3, 3]);
  });

  it("leave out more sales than offers, and keep one line each in the price file", async () => {
    const rows = [...summed, { ...summed[0], sold: 61 }];
    const { scenario, query, solve } = withFile(rows, {
      demand: { ...FIT, outcome: "sold", trials: "n" },
      prices: { kind: "auto" },
    });
    expect(messageOf(await solve([1]), "rows-left-out")).toMatch(/^1 of 7 rows.*line 8/);
    const { chunks } = await query("policyFile", scenario);
    expect(Buffer.concat(chunks).toString().trim().split("\n")).toHaveLength(8);
  });

  it("give the audit its take-up", async () => {
    const long = await run(each, { demand: { ...CHARGED, outcome: "bought" } });
    const short = await run(summed, { demand: { ...CHARGED, outcome: "sold", trials: "n" } });
    expect(short.pairs[0].takeUp.standardError).toBeCloseTo(long.pairs[0].takeUp.standardError, 9);
  });
});

it("an audit for each unit of a column counts each row once", async () => {
  const rows = offers((k, { price, group }) => {
    const years = k === 0 ? 0 : group === "a" ? 0.5 : 1 / (1 + (k % 2));
    return { price: price * years, years };
  });
  const found = await run(rows, { demand: { ...CHARGED, per: "years" } });
  expect(found.groups.map(({ meanPrice, size }) => [tidy(meanPrice), size])).toEqual([
    [20, 177],
    [20, 177],
  ]);
  expect(found.verdicts.prices).toMatch(/for each unit of “years”/);
});

describe("a discount", () => {
  const base = { basePrice: "full", prices: { kind: "even", min: 0.25, max: 0.75, count: 5 } };
  const off = (write, demand, changes = base) =>
    fitted(
      offers((k, { price }) => ({ full: 40, off: write(40 - price, k) })),
      { price: "off", discount: true, ...demand },
      changes,
    );

  it("gives one answer in money, in percentages and in both", async () => {
    const { profit } = await fitted(offers());
    const percent = (money) => `${2.5 * money}%`;
    const found = [
      await off((money) => `$${money}`),
      await off((money, k) => (k % 3 ? percent(money) : `$${money}`)),
      await (await off(Number)).remedy("reading-assumed"),
      await off((money, k) => (k % 3 ? percent(money) : 2.5 * money), { discountIn: "percent" }),
      await off((money, k) => (k % 3 ? money : percent(money)), { discountIn: "money" }),
    ];
    expect(found.map((one) => one.profit)).toEqual(found.map(() => expect.closeTo(profit, 4)));
  });

  it("that mixes 10 and 10% is a question", () =>
    expect(off((money, k) => (k % 2 ? money : `${money}%`))).rejects.toMatchObject({
      facts: { bare: "30", percentage: "30%" },
      fixes: [{ changes: { demand: { discountIn: "percent" } } }],
    }));

  it("in money needs a base price", () =>
    expect(off((money) => `€${money}`, {}, { ...base, basePrice: "1" })).rejects.toThrow(/what it comes off/));
});

describe("currencies", () => {
  it.each([
    ["in a column", (k) => ({ paid_in: k % 3 ? "CHF" : "NOK" })],
    ["as signs", (k, { price }) => ({ price: `${k % 3 ? "£" : "$"}${price}` })],
  ])("%s stop the work, and either can be kept", async (_, extra) => {
    await expect(run(offers(extra), { demand: CHARGED })).rejects.toMatchObject({ code: "mixed-currency" });
    const found = await run(offers(extra), { demand: CHARGED, despite: ["mixed-currency"] });
    const kept = [await found.remedy("mixed-currency"), await found.remedy("mixed-currency", 1)];
    expect(new Set(kept.map(({ currency }) => currency)).size).toBe(2);
    expect(kept.map((one) => [one.groups[0].size, codesOf(one).includes("mixed-currency")])).toEqual([
      [120, false],
      [60, false],
    ]);
  });

  it("are no matter for a price that names its own", async () => {
    const rows = offers((k, { price }) => ({ currency: k % 3 ? "CHF" : "NOK", price_usd: price }));
    expect(codesOf(await run(rows, { demand: { ...CHARGED, price: "price_usd" } }))).not.toContain("mixed-currency");
  });
});

describe("negations", () => {
  it.each([
    ["Not over $10", [0, 10]],
    ["no lower than 20", [20, Infinity]],
    ["I wouldn't pay more than 10", [0, 10]],
    ["not exceeding €10", [0, 10]],
    ["nicht unter 20 €", [20, Infinity]],
    ["pas plus de 10", [0, 10]],
    ["au moins 10", [10, Infinity]],
    ["over 10 but not over 20", [10, 20]],
    ["I would pay more than 10", [10, Infinity]],
    ["ikke over 10", undefined],
    ["No, less than 10", undefined],
    ["not between 10 and 20", undefined],
    ["not up to 10", undefined],
    ["would not pay 10", undefined],
  ])("“%s” is %j", (label, bracket) => expect(parseBrackets([label], ".")).toEqual([bracket]));

  it.each([
    ["did_not_buy", true],
    ["NoPurchase", true],
    ["nonrenewal", true],
    ["not_churned", false],
    ["Would you buy it or not", false],
  ])("the outcome %s is turned: %s", async (name, turned) => {
    const rows = offers((_, { bought }) => ({ [name]: turned ? 1 - bought : bought }));
    expect((await fitted(rows, { outcome: name })).profit).toBe((await fitted(rows)).profit);
  });

  it("an outcome that denies something unknown is a question", () =>
    expect(
      fitted(
        offers((_, { bought }) => ({ did_not_walk: bought })),
        { outcome: "did_not_walk" },
      ),
    ).rejects.toThrow(/not clear/));
});

describe("one choice among rivals", () => {
  const chance = seeded(5, 1);
  const tasks = range(150).flatMap((task) => {
    const prices = range(3).map(() => 10 + Math.floor(20 * chance()));
    const worth = prices.map((price) => 25 * chance() - price);
    return prices.map((price, at) => ({
      who: Math.floor(task / 5),
      round: task % 5,
      group: "ab"[Math.floor(task / 5) % 2],
      brand: ["ours", "theirs", "other"][at],
      price,
      bought: Number(worth[at] === Math.max(...worth)),
    }));
  });

  it("is found in a panel of tasks, and keeping one option settles it", async () => {
    const kept = await (await fitted(tasks, {}, { despite: ["choose-one"] })).remedy("choose-one");
    expect([kept.groups[0].size, codesOf(kept).includes("choose-one")]).toEqual([75, false]);
  });

  it("is found where the file is sorted by option", async () => {
    const rows = tasks
      .map((row, i) => ({ trip: Math.floor(i / 3), ...row }))
      .sort((a, b) => a.brand.localeCompare(b.brand));
    await expect(fitted(rows)).rejects.toMatchObject({ code: "choose-one" });
  });

  it("is not found among separate offers to one person", async () => {
    const rows = tasks.map((row) => ({ ...row, bought: Number(chance() < 0.9 - row.price / 33) }));
    expect(codesOf(await fitted(rows))).not.toContain("choose-one");
  });
});

it("pricing respondents by their own answers is a ceiling, and a rate table is not", async () => {
  const found = await run(
    offers((k, { price }) => ({ region: ["north", "south"][k % 2], wtp: price + 5 * (k % 2) })),
    { demand: { kind: "valuation", column: "wtp" } },
  );
  const table = await found.remedy("known-answers");
  expect(codesOf(table)).not.toContain("known-answers");
  expect(table.results[0].segments.map(({ name }) => name)).toEqual(["north", "south"]);
  expect(table.profit).toBeLessThan(found.profit);
});

it.each([1400, 300])("one price typed as %d is named, and does not decide the fit", async (slip) => {
  const rows = offers();
  const found = await fitted(rows.with(1, { ...rows[1], price: slip, bought: 1 }));
  expect(found.leftOut).toMatchObject([{ reason: expect.stringContaining(slip.toLocaleString("en")), lines: [3] }]);
  expect(found.fit.deviance).toBe((await fitted(rows.toSpliced(1, 1))).fit.deviance);
});

it.each([
  ["rate", (rate) => rate.toFixed(4)],
  ["rate", (rate) => `${(100 * rate).toFixed(1)}%`],
  ["rate_pct", (rate) => (100 * rate).toFixed(2)],
])("a %s out of so many offers is fitted as its count of sales (%#)", async (name, write) => {
  const rows = range(12).map((i) => {
    const [price, shown] = [10 + 10 * (i % 3), 200 + 13 * i];
    const bought = Math.round(shown * (1 - price / 40) - 3 * i);
    return { group: "ab"[i % 2], price, shown, bought, [name]: write(bought / shown) };
  });
  const [rates, counts] = [
    await fitted(rows, { trials: "shown", outcome: name }),
    await fitted(rows, { trials: "shown" }),
  ];
  expect(rates.fit.deviance).toBe(counts.fit.deviance);
});

it("an audit holds a blank equal as a value of its own", async () => {
  // Those with no score pay 8 more, and more of them are in group b.
  const rows = offers((k, { group }) => {
    const blank = k % (group === "b" ? 2 : 5) === 0;
    return { score: blank ? "" : k % 7, band: blank ? "" : "xyz"[k % 3], price: 20 + (blank ? 8 : k % 7) };
  });
  const [pair] = (await run(rows, { demand: CHARGED, controls: ["score"] })).pairs;
  expect(pair.controlled).toMatchObject({
    estimate: 0,
    raw: expect.closeTo(pair.meanGap.estimate, 9),
    parts: [{ gap: expect.closeTo(pair.meanGap.estimate, 9) }],
  });
  const labelled = await run(rows, { demand: CHARGED, controls: ["band"] });
  expect([labelled.pairs[0].controlled.raw, codesOf(labelled).includes("rows-left-out")]).toEqual([
    expect.closeTo(pair.meanGap.estimate, 9),
    false,
  ]);
});

it("an audit of one price for nearly all points to what that price buys", async () => {
  const rows = offers((k, { group }) => ({ price: k % 20 ? 50 : 55, speed: group === "a" ? 100 : 25 }));
  expect((await run(rows, { demand: CHARGED })).verdicts.prices).toContain("for each unit of what it buys");
  expect((await run(rows, { demand: { ...CHARGED, per: "speed" } })).pairs[0].differs).toBe(true);
});
