import { startHighs } from "../solver/highs.ts";
import { createEngine, createScenario } from "./index.ts";
import { ask } from "./queries.ts";
import { Session } from "./session.ts";

const highs = startHighs();
const bytesOf = (rows) =>
  new TextEncoder().encode(
    typeof rows === "string"
      ? rows
      : [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(",")).join("\n"),
  );

/** A scenario over a file with a `group` column, given as text or as row objects, and an engine that holds the file. */
export function withFile(rows, changes = {}) {
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    demand: { kind: "formula", model: "linear", a: "a", c: "c" },
    ...changes,
  });
  const engine = createEngine({ file: bytesOf(rows) });
  return { scenario, engine, solve: (deltas) => engine.solve(scenario, deltas), query: querying(rows) };
}

/** Asks the engine as the page's worker does. */
export function querying(rows = "") {
  const session = new Session(
    () => highs,
    async () => bytesOf(rows),
  );
  return (name, input, watch = {}) => ask(name, input, { session, checkpoint() {}, partial() {}, ...watch });
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
export const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
