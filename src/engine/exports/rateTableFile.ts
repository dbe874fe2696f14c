import type { Scenario } from "../../scenario/schema.ts";
import { refusal } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import { CsvWriter } from "./csvWriter.ts";
import { lotteriesIn, numberIn } from "./priceFile.ts";
import { asText } from "./spreadsheet.ts";

/** One line for each segment: its labels, its size, and its price or else its lottery, with and without the rule. */
export async function rateTableFile(
  scenario: Scenario,
  { session, checkpoint }: Job,
): Promise<Uint8Array<ArrayBuffer>[]> {
  const { rateTable, prices, unconstrained } = await session.setup(scenario, checkpoint);
  if (!rateTable)
    throw refusal(
      "not-available",
      "There is no rate table: each customer has a price of their own.",
      "Choose the columns that the price may depend on.",
    );
  const { result } = await session.result(scenario, checkpoint);
  const { dialect } = (await session.roster(scenario, checkpoint)).selection.table;
  const cellsOf = (shares: number[]): string[] => {
    const lottery = prices.map((price, j) => ({ price, chance: shares[j] })).filter(({ chance }) => chance > 0);
    return lottery.length === 1 ? [numberIn(dialect, lottery[0].price), ""] : ["", lotteriesIn(dialect)(lottery)];
  };
  const unit = scenario.basePrice === undefined ? "price" : "multiple";
  const header = [
    ...rateTable.columns.map(({ name }) => asText(name)),
    "customers",
    ...["fair", "unconstrained"].flatMap((name) => [`${name}_${unit}`, `${name}_${unit}_lottery`]),
  ];
  const records = rateTable.segments.map(({ labels, customers }, s) => [
    ...labels.map((label) => asText(label, () => Number.isFinite(Number(label)))),
    numberIn(dialect, customers),
    ...cellsOf(result.segments![s].shares),
    ...cellsOf(unconstrained.segments![s].shares),
  ]);
  const writer = new CsvWriter(dialect);
  for (const cells of [header, ...records]) writer.line(cells);
  return writer.finish();
}
