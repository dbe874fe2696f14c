import { range } from "d3-array";
import { startHighs } from "../../solver/highs.ts";
import { seeded } from "../../support/random.ts";
import { createScenario } from "../index.ts";
import { Session } from "../session.ts";

const highs = startHighs();
const PRICES = [1, 1.5, 2, 2.5, 3];
export const FIT = { kind: "fit", model: "logistic", price: "price", outcome: "y", features: ["x"], sensitivity: [] };

/** A simulated experiment. The log odds of buying are 2 + 2x − 2 × price, plus `gap` in group B. */
export function experiment(size, gap, seed = 1) {
  const chance = seeded(seed, 5);
  return range(size).map((i) => {
    const [x, price] = [Math.floor(5 * chance()) / 4, PRICES[Math.floor(chance() * PRICES.length)]];
    const y = Number(chance() < 1 / (1 + Math.exp(2 * price - 2 - 2 * x - gap * (i % 2))));
    return { group: "AB"[i % 2], x, area: x > 0.5 ? "town" : "country", price, y };
  });
}

/** Runs a study on these rows, at parity. */
export function studied(study, rows, changes = {}, watch = {}) {
  const bytes = new TextEncoder().encode([Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"));
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    demand: FIT,
    prices: { kind: "list", values: PRICES },
    delta: 0,
    ...changes,
  });
  const session = new Session(
    () => highs,
    async () => bytes,
  );
  return study(scenario, { session, checkpoint() {}, partial() {}, ...watch });
}

/** The study as it stands at its first report, after 40 resamples. Throwing from the report ends it. */
export const firstReport = (study, rows, changes) =>
  studied(study, rows, changes, {
    partial(answer) {
      throw answer;
    },
  }).catch((thrown) => (thrown.done === 40 ? thrown : Promise.reject(thrown)));
