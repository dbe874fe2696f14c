import { range } from "d3-array";
import { createPricer } from "../../plan/offers.ts";
import { seeded } from "../../support/random.ts";
import { withFile } from "../engine.fixtures.ts";
import { reviewPlan } from "./review.ts";

const FIT = {
  kind: "fit",
  model: "logistic",
  price: "price",
  outcome: "bought",
  features: ["age", "area"],
  sensitivity: [],
};

export const csvOf = (rows) =>
  new TextEncoder().encode(
    [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(",")).join("\n"),
  );

/** A simulated shop whose true demand is known. */
export function shop(seed) {
  const random = seeded(seed);
  const worth = ({ group, age, area }) => 20 + 0.25 * (age - 45) + 3 * (group === "B") + 3 * (area === "town");
  const chance = (who, price) => 1 / (1 + Math.exp((price - worth(who)) / 3));
  const buys = (who, price, keenness = 1) => Number(random() < keenness * chance(who, price));
  const people = (size, first = 1) =>
    range(size).map((k) => ({
      id: first + k,
      group: random() < 0.5 ? "A" : "B",
      age: 18 + Math.floor(55 * random()),
      area: random() < 0.4 ? "town" : "village",
    }));
  const trial = (size) =>
    people(size).map((who) => {
      const price = 12 + 2 * Math.floor(11 * random());
      return { ...who, price, bought: buys(who, price) };
    });
  return {
    chance,
    buys,
    people,
    trial,
    plan(changes = {}, rows = trial(2000)) {
      const prices = { kind: "even", min: 12, max: 32, count: 11 };
      const { engine, scenario } = withFile(rows, { demand: FIT, prices, delta: 0.3, cost: 4, ...changes });
      return engine.plan(scenario);
    },
    /** New customers at the plan's prices, or at what `charge` makes of them. Sales are `keenness` times what they were. */
    later(plan, size, { keenness = 1, charge = (price) => price } = {}) {
      const pricer = createPricer(plan);
      return people(size, 100_000).map((who) => {
        const paid = charge(pricer(who, who.id).price, who);
        return { ...who, paid, bought: buys(who, paid, keenness) };
      });
    },
  };
}

export const review = (plan, rows, options = {}) =>
  reviewPlan(plan, csvOf(rows), { price: "paid", outcome: "bought", ...options });
