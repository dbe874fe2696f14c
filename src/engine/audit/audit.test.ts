import { range, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { codesOf, withFile } from "../engine.fixtures.ts";
import { audited, falseAlarms, fileWithNoGap } from "./audit.fixtures.ts";

describe("distances", () => {
  const charged = (features = []) => ({ demand: { kind: "charged", price: "price", features } });

  it("measures a tiny file by hand, with ties in the feature", async () => {
    const { engine, scenario } = withFile(
      "group,price,age,plan\nA,1,20,x\nA,2,30,x\nB,2,30,y\nB,5,30,y\n",
      charged(["age", "plan"]),
    );
    const { pairs, features } = await engine.audit(scenario);
    expect(pairs[0]).toMatchObject({ tvd: 0.5, emd: 2, mean: 2 });
    expect(features).toMatchObject([
      { test: "ks", statistic: 0.5, p: expect.closeTo(0.96394524, 7) },
      { test: "chi-square", statistic: 4, p: expect.closeTo(0.04550026, 7) },
    ]);
  });

  it.each([40, 4000])("shuffles customers, not rows, when a row stands for %d", async (many) => {
    const rows = [
      ["A", 10, many],
      ["A", 20, many / 4],
      ["B", 10, many / 4],
      ["B", 20, many],
    ].map(([group, price, n]) => ({ group, price, n }));
    const { engine, scenario } = withFile(rows, { ...charged(), weight: "n" });
    // The difference of two shares of ½, in groups of 1.25 × many, has this standard deviation.
    const spread = Math.sqrt(0.5 / (1.25 * many));
    expect((await engine.audit(scenario)).pairs[0].chance.tvd.high / (1.96 * spread)).toBeCloseTo(1, 0.3);
  });

  it("lets no outlier set the bins", async () => {
    const rows = Array.from({ length: 400 }, (_, i) => ({
      group: "AB"[i % 2],
      price: i === 7 ? 9999 : 10 + 20 * (i % 2) + i / 40,
    }));
    const { engine, scenario } = withFile(rows, charged());
    expect((await engine.audit(scenario)).pairs[0].tvd).toBeCloseTo(1, 9);
  });

  it("tells a real gap from chance, bins many prices, and says when features differ", async () => {
    const rows = (gap) =>
      Array.from({ length: 400 }, (_, i) => ({
        group: "AB"[i % 2],
        price: 10 + ((Math.floor(i / 2) * 7919 + (i % 2) * 13) % 401) / 40 + gap * (i % 2),
        age: 20 + (i % 17) + 3 * gap * (i % 2),
      }));
    const [alike, apart] = await Promise.all(
      [0, 3].map((gap) => withFile(rows(gap), charged(["age"]))).map(({ engine, scenario }) => engine.audit(scenario)),
    );
    expect(alike.prices).toHaveLength(20);
    expect(alike.pairs[0].emd).toBeLessThan(alike.pairs[0].chance.emd.high);
    expect(apart.pairs[0].chance.emd.p).toBe(1 / 200);
    expect([alike, apart].map(({ warnings }) => warnings.map(({ code }) => code))).toEqual([[], ["features-differ"]]);
  });
});

describe("the verdict", () => {
  it("is not cleared by two outliers, and says that the mix differs where the averages do not", async () => {
    const rows = range(400).map((i) => ({ group: "AB"[i % 2], price: i < 2 ? 1e6 : 10 + (i % 2) }));
    const { pairs, verdicts } = await audited(rows);
    expect(pairs[0]).toMatchObject({ differs: true, tvd: expect.closeTo(0.995, 9), meanGap: { differs: false } });
    expect(verdicts.prices).toContain("the mix of prices is: 99.5% of “A”");
  });

  it("cites the distance that stands out, which need not be the TVD", async () => {
    // Both groups average 500 and no two prices are alike, so every shuffle has a TVD of 1 too.
    const rows = range(40).map((i) => ({
      group: "AB"[i % 2],
      price: 500 + (i % 4 < 2 ? 1 : -1) * (i + 1 + 300 * (i % 2)),
    }));
    const { verdicts } = await audited(rows);
    expect(verdicts.prices).toMatch(/the prices of “A” would have to move by 301\.00 on average to match “B”/);
  });

  it("comes with the largest gap that the data allows, when it finds none", async () => {
    // Each mean has an HC3 variance of 2/3 × 9/4 × 1/3 = 1/2, and t has 4 degrees of freedom: 0.5 + 2.776.
    const { verdicts } = await audited("group,price\nA,1\nA,2\nA,3\nB,1.5\nB,2.5\nB,3.5\n");
    expect(verdicts.prices).toMatch(/no clear gap.* up to 3\.28\.$/);
    expect((await audited("group,price\nA,1\nB,1.5\nB,2.5\n")).verdicts.prices).toContain("a gap of any size");
  });

  it("finds nothing where every price is the same, whatever the weights", async () => {
    const rows = range(200).map((i) => ({ group: "AB"[i % 2], price: 9.99, w: 0.1 + ((i * 7) % 11) / 3, x: i % 7 }));
    const { pairs, verdicts } = await audited(rows, { weight: "w", surveyWeight: true, controls: ["x"] });
    expect(pairs[0]).toMatchObject({ differs: false, p: 1, controlled: { estimate: 0, differs: false } });
    expect(verdicts.prices).toMatch(/^The average price was 9.99 in every group. Every row has that same price./);
  });

  it("on two groups is not swayed by a third group's prices", async () => {
    const price = (i) => [10 + (i % 5) / 10, 10.3 + (i % 5) / 10, 1 + 7 * i][i % 3];
    const { pairs } = await audited(range(300).map((i) => ({ group: "ABC"[i % 3], price: price(i) })));
    expect(pairs[0].chance.mean.high).toBeLessThan(0.1);
    expect(pairs[0].differs).toBe(true);
  });

  it("allows for the number of pairs", async () => {
    const { prices, controlled } = await falseAlarms(30, { weights: "plain", rows: 110, groups: 6 });
    expect(Math.max(prices, controlled)).toBeLessThan(0.15);
  });
});

describe("weights", () => {
  const rows = fileWithNoGap(3, { weights: "survey", rows: 200, groups: 2 });
  const figures = ({ pairs: [pair], features }) => [pair.p, pair.chance.emd.high, pair.meanGap.high, features[0].p];

  it("from a survey give the same audit in any unit, shares included", async () => {
    const total = sum(rows, ({ w }) => w);
    const shares = await audited(
      rows.map((row) => ({ ...row, w: row.w / total })),
      { weight: "w", features: ["risk"] },
    );
    const survey = await audited(rows, { weight: "w", surveyWeight: true, features: ["risk"] });
    expect(figures(shares)).toEqual(figures(survey).map((value) => expect.closeTo(value, 8)));
    expect(codesOf(shares)).toContain("weights-not-counts");
    expect(codesOf(survey)).toEqual([]);
  });

  it("that count give the gaps and feature tests of the rows written out", async () => {
    const counted = rows.map((row) => ({ ...row, id: undefined, w: row.risk > 0 && row.group === "g0" ? 4 : 1 }));
    const settings = { features: ["risk"], controls: ["risk"] };
    const [short, long] = [
      await audited(counted, { ...settings, weight: "w" }),
      await audited(
        counted.flatMap((row) => Array(row.w).fill(row)),
        settings,
      ),
    ].map(({ pairs: [{ standardised, controlled }], features: [{ statistic, p }] }) => [
      standardised,
      controlled.estimate,
      controlled.standardError,
      statistic,
      Math.log(p),
    ]);
    expect(short).toEqual(long.map((value) => expect.closeTo(value, 8)));
  });

  it("add no evidence to a feature's test when they are a survey's, and nor do a customer's repeated rows", async () => {
    const plain = fileWithNoGap(3, { weights: "plain", rows: 200, groups: 2 });
    const pOf = async (file, changes) => (await audited(file, { features: ["risk"], ...changes })).features[0].p;
    const heavy = plain.map((row) => ({ ...row, w: 500 }));
    expect(await pOf(heavy, { weight: "w", surveyWeight: true })).toBeCloseTo(await pOf(plain), 9);
    expect(await pOf([...plain, ...plain, ...plain])).toBeCloseTo(await pOf(plain), 9);
  });
});

it("one feature with p just under 5% is no finding among several", async () => {
  const rows = "group,price,plan,same\nA,1,x,k\nA,2,x,k\nB,2,y,k\nB,5,y,k\n";
  const differs = async (features) => (await audited(rows, { features })).features[0].differs;
  expect([await differs(["plan"]), await differs(["plan", "same"])]).toEqual([true, false]);
});

describe("factors held equal", () => {
  // B has 1 more risk on average, and half of B but a quarter of A is in town.
  const bills = (surcharge) =>
    range(320).map((i) => {
      const [b, k] = [i % 2, Math.floor(i / 2)];
      const [risk, town] = [(k % 5) + b, k % 4 <= b];
      const price = 100 + 10 * risk - 8 * town + surcharge * b + (k < 80 ? 3 : -3);
      return { group: "AB"[b], price, risk, area: town ? "town" : "country", title: b ? "Mr" : "Ms" };
    });

  it("split the raw gap exactly, and name the proxy", async () => {
    const found = await audited(bills(-4), { controls: ["risk", "area"] });
    const { raw, estimate, parts } = found.pairs[0].controlled;
    expect([raw, estimate, ...parts.map(({ gap }) => gap)]).toEqual(
      [4, -4, 10, -2].map((gap) => expect.closeTo(gap, 8)),
    );
    expect(found.verdicts.controlled).toMatch(
      /4\.00 higher for “A” than for “B”.*raw gap of 4\.00, “risk” accounts for 10\.00 and “area” works against it by 2\.00/,
    );
    expect(codesOf(found)).toEqual(["control-proxy"]);
  });

  it("leave no gap where they explain it, and say which rows cannot be read", async () => {
    const rows = [...bills(0), { group: "A", price: 900, risk: "n.k.", area: "town", title: "Ms" }];
    const found = await audited(rows, { controls: ["risk", "area"] });
    expect(found.pairs[0].controlled).toMatchObject({ raw: expect.closeTo(8, 8), estimate: 0, differs: false });
    expect(found.verdicts.controlled).toMatch(/no clear gap, but .* up to 0\.\d\d\./);
    expect(codesOf(found)).toContain("rows-left-out");
  });

  it.each([
    ["title", /group can be told exactly/],
    ["group", /is a sensitive column/],
    ["price", /is the price/],
  ])("cannot include %s", (control, message) =>
    expect(audited(bills(0), { controls: [control] })).rejects.toThrow(message),
  );
});

it("take-up is compared on the rows that have an outcome", async () => {
  const rows = range(402).map((i) => ({
    group: "AB"[i % 2],
    price: 5,
    lapsed: i >= 400 ? "" : Number(i % 8 < 2 + 4 * (i % 2)),
  }));
  const { groups, pairs, verdicts } = await audited(rows, { outcome: "lapsed" });
  expect(groups.map(({ takeUp }) => takeUp)).toEqual([0.75, 0.25].map((share) => expect.closeTo(share, 9)));
  expect(pairs[0].takeUp.differs).toBe(true);
  expect(verdicts.takeUp).toContain("50 points higher for “A” than for “B” (95% range 41 to 58 points)");
});

it("with a base price, rises are compared and not amounts", async () => {
  const rows = range(200)
    .map((i) => ({ group: "AB"[i % 2], last: 100 + 300 * (i % 2) + i }))
    .map((row) => ({ ...row, price: row.last * 1.1 }));
  expect((await audited(rows)).pairs[0].differs).toBe(true);
  expect((await audited(rows, { basePrice: "last" })).verdicts.prices).toContain("+10.0% in every group");
});

it("a gap that comes only of rounding to the cent is written as 0", async () => {
  const rows = range(400).map((i) => {
    const base = 800 + ((i * 7919) % 20_011) / 100;
    return { group: "AB"[i % 2], base, price: (1.05 * base).toFixed(2) };
  });
  const { verdicts } = await audited(rows, { basePrice: "base" });
  expect(verdicts.prices).toMatch(/leave none|0 points/);
  expect(verdicts.prices).not.toMatch(/0\.000|e−/);
});
