import * as z from "zod/mini";
import { MODELS } from "../../model/demandModels.ts";

export const FITS = ["plain", "auto"] as const;

const name = z.string();
const names = z.array(name);
const model = z.enum(MODELS);

/** An outcome's or an answer's values that mean "bought"; detected where absent. */
const bought = z.optional(names);

export const DISCOUNT_UNITS = ["percent", "share", "money"] as const;

const pastOffers = {
  price: name,
  /** Whether that column holds a discount off the base price. */
  discount: z.optional(z.boolean()),
  /** What a discount written as a bare number is: 10 for 10% off, 0.1 for 10% off, or money. Detected where absent. */
  discountIn: z.optional(z.enum(DISCOUNT_UNITS)),
  /** How many offers each row sums up. The outcome then counts the sales among them, or is their rate. */
  trials: z.optional(name),
};

export const demand = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("formula"), model, a: z.string(), b: z.optional(z.string()), c: z.string() }),
  z.strictObject({
    kind: z.literal("valuation"),
    /** The answer, the lower end of it, or the first bid. */
    column: name,
    /** The upper end of each answer. */
    upTo: z.optional(name),
    /** The bids that followed the first, and the columns that hold the yes or no to each bid. */
    bids: z.optional(z.strictObject({ followUps: names, answers: names })),
    bought,
  }),
  z.strictObject({ kind: z.literal("predicted"), prefix: name, bought }),
  z.strictObject({
    kind: z.literal("fit"),
    model,
    ...pastOffers,
    outcome: name,
    bought,
    features: names,
    sensitivity: names,
    /** "auto" adds the bends and differences in sensitivity that the offers bear out. Absent means "auto". */
    fit: z.optional(z.enum(FITS)),
  }),
  /** No demand: only the prices charged, for the audit. */
  z.strictObject({
    kind: z.literal("charged"),
    ...pastOffers,
    /** Prices are compared for each unit of this column, such as the part of a year that a premium covers. */
    per: z.optional(name),
    outcome: z.optional(name),
    bought,
    features: names,
  }),
]);
