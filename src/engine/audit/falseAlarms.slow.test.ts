import { expect, it } from "vitest";
import { falseAlarms } from "./audit.fixtures.ts";

const FILES = 300;
const sizes = [
  { rows: 30, groups: 2 },
  { rows: 90, groups: 4 },
  { rows: 600, groups: 2 },
];
const kinds = [
  ...["plain", "survey", "count", "repeated"].flatMap((weights) => sizes.map((size) => ({ weights, ...size }))),
  ...["plain", "survey"].map((weights) => ({ weights, rows: 5000, groups: 2 })),
];

// At a true rate of 5%, the rate in 300 files has a standard error of 1.3 points.
it.each(kinds)(
  "about 5% of $weights files of $rows customers in $groups groups seem to have a gap that is not there",
  async (kind) => {
    const { prices, controlled, features } = await falseAlarms(FILES, kind);
    // docs/audit.md quotes these rates.
    console.log(JSON.stringify(kind), prices.toFixed(3), controlled.toFixed(3), features.toFixed(3));
    expect(prices).toBeGreaterThan(0.015);
    expect(Math.max(prices, controlled, features)).toBeLessThan(0.09);
  },
);
