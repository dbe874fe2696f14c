import * as z from "zod/mini";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { looseAmount } from "../../table/parse/number.ts";

/** What values a setting takes, and how they are typed after its flag. */
export interface Kind<Schema extends z.ZodMiniType> {
  schema: Schema;
  /** What the help calls the value. A switch has none. */
  value?: string;
  /** Whether the flag may be given several times, so that each adds to the list. */
  repeats?: boolean;
  read(text: string, flag: string, saved?: z.infer<Schema>): z.infer<Schema>;
  /** The text or the list of names that follows the flag, where the value is not that already. */
  print?(value: NonNullable<z.infer<Schema>>): string | string[];
}

/** The one description of a setting. Its flag is its name with dashes, unless `flag` says otherwise. */
export interface Setting<Schema extends z.ZodMiniType = z.ZodMiniType> extends Partial<Kind<Schema>> {
  schema: Schema;
  /** What the page and the report call it. */
  label: string;
  /** A setting with no help has no flag of its own. */
  help?: string;
  flag?: string;
}

/** What a flag needs of it. */
export type Flagged = Omit<Setting, "label">;
type Schemas<Settings extends Record<string, Flagged>> = { [Name in keyof Settings]: Settings[Name]["schema"] };

/** The schema of each of these settings. */
export const schemasOf = <Settings extends Record<string, Flagged>>(settings: Settings): Schemas<Settings> =>
  Object.fromEntries(Object.entries(settings).map(([name, { schema }]) => [name, schema])) as Schemas<Settings>;

export const setting = <Schema extends z.ZodMiniType>(
  label: string,
  kind: Kind<Schema> | { schema: Schema },
  help?: string,
  flag?: string,
): Setting<Schema> => ({ label, help, flag, ...kind });

/** Names separated by commas. `\,` is a comma inside a name. */
export const names = (text = ""): string[] =>
  text
    .split(/(?<!\\),/)
    .map((name) => name.replaceAll("\\,", ","))
    .filter((name) => name.trim() !== "");

export const namesText = (list: readonly string[]): string => list.map((name) => name.replaceAll(",", "\\,")).join(",");

/** What a % sign makes of a number: 50% is 0.5 in a share, and 50 where the number is a percentage already. */
type Percent = "share" | "percent";

/** A number written in any way that a file's cell may be: 0.5, 2,50, €2.50, 20,000, 1e6. NaN for anything else. */
export function typedNumber(text: string, percent?: Percent): number {
  const bare = (percent === "percent" ? text.replace("%", "") : text).trim();
  const found = looseAmount(bare);
  return found && (found.unit !== "%" || percent) ? found.value : NaN;
}

/** The first of these that a typed list holds is what parts it, so that its numbers may have commas of their own. */
const SEPARATORS = [/;/, /,\s/, /\s/, /,/];

export function typedNumbers(text: string, percent?: Percent): number[] {
  const parts = text.split(SEPARATORS.find((separator) => separator.test(text.trim())) ?? ",");
  return parts.filter((part) => part.trim() !== "").map((part) => typedNumber(part, percent));
}

