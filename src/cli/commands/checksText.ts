import type { Check, Scenario } from "../../engine/index.ts";
import { intervalsRefusal } from "../../engine/studies/certainty/available.ts";
import type { Remedy } from "../../prepare/warning.ts";
import { shellWord } from "./inspectCommandLine.ts";

/** The flags that make the changes which a check's remedy can hold. A setting that it clears is a flag to take off. */
function flagsFor({ changes }: Remedy, scenario: Scenario): string {
  const { prices, basePrice, drop = [], demand, noDecoys, rule, delta } = changes;
  const added = [
    basePrice !== undefined && ["--base-price", basePrice],
    prices?.kind === "list" && ["--prices", prices.values.join(",")],
    ...drop.map((test) => !scenario.drop?.includes(test) && ["--drop", test]),
    demand?.kind === "fit" && demand.fit !== undefined && ["--fit", demand.fit],
    noDecoys === true && ["--no-decoys"],
    rule !== undefined && ["--rule", rule],
    delta !== undefined && ["--delta", String(delta)],
  ].flatMap((words) => words || []);
  const cleared = (Object.keys(changes) as (keyof Scenario)[])
    .filter((name) => changes[name] === undefined && scenario[name] !== undefined)
    .map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
  return added.map(shellWord).join(" ") + (cleared.length > 0 ? `, without ${cleared.join(" ")}` : "");
}

function fixesOf({ code, status, warning }: Check, scenario: Scenario): { label: string; flags: string }[] {
  if (code === "gain-in-noise" && status === "unknown" && !intervalsRefusal(scenario))
    return [{ label: "Work out the ranges", flags: "--intervals" }];
  return [warning?.remedy, warning?.otherRemedy].flatMap((remedy) =>
    remedy ? [{ label: remedy.label, flags: flagsFor(remedy, scenario) }] : [],
  );
}

export const checksJson = (checks: Check[], scenario: Scenario): object[] =>
  checks.map((check) => ({
    ...check,
    warning: undefined,
    remedy: check.warning?.advice,
    fixes: fixesOf(check, scenario),
  }));

/** One paragraph, or none where there are no checks. */
export function checksText(checks: Check[], scenario: Scenario): string[] {
  const lines = checks.flatMap((check) => [
    `${check.status.padEnd(8)} ${check.title}${check.status === "unknown" ? "" : "."} ${check.finding}`,
    ...fixesOf(check, scenario).map(({ label, flags }) => `${"".padEnd(8)} ${label}: ${flags}`),
  ]);
  return lines.length > 0 ? [["Checks", ...lines].join("\n")] : [];
}
