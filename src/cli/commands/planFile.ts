import { parsePlan, type Plan, printPlan } from "../../engine/plans/index.ts";
import { describePlan } from "../../engine/plans/text.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { readDocument, writeOutput } from "../files.ts";
import { note } from "../print.ts";

export const readPlan = async (path: string): Promise<Plan> => parsePlan(await readDocument(path, "plan"));

export async function savePlan(path: string, plan: Plan, withCaveat: boolean): Promise<void> {
  await writeOutput(path, [printPlan(plan)]);
  note(`Wrote ${path}. ${describePlan(plan)}${withCaveat ? `\n${plan.caveat}` : ""}`);
}

function renaming(text: string): [string, string] {
  const at = text.lastIndexOf("=");
  if (at > 0) return [text.slice(0, at), text.slice(at + 1)];
  throw refusal(
    "bad-flag",
    `--column is ${quoted(text)}.`,
    "Write it like --column Age=age, with the plan's name first.",
  );
}

export const mappedColumns = (flags: string[] = []): Record<string, string> => Object.fromEntries(flags.map(renaming));
