import { distinctWarnings, isNote, type Warning } from "../../prepare/warning.ts";
import { list, plural } from "../../support/format.ts";
import { capitalised } from "../amounts.ts";
import type { Setup } from "../setup.ts";
import { type Check, failures, isCheck } from "./check.ts";

/** The warnings that an audience must not miss, in a few words. */
const CAVEATS: Partial<Record<Warning["code"], string>> = {
  "priced-out": "some customers yield no profit at any listed price",
  "edge-price": "most prices sit at an end of the list",
  extrapolation: "prices lie beyond the data",
  "no-disparity": "the groups already get the same prices",
  "small-group": "a group is small",
  "rows-left-out": "some rows are left out",
  "small-segment": "some segments are small enough to name their customers",
  "weak-price-effect": "the effect of price may be noise",
  "surplus-estimated": "surplus and welfare are estimates",
  "outcome-leak": "a feature gives the outcome away",
};

/** These stand in full under Customers. */
const ABOUT_THE_FILE: Warning["code"][] = ["rare-category", "separation", "rows-left-out"];

/** The warnings that no check stands for: those that limit the result, and the notes on the data. */
export function otherWarnings(warnings: readonly Warning[]): { doubts: Warning[]; notes: Warning[] } {
  const others = distinctWarnings(warnings).filter(({ code }) => !isCheck(code));
  // Where priced-out customers must count, there is nothing to decide about them.
  const onFile = (warning: Warning): boolean =>
    isNote(warning) ||
    ABOUT_THE_FILE.includes(warning.code) ||
    (warning.code === "priced-out" && warning.fixes.length === 0);
  return { doubts: others.filter((warning) => !onFile(warning)), notes: others.filter(onFile) };
}

/** "All 5 checks pass", or "3 other checks pass" where some fail. It also counts those that could not be made. */
export function passedLine(checks: readonly Check[]): string {
  const [passed, unmade] = (["passed", "unknown"] as const).map(
    (own) => checks.filter(({ status }) => status === own).length,
  );
  if (passed === checks.length) return passed === 1 ? "The check passes" : `All ${passed} checks pass`;
  const other = failures(checks).length > 0 ? "other " : "";
  const parts = [
    passed > 0 && plural(passed, `${other}check passes`, `${other}checks pass`),
    unmade > 0 && `${plural(unmade, "check")} could not be made`,
  ];
  return parts.filter(Boolean).join(", and ");
}

/** The checks, which may still be on their way, and the warnings. It is absent where there is nothing to say. */
export function checksLine(
  checks: readonly Check[] | undefined,
  warnings: readonly Warning[],
): { status: Check["status"] | "warning" | "note"; text: string } | undefined {
  if (!checks) return { status: "unknown", text: "Checking this result…" };
  const { doubts, notes } = otherWarnings(warnings);
  const failed = failures(checks).map(({ title }) => title.toLowerCase());
  const caveats = [...new Set([...doubts, ...notes].flatMap(({ code }) => CAVEATS[code] ?? []))];
  const unnamed = doubts.filter(({ code }) => !CAVEATS[code] && code !== "known-answers");
  const sentences = [
    // First, since the line may be cut short.
    doubts.some(({ code }) => code === "known-answers") &&
      "Pricing respondents by their own answers is a ceiling that no seller could reach.",
    checks.length > 0 &&
      (failed.length > 0
        ? `${failed.length} of ${plural(checks.length, "check")} ${failed.length === 1 ? "fails" : "fail"}: ${list(failed)}.`
        : `${passedLine(checks)}.`),
    caveats.length > 0 && `${capitalised(list(caveats))}.`,
    ...unnamed.map(({ finding }) => finding),
  ].filter(Boolean);
  if (sentences.length === 0)
    return notes.length > 0 ? { status: "note", text: `${plural(notes.length, "note")} on the data.` } : undefined;
  const anyPassed = checks.some(({ status }) => status === "passed");
  const status = failed.length > 0 ? "failed" : doubts.length > 0 ? "warning" : anyPassed ? "passed" : "unknown";
  return { status, text: sentences.join(" ") };
}

/** What an audience must not miss, in one line. */
export function caveatsOf({ warnings, checks = [] }: Setup): string | undefined {
  const line = checksLine(checks, warnings);
  return line?.status === "failed" || line?.status === "warning" ? line.text : undefined;
}
