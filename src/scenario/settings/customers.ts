import * as z from "zod/mini";
import { MODELS } from "../../model/demandModels.ts";

export const FITS = ["plain", "auto"] as const;

const name = z.string();
const names = z.array(name);
const model = z.enum(MODELS);

/** A column read as categories: a sensitive column, one that a rate table uses, or one that defines classes. */
export const categoryColumn = z.strictObject({
  column: name,
  /** Cuts a numeric column into bands; each cut starts one. */
  cuts: z.optional(z.array(z.number())),
  /** Pairs of a label and its new name. Labels with the same new name merge. */
  rename: z.optional(z.array(z.tuple([name, name]))),
});

/** An outcome's or an answer's values that mean "bought"; detected where absent. */
const bought = z.optional(names);

export const DISCOUNT_UNITS = ["percent", "share", "money"] as const;

const pastOffers = {
  price: name,
  /** Whether that column holds a discount off the base price. */
  discount: z.optional(z.boolean()),
  /** What a discount written as a bare number is: 10 for 10% off, 0.1 for 10% off, or money. Detected where absent. */
  discountIn: z.optional(z.enum(DISCOUNT_UNITS)),
  /** How many offers each row sums up. The outcome then counts the sales among them. */
  trials: z.optional(name),
};

const demand = z.discriminatedUnion("kind", [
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
    /** "auto" adds the bends and differences in sensitivity that the offers bear out. Absent means "plain". */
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

/** Which rows are customers, their groups and weights, and what they would buy. */
export const customerSettings = {
  /** Tests such as `status=complete` or `age>=18`. A row is used if it passes those of `keep` and none of `drop`. */
  keep: z.optional(names),
  drop: z.optional(names),
  groups: z.array(categoryColumn),
  weight: z.optional(name),
  /** Whether the weight is a survey's sampling weight, which adds no evidence, rather than a count of customers. */
  surveyWeight: z.optional(z.boolean()),
  demand,
  /** Columns that the audit holds equal. */
  controls: z.optional(names),
};
