import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";

export type TextFlags<Names extends string> = Partial<Record<Names, string>>;

/** Gathers the values of a flag that repeats. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Names separated by commas. `\,` is a comma inside a name. */
export const names = (text = ""): string[] =>
  text
    .split(/(?<!\\),/)
    .map((name) => name.replaceAll("\\,", ","))
    .filter((name) => name.trim() !== "");

export function numbers(flag: string, text: string, separator = ","): number[] {
  return text.split(separator).map((part) => {
    const value = /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(part) ? Number(part) : NaN;
    if (Number.isFinite(value)) return value;
    throw refusal(
      "bad-flag",
      `${flag} holds ${quoted(part)}, which is not a number.`,
      "Write numbers like 0.5, with a decimal point.",
    );
  });
}

function amounts(flag: string, text: string): number[] {
  const values = numbers(flag, text);
  if (values.some((value) => value < 0)) throw refusal("bad-flag", `${flag} is negative.`, "Give 0 or more.");
  return values;
}

export function amount(flag: string, text: string): number {
  const [value, ...more] = amounts(flag, text);
  if (more.length === 0) return value;
  throw refusal("bad-flag", `${flag} is ${quoted(text)}.`, "Give one number, with a decimal point.");
}

export function whole(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw refusal("bad-flag", `${flag} is ${quoted(text)}.`, `Give a whole number from ${least} to ${most}.`);
}

export const dashed = (flag: string): string => `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
