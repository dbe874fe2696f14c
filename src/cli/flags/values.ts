import { DEMAND_PARTS } from "../../scenario/settings/demand.ts";
import type { Flagged } from "../../scenario/settings/kinds.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";

export type TextFlags<Names extends string> = Partial<Record<Names, string>>;

/** A flag's name in camel case, and its value. One that is absent, false or empty is not printed. */
export type Flag = [name: string, value: string | string[] | number | boolean | undefined];

/** Gathers the values of a flag that repeats. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const FLAGGED: Record<string, Flagged | undefined> = { ...SETTINGS, ...DEMAND_PARTS };

/** The flag of a setting or of any other name in camel case. Of two spellings it is the last. */
export const flagOf = (name: string): string =>
  FLAGGED[name]?.flag?.split(" ").at(-1) ?? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
