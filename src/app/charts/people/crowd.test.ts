import fc from "fast-check";
import { expect, it } from "vitest";
import { crowdOf, packing, STATURE, strength } from "./crowd.ts";

const shares = fc
  .array(fc.integer({ min: 0, max: 50 }), { minLength: 8, maxLength: 8 })
  .filter((weights) => weights.some(Boolean))
  .map((weights) => weights.map((weight) => weight / weights.reduce((total, each) => total + each)));

it("each stack is within one figure of its share, and has no gap and no two figures in one place", () => {
  fc.assert(
    fc.property(shares, shares, (now, home) => {
      const crowd = crowdOf(now, home, 100);
      expect(crowd).toHaveLength(100);
      now.forEach((share, price) => {
        const places = crowd.filter((figure) => figure.price === price).map(({ place }) => place);
        expect(Math.abs(places.length - 100 * share)).toBeLessThanOrEqual(share === 0 ? 0 : 1 + 1e-9);
        expect(places.toSorted((a, b) => a - b)).toEqual([...places.keys()]);
      });
    }),
    { seed: 1 },
  );
});

it("when a tenth of a group moves up one price, ten figures move and join the top of that stack", () => {
  const moved = crowdOf([0.4, 0.6], [0.5, 0.5], 100).filter(({ price, home }) => price !== home);
  expect(moved.map(({ place }) => place)).toEqual([50, 51, 52, 53, 54, 55, 56, 57, 58, 59]);
});

it("nobody is shown to have moved into a stack that has not grown", () => {
  // A tenth goes from the lowest price to the highest, past a stack that stays as it is.
  const crowd = crowdOf([0.2, 0.4, 0.4], [0.3, 0.4, 0.3], 100);
  expect(crowd.filter(({ price, home }) => price !== home).map(({ price, home }) => [home, price])).toEqual(
    Array(10).fill([0, 2]),
  );
  fc.assert(
    fc.property(shares, shares, (now, before) =>
      crowdOf(now, before, 100).every(({ price, home }) => price === home || now[price] > before[price]),
    ),
    { seed: 1 },
  );
});

it("the tallest stack fits its room", () => {
  const size = fc.integer({ min: 5, max: 400 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 100 }), size, size, (tallest, width, height) => {
      const packed = packing(tallest, width, height);
      expect(packed.abreast * packed.size).toBeLessThanOrEqual(width + 1e-9);
      expect(Math.ceil(tallest / packed.abreast) * packed.size * STATURE).toBeLessThanOrEqual(height + 1e-9);
    }),
    { seed: 1 },
  );
});

it("only those who buy less fade, and nobody vanishes", () => {
  expect([strength(2, 1), strength(0, 0), strength(0.8, 1), strength(0, 1)]).toEqual([1, 1, 0.5, 0.25]);
});
