import { expect, it } from "vitest";
import { withFile } from "../engine.fixtures.ts";

const ROWS = "group,area,a,c\nA,x,1,2.2\nA,y,1,4\nB,z,1,4\nB,y,1,6\nB,x,1,4.4";
const prices = { kind: "list", values: [1, 2, 3] };

it("finds for each stack a customer of its group who can be offered its price", async () => {
  const { scenario, query } = withFile(ROWS, { prices, delta: 0.3 });
  const { result } = await query("snapshot", scenario);
  const stacks = result.compared.flatMap(({ shares }, set) =>
    shares.flatMap((share, price) => (share > 0 ? { set, price } : [])),
  );
  expect(stacks.length).toBeGreaterThan(2);
  for (const { set, price } of stacks)
    for (const height of [0, 1]) {
      const { group, offers } = await query("explain", { scenario, stack: { set, price, height } });
      expect([group, offers.map((offer) => offer.price)]).toEqual([
        set,
        expect.arrayContaining([prices.values[price]]),
      ]);
    }
});

it("finds for each row of a rate table a customer of that segment", async () => {
  const { scenario, query } = withFile(ROWS, { prices, priceBy: [{ column: "area" }] });
  const { result } = await query("snapshot", scenario);
  for (const [at, { name }] of result.segments.entries())
    expect((await query("explain", { scenario, segment: at })).segment.labels).toEqual([["area", name]]);
});
