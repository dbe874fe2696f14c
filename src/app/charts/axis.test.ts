import { expect, it } from "vitest";
import { axisOver } from "./axis.ts";

const labelsOf = ({ ticks, format }) => ticks.map(format);

it("rounding noise is not stretched into a trend", () => {
  const [low, high] = axisOver("", [5000, 5000.0000001]).domain;
  expect(high - low).toBeGreaterThanOrEqual(50);
});

it("ticks are round and alike at any scale", () => {
  expect(labelsOf(axisOver("", [0.1, 0.1 + 0.2], { count: 2 }))).toEqual(["0.1", "0.2", "0.3"]);
  expect(labelsOf(axisOver("", [1.1e7, 2.9e7], { count: 2 }))).toEqual(["10M", "20M", "30M"]);
  expect(labelsOf(axisOver("", [0, 0], { zero: true, count: 2, percent: true }))).toEqual(["0%", "50%", "100%"]);
});
