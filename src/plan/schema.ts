import { sum as total } from "d3-array";
import * as z from "zod/mini";
import { type Model, MODELS } from "../model/demandModels.ts";
import { RULES } from "../model/distance.ts";
import { isRoundingStep } from "../model/rounding.ts";
import { slopeLimit } from "../prepare/fit/fittedDemand.ts";
import { LIMITS } from "../support/limits.ts";
import { PLAN_FORMAT } from "./recognise.ts";

export const PLAN_VERSION = 3;

const text = z.string();
const texts = z.array(text);
const number = z.number().check(z.gte(-1e150), z.lte(1e150));
const numbers = z.array(number);
const size = number.check(z.gte(0));
const index = z.int().check(z.gte(0));
const model = z.enum(MODELS);

const rises = (values: readonly number[]): boolean => values.every((value, at) => at === 0 || value > values[at - 1]);
const rising = z.refine<readonly number[]>(rises);
const cuts = numbers.check(z.minLength(1), rising);
const hasEachBand = z.refine<Record<"cuts" | "bands", unknown[]>>(
  ({ cuts, bands }) => bands.length === cuts.length + 1,
);

/** What a term is for a cell with no answer. Without it, such a cell gets no price. */
const blank = z.optional(number);

const byLabel = z.strictObject({ column: text, labels: z.array(z.tuple([text, number])), blank });

/** Cells such as "65+" among numbers that are cut into bands, each with a number in its band. */
const worded = z.optional(z.array(z.tuple([text, number])));

/** One column's part of a sum: a multiple of its number, or a number for each label or band. Each cut starts a band. */
const term = z.union([
  /** With `above`, a multiple of how far the number lies above that, if it does. */
  z.strictObject({ column: text, times: number, above: z.optional(number), blank }),
  byLabel,
  z.strictObject({ column: text, cuts, bands: z.array(z.nullable(number)), worded, blank }).check(hasEachBand),
]);
const sum = z.strictObject({ constant: number, terms: z.array(term) });

/** A column read as categories: the name that each label or band goes by, and that of a blank if the plan saw one. */
const category = z.union([
  z.strictObject({ column: text, labels: z.array(z.tuple([text, text])), blank: z.optional(text) }),
  z
    .strictObject({ column: text, cuts, bands: z.array(z.nullable(text)), worded, blank: z.optional(text) })
    .check(hasEachBand),
]);

/** The combinations of categories that the plan knows, each with one name from each column. */
const crossing = z
  .strictObject({
    columns: z.array(category).check(z.minLength(1)),
    combinations: z.array(texts).check(z.minLength(1)),
  })
  .check(z.refine(isSoundCrossing));

function isSoundCrossing({ columns, combinations }: { columns: Category[]; combinations: string[][] }): boolean {
  const known = columns.map((column) => new Set(namesIn(column)));
  return (
    new Set(combinations.map((names) => JSON.stringify(names))).size === combinations.length &&
    combinations.every((names) => names.length === columns.length && names.every((name, at) => known[at].has(name)))
  );
}

const falling = number.check(z.lt(0));

/**
 * Where a fit's line bends. From each `at` on, `by` is added to the slope. No piece's slope exceeds its `flattest`, and the
 * line keeps the height that it would otherwise have at `pivot`.
 */
const curve = z.strictObject({
  pivot: number,
  /** The share who would buy if price were no object, which multiplies demand. */
  ceiling: z.optional(number.check(z.gt(0), z.lte(1))),
  /** The log odds at the line's height: level + slope × height up to the first knot, and the next slope from each knot on. */
  link: z.optional(
    z.strictObject({
      level: z.number().check(z.gte(-1e12), z.lte(1e12)),
      knots: z.array(z.number().check(z.gte(-1e6), z.lte(1e6))).check(z.maxLength(LIMITS.fittedTerms)),
      slopes: z.array(z.number().check(z.gte(1e-6), z.lte(1e6))),
    }),
  ),
  flattest: falling,
  bends: z
    .array(z.strictObject({ at: number, by: sum, flattest: falling }))
    .check(z.minLength(1), z.maxLength(LIMITS.fittedTerms)),
});

function isSoundCurve(model: Model, { bends, link }: z.infer<typeof curve>): boolean {
  if (link && !(model === "logistic" && rises(link.knots) && link.slopes.length === link.knots.length + 1))
    return false;
  return rises(bends.map(({ at }) => at)) && (bends.at(-1)?.flattest ?? -Infinity) < slopeLimit(model);
}

/** A bracket's label, its lower end and its upper end. */
const bracket = z.tuple([text, number, number]).check(z.refine(([, low, high]) => low <= high));

