import * as z from "zod/mini";
import { RULE_TITLES, ruleNamed, RULES } from "../../model/distance.ts";
import { isRoundingStep, ROUNDING_STEP_ADVICE } from "../../model/rounding.ts";
import { quoted } from "../../support/format.ts";
import { refusal, STOPS } from "../../support/refusal.ts";
import { demand } from "./demand.ts";
import {
  amount,
  categoryColumns,
  columnName,
  columnNames,
  formula,
  kind,
  moneyFormula,
  names,
  numbers,
  numberThat,
  oneOf,
  onOrOff,
  optional,
  repeated,
  setting,
  whole,
} from "./kinds.ts";
import { source } from "./source.ts";

export const LARGEST_SEED = 2 ** 31 - 1;
export const LONGEST_CURRENCY = 8;
/** The most characters in each part of a story. */
export const STORY_LENGTHS = { title: 80, text: 240, product: 40, question: 300, answer: 600 } as const;

const words = (part: keyof typeof STORY_LENGTHS): z.ZodMiniOptional<z.ZodMiniString<string>> =>
  z.optional(z.string().check(z.maxLength(STORY_LENGTHS[part])));

/** An instructor's own words. They are plain text wherever they are shown. */
const story = z.strictObject({
  title: words("title"),
  /** Who sells to whom, in a line. */
  text: words("text"),
  /** What is sold, as it would follow "demand for": coffee, cinema tickets. */
  product: words("product"),
  /** A question for the class, and its answer, which stays hidden until it is asked for. */
  question: words("question"),
  answer: words("answer"),
});

export type Story = z.infer<typeof story>;

const priceList = kind(
  z.discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("even"), min: z.number(), max: z.number(), count: z.number() }),
    z.strictObject({ kind: z.literal("list"), values: z.array(z.number()) }),
    /** Chosen to suit the data's own scale. */
    z.strictObject({ kind: z.literal("auto") }),
    /** The answers given, or the prices offered. */
    z.strictObject({ kind: z.literal("observed") }),
  ]),
  "list",
  (text, flag) => {
    if (text.trim() === "observed") return { kind: "observed" as const };
    if (!text.includes(":")) return { kind: "list" as const, values: numbers(flag, text) };
    const [min, max, count, ...more] = numbers(flag, text, ":");
    if (count !== undefined && more.length === 0) return { kind: "even" as const, min, max, count };
    throw refusal(
      "bad-flag",
      `${flag} is ${quoted(text)}.`,
      "Write MIN:MAX:COUNT, such as 1:3:11, or list the prices with commas.",
    );
  },
  (prices) => {
    if (prices.kind === "even") return `${prices.min}:${prices.max}:${prices.count}`;
    return prices.kind === "auto" ? [] : prices.kind === "list" ? prices.values.join(",") : "observed";
  },
);

const ruleChoices = RULES.map((rule) => `${rule} or ${quoted(RULE_TITLES[rule].toLowerCase())}`).join("; ");
const rule = kind(z.enum(RULES), "name", (text) => {
  const found = ruleNamed(text);
  if (found) return found;
  throw refusal("bad-flag", `No rule is called ${quoted(text)}.`, `Use one of these: ${ruleChoices}.`);
});

const notNegative = z.number().check(z.gte(0));
const salesFloor = kind(z.union([notNegative, z.literal("today")]), "units", (text, flag) =>
  text.trim().toLowerCase() === "today" ? "today" : amount(flag, text),
);
const seed = kind(z.int().check(z.gte(0), z.lte(LARGEST_SEED)), "n", (text, flag) =>
  whole(flag, text, 0, LARGEST_SEED),
);
const currency = kind(z.string().check(z.maxLength(LONGEST_CURRENCY)), "sign", (text) => text);
const share = numberThat("share", (own) => own > 0 && own < 1, "Give a share above 0 and below 1, such as 0.1.");
const simpler = optional(oneOf(["one-price", "today"]));
const charge: typeof simpler = {
  ...simpler,
  value: "name",
  read: (text, flag) => (text === "solved" ? undefined : simpler.read(text, flag)),
};
const [toggle, money] = [optional(onOrOff), optional(moneyFormula)];
const tests = optional(repeated({ ...formula, value: "test" }));
const order = optional(repeated(columnName, names));

