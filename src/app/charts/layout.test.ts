import { range } from "d3-array";
import { expect, it } from "vitest";
import { axisOver } from "./axis.ts";
import { layoutOf, textWidth } from "./layout.ts";

const y = axisOver("Change", [-0.3, 0.5], { count: 8 });

it.each([160, 320, 900])("labels of bands are evenly spaced and never touch, in %i pixels", (width) => {
  const labels = range(30).map((at) => `€${at + 10}.50`);
  const { x, margin } = layoutOf({ x: { title: "Price", labels }, y }, { width, height: 200, em: 11 });
  const every = x.ticks[1];
  expect(x.labels).toEqual(labels.filter((_, at) => at % every === 0));
  expect((every * (width - margin.left - margin.right)) / 30).toBeGreaterThan(11 * textWidth(labels[0]));
});

it("a low chart has fewer ticks, and zero is among them", () => {
  const { ticks } = layoutOf({ x: y, y }, { width: 300, height: 110, em: 11 }).y;
  expect(ticks.length).toBeLessThan(y.ticks.length);
  expect(ticks).toContain(0);
});