const demand = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("formula"), model, a: sum, b: sum, c: sum }),
  /** The line level + slope × price, as in a fit. */
  z
    .strictObject({
      kind: z.literal("fit"),
      model,
      inMultiples: z.boolean(),
      level: sum,
      slope: sum,
      /** Each pair is multiplied, and added to the level. */
      products: z.optional(z.array(z.tuple([sum, sum]))),
      curve: z.optional(curve),
    })
    .check(z.refine((fit) => !fit.curve || isSoundCurve(fit.model, fit.curve))),
  /** An amount, or one of these brackets. */
  z.strictObject({ kind: z.literal("valuation"), column: text, brackets: z.array(bracket) }),
  z.strictObject({ kind: z.literal("between"), lower: text, upper: text }),
  /** A first bid, the bids that may follow it, and the two answers as 1 for yes and 0 for no. */
  z.strictObject({
    kind: z.literal("bids"),
    first: text,
    followUps: texts.check(z.minLength(1), z.maxLength(2)),
    answers: z.tuple([byLabel, byLabel]),
  }),
  /** One column for each listed price. */
  z.strictObject({ kind: z.literal("predicted"), columns: texts }),
  /** A yes or no at each listed price. With `ticks`, only a yes is ever written. */
  z.strictObject({
    kind: z.literal("ladder"),
    columns: texts,
    labels: z.array(z.tuple([text, z.literal([0, 1])])),
    ticks: z.boolean(),
  }),
]);

/** Places in the price list, rising, each with its chance. */
const lottery = z
  .array(z.tuple([index, z.number().check(z.gt(0), z.lte(1))]))
  .check(
    z.refine((own) => rises(own.map(([place]) => place)) && Math.abs(total(own, ([, chance]) => chance) - 1) < 1e-9),
  );
const rate = z.number().check(z.gte(-1e50), z.lte(1e50));

const listedPrice = z.number().check(z.gte(1e-20), z.lte(1e50));

const pricing = z.discriminatedUnion("kind", [
  /** Everyone pays the price at this place in the list. */
  z.strictObject({ kind: z.literal("one-price"), place: index }),
  /** Everyone pays the plan's `today`. */
  z.strictObject({ kind: z.literal("today") }),
  z.strictObject({
    kind: z.literal("table"),
    segments: crossing,
    /** For each segment: its lottery, and the place of its price with no rule. */
    lotteries: z.array(lottery),
    unconstrained: z.optional(z.array(index)),
  }),
  z.strictObject({
    kind: z.literal("personal"),
    /** What the sales floor adds to the worth of a sale when there is no rule. */
    saleWorth: rate,
    /** Whether customers who yield no profit at any price keep their price with no rule. */
    excludePricedOut: z.boolean(),
    /** Whether nobody may have a price at which they would buy under a tenth of what they buy at their own best. */
    noDecoys: z.optional(z.boolean()),
    /** For each group: what is added to profit at each price, for each unit sold and for each unit of surplus. */
    adjustments: z.array(z.strictObject({ price: numbers, sales: rate, surplus: rate })),
    /** For each price with no rule, what a tie-break adds at each price. */
    bonuses: z.optional(z.array(numbers)),
    /** Prices whose adjusted profit is within this much money of the best are tied. */
    tolerance: size,
    ties: z.array(z.strictObject({ group: index, prices: z.array(index).check(rising), lottery })),
  }),
]);

const fairness = z.strictObject({
  rule: z.enum(RULES),
  delta: size,
  absolute: z.boolean(),
  /** The sets that the rule compares, each a union of the plan's groups. */
  sets: z.array(
    z.strictObject({
      name: text,
      label: text,
      column: z.optional(text),
      within: z.optional(text),
      groups: z.array(index),
      /** How many independent observations of the set the plan was made from. */
      evidence: z.number().check(z.gt(0)),
    }),
  ),
  pairs: z.array(z.strictObject({ sets: z.tuple([index, index]), limit: size })),
});

const mark = z.enum([".", ","]);

/** What a column that is read as numbers or dates may hold. A cell that does not fit gets no price. */
const numberForm = z.strictObject({
  column: text,
  /** Wider than the plan's own customers reached, so that it tells nothing of one of them. */
  range: z.optional(z.tuple([number, number]).check(rising)),
  /** "%", a currency, or empty for neither. Where absent, any unit is taken. */
  unit: z.optional(text),
  /** Whether it held only 1 and 0, so that yes and no can stand for them. */
  yesNo: z.optional(z.boolean()),
  /** The decimal mark that the plan's own file wrote it with. */
  decimal: z.optional(mark),
  /** Three digits after a mark may be decimals or thousands. After these marks, `decimal` settles which. */
  settled: z.optional(z.array(mark)),
  /**
   * Set where it holds dates, which are read in years. The order applies to a file whose own dates prove none. A query
   * sees one cell at a time, so it takes that order only if it is `settled`.
   */
  date: z.optional(z.strictObject({ dayFirst: z.optional(z.boolean()), settled: z.optional(z.boolean()) })),
});

/** The shares of customers with each label, or in bands that are set by the mean and the standard deviation. */
const profile = z.union([
  z.strictObject({ column: text, labels: texts, shares: z.array(size) }),
  z.strictObject({ column: text, mean: number, deviation: size, shares: z.array(size) }),
]);