/** Which rows are customers, and their groups. These are the settings of an audit too. */
export const CUSTOMER_SETTINGS = {
  source: setting("The customers", { schema: source }),
  keep: setting("Rows kept", tests, "use only rows that pass, such as status=complete or 'age>=18'"),
  drop: setting("Rows left out", tests, "leave out rows that pass"),
  groups: setting("The groups", categoryColumns, "sensitive columns; several are crossed", "--group"),
  weight: setting("Weight", optional(columnName), "how many customers each row stands for"),
  /** Whether the weight is a survey's sampling weight, which adds no evidence, rather than a count of customers. */
  surveyWeight: setting("Survey weight", { schema: toggle.schema }),
  despite: setting("Went on despite", optional(repeated(oneOf(STOPS), names)), "go on despite this stop; repeats"),
  demand: setting("Demand", { schema: demand }),
  currency: setting("Currency", optional(currency), "the sign or code to write money with"),
  seed: setting("Seed", seed, "seeds every random draw (default: 1)"),
  story: setting("The story", { schema: z.optional(story) }),
};

export const AUDIT_SETTINGS = {
  controls: setting("Held equal in the audit", optional(columnNames), "also measure the gap with these held equal"),
};

/** The settings that only a solve reads, under the headings of the command line's help. */
export const SOLVE_SETTINGS = {
  "Rule and prices": {
    rule: setting("Rule", rule, `${ruleChoices} (default: tvd)`, "--metric, --rule"),
    delta: setting("Fairness degree", { schema: notNegative }),
    absolute: setting("The scale of δ", onOrOff, "δ is the limit itself, not a share of the gap with no rule"),
    pricedOut: setting(
      "Priced-out customers",
      oneOf(["count", "exclude"]),
      "customers who yield no profit (default: count)",
    ),
    prices: setting("The price list", priceList, "MIN:MAX:COUNT, P,P,… or observed (default: one that suits the data)"),
    bestPrices: setting("Prices placed where they earn most", toggle, "place the list's prices where they earn most"),
    separately: setting(
      "Each column compared separately",
      toggle,
      "compare groups within each sensitive column, not across their crossings",
    ),
    within: setting("Classes", optional(categoryColumns), "compare groups only inside each class of these columns"),
  },
  "The business": {
    cost: setting("The cost of a sale", { schema: notNegative }),
    /** Each customer's own unit cost. It takes the place of `cost`. */
    costFormula: setting("The cost of a sale", { schema: money.schema }),
    basePrice: setting("Base price", money, "each customer's base price; the list then holds multiples of it"),
    today: setting("Today's price", money, "what each customer pays now (default: a fit's price, or the base price)"),
    minSales: setting(
      "The sales floor",
      optional(salesFloor),
      "sell at least this many units in all, or 'today' for today's sales",
    ),
    priceBy: setting(
      "What the price depends on",
      optional(categoryColumns),
      "make a rate table: the price depends only on these columns",
    ),
    noLottery: setting("No lotteries", toggle, "give each segment of the table exactly one price"),
    charge: setting(
      "What is charged",
      charge,
      "the prices to export: solved (the default), one-price (the best one for all) or today",
    ),
    roundTo: setting(
      "Rounding",
      optional(numberThat("step", isRoundingStep, ROUNDING_STEP_ADVICE)),
      "every export charges a multiple of this much money, such as 0.01",
    ),
    holdout: setting("Control group", optional(share), "the plan keeps this share of customers as a control group"),
  },
  Guardrails: {
    minPrice: setting("Lowest price", money, "each customer's lowest price, in money, such as 1.1*cost"),
    maxPrice: setting("Highest price", money, "each customer's highest price, in money, such as 'premium + 30'"),
    leaveUnpriced: setting(
      "Customers with no allowed price stay as they are",
      toggle,
      "leave customers as they are where the bounds allow them no listed price",
    ),
    noDecoys: setting("No decoys", toggle, "offer nobody a price at which they would hardly buy"),
    rising: setting("Prices never fall along", order, "the table's price never falls along this column; repeats"),
    falling: setting("Prices never rise along", order, "the table's price never rises along this column; repeats"),
  },
  "The evidence": {
    stated: setting("Outcomes are only stated", toggle, "the outcomes are what people said that they would do"),
    randomWithin: setting(
      "Past prices were random within",
      optional(columnNames),
      "past prices were drawn at random inside each class of these columns",
    ),
    randomPrices: setting(
      "Replay",
      toggle,
      "past prices were random: test the plan on customers that it has not seen",
      "--replay",
    ),
  },
};

export const SETTINGS = {
  ...CUSTOMER_SETTINGS,
  ...AUDIT_SETTINGS,
  ...SOLVE_SETTINGS["Rule and prices"],
  ...SOLVE_SETTINGS["The business"],
  ...SOLVE_SETTINGS.Guardrails,
  ...SOLVE_SETTINGS["The evidence"],
};
