import { group as groupBy } from "d3-array";
import { randomLogNormal, randomNormal } from "d3-random";
import { seeded } from "../../support/random.ts";
import { withFile } from "../engine.fixtures.ts";

export function audited(rows, { features = [], outcome, ...changes } = {}) {
  const { engine, scenario } = withFile(rows, {
    demand: { kind: "charged", price: "price", features, outcome },
    ...changes,
  });
  return engine.audit(scenario);
}

/**
 * Simulated bills in which the group makes no difference. The first group is the smallest. A survey oversamples it, and
 * weights the dearer customers more; a count stands for customers who happen to have the same bill.
 */
export function fileWithNoGap(seed, { rows, groups, weights }) {
  const chance = seeded(seed, 7);
  const [normal, skewed] = [randomNormal.source(chance)(), randomLogNormal.source(chance)(0, 0.6)];
  const customers = Array.from({ length: weights === "count" ? 5 * rows : rows }, (_, i) => {
    const u = Math.ceil((i % (2 * groups - 1)) / 2);
    const risk = Math.round(1.5 * normal());
    const price = Math.max(1, 20 + 2 * risk + 5 * skewed());
    return { group: `g${u}`, risk, price: weights === "count" ? Math.round(price) : price.toFixed(2), w: 1, id: i };
  });
  if (weights === "survey") {
    for (const row of customers) row.w = (row.group === "g0" ? 90 : 700) * skewed() * (row.risk > 0 ? 1.5 : 1);
  }
  if (weights === "repeated") return customers.flatMap((row) => [row, row, { ...row, price: Number(row.price) + 1 }]);
  if (weights !== "count") return customers;
  const alike = groupBy(customers, ({ group, risk, price }) => `${group} ${risk} ${price}`);
  return [...alike.values()].map((same) => ({ ...same[0], w: same.length }));
}

/** The share of such files in which each of the audit's tests finds something. */
export async function falseAlarms(files, kind) {
  const alarms = { prices: 0, controlled: 0, features: 0 };
  for (let seed = 0; seed < files; seed++) {
    const { pairs, features } = await audited(fileWithNoGap(seed, kind), {
      features: ["risk"],
      controls: ["risk"],
      weight: "w",
      surveyWeight: kind.weights === "survey",
      seed,
    });
    alarms.prices += pairs.some(({ differs }) => differs) / files;
    alarms.controlled += pairs.some(({ controlled }) => controlled.differs) / files;
    alarms.features += features.some(({ differs }) => differs) / files;
  }
  return alarms;
}
