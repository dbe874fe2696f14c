import { sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { offers, opened, straight, twoSlopes, yesOrNo } from "../../prepare/fit/search/search.fixtures.ts";

describe("the misfit check", () => {
  const checkOf = async (rows, spec) => (await opened(rows, spec).solve()).checks.find(({ code }) => code === "misfit");

  it("fails a plain fit that misses a pattern, and its remedy passes", async () => {
    const rows = offers(2000, twoSlopes);
    const { status, finding, fixes } = await checkOf(rows, { fit: "plain" });
    expect([status, finding]).toEqual(["failed", expect.stringContaining("“web” react to price")]);
    expect((await checkOf(rows, fixes[0].changes.demand)).status).toBe("passed");
    expect((await checkOf(offers(2000, straight), { fit: "plain" })).status).toBe("passed");
  });

  it("passes a plain fit with only weak signs of a pattern", async () => {
    const { status, finding } = await checkOf(
      offers(
        450,
        yesOrNo(({ via, price }) => (10 - price) / (via === "web" ? 2 : 3.5)),
      ),
      { fit: "plain" },
    );
    expect([status, finding]).toEqual(["passed", expect.stringMatching(/only weak signs/)]);
  });

  it("fails an automatic fit where some customers buy more at a higher price, and still prices them", async () => {
    const rows = offers(
      2000,
      yesOrNo(({ via, price }) => (11 - price) * (via === "web" ? -0.2 : 0.5)),
    );
    const { groups, checks } = await opened(rows).solve();
    expect(sum(groups, ({ size }) => size)).toBe(2000);
    expect(checks[0]).toMatchObject({
      status: "failed",
      finding: expect.stringContaining("more was bought at a higher price"),
      fixes: [{ priceTest: true }],
    });
    // The automatic fit would fail too, so a plain one is not offered it.
    expect((await checkOf(rows, { fit: "plain" })).fixes).toEqual(checks[0].fixes);
  });

  const shops = (y) =>
    offers(3000, () => 0).map((row, i) => ({ ...row, via: `shop ${i % 30}`, y: y(row, i % 30) + (i % 7) / 50 }));

  it("passes where each of thirty labels has a slope of its own", async () => {
    const rows = shops(({ price }, shop) => 40 - (1 + shop / 20) * price);
    expect((await checkOf(rows, { model: "linear" })).status).toBe("passed");
  });

  it("fails an automatic fit that runs out of terms, and offers only a price test", async () => {
    const rows = shops(({ price, age }, shop) => 90 - price + ((shop - 15) * (age - 45)) / 10);
    expect(await checkOf(rows, { model: "linear" })).toMatchObject({
      finding: expect.stringContaining("limit of terms"),
      fixes: [{ priceTest: true }],
    });
  });
});
