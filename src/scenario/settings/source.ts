import * as z from "zod/mini";
import { LIMITS } from "../../support/limits.ts";
import { readOptions } from "../../table/table.ts";

export const SAMPLE_NAMES = [
  "parameters",
  "valuations",
  "shop",
  "predicted",
  "charged",
  "rides",
  "insurer",
  "vouchers",
  "twins",
] as const;

/** Where the customers come from. */
export const source = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("synthetic"),
    sizes: z.array(z.int().check(z.gte(1), z.lte(LIMITS.rows))).check(z.minLength(2), z.maxLength(LIMITS.groups)),
    feature: z.enum(["normal", "uniform"]),
    /** How much higher the trait x is in the last group than in the first; 0 where absent. */
    traitGap: z.optional(z.number().check(z.gte(-10), z.lte(10))),
  }),
  z.strictObject({ kind: z.literal("sample"), name: z.enum(SAMPLE_NAMES) }),
  z.strictObject({
    kind: z.literal("file"),
    name: z.string(),
    /** Tells this file from another of the same name. */
    digest: z.optional(z.string()),
    reading: z.optional(readOptions),
  }),
]);
