import { refusal } from "../support/refusal.ts";

/** What a plan's file calls itself. */
export const PLAN_FORMAT = "fair-pricing-plan";

/** Whether a file is meant to be a plan, even if it is damaged further on. */
export const isPlanText = (text: string): boolean =>
  /^\s*\{/.test(text) && new RegExp(`"format"\\s*:\\s*"${PLAN_FORMAT}"`).test(text);

/** JSON takes many times its own size in memory, and neither kind of file holds a customer's row. */
const LARGEST_DOCUMENT = 10_000_000;

export type DocumentKind = "plan" | "scenario";

export function checkDocumentSize(bytes: number, kind: DocumentKind): void {
  if (bytes <= LARGEST_DOCUMENT) return;
  throw refusal(
    "over-limit",
    `The file is ${Math.ceil(bytes / 1e5) / 10} MB, and the limit for a ${kind} is ${LARGEST_DOCUMENT / 1e6} MB.`,
    `Check that it is the saved ${kind}.`,
  );
}
