import { expect, it } from "vitest";
import { chiSquareTail } from "./chiSquare.ts";

it.each([
  [1, 3.841459, 0.05],
  [1, 10.827566, 0.001],
  [1, 0.454936, 0.5],
  [5, 15.086272, 0.01],
  [10, 3.940299, 0.95],
  [30, 43.772972, 0.05],
  [100, 124.342113, 0.05],
  [1000, 1074.679449, 0.05],
])("with %i degrees of freedom, the tabled critical value %f leaves %f", (degrees, value, tail) =>
  expect(chiSquareTail(value, degrees) / tail).toBeCloseTo(1, 5),
);

it("agrees with the closed forms for two and four degrees, far into the tail", () => {
  for (const x of [1e-6, 0.5, 3.9, 4.1, 5.9, 6.1, 50, 1000]) {
    expect(chiSquareTail(x, 2) / Math.exp(-x / 2)).toBeCloseTo(1, 11);
    expect(chiSquareTail(x, 4) / (Math.exp(-x / 2) * (1 + x / 2))).toBeCloseTo(1, 11);
  }
});

it("is 1 at 0 and 0 at infinity", () => expect([chiSquareTail(0, 3), chiSquareTail(Infinity, 3)]).toEqual([1, 0]));
