import * as z from "zod/mini";
import { RULES } from "../../model/distance.ts";
import { isRoundingStep } from "../../model/rounding.ts";
import { categoryColumn } from "./customers.ts";

const prices = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("even"), min: z.number(), max: z.number(), count: z.number() }),
  z.strictObject({ kind: z.literal("list"), values: z.array(z.number()) }),
  /** Chosen to suit the data's own scale. */
  z.strictObject({ kind: z.literal("auto") }),
  /** The answers given, or the prices offered. */
  z.strictObject({ kind: z.literal("observed") }),
]);

const formula = z.optional(z.string());

/** What the seller may charge, what a sale costs, and the rule that the prices must meet. */
export const pricingSettings = {
  prices,
  cost: z.number().check(z.gte(0)),
  /** Each customer's own unit cost. It takes the place of `cost`. */
  costFormula: formula,
  /** With a base price, the list holds multiples of it. */
  basePrice: formula,
  /** What each customer pays now. Where absent it is a fit's price column, or else the base price. */
  today: formula,
  /** The fewest units to sell in all. */
  minSales: z.optional(z.union([z.number().check(z.gte(0)), z.literal("today")])),
  /** The columns of a rate table. Where absent or empty, each customer has a price of their own. */
  priceBy: z.optional(z.array(categoryColumn)),
  /** Gives each segment of a rate table exactly one price. */
  noLottery: z.optional(z.boolean()),
  /** Each customer's lowest and highest allowed price, in money. */
  minPrice: formula,
  maxPrice: formula,
  /** Forbids prices at which a customer would buy under a tenth of what they buy at their own best price. */
  noDecoys: z.optional(z.boolean()),
  /** Columns of the rate table along which its price never falls, or never rises. Either implies `noLottery`. */
  rising: z.optional(z.array(z.string())),
  falling: z.optional(z.array(z.string())),
  /** The money that customers are charged is a multiple of this. The solver's own figures are before rounding. */
  roundTo: z.optional(z.number().check(z.refine(isRoundingStep))),
  /** Compares groups within each sensitive column, rather than across their crossings. */
  separately: z.optional(z.boolean()),
  /** Compares groups only inside each class of these columns. */
  within: z.optional(z.array(categoryColumn)),
  /** Whether the user vouches that past prices were set at random, which a replay needs. */
  randomPrices: z.optional(z.boolean()),
  rule: z.enum(RULES),
  delta: z.number().check(z.gte(0)),
  absolute: z.boolean(),
  pricedOut: z.enum(["count", "exclude"]),
};
