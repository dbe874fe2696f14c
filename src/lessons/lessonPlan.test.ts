import { greatestIndex } from "d3-array";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { querying, withFile } from "../engine/engine.fixtures.ts";
import { euros, scoreOf } from "../engine/teaching/challenge.ts";
import { change } from "../model/outcome.ts";
import { EXAMPLES } from "../scenario/examples.ts";
import { fixed, percent, signedPercent } from "../support/format.ts";

const query = querying();
const written = readFileSync("docs/lesson-plan.md", "utf8")
  .split("## Answers")[1]
  .split(/^\d\. /m)
  .slice(1)
  .map((answer) => answer.match(/(?<=\*\*)[^\s*]+(?=\*\*)/g));

async function solve(example, changes) {
  const { setup, result } = await query("snapshot", { ...EXAMPLES[example].scenario, ...changes });
  return { before: setup.unconstrained, result, cost: -change(result.revenue, setup.unconstrained.revenue) };
}

const COMPUTED = [
  async () => {
    const { solve } = withFile("group,v\nlocals,1\nlocals,2\ntourists,2\ntourists,3", {
      demand: { kind: "valuation", column: "v" },
      prices: { kind: "list", values: [1, 2, 3] },
    });
    const [{ distances }] = (await solve([1])).results;
    return [euros(distances.mean), `${100 * distances.tvd}%`];
  },
  async () => [percent((await solve("cafe", { delta: 0.5 })).cost), percent((await solve("cafe", { delta: 0 })).cost)],
  async () => {
    const { before, result } = await solve("cafe", { delta: 0 });
    const [was, is] = [before, result].map((outcome) => [...outcome.groups, outcome]);
    return is.map(({ surplus }, at) => signedPercent(change(surplus, was[at].surplus)));
  },
  async () => {
    for (let step = 30; ; step++)
      if ((await solve("cafe", { delta: step / 100 })).cost <= 0.01) return [fixed(step / 100, 2)];
  },
  async () =>
    [await solve("rides", { rule: "mean", delta: 0 }), await solve("rides", { rule: "tvd", delta: 0 })].flatMap(
      ({ cost, result }) => [percent(cost), fixed(result.distances.tvd, 2)],
    ),
  async () => {
    const { before, result } = await solve("vouchers", { rule: "sales", delta: 0 });
    const moved = result.groups.find(({ name }) => name === "literate households").shares.at(-1);
    return [...before.groups.map(({ takeUp }) => percent(takeUp)).sort(), `${Math.round(100 * moved)}%`];
  },
  async () => {
    const puzzle = await query("challenge", { seed: 1 });
    const { branches, prices, noRule, best } = puzzle;
    const at = greatestIndex(noRule.map((price, branch) => price - best[branch]));
    expect(branches[at].customers[1] / branches[at].customers[0]).toBe(9);
    return [branches[at].name, ...[prices[noRule[at]], prices[best[at]], scoreOf(puzzle, best).revenue].map(euros)];
  },
];

it.each(written.map((figures, at) => [at + 1, figures]))(
  "the lesson plan's answer %d is the engine's",
  async (number, figures) => {
    expect(figures).toEqual(await COMPUTED[number - 1]());
  },
);
