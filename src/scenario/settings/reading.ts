import * as z from "zod/mini";
import { DECLARED_TYPES, DELIMITERS } from "../../table/table.ts";

/** Overrides of how a file is read; whatever is absent is detected. */
export const reading = z.strictObject({
  encoding: z.optional(z.string()),
  delimiter: z.optional(z.enum(DELIMITERS)),
  decimal: z.optional(z.enum([".", ","])),
  headerLine: z.optional(z.int().check(z.gte(1))),
  sheet: z.optional(z.string()),
  notMissing: z.optional(z.array(z.string())),
  /** Values, such as 999, that mean "no answer". */
  missing: z.optional(z.array(z.string())),
  /** Leaves out a workbook's hidden rows. */
  visibleOnly: z.optional(z.boolean()),
  /** Pairs of a column and what it holds. */
  types: z.optional(z.array(z.tuple([z.string(), z.enum(DECLARED_TYPES)]))),
  /** Settles dates that read two ways, such as 03/04/2025. */
  dateOrder: z.optional(z.enum(["dmy", "mdy"])),
  /** The currency that is read in a column that has several. */
  onlyCurrency: z.optional(z.string()),
});
