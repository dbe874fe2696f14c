import { range } from "d3-array";
import { withFile } from "../../../engine/engine.fixtures.ts";
import { unwatched } from "../../../support/progress.ts";
import { seeded } from "../../../support/random.ts";
import { readTable } from "../../../table/read/read.ts";
import { buildRoster } from "../../roster.ts";

export const logistic = (odds) => 1 / (1 + Math.exp(-odds));
export const yesOrNo = (odds) => (who, dice) => Number(dice() < logistic(odds(who)));

/** Simulated offers at prices from 6 to 16. `respond` turns a customer and the dice into the outcome. */
export function offers(size, respond) {
  const dice = seeded(24);
  const oneOf = (values) => values[Math.floor(dice() * values.length)];
  const [ages, prices] = [range(20, 71), range(6, 17)];
  return range(size).map(() => {
    const who = {
      group: oneOf(["A", "B"]),
      via: oneOf(["web", "shop", "phone"]),
      age: oneOf(ages),
      price: oneOf(prices),
    };
    return { ...who, y: respond(who, dice) };
  });
}

const AUTO = {
  kind: "fit",
  model: "logistic",
  price: "price",
  outcome: "y",
  features: ["via", "age"],
  sensitivity: [],
  fit: "auto",
};
export const opened = (rows, spec = {}, changes = {}) =>
  withFile(rows, { demand: { ...AUTO, ...spec }, prices: { kind: "auto" }, delta: 1, ...changes });

export async function rosterOf(rows, spec = {}, changes = {}) {
  const table = await readTable(
    new TextEncoder().encode([Object.keys(rows[0]), ...rows.map(Object.values)].join("\n")),
  );
  return buildRoster(table, opened(rows, spec, changes).scenario, unwatched);
}
export const fitOf = async (...given) => (await rosterOf(...given)).source.fit;

export const straight = yesOrNo(({ age, price }) => (age / 10 + 6 - price) / 2);
export const twoSlopes = yesOrNo(({ via, price }) => (10 - price) / (via === "web" ? 1.5 : 4.5));
