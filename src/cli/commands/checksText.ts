import { intervalsRefusal } from "../../engine/certainty/available.ts";
import type { Check, Scenario } from "../../engine/index.ts";
import { withFlags } from "../print.ts";

function checkFixes(check: Check, scenario: Scenario): { label: string; flags: string }[] {
  if (check.code === "gain-in-noise" && check.status === "unknown" && !intervalsRefusal(scenario))
    return [{ label: "Work out the ranges", flags: "--intervals" }];
  return withFlags(check, scenario).fixes;
}

export const checksJson = (checks: Check[], scenario: Scenario): object[] =>
  checks.map((check) => ({
    ...check,
    fixes: checkFixes(check, scenario),
  }));

/** One paragraph, or none where there are no checks. */
export function checksText(checks: Check[], scenario: Scenario): string[] {
  const lines = checks.flatMap((check) => [
    `${check.status.padEnd(8)} ${check.title}${check.status === "unknown" ? "" : "."} ${check.finding}`,
    ...checkFixes(check, scenario).map(({ label, flags }) => `${"".padEnd(8)} ${label}: ${flags}`),
  ]);
  return lines.length > 0 ? [["Checks", ...lines].join("\n")] : [];
}
