import { range, sum } from "d3-array";
import { expect, it } from "vitest";
import { querying } from "../engine.fixtures.ts";
import { challengeVerdict, onePriceRevenue, scoreOf, solutionNote } from "./challenge.ts";

const query = querying();

/** The most that any table earns within the limit, by trying them all. */
function mostByEnumeration({ branches, prices, limit }) {
  const [locals, tourists] = [0, 1].map((u) => sum(branches, ({ customers }) => customers[u]));
  const search = (at, revenue, gap) => {
    if (at === branches.length) return Math.abs(gap) <= limit + 1e-9 ? revenue : 0;
    const { customers, revenue: earned } = branches[at];
    const lean = customers[1] / tourists - customers[0] / locals;
    return prices.reduce(
      (most, price, j) => Math.max(most, search(at + 1, revenue + earned[j], gap + lean * price)),
      0,
    );
  };
  return search(0, 0, 0);
}

it.each([...range(1, 6), 2 ** 31 - 1])(
  "challenge %d is worth playing, and no table beats the solver's",
  async (seed) => {
    const puzzle = await query("challenge", { seed });
    const [start, best] = [scoreOf(puzzle, puzzle.noRule), scoreOf(puzzle, puzzle.best)];
    expect([start.withinLimit, best.withinLimit]).toEqual([false, true]);
    expect(best.revenue / onePriceRevenue(puzzle)).toBeGreaterThan(1.005);
    expect(best.revenue / mostByEnumeration(puzzle)).toBeGreaterThan(1 - 1e-4);
    for (const { revenue } of puzzle.branches)
      expect(Math.max(...revenue)).toBeGreaterThan(Math.max(revenue[0], revenue.at(-1)));
  },
);

it("a seed keeps its challenge, since links name it", async () => {
  const { branches, limit, best } = await query("challenge", { seed: 1 });
  expect({ customers: branches.map(({ customers }) => customers).join(" "), limit, best }).toMatchInlineSnapshot(`
    {
      "best": [
        8,
        8,
        5,
        8,
        6,
      ],
      "customers": "15,135 105,45 225,25 120,280 150,150",
      "limit": 0.2,
    }
  `);
  expect((await query("challenge", { seed: 2 })).branches).not.toEqual(branches);
});

it("tells a table over the limit from one within it and from the best", async () => {
  const puzzle = await query("challenge", { seed: 1 });
  const verdict = (table) => Object.values(challengeVerdict(puzzle, table)).join(" ");
  expect(verdict(puzzle.noRule)).toMatch(/^over The gap exceeds .* less where most customers are tourists/);
  const reversed = puzzle.branches.map(({ customers }) => (customers[0] > customers[1] ? 15 : 0));
  expect(verdict(reversed)).toMatch(/^over .* less where most customers are locals/);
  expect(verdict([0, 0, 0, 0, 0])).toMatch(
    /^within .* short of the solver\. The best single price earns €3,5\d\d\.\d\d\.$/,
  );
  expect(verdict(puzzle.best)).toMatch(/^best You matched the solver/);
  expect(solutionNote(puzzle)).toMatch(/^The solver cuts the price at \w.*, and raises the price at \w/);
});