/** Whether text is meant as one amount rather than as a formula. EUR2024 is a column's name. */
export const isAmount = (text: string): boolean =>
  !Number.isNaN(typedNumber(text)) && !/^\s*(\p{L}[\p{L}\d.]*|\(.*|.*-)\s*$/u.test(text);

/** After a flag, a comma always parts a list. */
export function numbers(flag: string, text: string, separator = ","): number[] {
  return text.split(separator).map((part) => {
    const value = part.includes(",") ? NaN : typedNumber(part, SHARES.includes(flag) ? "share" : undefined);
    if (!Number.isNaN(value)) return value;
    throw refusal(
      "bad-flag",
      `${flag} holds ${quoted(part)}, which is not a number.`,
      "Write numbers like 0.5, with a decimal point.",
    );
  });
}

/** The flags whose numbers may be written as percentages. */
const SHARES = ["--delta", "--holdout"];

export function amount(flag: string, text: string): number {
  const [value, ...more] = numbers(flag, text);
  if (value < 0) throw refusal("bad-flag", `${flag} is negative.`, "Give 0 or more.");
  if (more.length === 0) return value;
  throw refusal("bad-flag", `${flag} is ${quoted(text)}.`, "Give one number, with a decimal point.");
}

export function whole(flag: string, text: string, least: number, most: number): number {
  const value = text.includes(",") ? NaN : typedNumber(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw refusal("bad-flag", `${flag} is ${quoted(text)}.`, `Give a whole number from ${least} to ${most}.`);
}

export const kind = <Schema extends z.ZodMiniType>(
  schema: Schema,
  value: string | undefined,
  read: NoInfer<Kind<Schema>>["read"],
  print?: NoInfer<Kind<Schema>>["print"],
): Kind<Schema> => ({ schema, value, read, print });

/** The same kind, for a setting that may be left out. */
export const optional = <Schema extends z.ZodMiniType>(own: Kind<Schema>): Kind<z.ZodMiniOptional<Schema>> =>
  ({ ...own, schema: z.optional(own.schema) }) as Kind<z.ZodMiniOptional<Schema>>;

export const onOrOff = kind(z.boolean(), undefined, () => true);
export const formula = kind(z.string(), "formula", (text) => text);
export const columnName = { ...formula, value: "column" };
/** An amount for each customer. One that is the same for all may have its currency. */
export const moneyFormula = kind(z.string(), "formula", (text, flag) =>
  isAmount(text) && Number.isNaN(Number(text)) ? String(amount(flag, text)) : text,
);
export const columnNames = kind(z.array(z.string()), "columns", names);

/** A list that each use of the flag adds to. */
export const repeated = <Item extends z.ZodMiniType<string>>(
  item: Kind<Item>,
  split = (text: string): string[] => [text],
): Kind<z.ZodMiniArray<Item>> => ({
  ...kind(z.array(item.schema), item.value, (text, flag) => split(text).map((part) => item.read(part, flag))),
  repeats: true,
});

export const oneOf = <const Choice extends string>(
  choices: readonly Choice[],
): Kind<z.ZodMiniEnum<{ [Name in Choice]: Name }>> =>
  kind(z.enum(choices), choices.length > 2 ? "name" : choices.join("|"), (text, flag) => {
    if (choices.includes(text as Choice)) return text as never;
    throw refusal("bad-flag", `${flag} is ${quoted(text)}.`, `The choices are ${choices.join(", ")}.`);
  }) as Kind<z.ZodMiniEnum<{ [Name in Choice]: Name }>>;

/** A number that must pass a test. `remedy` says which do. */
export const numberThat = (
  value: string,
  passes: (number: number) => boolean,
  remedy: string,
): Kind<z.ZodMiniNumber<number>> =>
  kind(z.number().check(z.refine(passes)), value, (text, flag) => {
    if (passes(amount(flag, text))) return amount(flag, text);
    throw refusal("bad-flag", `${flag} is ${quoted(text)}.`, remedy);
  });

/** A column read as categories: a sensitive column, one that a rate table uses, or one that defines classes. */
const categoryColumn = z.strictObject({
  column: z.string(),
  /** Cuts a numeric column into bands; each cut starts one. */
  cuts: z.optional(z.array(z.number())),
  /** Pairs of a label and its new name. Labels with the same new name merge. */
  rename: z.optional(z.array(z.tuple([z.string(), z.string()]))),
});

/** A column that a flag names keeps the bands and names that a saved scenario gave it. */
export const categoryColumns = kind(
  z.array(categoryColumn),
  "columns",
  (text, _, saved = []) =>
    names(text).map((column) => saved.find((known) => foldLabel(known.column) === foldLabel(column)) ?? { column }),
  (columns) => columns.map(({ column }) => column),
);
