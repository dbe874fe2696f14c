import * as z from "zod/mini";
import { MODELS } from "../../model/demandModels.ts";
import { columnName, columnNames, formula, oneOf, schemasOf } from "./kinds.ts";

export const DISCOUNT_UNITS = ["percent", "share", "money"] as const;

/** The settings that describe demand. Flags, roles and the stored form all go by these names. */
export const DEMAND_PARTS = {
  model: { ...oneOf(MODELS), help: `the demand curve: ${MODELS.join(", ")}` },
  a: { ...formula, help: "a column, a number, or such as '1 + 1.4*x - 0.3*[gender=male]'" },
  b: { ...formula, help: "likewise; logistic and loglog only" },
  c: { ...formula, help: "likewise" },
  valuation: { ...columnName, help: "each customer's willingness to pay, as amounts or brackets such as $2-$4" },
  upTo: { ...columnName, flag: "--valuation-up-to", help: "each answer's upper end, where --valuation is the lower" },
  bids: { ...columnNames, help: "a first bid and its follow-up, which bound the valuation" },
  answers: { ...columnNames, help: "the yes or no to each bid" },
  prefix: {
    ...columnName,
    value: "text",
    flag: "--demand-prefix",
    help: "columns such as demand_1.5 hold predicted demand, or a yes/no, at that price",
  },
  price: { ...columnName, help: "the price of each past offer" },
  discount: { ...columnName, help: "in place of --price: the discount off the base price, in % or in money" },
  discountIn: { ...oneOf(DISCOUNT_UNITS), help: "what a bare discount is: percent (10), share (0.1) or money" },
  /** An audit compares prices for each unit of this column, such as the part of a year that a premium covers. */
  per: columnName,
  outcome: { ...columnName, help: "a yes/no or the quantity bought" },
  trials: { ...columnName, help: "the outcome is a count or a rate of sales, out of this many offers" },
  bought: { ...columnNames, value: "labels", help: "the values that mean bought, or yes (detected unless given)" },
  features: { ...columnNames, help: "what demand depends on" },
  sensitivity: { ...columnNames, help: "what the response to price depends on" },
  fit: { ...oneOf(["plain", "auto"]), help: "auto (the default) follows the offers; plain is one straight line" },
};

const part = schemasOf(DEMAND_PARTS);
export type DemandParts = { [Name in keyof typeof part]?: z.infer<(typeof part)[Name]> };

const { model, a, c, prefix, price, outcome, answers, features, sensitivity } = part;
const { b, upTo, discountIn, per, trials, bought, fit } = z.partial(z.object(part)).shape;
/** With `discount`, the price's column holds a discount off the base price. */
const pastOffers = { price, discount: z.optional(z.boolean()), discountIn, trials };
const bids = z.optional(z.strictObject({ followUps: part.bids, answers }));

export const demand = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("formula"), model, a, b, c }),
  // `column` is the answer, the lower end of it, or the first bid.
  z.strictObject({ kind: z.literal("valuation"), column: part.valuation, upTo, bids, bought }),
  z.strictObject({ kind: z.literal("predicted"), prefix, bought }),
  z.strictObject({ kind: z.literal("fit"), model, ...pastOffers, outcome, bought, features, sensitivity, fit }),
  // No demand: only the prices charged, for the audit.
  z.strictObject({ kind: z.literal("charged"), ...pastOffers, per, outcome: z.optional(outcome), bought, features }),
]);

type Demand = z.infer<typeof demand>;

/** The parts that tell the kinds of demand apart. */
export const OWN_PARTS: Record<Demand["kind"], (keyof DemandParts)[]> = {
  fit: ["price", "discount", "discountIn", "outcome", "trials", "sensitivity", "fit"],
  valuation: ["valuation", "upTo", "bids", "answers"],
  predicted: ["prefix"],
  charged: ["price", "discount", "discountIn", "outcome", "trials", "per"],
  formula: ["a", "b", "c"],
};

export function partsOf(spec: Demand): DemandParts {
  if ("price" in spec)
    return spec.discount ? { ...spec, price: undefined, discount: spec.price } : { ...spec, discount: undefined };
  if (spec.kind !== "valuation") return spec;
  if (!spec.bids) return { valuation: spec.column, upTo: spec.upTo };
  return { bids: [spec.column, ...spec.bids.followUps], answers: spec.bids.answers, bought: spec.bought };
}

/** The stored form of those parts that a kind has a use for. One that it needs may be missing. */
export function demandOf(kind: Demand["kind"], parts: DemandParts): Demand {
  const { discount, price = discount, valuation, bids: [column = valuation, ...followUps] = [], answers } = parts;
  const { features = [], sensitivity = [] } = parts;
  const stored = {
    price,
    discount: discount !== undefined || undefined,
    column,
    bids: answers && { followUps, answers },
  };
  const all: Record<string, unknown> = { ...parts, ...stored, kind, features, sensitivity };
  const { shape } = demand.def.options.find((option) => option.shape.kind.def.values[0] === kind)!;
  return Object.fromEntries(Object.keys(shape).map((name) => [name, all[name]])) as Demand;
}
