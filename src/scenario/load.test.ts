import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { createEngine } from "../engine/index.ts";
import { Refusal } from "../support/refusal.ts";
import { readOptions } from "../table/table.ts";
import { digest } from "./digest.ts";
import { DEFAULT_SCENARIO } from "./examples.ts";
import { decodeScenario, encodeScenario } from "./link.ts";
import { loadScenario, parseScenario } from "./load.ts";
import { sampleCsv } from "./samples.ts";
import { FORMAT_VERSION } from "./schema.ts";
import { SETTINGS } from "./settings/settings.ts";

const fixture = (name) => readFileSync(new URL(`../../e2e/fixtures/${name}`, import.meta.url), "utf8");
const saved = fixture("scenario-v1.json");

/** Before format 4, a fit that named no kind was plain. */
function opened(text) {
  const stored = JSON.parse(text);
  return { ...stored, version: 4, demand: { ...(stored.version < 4 && { fit: "plain" }), ...stored.demand } };
}

it.each([2, 3, 4])("a scenario file and a link of format %i, with every setting, open whole", (version) => {
  const stored = fixture(`scenario-v${version}.json`);
  expect(parseScenario(stored)).toEqual(opened(stored));
  expect(decodeScenario(fixture(`link-v${version}.txt`).trim())).toEqual(opened(stored));
});

it("the newest fixture has every setting", () => {
  const stored = JSON.parse(fixture(`scenario-v${FORMAT_VERSION}.json`));
  expect(Object.keys(stored).sort()).toEqual(["version", ...Object.keys(SETTINGS)].sort());
  expect(Object.keys(stored.source.reading).sort()).toEqual(Object.keys(readOptions.shape).sort());
});

it("an older fit keeps its kind, and a new one that names none stays automatic", () => {
  const kinds = [1, 2, 3, 4].map((version) => parseScenario(fixture(`scenario-v${version}.json`)).demand.fit);
  expect(kinds).toEqual(["plain", "plain", "auto", undefined]);
});

describe("what was stored in format 1 still opens whole", () => {
  it("a scenario file with every setting", () => expect(parseScenario(saved)).toEqual(opened(saved)));

  it("a link, which gives the same numbers", async () => {
    const scenario = decodeScenario(/s=([\w-]+)/.exec(fixture("link-v1.txt"))[1]);
    expect((await createEngine().solve(scenario)).results[0].revenue).toBeCloseTo(2395.842648, 4);
  });

  it("the samples that links name, and the digests that name files", () => {
    expect(
      ["parameters", "valuations", "shop", "predicted", "charged"].map((name) =>
        digest(new TextEncoder().encode(sampleCsv(name))),
      ),
    ).toEqual(["7c70323ac5b5eb7d", "e11b05976ae1b462", "26f75f8366bee800", "8c0f35f2244d4c5a", "1e922f801f36bbed"]);
  });
});

it("a link holds any label", () => {
  const scenario = { ...DEFAULT_SCENARIO, groups: [{ column: "größe 😀 &#?", rename: [["<b>", "=1+1"]] }] };
  expect(decodeScenario(encodeScenario(scenario))).toEqual(scenario);
});

it("a link with any one character changed, or cut anywhere, is refused", () => {
  const code = encodeScenario(DEFAULT_SCENARIO);
  for (let at = 0; at < code.length; at++) {
    expect(() => decodeScenario(code.slice(0, at) + (code[at] === "a" ? "b" : "a") + code.slice(at + 1))).toThrow(
      /damaged/,
    );
    expect(() => decodeScenario(code.slice(0, at))).toThrow(/damaged/);
  }
});

it.each([
  [{ version: FORMAT_VERSION + 1 }, /newer release/],
  [{ delta: -1 }, /“delta” is missing or not valid/],
  [{ detla: 1 }, /“detla” is unknown/],
  [{ source: { kind: "synthetic", sizes: [5], feature: "normal" } }, /“source.sizes”/],
])("%j is refused by name", (changes, message) =>
  expect(() => loadScenario({ ...DEFAULT_SCENARIO, ...changes })).toThrow(message),
);

it("random, truncated and mutated scenarios give a result or a refusal", async () => {
  const small = { ...DEFAULT_SCENARIO, source: { ...DEFAULT_SCENARIO.source, sizes: [20, 20] } };
  const paths = (value, path = []) => [
    path,
    ...(typeof value === "object" ? Object.entries(value).flatMap(([key, inner]) => paths(inner, [...path, key])) : []),
  ];
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.double(),
    fc.integer({ min: -3, max: 120 }),
    fc.constantFrom("x", "s", "single", "loglog", "auto", "1e300*x"),
  );
  const mutated = fc.tuple(fc.constantFrom(...paths(small).slice(1)), odd).map(([path, value]) => {
    const copy = structuredClone(small);
    path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = value;
    return JSON.stringify(copy);
  });
  const engine = createEngine();
  const property = fc.asyncProperty(
    fc.oneof(
      { weight: 4, arbitrary: mutated },
      fc.json(),
      fc.nat(saved.length).map((end) => saved.slice(0, end)),
    ),
    async (text) => {
      try {
        return Number.isFinite((await engine.solve(parseScenario(text))).results[0].welfare);
      } catch (error) {
        if (error instanceof Refusal) return true;
        throw error;
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 4000 });
});
