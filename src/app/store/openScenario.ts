import { checkDocumentSize } from "../../plan/recognise.ts";
import { parseWithSteps } from "../../scenario/steps.ts";
import { quoted } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { destination, say, useStore } from "./state.ts";

/** Opens a scenario file. Its steps take the place of those in the page, which stay if it has none. */
export async function openScenario(file: File): Promise<void> {
  try {
    checkDocumentSize(file.size, "scenario");
    const { scenario, steps } = parseWithSteps(await file.text());
    const lesson = steps.length > 0 && { steps, step: undefined };
    useStore.setState({ scenario, ...lesson, ...destination("explore"), draft: undefined, message: undefined });
  } catch (error) {
    const cause = error instanceof Refusal ? error.message : "It could not be read. Choose it again.";
    say({ tone: "error", text: `${quoted(file.name)} was not opened. ${cause} Your settings are unchanged.` });
  }
}