/** How far the fit may be off, as a share of the sales and of the profit. */
const errors = z.strictObject({ sales: size, profit: size });

/** What a review needs, in totals. */
const promise = z.strictObject({
  /** For a fit: in all, in each set that the rule compares, and in each segment of a table. */
  errors: z.optional(z.strictObject({ all: errors, sets: z.array(errors), segments: z.array(errors) })),
  /** For a table: the units that a customer of each segment buys at each price of its lottery. */
  sales: z.optional(z.array(z.array(size))),
  /** The listed prices that a price test tries, and its size. */
  test: z.strictObject({
    prices: z.array(size).check(z.minLength(1), z.maxLength(LIMITS.prices)),
    /** The offers that would show the claimed gain four times in five, or with no claim how customers respond to price. */
    offers: size,
    /** The profit that those offers forgo: against today's prices where there are any, and else against the solved ones. */
    cost: number,
    /** Of the gains claimed, the one that takes most offers to show. */
    over: z.optional(z.enum(["today", "anyPrice"])),
  }),
});

/** The customers whom the plan was made for, in totals. It plays no part in any price. */
const origin = z.strictObject({
  customers: size,
  /** The number of independent observations that they amount to. */
  evidence: size,
  profit: number,
  weight: z.optional(text),
  surveyWeight: z.optional(z.boolean()),
  /** The tests that chose them. Since format 3 they are cut short before any value, which may name someone. */
  keep: z.optional(texts),
  drop: z.optional(texts),
  profiles: z.array(profile),
  /** The scenario to fit again with, without its file, its story and its tests of rows. */
  settings: z.optional(z.record(text, z.unknown())),
  promise: z.optional(promise),
});

export const planSchema = z.strictObject({
  format: z.literal(PLAN_FORMAT),
  version: z.literal(PLAN_VERSION),
  /** What the prices do not promise. */
  caveat: text,
  seed: index,
  /** The column that settles lotteries unless another is named. */
  id: z.optional(text),
  /** Whether an id is hashed as it is typed, or in a plain form that is the same however it is shown or stored. */
  ids: z.enum(["typed", "plain"]),
  currency: z.optional(text),
  /** The money charged is a multiple of this. */
  roundTo: z.optional(z.number().check(z.refine(isRoundingStep))),
  /** Money, or with `base` multiples of it. */
  prices: z.array(listedPrice).check(z.minLength(1), z.maxLength(LIMITS.prices), rising),
  /** Values that mean "no answer". */
  missing: texts,
  /** Columns in which a label that is no whole number matches only as it is written: 1.10 is not 1.1. */
  literal: z.optional(texts),
  numbers: z.array(numberForm),
  base: z.optional(sum),
  /** Each customer's bounds, in money. */
  minPrice: z.optional(sum),
  maxPrice: z.optional(sum),
  cost: sum,
  /** What each customer pays now, in money. It is there only if someone is charged it. */
  today: z.optional(sum),
  /** The share who are kept as a control group. They pay `price`, which is read as a listed one, or else `today`. */
  holdout: z.optional(z.strictObject({ share: z.number().check(z.gt(0), z.lt(1)), price: z.optional(listedPrice) })),
  /** Under a table, demand and groups serve only to report on the prices. */
  demand,
  /** The groups, crossed with the classes that they are compared within. */
  groups: crossing,
  pricing,
  fairness,
  origin,
});

/** All that is needed to price a customer who was not in the file. It holds no customer's row. */
export type Plan = z.infer<typeof planSchema>;
export type PlanTerm = z.infer<typeof term>;
export type ByLabel = z.infer<typeof byLabel>;
export type Sum = z.infer<typeof sum>;
export type Category = z.infer<typeof category>;
export type PlanCrossing = z.infer<typeof crossing>;
export type PlanDemand = Plan["demand"];
export type PlanDemandOf<Kind extends PlanDemand["kind"]> = Extract<PlanDemand, { kind: Kind }>;
export type Lottery = z.infer<typeof lottery>;
export type PersonalPricing = Extract<Plan["pricing"], { kind: "personal" }>;
export type PlanErrors = z.infer<typeof errors>;
export type PlanPromise = z.infer<typeof promise>;
export type NumberForm = z.infer<typeof numberForm>;
/** All that is needed to read a customer's cells. */
export type Conventions = Pick<Plan, "missing" | "numbers" | "literal">;
export type Profile = z.infer<typeof profile>;

/** The names that a column's labels or bands go by. */
export function namesIn(category: Category): string[] {
  const names = "cuts" in category ? category.bands : category.labels.map(([, to]) => to);
  return [...new Set([...names, category.blank])].filter((name) => typeof name === "string");
}

/** The lottery of each segment. One price for all is a table of one, and other prices have none. */
export const lotteriesOf = ({ pricing }: Plan): Lottery[] =>
  pricing.kind === "table" ? pricing.lotteries : pricing.kind === "one-price" ? [[[pricing.place, 1]]] : [];
