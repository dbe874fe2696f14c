import { range } from "d3-array";
import { seeded } from "../../support/random.ts";
import { bytesOf, planned } from "./plans.fixtures.ts";

/** Simulated policyholders, as an insurer's export has them. Older men mind a rise least. */
function policyholders(size, seed) {
  const chance = seeded(seed, 5);
  const oneOf = (values) => values[Math.floor(chance() * values.length)];
  return range(size).map((at) => {
    const gender = oneOf(["female", "male"]);
    return {
      customer_id: at + 1,
      gender,
      age: 18 + Math.floor(62 * chance() ** (gender === "male" ? 0.6 : 1.5)),
      member: oneOf(["yes", "no"]),
      region: oneOf(["north", "south"]),
      last_premium: Math.round(30_000 + 40_000 * chance()) / 100,
    };
  });
}

const chance = seeded(1, 6);
const PAST = policyholders(900, 1).map((row) => {
  const multiple = 0.9 + 0.05 * Math.floor(7 * chance());
  const odds = Math.exp(9 * (1 - multiple) + 0.04 * row.age + 0.6 * (row.member === "yes"));
  const [last_premium, premium] = [1, multiple].map((own) => `€${(own * row.last_premium).toFixed(2)}`);
  return { ...row, last_premium, premium, renewed: Number(chance() < odds / (1 + odds)) };
});
export const NEW = policyholders(200, 2);

export const PERSONAL = {
  demand: {
    kind: "fit",
    model: "logistic",
    price: "premium",
    outcome: "renewed",
    features: ["age", "member"],
    sensitivity: [],
  },
  basePrice: "last_premium",
  prices: { kind: "even", min: 0.9, max: 1.2, count: 7 },
  currency: "€",
  delta: 0.5,
};
export const TABLE = { ...PERSONAL, priceBy: [{ column: "member" }, { column: "age", cuts: [40, 60] }] };

/** The plan for the past renewals, which `write` may put into a file in its own way. */
export const renewalsPlan = async (changes, write = bytesOf) => (await planned({ file: write(PAST), changes })).plan;
