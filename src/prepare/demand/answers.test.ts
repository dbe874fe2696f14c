import { mean, range } from "d3-array";
import { describe, expect, it } from "vitest";
import { codesOf, messageOf, withFile } from "../../engine/engine.fixtures.ts";
import { parseBrackets } from "./brackets.ts";
import { bracketDemand } from "./valuation.ts";

function solved(rows, demand, changes = {}) {
  const { query, scenario } = withFile(rows, { demand, prices: { kind: "observed" }, ...changes });
  return query("setup", scenario);
}

describe("a bracket", () => {
  it.each([
    ["$2-$4", [2, 4]],
    ["2 – 3,50 €", [2, 3.5]],
    ["Between $1,000 and $2,500", [1000, 2500]],
    ["[50, 75)", [50, 75]],
    ["10-20k", [10_000, 20_000]],
    ["500-2k", [500, 2000]],
    ["Rs.100 to Rs.200", [100, 200]],
    ["under 2 €", [0, 2]],
    ["<5", [0, 5]],
    ["no more than 8", [0, 8]],
    ["$8 or less", [0, 8]],
    ["28+", [28, Infinity]],
    ["More than RM40", [40, Infinity]],
    ["no less than 8", [8, Infinity]],
    ["about 5 dollars a month", [5, 5]],
    ["Nothing", [0, 0]],
    ["3-Apr", undefined],
    ["2024-03-01", undefined],
    ["8-2", undefined],
    ["5-10%", undefined],
    ["2 for 5", undefined],
    ["Don't know", undefined],
  ])("%s is %j", (label, bracket) => expect(parseBrackets([label], ".")).toEqual([bracket]));

  it("takes its decimal mark and its unit from its neighbours", () => {
    expect(parseBrackets(["500 - 1.000", "1.000 - 2.000"], ".")).toEqual([
      [500, 1000],
      [1000, 2000],
    ]);
    expect(parseBrackets(["5 yuan", "8 yuan", "2 cups"], ".")).toEqual([[5, 5], [8, 8], undefined]);
  });

  it.each([1, 2, 3.3, 6, 7])("buys and gains at %d what valuations spread evenly over it would", (price) => {
    const valuations = range(4000).map((i) => 2 + (i + 0.5) / 1000);
    const demand = bracketDemand(Float64Array.of(2), Float64Array.of(6));
    expect(demand.units(0, price)).toBeCloseTo(
      mean(valuations, (value) => Number(value >= price)),
      6,
    );
    expect(demand.surplus(0, price)).toBeCloseTo(
      mean(valuations, (value) => Math.max(0, value - price)),
      6,
    );
  });
});

describe("the same four answers", () => {
  // Between 10 and 20, 20 or more, under 5, and between 5 and 10. At prices of 5, 10 and 20 they pay 10 + 20 + 0 + 5.
  const valuation = (more) => ({ kind: "valuation", column: "x", ...more });
  const bids = (followUps, answers, bought) => valuation({ bids: { followUps, answers }, bought });
  it.each([
    ["as brackets", "group,x\nA,10-20\nA,20+\nB,under 5\nB,5 to 10", valuation()],
    ["in two columns", "group,x,y\nA,10,20\nA,20,\nB,,5\nB,5,10", valuation({ upTo: "y" })],
    [
      "to two bids",
      "group,x,y,p,q\nA,10,20,yes,no\nA,10,20,yes,yes\nB,10,5,no,no\nB,10,5,no,yes",
      bids(["y"], ["p", "q"]),
    ],
    [
      "coded 1 and 2",
      "group,x,y,p,q\nA,10,20,1,2\nA,10,20,1,1\nB,10,5,2,2\nB,10,5,2,1",
      bids(["y"], ["p", "q"], ["1"]),
    ],
    ["in one column", "group,x,h,l,p\nA,10,20,5,yn\nA,10,20,5,yy\nB,10,20,5,nn\nB,10,20,5,ny", bids(["h", "l"], ["p"])],
  ])("%s give one result", async (_, file, demand) => {
    const found = await solved(file, demand);
    expect(found.prices).toEqual([5, 10, 20]);
    expect(found.unconstrained).toMatchObject({ revenue: 35, surplus: 7.5 });
    expect(messageOf(found, "reading-assumed")).toMatch(/spread evenly.*\(3 rows\).*counts at its lower end \(1 row\)/);
  });

  it("are refused with their ends swapped", () =>
    expect(solved("group,x,y\nA,20,10\nB,5,1", valuation({ upTo: "y" }))).rejects.toThrow(/Swap/));

  it("leave out a row that contradicts itself, or is in another unit", async () => {
    const file = "group,x,y,p,q\nA,10,20,1,0\nB,10,5,0,1\nB,10,20,0,1";
    expect((await solved(file, bids(["y"], ["p", "q"]))).leftOut).toMatchObject([{ lines: [4] }]);
    const { query, scenario } = withFile("group,x\nA,$5\nA,$6\nB,$7+\nB,€9", {
      demand: valuation(),
      despite: ["mixed-currency"],
    });
    expect((await query("setup", { ...scenario, prices: { kind: "auto" } })).leftOut).toMatchObject([{ lines: [5] }]);
  });

  it("may answer the higher and the lower follow-up in columns of their own", async () => {
    const file = "group,x,up,down,p,q,r\nA,10,20,,1,0,\nB,10,,5,0,,1\nB,10,20,,1,1,";
    const joined = "group,x,y,p,q\nA,10,20,1,0\nB,10,5,0,1\nB,10,20,1,1";
    const [apart, together] = [
      await solved(file, bids(["up", "down"], ["p", "q", "r"])),
      await solved(joined, bids(["y"], ["p", "q"])),
    ];
    expect([apart.leftOut, apart.unconstrained.revenue]).toEqual([[], together.unconstrained.revenue]);
  });

  it.each(["05-Oct", "Okt-15", "1. Mai"])(
    "are refused where a spreadsheet made a bracket the date %s",
    async (cell) => {
      await expect(solved(`group,x\nA,15-25\nB,15-25\nB,25+\nA,${cell}`, valuation())).rejects.toThrow(
        /holds dates, such as/,
      );
    },
  );
});

