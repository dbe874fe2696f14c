import { type Example, type ExampleName, EXAMPLES } from "./examples.ts";
import type { Scenario } from "./schema.ts";

/** An example stays itself while only these change. */
const RULE_SETTINGS = new Set<string>(["version", "rule", "delta", "absolute"] satisfies (keyof Scenario)[]);

/** JSON with its keys in order, since a link and an example may list the same settings differently. */
const canonical = (value: unknown): string =>
  JSON.stringify(value, (key, part: unknown) => {
    if (RULE_SETTINGS.has(key)) return undefined;
    if (typeof part !== "object" || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)));
  });

const NAMES = Object.keys(EXAMPLES) as ExampleName[];
const BY_SETTINGS = new Map(NAMES.map((name) => [canonical(EXAMPLES[name].scenario), name]));

/** The example that a scenario is, whatever its rule and δ. */
export const findExample = (scenario: Scenario): ExampleName | undefined => BY_SETTINGS.get(canonical(scenario));

const customersOf = ({ source, groups }: Scenario): string => canonical(source.kind === "synthetic" ? groups : source);

/** The example whose customers a scenario has, although its other settings may have changed. */
export const exampleWithSameCustomers = (scenario: Scenario): Example | undefined =>
  Object.values(EXAMPLES).find((example) => customersOf(example.scenario) === customersOf(scenario));

/** What the menu of examples and the list of steps call a scenario. */
export function titleOf(scenario: Scenario): string {
  const { source, story } = scenario;
  const name = findExample(scenario);
  if (name) return EXAMPLES[name].title;
  if (story?.title) return story.title;
  if (source.kind === "file") return source.name;
  if (story) return "Your own example";
  const example = exampleWithSameCustomers(scenario);
  return example ? `${example.title}, changed` : "Your own settings";
}
