import { greatest, groups } from "d3-array";
import type { Warning } from "../../prepare/warning.ts";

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
    failed: "The rule is met with decoys",
    unknown: "Does the rule rest on decoys?",
  },
  "few-rows": {
    passed: "Not driven by a few rows",
    failed: "A few rows drive the result",
    unknown: "Do a few rows drive the result?",
  },
  "gain-in-noise": {
    passed: "The difference is beyond noise",
    failed: "The gain may be noise",
    unknown: "Is the gain beyond noise?",
  },
} satisfies Record<string, Record<Check["status"], string>>;

export type CheckCode = keyof typeof TITLES;

/** One thing that a result rests on, and whether it holds. */
export interface Check {
  /** A failure's warning has the same code. */
  code: CheckCode;
  status: "passed" | "failed" | "unknown";
  title: string;
  /** What was found, or why the check cannot be made. */
  finding: string;
  /** Present on a failure, with what to do about it. */
  warning?: Warning;
}

const checkOf = (code: CheckCode, status: Check["status"], finding: string): Check => ({
  code,
  status,
  title: TITLES[code][status],
  finding,
});

export const passed = (code: CheckCode, finding: string): Check => checkOf(code, "passed", finding);
export const unknown = (code: CheckCode, reason: string): Check => checkOf(code, "unknown", reason);
export const failed = (code: CheckCode, warning: Warning): Check => ({
  ...checkOf(code, "failed", warning.finding),
  warning,
});

const SEVERITY: Check["status"][] = ["passed", "unknown", "failed"];

/** Of the lists of several results, the first of the worst of each check. */
export const worstOf = (lists: readonly Check[][]): Check[] =>
  groups(lists.flat(), ({ code }) => code).map(([, same]) => greatest(same, ({ status }) => SEVERITY.indexOf(status))!);

export const failures = (checks: readonly Check[]): Check[] => checks.filter(({ status }) => status === "failed");

export const isCheck = (code: string): code is CheckCode => code in TITLES;
