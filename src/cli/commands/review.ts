import { Argument, type Command } from "commander";
import { basename } from "node:path";
import { type Review, reviewPlan } from "../../engine/review/review.ts";
import type { Plan } from "../../plan/schema.ts";
import { describePlan, planSettings } from "../../engine/plans/text.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { describeReview } from "../../engine/review/text.ts";
import { sampleCsv } from "../../scenario/samples.ts";
import type { SampleName } from "../../scenario/schema.ts";
import { names } from "../../scenario/settings/kinds.ts";
import { SAMPLE_NAMES } from "../../scenario/settings/source.ts";
import { refusal } from "../../support/refusal.ts";
import { checkDistinct, readInput, writeOutput } from "../files.ts";
import { commandFor } from "../flags/asFlags.ts";
import type { TextFlags } from "../flags/values.ts";
import { examples, note, noteWarnings, out, outJson, table, warningsJson } from "../print.ts";
import { addPlanFlags, applyOptions, type PlanFlags } from "./apply.ts";
import { readPlan } from "./planFile.ts";

const BROKEN = 1;

type Flags = PlanFlags & TextFlags<"price" | "outcome" | "bought" | "trials" | "priceTest">;

export function addReviewCommands(program: Command): void {
  const command = program
    .command("review")
    .description("check a plan's promise against a later file; exits with 1 where it is broken")
    .argument("<file>", "the customers who were offered the plan's prices, as CSV or .xlsx")
    .requiredOption("--price <column>", "the price that each was offered, in money")
    .requiredOption("--outcome <column>", "whether each bought, or the units bought")
    .option("--bought <values>", "the outcome's values that mean bought (default: detected)")
    .option("--trials <column>", "how many offers each row sums up; the outcome is then their sales")
    .option("--price-test <file>", "write a price test on these customers as CSV");
  addPlanFlags(command);
  command
    .addHelpText(
      "after",
      examples("review later.csv --plan plan.json --id customer_id --price fair_price --outcome bought"),
    )
    .action(review);
  program
    .command("sample")
    .description("print a sample file as CSV")
    .addArgument(new Argument("<name>").choices(SAMPLE_NAMES))
    .option("--plan <file>", "for insurer: simulate later renewals at this plan's prices, to review")
    .action(sample);
}

function reviewText(plan: Plan, found: Review, command?: string): string {
  const { verdict, findings, next, tables, drift = [] } = describeReview(plan, found);
  const how = command ?? (found.responds ? "Start with fair-pricing inspect." : "--price-test FILE writes one.");
  const parts = [
    describePlan(plan),
    verdict,
    findings,
    tables.map(([, rows]) => table(rows)),
    drift,
    `${next}\n  ${how}`,
  ];
  return parts.flat().join("\n\n");
}

async function review(path: string, flags: Flags): Promise<void> {
  const { price, outcome, bought, trials, priceTest } = flags;
  await checkDistinct([path, flags.plan, priceTest]);
  const plan = await readPlan(flags.plan);
  const columns = { price, outcome, trials, bought: bought === undefined ? undefined : names(bought) };
  const found = await reviewPlan(plan, await readInput(path), {
    ...applyOptions(flags),
    ...columns,
    name: basename(path),
  });
  noteWarnings(found.warnings);
  if (priceTest !== undefined) {
    const test = await found.priceTestFile();
    await writeOutput(priceTest, test.chunks);
    note(`Wrote ${priceTest}. ${describePriceTest(planSettings(plan), test)}`);
  }
  const command = found.refit && commandFor(path, found.refit);
  if (flags.json) outJson({ ...found, refit: undefined, command, warnings: warningsJson(found.warnings) });
  else out(reviewText(plan, found, command));
  if (found.verdict === "broken") process.exitCode = BROKEN;
}

async function sample(name: SampleName, flags: TextFlags<"plan">): Promise<void> {
  const plan = flags.plan === undefined ? undefined : await readPlan(flags.plan);
  if (plan && !(name === "insurer" && isInsurers(plan)))
    throw refusal(
      "bad-flag",
      "Later customers can be simulated only for the insurer, with a plan made from that sample.",
      "Make the plan from insurer.csv, or leave out --plan.",
    );
  process.stdout.write(plan ? simulatedLater(plan) : sampleCsv(name));
}
