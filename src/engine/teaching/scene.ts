import { sum } from "d3-array";
import { EXAMPLES, exampleWithSameCustomers, findExample } from "../../scenario/examples.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { count, list, quoted } from "../../support/format.ts";
import type { Setup } from "../setup.ts";

/** Who sells what to whom. */
export interface Scene {
  question: string;
  text: string;
  /** Who collected real data, and what it cannot tell. */
  credit?: string;
}

const asSentence = (text: string): string => (/[\p{L}\p{N}]$/u.test(text) ? `${text}.` : text);

/**
 * An example tells its own story. Once its settings change, only what is still known to be true is said. An instructor's
 * story stays, whatever the settings.
 */
export function sceneOf(scenario: Scenario, groups?: Setup["groups"]): Scene {
  const { source, story = {} } = scenario;
  const name = findExample(scenario);
  if (name) {
    const { question, scene, credit } = EXAMPLES[name];
    return { question, text: isSimulated(source) ? `${scene} The customers are simulated.` : scene, credit };
  }
  const example = exampleWithSameCustomers(scenario);
  const seller = story.product ? `A seller offers ${story.product}` : (example?.seller ?? "A seller offers prices");
  const size = groups ? count(sum(groups, ({ customers }) => customers)) : "its";
  const origin = source.kind === "file" ? ` from ${quoted(source.name)}` : "";
  const labels = groups?.map(({ label }) => label);
  const simulated = isSimulated(source);
  return {
    question: story.title || "What does treating these groups fairly cost, and who gains?",
    text: story.text
      ? `${asSentence(story.text)}${simulated ? " The customers are simulated." : ""}`
      : `${seller} to ${size} ${simulated ? "simulated " : ""}customers${origin}${labels ? `, in ${labels.length} groups: ${list(labels, 4)}` : ""}.`,
    credit: example?.credit,
  };
}
