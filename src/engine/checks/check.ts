import { greatest, groups } from "d3-array";
import { remarked, type Warning } from "../../prepare/warning.ts";

/** What each check asks, and its answer when it passes and when it fails. A failure limits a claim, and is no alarm. */
const TITLES = {
  misfit: {
    passed: "The curve fits",
    failed: "The curve misses a pattern",
    unknown: "Does the curve fit?",
  },
  "prices-not-random": {
    passed: "Past prices look random",
    failed: "Past prices were no experiment",
    unknown: "Were past prices random?",
  },
  "untried-prices": {
    passed: "These prices were tried",
    failed: "Some prices were not tried",
    unknown: "Were these prices tried?",
  },
  "decoy-prices": {
    passed: "The rule does not rest on decoys",
    failed: "The rule is met by putting customers off",
    unknown: "Does the rule rest on decoys?",
  },
  "few-rows": {
    passed: "Not driven by a few rows",
    failed: "A few rows drive the result",
    unknown: "Do a few rows drive the result?",
  },
  "limit-exceeded": {
    passed: "Rounding keeps the limits",
    failed: "Rounding breaks a limit",
    unknown: "Does rounding keep the limits?",
  },
  "gain-in-noise": {
    passed: "No gain rests on noise",
    failed: "No gain is shown",
    unknown: "Is the gain beyond noise?",
  },
} satisfies Record<string, Record<Check["status"], string>>;

export type CheckCode = keyof typeof TITLES;

/** One thing that a result rests on, and whether it holds. One that fails is also a warning, with the same code. */
export interface Check extends Warning {
  status: "passed" | "failed" | "unknown";
  title: string;
}

const checkOf = (code: CheckCode, status: Check["status"], found: Warning): Check => ({
  ...found,
  status,
  title: TITLES[code][status],
});

export const passed = (code: CheckCode, finding: string): Check => checkOf(code, "passed", remarked(code, { finding }));
/** `finding` says why the check cannot be made. */
export const unknown = (code: CheckCode, finding: string): Check =>
  checkOf(code, "unknown", remarked(code, { finding }));
export const failed = (code: CheckCode, warning: Warning): Check => checkOf(code, "failed", warning);

const SEVERITY: Check["status"][] = ["passed", "unknown", "failed"];

/** Of the lists of several results, the first of the worst of each check. */
export const worstOf = (lists: readonly Check[][]): Check[] =>
  groups(lists.flat(), ({ code }) => code).map(([, same]) => greatest(same, ({ status }) => SEVERITY.indexOf(status))!);

export const failures = (checks: readonly Check[]): Check[] => checks.filter(({ status }) => status === "failed");

export const isCheck = (code: string): code is CheckCode => code in TITLES;

/** Whether a check of the evidence fails, so that every figure is only on paper. The others are about the prices chosen. */
export const doubtsDemand = (checks: readonly Check[] = []): boolean =>
  failures(checks).some(({ code }) => ["misfit", "prices-not-random", "untried-prices", "few-rows"].includes(code));
