import { describePriceTest } from "../../engine/review/priceTestText.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { answerTo } from "./answers.ts";
import { download } from "./download.ts";
import type { ExportOutcome } from "./useExport.ts";

export async function savePriceTest(scenario: Scenario): Promise<ExportOutcome> {
  const test = await answerTo("priceTestFile", scenario);
  download(`price-test.${test.extension}`, test.chunks, "text/csv");
  return { tone: "note", text: describePriceTest(scenario, test) };
}
