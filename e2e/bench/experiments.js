// Simulated customers whose true demand is known, for checking how often a 95% range holds the truth.
import { Buffer } from "node:buffer";
import { range } from "d3-array";
import { randomNormal } from "d3-random";
import Papa from "papaparse";
import { createEngine, createScenario } from "../../dist/lib/engine/index.js";
import { Session } from "../../dist/lib/engine/session.js";
import { startHighs } from "../../dist/lib/solver/highs.js";
import { once } from "../../dist/lib/support/once.js";
import { seeded } from "../../dist/lib/support/random.js";

const PRICES = [1, 1.5, 2, 2.5, 3];

const highs = once(startHighs);

/** An engine and a session that hold these rows, and a scenario over them that halves the TVD. */
export function opened(rows, changes) {
  const file = Buffer.from(Papa.unparse(rows));
  const [engine, session] = [createEngine({ file }), new Session(highs, async () => file)];
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    prices: { kind: "list", values: PRICES },
    delta: 0.5,
    ...changes,
  });
  return { engine, session, scenario };
}

/** Customers in two equal groups, with a trait x that is spread evenly from 0 to 1. */
export function customers(size, seed, describe) {
  const chance = seeded(seed, 11);
  const normal = randomNormal.source(chance)();
  return range(size).map((i) => ({ group: "AB"[i % 2], ...describe(i % 2, chance(), chance, normal) }));
}

/** The same population with no sampling error. */
const everyone = (describe) =>
  range(4000).map((i) => ({ group: "AB"[i % 2], ...describe(i % 2, (Math.floor(i / 2) + 0.5) / 2000) }));

/** Offers at random prices. The log odds of buying are 3.5 − 2 × price + `trait` × (x − ½), plus `gap` in group B.
 * `putOff` replaces 2 × price, but not in the `population`. */
export function priceExperiment({ size, gap, trait = 3, useless = 0, putOff = (price) => 2 * price }) {
  const appeal = (u, x) => 3.5 + trait * (x - 0.5) + gap * u;
  const buys = (u, x, price) => 1 / (1 + Math.exp(putOff(price) - appeal(u, x)));
  const noise = range(useless).map((k) => `z${k}`);
  return {
    demand: {
      kind: "fit",
      model: "logistic",
      price: "price",
      outcome: "y",
      features: ["x", ...noise],
      sensitivity: [],
    },
    sample: (seed) =>
      customers(size, seed, (u, x, chance, normal) => {
        const price = PRICES[Math.floor(chance() * PRICES.length)];
        const features = Object.fromEntries(noise.map((name) => [name, normal().toFixed(3)]));
        return { x, ...features, price, y: Number(chance() < buys(u, x, price)) };
      }),
    population: () =>
      opened(
        everyone((u, x) => ({ b: Math.exp(appeal(u, x)) })),
        { demand: { kind: "formula", model: "logistic", a: "1", b: "b", c: "2" } },
      ),
    revenue: ({ group, x }, price) => price * buys(Number(group === "B"), Number(x), price),
  };
}

/** Answers to "what would you pay?", spread evenly from 1 to 3.5, and `gap` higher in group B. */
export function survey({ size, gap }) {
  const answer = (u, x) => ({ worth: (1 + 2.5 * x + gap * u).toFixed(5) });
  const demand = { kind: "valuation", column: "worth" };
  return {
    demand,
    sample: (seed) => customers(size, seed, answer),
    population: () => opened(everyone(answer), { demand }),
  };
}

/** Bills that follow risk, which is higher in group B, with errors that grow with it. Like for like, B pays `gap` more. */
export const bills = ({ size, gap }, seed) =>
  customers(size, seed, (u, x, _, normal) => {
    const risk = x + 0.4 * u;
    return { risk, price: (50 + 30 * risk + gap * u + 3 * (1 + risk) * Math.exp(0.5 * normal())).toFixed(2) };
  });
