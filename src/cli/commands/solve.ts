import type { Command } from "commander";
import { summariseDraw } from "../../engine/exports/roundingText.ts";
import { createEngine, parseScenario, type Scenario } from "../../engine/index.ts";
import { caveatOf } from "../../engine/notices.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import { DEMAND_MODELS } from "../../model/demandModels.ts";
import { remarked, type Warning } from "../../prepare/warning.ts";
import { digest } from "../../scenario/digest.ts";
import { amount } from "../../scenario/settings/kinds.ts";
import { SOLVE_SETTINGS } from "../../scenario/settings/settings.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { checkDistinct, readDocument, readInput, writeOutput } from "../files.ts";
import { commandFor, commandOver } from "../flags/asFlags.ts";
import { addDemandFlags, type DemandFlags, demandFromFlags } from "../flags/demand.ts";
import { addFileFlags, addSettingFlags, type FileFlags, scenarioOf } from "../flags/scenario.ts";
import type { TextFlags } from "../flags/values.ts";
import { examples, note, noteWarnings, out, outJson, progressNotes, warningsJson, workingOn } from "../print.ts";
import { savePlan } from "./plans.ts";
import { solutionText, type Studied } from "./solutionText.ts";

type Flags = FileFlags &
  DemandFlags &
  TextFlags<"delta" | "scenario" | "policy" | "lp" | "rateTable" | "plan" | "priceTest"> &
  Partial<Record<"intervals" | "randomPrices", boolean>>;

export function addSolveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("find the most profitable prices that meet a fairness rule")
    .argument("[file]", "customers, as CSV or .xlsx")
    .option("--scenario <file>", "a scenario saved from the page; other flags override it");
  command
    .option("--delta <numbers>", "fairness degrees, from 0 (parity) to 1 (no constraint) (default: 0.5)")
    .option("--cost <formula>", "the cost of one unit: a number, a column or a formula (default: 0)");
  for (const [heading, settings] of Object.entries(SOLVE_SETTINGS))
    addSettingFlags(command.optionsGroup(`${heading}:`), settings);
  addDemandFlags(command);
  addFileFlags(command);
  command
    .option("--intervals", "add 95% ranges from 200 resamples of the customers")
    .option("--policy <file>", "write each customer's price as CSV")
    .option("--plan <file>", "save a plan, which prices new customers with apply or sql")
    .option("--rate-table <file>", "write the rate table as CSV")
    .option("--price-test <file>", "write the customers in random order, each with a random listed price to try")
    .option("--lp <file>", "write the full linear program")
    .addHelpText(
      "after",
      examples(
        "solve parameters.csv --group gender,area --model linear --a a --c c --prices 1:3:11 --delta 0,0.5,1",
        "solve shop.csv --group gender --model logistic --price price --outcome bought --features age --policy prices.csv",
        "solve --scenario scenario.json --json",
      ),
    )
    .action(solve);
}

async function solve(path: string | undefined, flags: Flags): Promise<void> {
  if (path === undefined && flags.scenario === undefined)
    throw refusal(
      "bad-flag",
      "There is nothing to solve.",
      "Name a customer file, or a saved scenario with --scenario.",
    );
  const saved =
    flags.scenario === undefined ? undefined : parseScenario(await readDocument(flags.scenario, "scenario"));
  const scenario = workingOn(scenarioOf(path, flags, demandFromFlags(flags, saved?.demand), saved));
  const deltas =
    flags.delta === undefined ? [scenario.delta] : flags.delta.split(",").map((text) => amount("--delta", text));
  if ((flags.policy ?? flags.lp ?? flags.rateTable ?? flags.plan) !== undefined && deltas.length > 1) {
    throw refusal(
      "bad-flag",
      `--policy, --plan, --rate-table and --lp need a single δ, and --delta gives ${deltas.length}.`,
      "Run once for each δ.",
    );
  }
  await checkDistinct([path, flags.scenario, flags.policy, flags.lp, flags.rateTable, flags.plan, flags.priceTest]);
  const file = path === undefined ? undefined : await readInput(path);
  const engine = createEngine({ file, onProgress: progressNotes() });
  const solution = await engine.solve(scenario, deltas);

  const warnings = [...solution.warnings, ...flagWarnings(flags, scenario, file, saved)];
  noteWarnings(warnings, scenario);
  const results: Studied[] = [];
  for (const [at, result] of solution.results.entries()) {
    const own = { ...scenario, delta: deltas[at] };
    const target = result.recommendation.changes && { ...own, ...result.recommendation.changes };
    const command =
      target && (path === undefined ? commandOver(flags.scenario!, saved!, target) : commandFor(path, target));
    results.push({
      ...result,
      recommendation: { ...result.recommendation, command },
      replay: flags.randomPrices ? await engine.replay(own) : undefined,
      intervals: flags.intervals ? await engine.intervals(own) : undefined,
    });
  }
  const chosen = { ...scenario, delta: deltas[0] };
  if (flags.lp !== undefined) await writeOutput(flags.lp, await engine.lpFile(chosen));
  if (flags.rateTable !== undefined) await writeOutput(flags.rateTable, await engine.rateTableFile(chosen));
  if (flags.plan !== undefined) await savePlan(flags.plan, await engine.plan(chosen), flags.policy === undefined);
  const test =
    flags.priceTest === undefined ? undefined : { path: flags.priceTest, ...(await engine.priceTestFile(chosen)) };
  if (test) {
    await writeOutput(test.path, test.chunks);
    note(`Wrote ${test.path}. ${describePriceTest(scenario, test)}`);
  }
  const policy = flags.policy === undefined ? undefined : { path: flags.policy, ...(await engine.policyFile(chosen)) };
  if (policy) {
    await writeOutput(policy.path, policy.chunks);
    note(
      `Wrote ${policy.path}. ${summariseDraw(scenario, solution, policy.drawn)}${scenario.charge ? "" : `\n${caveatOf(solution)}`}`,
    );
  }
  if (!flags.json) return out(solutionText(scenario, solution, results));
  outJson({
    ...solution,
    checks: warningsJson(solution.checks, scenario),
    warnings: warningsJson(warnings, scenario),
    results: results.map((own) => ({
      ...own,
      intervals: withoutScenario(own.intervals),
      replay: withoutScenario(own.replay),
    })),
    drawn: policy?.drawn,
    priceTest: test && { offers: test.offers, cost: test.cost },
    demandCurves: undefined,
  });
}

const withoutScenario = (study?: object): object | undefined => study && { ...study, scenario: undefined };

function flagWarnings(flags: Flags, { demand }: Scenario, file?: Uint8Array, saved?: Scenario): Warning[] {
  const unused = [
    flags.model && !("model" in demand) && "--model",
    flags.b && "model" in demand && !DEMAND_MODELS[demand.model].parameters.includes("b") && "--b",
  ];
  const warnings = unused
    .filter(Boolean)
    .map((flag) =>
      remarked("setting-unused", { finding: `${flag} has no part in this kind of demand, and is ignored.` }),
    );
  const source = saved?.source.kind === "file" ? saved.source : undefined;
  if (file && source?.digest !== undefined && source.digest !== digest(file)) {
    const finding = `This is not the file that the scenario was saved with (${quoted(source.name)}), so the numbers may differ.`;
    warnings.push(remarked("other-file", { finding }));
  }
  return warnings;
}