describe("columns named by price", () => {
  const predicted = (prefix, bought) => ({ kind: "predicted", prefix, bought });

  it.each([
    [
      ["d_900", "d_1,000", "d_1,100"],
      [900, 1000, 1100],
    ],
    [
      ["d_900", "d_1.000", "d_1.100"],
      [900, 1000, 1100],
    ],
    [
      ["d_1,000", "d_2,000"],
      [1000, 2000],
    ],
    [
      ["d_1", "d_1,125", "d_1,25"],
      [1, 1.125, 1.25],
    ],
    [
      ["d_1.125", "d_10", "d_2"],
      [1.125, 2, 10],
    ],
    [
      ["d_1", "d_2", "d_1_se", "d_2_se", "d_3_se"],
      [1, 2],
    ],
  ])("%j are at %j", async (names, prices) => {
    const file = [
      ["group", ...names.map((name) => `"${name}"`)],
      ...["A", "B"].map((group) => [group, ...names.map(() => 0.5)]),
    ];
    expect((await solved(file.join("\n"), predicted("d_"))).prices).toEqual(prices);
  });

  it.each([
    ["Yes,Yes,No", "Yes,No,No"],
    [",Yes,No", "Yes,No,"],
    ["x,x,", "x,,"],
    ["Definitely,Probably,Maybe", "Probably,Probably not,Definitely not"],
    ["1,1,2", "1,2,2", ["1"]],
  ])("hold the answers %s and %s", async (first, second, bought) => {
    const file = `group,Buy at $10?,Buy at $15?,Buy at $20?\nA,${first}\nB,${second}`;
    const found = await solved(file, predicted("Buy at", bought));
    expect(found.demandCurves).toEqual([
      [1, 1, 0],
      [1, 0, 0],
    ]);
    expect(codesOf(found)).not.toContain("rows-left-out");
  });
});

describe("the price list", () => {
  const fit = { kind: "fit", model: "logistic", price: "price", outcome: "bought", features: [], sensitivity: [] };
  const offers = (columns) =>
    range(300).map((i) => ({
      group: "AB"[i % 2],
      ...columns(i % 3, i),
      bought: Number((i * 37) % 11 > 3 + 2 * (i % 3)),
    }));

  it("can be the prices offered, without the noise of single precision", async () => {
    const rows = offers((step) => ({ price: Math.fround([0.59, 0.89, 1.19][step]) }));
    expect((await solved(rows, fit)).prices).toEqual([0.59, 0.89, 1.19]);
  });

  it("can be the multiples offered, without the noise of rounding to the cent", async () => {
    const rows = offers((step, i) => ({ last: 100.37 + i, price: ((100.37 + i) * [0.9, 1, 1.15][step]).toFixed(2) }));
    expect((await solved(rows, fit, { basePrice: "last" })).prices).toEqual([0.9, 1, 1.15]);
  });

  it.each([
    ["0%", "10%", "20%"],
    [0, 0.1, 0.2],
    [0, 10, 20],
    [0, -10, -20],
  ])("follows the discounts %s, %s and %s", async (...off) => {
    const rows = offers((step) => ({ off: off[2 - step] }));
    const found = await solved(
      rows,
      { ...fit, price: "off", discount: true },
      { basePrice: "40", prices: { kind: "auto" } },
    );
    expect([found.prices[0], found.prices.at(-1)]).toEqual([0.8, 1]);
  });

  it("cannot be more answers than a list may hold", () => {
    const rows = range(150).map((i) => ({ group: "AB"[i % 2], x: 1 + i / 7 }));
    return expect(solved(rows, { kind: "valuation", column: "x" })).rejects.toThrow(/150 different answers/);
  });

  it("is proposed where the weight lies", async () => {
    const rows = range(12).map((i) => ({ group: "AB"[i % 2], x: i < 6 ? 10 + i : 200 + i, n: i < 6 ? 400 : 1 }));
    const { prices } = await solved(
      rows,
      { kind: "valuation", column: "x" },
      { weight: "n", prices: { kind: "auto" } },
    );
    expect(prices.at(-1)).toBeLessThan(20);
  });

  it("is proposed in round steps within the prices offered", async () => {
    const rows = offers((step) => ({ price: [153.7, 300, 491.8][step] }));
    const { prices } = await solved(rows, fit, { prices: { kind: "auto" } });
    expect([prices[0], prices[1], prices.at(-1)]).toEqual([160, 180, 480]);
  });

  it.each([1e-5, 1, 1e7])("is proposed on the data's own scale of %d", async (unit) => {
    const rows = range(100).map((i) => ({ group: "AB"[i % 2], a: 1, c: (40 + i) * unit }));
    const { prices } = await withFile(rows, { prices: { kind: "auto" } }).solve();
    expect([prices[0] / unit, prices.at(-1) / unit]).toEqual([expect.closeTo(10), expect.closeTo(80)]);
  });
});
