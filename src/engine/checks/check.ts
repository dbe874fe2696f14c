import { greatest, groups } from "d3-array";
import { defineWarning, type Fix, remarked, type Warning } from "../../prepare/warning.ts";
import type { Remark } from "../../support/refusal.ts";

/** Each check's answer when it passes and when it fails. A failure limits a claim, and is no alarm. */
const TITLES = {
  misfit: { passed: "The curve fits", failed: "The curve misses a pattern" },
  "prices-not-random": { passed: "Past prices look random", failed: "Past prices were no experiment" },
  "untried-prices": { passed: "These prices were tried", failed: "Some prices were not tried" },
  "decoy-prices": { passed: "The rule does not rest on decoys", failed: "The rule is met by putting customers off" },
  "few-rows": { passed: "Not driven by a few rows", failed: "A few rows drive the result" },
  "limit-exceeded": { passed: "Rounding keeps the limits", failed: "Rounding breaks a limit" },
  "gain-in-noise": { passed: "No gain rests on noise", failed: "No gain is shown" },
};

export type CheckCode = keyof typeof TITLES;

/** One thing that a result rests on, and whether it holds. One that fails is also a warning, with the same code. */
export interface Check extends Warning {
  status: "passed" | "failed" | "unknown";
  title: string;
}

export function passed(code: CheckCode, finding: string): Check {
  return { ...remarked(code, { finding }), status: "passed", title: TITLES[code].passed };
}

/** A check that cannot be made has its question as its title, and `finding` says why it stays open. */
export function unknown(code: CheckCode, title: string, finding: string): Check {
  return { ...remarked(code, { finding }), status: "unknown", title };
}

/** `facts` are the figures and names that the words are made from. */
export function failed(code: CheckCode, words: Remark, facts: object, ...fixes: (Fix | undefined)[]): Check {
  return { ...defineWarning(code, () => words)(facts, ...fixes), status: "failed", title: TITLES[code].failed };
}

/** The title as it stands before the finding. */
export const headOf = ({ status, title }: Check): string => (status === "unknown" ? title : `${title}.`);

const SEVERITY: Check["status"][] = ["passed", "unknown", "failed"];

/** Of the lists of several results, the first of the worst of each check. */
export const worstOf = (lists: readonly Check[][]): Check[] =>
  groups(lists.flat(), ({ code }) => code).map(([, same]) => greatest(same, ({ status }) => SEVERITY.indexOf(status))!);

export const failures = (checks: readonly Check[]): Check[] => checks.filter(({ status }) => status === "failed");

export const isCheck = (code: string): code is CheckCode => code in TITLES;

/** Whether a check of the evidence fails, so that every figure is only on paper. The others are about the prices chosen. */
export const doubtsDemand = (checks: readonly Check[] = []): boolean =>
  failures(checks).some(({ code }) => ["misfit", "prices-not-random", "untried-prices", "few-rows"].includes(code));
