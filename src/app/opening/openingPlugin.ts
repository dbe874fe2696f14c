import type { Plugin } from "vite";
import { QUERIES } from "../../engine/queries.ts";
import { Session } from "../../engine/session.ts";
import { OPENING_SCENARIO } from "../../scenario/examples.ts";
import { startHighs } from "../../solver/highs.ts";
import { tidy } from "../../support/format.ts";
import { unwatched } from "../../support/progress.ts";

const NAME = "virtual:opening-result";

async function solveOpening(): Promise<object> {
  const highs = startHighs();
  const session = new Session(
    () => highs,
    () => Promise.reject(new Error("The opening example must need no file.")),
  );
  const job = { session, checkpoint: unwatched, partial: () => undefined };
  const curve = await QUERIES.curve({ ...OPENING_SCENARIO, delta: 0 }, job);
  return {
    // The time taken would make every build differ from the last.
    snapshot: { ...(await QUERIES.snapshot(OPENING_SCENARIO, job)), milliseconds: 0 },
    // It is only drawn, and the page's own solver soon replaces it, so it is sent with few digits.
    curve: JSON.parse(JSON.stringify(curve), (_, value: unknown) =>
      typeof value === "number" ? tidy(value, 6) : value,
    ) as object,
  };
}

/** Solves the opening example while the site is built, so that a first visit can draw it before HiGHS has started. */
export const openingResult: Plugin = {
  name: "opening-result",
  resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
  load: async (id) => (id === `\0${NAME}` ? `export default ${JSON.stringify(await solveOpening())};` : undefined),
};
