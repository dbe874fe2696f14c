#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { createRequire } from "node:module";
import { Refusal } from "../support/refusal.ts";
import { addAuditCommand } from "./commands/audit.ts";
import { addInspectCommand } from "./commands/inspect.ts";
import { addApplyCommand, addReviewCommands, addSqlCommand } from "./commands/plans.ts";
import { addSolveCommand } from "./commands/solve.ts";
import { examples, printRefusal } from "./print.ts";
import { serve } from "./serve.ts";

const REFUSED = 2;

const { version } = createRequire(import.meta.url)("../../../package.json") as { version: string };

const program = new Command("fair-pricing")
  .description(
    "What does treating groups fairly cost a seller who personalises prices, and who gains?\nWith no command, serves the explorer on 127.0.0.1.",
  )
  .version(version)
  .exitOverride()
  .enablePositionalOptions()
  .showHelpAfterError("Add --help to see the commands and flags.")
  .option("--port <n>", "the port to serve on (default: 4173, or any free one)")
  .addHelpText(
    "after",
    examples(
      "",
      "solve valuations.csv --group age_group --valuation willingness_to_pay",
      "audit charged.csv --group gender --price price_paid",
    ),
  )
  .action(serve);

addSolveCommand(program);
addAuditCommand(program);
addInspectCommand(program);
addApplyCommand(program);
addSqlCommand(program);
addReviewCommands(program);

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : REFUSED;
  else if (error instanceof Refusal) {
    printRefusal(error, process.argv.includes("--json"));
    process.exitCode = REFUSED;
  } else throw error;
}
