import { sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { offers, opened, straight, twoSlopes, yesOrNo } from "../../prepare/fit/search/search.fixtures.ts";

describe("the misfit check", () => {
  const checkOf = async (rows, spec) => (await opened(rows, spec).solve()).checks.find(({ code }) => code === "misfit");

  it("fails a plain fit that misses a pattern, and its remedy passes", async () => {
    const rows = offers(2000, twoSlopes);
    const { status, finding, warning } = await checkOf(rows, { fit: undefined });
    expect([status, finding]).toEqual(["failed", expect.stringContaining("“web” react to price")]);
    expect((await checkOf(rows, warning.fixes[0].changes.demand)).status).toBe("passed");
    expect((await checkOf(offers(2000, straight), { fit: undefined })).status).toBe("passed");
  });

  it("passes a plain fit with only weak signs of a pattern, and names them", async () => {
    const { status, finding } = await checkOf(
      offers(
        450,
        yesOrNo(({ via, price }) => (10 - price) / (via === "web" ? 2 : 3.5)),
      ),
      { fit: undefined },
    );
    expect([status, finding]).toEqual(["passed", expect.stringMatching(/only weak signs.*“web”/)]);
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
      warning: { priceTest: true },
    });
  });

  it("fails an automatic fit that runs out of terms, and offers to fit one part", async () => {
    const rows = offers(1500, () => 0).map((row, i) => ({
      ...row,
      via: `shop ${i % 30}`,
      y: 40 - (1 + (i % 30) / 20) * row.price + (i % 7) / 50,
    }));
    const { finding, warning } = await checkOf(rows, { model: "linear" });
    expect([finding, warning.fixes[0].label]).toEqual([
      expect.stringContaining("limit of terms"),
      "Keep only “shop 0” rows",
    ]);
    const { checks } = await opened(rows, { model: "linear" }, warning.fixes[0].changes).solve();
    expect(checks[0].status).not.toBe("failed");
  });
});
