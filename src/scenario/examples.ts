import type { Model } from "../model/demandModels.ts";
import { type DemandOf, FORMAT_VERSION, type Scenario } from "./schema.ts";

/** Formulas over synthetic customers that show a real trade-off at prices from 1 to 3. */
export const SYNTHETIC_DEMAND: Record<Model, DemandOf<"formula">> = {
  linear: { kind: "formula", model: "linear", a: "2 + 0.3*x + s", c: "3.2 + 0.5*x + 1.4*s" },
  exponential: { kind: "formula", model: "exponential", a: "4 + 0.5*x + s", c: "0.72 - 0.06*x - 0.28*s" },
  logistic: { kind: "formula", model: "logistic", a: "2", b: "20 + 3*x + 10*s", c: "1.8 - 0.15*x - 0.6*s" },
  loglog: { kind: "formula", model: "loglog", a: "2 + 0.3*x", b: "2.5", c: "1.6 + 0.25*x + 0.7*s" },
};

export const DEFAULT_SCENARIO: Scenario = {
  version: FORMAT_VERSION,
  source: { kind: "synthetic", sizes: [1000, 1000], feature: "normal" },
  groups: [{ column: "group" }],
  demand: SYNTHETIC_DEMAND.linear,
  prices: { kind: "even", min: 1, max: 3, count: 11 },
  cost: 0,
  rule: "tvd",
  delta: 0.5,
  absolute: false,
  pricedOut: "count",
  seed: 1,
};

export interface Example {
  title: string;
  question: string;
  /** The view of the page that answers the question. */
  view: "explore" | "compare" | "price-list" | "decide";
  /** Who sells what, and why prices differ. */
  scene: string;
  /** Who sells what, in words that stay true when the settings change. */
  seller?: string;
  /** What to look for. Tests hold each of these to the engine's numbers. */
  notice: string;
  /** Where the data or the settings come from, and what they cannot tell. */
  credit?: string;
  scenario: Scenario;
}

/** An example with only the settings that are not the default. */
type Draft = Omit<Example, "scenario" | "view"> & Partial<Example> & { settings?: Partial<Scenario> };

const example = ({ settings, ...story }: Draft): Example => ({
  view: "explore",
  ...story,
  scenario: { ...DEFAULT_SCENARIO, ...settings },
});

/** Gives names to the simulated groups A and B. */
const named = (A: string, B: string): Scenario["groups"] => [{ column: "group", rename: Object.entries({ A, B }) }];

const uniform: Scenario["source"] = { kind: "synthetic", sizes: [1000, 1000], feature: "uniform" };
const figure1: DemandOf<"formula"> = { kind: "formula", model: "linear", a: "1 + 1.4*x + 3*s", c: "1 + x + s" };
const shop = (model: Model): Partial<Scenario> => ({
  source: { kind: "sample", name: "shop" },
  groups: [{ column: "gender" }],
  demand: {
    kind: "fit",
    model,
    price: "price",
    outcome: "bought",
    features: ["user_level", "age", "marital_status", "education", "city_level", "purchase_power"],
    sensitivity: [],
    fit: "plain",
  },
});
const A_AND_B = "A seller sets each customer's price. Group B is willing to pay more than group A, so is charged more.";

export const EXAMPLES = {
  cafe: example({
    title: "A café: locals and tourists",
    question: "What would it cost a café to treat locals and tourists alike?",
    seller: "A café sells coffee",
    scene:
      "A café's app sets each customer's price for a coffee. Tourists are willing to pay more, so are charged more.",
    notice: "Slide δ to 0. Tourists gain, locals lose, and the café gives up about 3%.",
    settings: { groups: named("locals", "tourists"), currency: "€" },
  }),
  rides: example({
    title: "A taxi app: equal averages",
    question: "Is the same average fare the same treatment?",
    view: "compare",
    seller: "A taxi app sells rides",
    scene:
      "A taxi app sets each rider's fare. Suburban riders are much alike, while city riders range from thrifty to lavish.",
    notice: "Equal averages cost almost nothing, and leave city riders with both the lowest and the highest fares.",
    settings: {
      source: { kind: "sample", name: "rides" },
      groups: [{ column: "riders" }],
      demand: { kind: "formula", model: "linear", a: "rides", c: "top_fare" },
      prices: { kind: "even", min: 7, max: 19, count: 13 },
      delta: 0,
      currency: "$",
    },
  }),
  proxy: example({
    title: "A parking app: a proxy",
    question: "Can a price that never looks at gender still differ by gender?",
    seller: "A parking app sells parking by the hour",
    scene: "A parking app never asks who drives, and prices by the size of the car. Men have larger cars here.",
    notice: "With no rule, men pay about a quarter more on average. The same mix takes one price for every car.",
    settings: {
      source: { kind: "synthetic", sizes: [1000, 1000], feature: "normal", traitGap: 1.5 },
      groups: named("women", "men"),
      demand: { kind: "formula", model: "linear", a: "2 + 0.3*x", c: "4 + 0.6*x" },
      priceBy: [{ column: "x", cuts: [-1.5, -1, -0.5, 0, 0.5, 1, 1.5] }],
      delta: 1,
      currency: "€",
    },
  }),
  takeUp: example({
    title: "Broadband: equal take-up",
    question: "What would it take for poorer homes to sign up as often?",
    seller: "A provider sells broadband",
    scene:
      "A broadband provider sets each home's monthly price. Poorer homes are offered less, and still sign up less often.",
    notice: "Slide δ to 0. The same take-up needs prices that lie further apart.",
    settings: {
      groups: named("poorer homes", "richer homes"),
      demand: { kind: "formula", model: "logistic", a: "1", b: "12 + 2*x + 30*s", c: "0.12 - 0.012*x - 0.01*s" },
      prices: { kind: "even", min: 10, max: 50, count: 11 },
      rule: "sales",
      currency: "£",
    },
  }),
  insurer: example({
    title: "A car insurer (simulated)",
    question: "What would it cost an insurer to give women and men the same rises?",
    view: "decide",
    seller: "An insurer sells renewals",
    scene:
      "A car insurer changes last year's premiums, and must keep as many customers as today. Women switch less, so get larger rises.",
    notice: "Prices are changes on each customer's own premium. The same mix of rises costs about 1% of profit.",
    settings: {
      source: { kind: "sample", name: "insurer" },
      groups: [{ column: "gender" }],
      demand: {
        kind: "fit",
        model: "logistic",
        price: "premium",
        outcome: "renewed",
        features: ["region", "record", "years_insured"],
        sensitivity: [],
        fit: "plain",
      },
      prices: { kind: "even", min: 0.9, max: 1.2, count: 13 },
      basePrice: "last_premium",
      costFormula: "expected_cost",
      minSales: "today",
      randomPrices: true,
      currency: "€",
    },
  }),
  vouchers: example({
    title: "Malaria drugs in Kenya (real data)",
    question: "Do equal prices give equal access to malaria drugs?",
    seller: "Drug shops in Kenya sell malaria drugs",
    scene:
      "Households in Kenya got a voucher for malaria drugs at a random price. At each low price, fewer used it where the head of the household cannot read and write.",
    notice:
      "With no rule both groups are offered KSh 100, and take-up differs by 14 points. Slide δ to 0: this seller closes the gap by pricing literate households out.",
    credit:
      "Counted from the public data of Cohen, Dupas and Schaner, “Price Subsidies, Diagnostic Tests, and Targeting of Malaria Treatment”, American Economic Review 2015. The study was about subsidies, not profit: the seller here is imagined. No price between KSh 100 and KSh 500 was tried, and only 179 households were offered KSh 500.",
    settings: {
      source: { kind: "sample", name: "vouchers" },
      weight: "households",
      demand: { kind: "predicted", prefix: "demand_" },
      prices: { kind: "auto" },
      rule: "sales",
      delta: 1,
      currency: "KSh",
    },
  }),
  shop: example({
    title: "Online shop (simulated)",
    question: "Who gains if an online shop treats women and men alike?",
    seller: "An online shop sells one product",
    scene: "An online shop has tried random prices on its customers, and learns from them what to charge each one.",
    notice: "Demand is fitted from simulated offers shaped like the paper's JD.com study. Women gain.",
    settings: shop("logistic"),
  }),
  crossed: example({
    title: "Four crossed groups (simulated)",
    question: "Who gains when gender and area both count?",
    scene: "A seller sets each customer's price. Women and city dwellers are willing to pay more.",
    notice: "Gender is crossed with area. City women gain most, and country men lose most.",
    settings: {
      source: { kind: "sample", name: "parameters" },
      groups: [{ column: "gender" }, { column: "area" }],
      demand: {
        kind: "formula",
        model: "linear",
        a: "1 + 0.02*income",
        c: "1.6 + 0.033*income + 0.7*[gender=women] + 1.1*[area=city]",
      },
    },
  }),
  start: example({
    title: "Two groups",
    question: "What does it cost to treat two groups alike?",
    scene: A_AND_B,
    notice: "Slide δ to 0. The seller gives up about 3%.",
  }),
  exponential: example({
    title: "Exponential demand",
    question: "What if one group minds the price less?",
    scene: "A seller sets each customer's price. Group B minds the price less than group A, so is charged more.",
    notice: "B gains as the rule tightens, and A loses.",
    settings: { demand: SYNTHETIC_DEMAND.exponential },
  }),
  logistic: example({
    title: "Logistic demand",
    question: "What if demand falls steeply past some price?",
    scene: A_AND_B,
    notice: "Demand falls steeply past a point, so moving A's prices up is costly.",
    settings: { demand: SYNTHETIC_DEMAND.logistic },
  }),
  loglog: example({
    title: "Log-log demand",
    question: "What if every customer has one clearly best price?",
    scene: A_AND_B,
    notice: "Each customer's best price sits at a kink, so even a small move costs revenue.",
    settings: { demand: SYNTHETIC_DEMAND.loglog },
  }),
  figure1: example({
    title: "Paper, Figures 1 and 2",
    question: "Can a fairness rule leave everyone together better off?",
    scene: A_AND_B,
    notice: "As δ falls, B gains more than A and the seller lose. By group is Figure 2.",
    credit:
      "Keenness (the paper's x) is uniform, as in the authors' code. The paper prints it as normal, which makes parity free.",
    settings: { source: uniform, demand: figure1 },
  }),
  figure1Printed: example({
    title: "Paper, Figure 1 as printed",
    question: "Can the same mix of prices come for free?",
    scene: "A seller sets each customer's price. Half of group A would not buy at any listed price.",
    notice:
      "With x normal, as the paper prints it, half of A never buys. They can be shown any price, so parity costs nothing.",
    settings: { demand: figure1 },
  }),
  figure3: example({
    title: "Paper, Figure 3",
    question: "How many prices does a seller need?",
    view: "price-list",
    scene: A_AND_B,
    notice: "Seven prices come within 0.5% of the best list.",
    credit: "Revenue is as in the paper. Unlike the paper, we find that surplus falls as the list grows.",
    settings: { source: uniform, demand: { kind: "formula", model: "linear", a: "1 + 2*x + 2*s", c: "1 + 2*x + 2*s" } },
  }),
  figure4: example({
    title: "Paper, Figures 4 to 6 (simulated)",
    question: "What does the rule do to an online shop?",
    seller: "An online shop sells one product",
    scene: "An online shop has fitted linear demand to its past offers, and charges women more.",
    notice: "Slide δ to 0. Women gain, men lose, and the shop gives up about 1%.",
    credit:
      "The paper used JD.com's outcomes, which are not public. These customers have only that study's size, split and features, so the numbers are not the paper's.",
    settings: shop("linear"),
  }),
} satisfies Record<string, Example>;

export type ExampleName = keyof typeof EXAMPLES;

export const isExample = (name: string): name is ExampleName => Object.hasOwn(EXAMPLES, name);

/** The examples that the menu lists. The others open from the paper's gallery, a link or the library. */
export const EXAMPLE_MENU: Record<string, ExampleName[]> = {
  Stories: ["cafe", "rides", "proxy", "takeUp", "crossed"],
  "Demand from past offers": ["insurer", "shop", "vouchers"],
};

/** What the page shows on a first visit. */
export const OPENING_SCENARIO = EXAMPLES.cafe.scenario;

/** JSON with its keys in order, since a link and an example may list the same settings differently. */
const canonical = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => {
    if (typeof part !== "object" || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)));
  });

export const sameSettings = (one: object, other: object): boolean => canonical(one) === canonical(other);

/** An example stays itself while only its rule and δ change. */
const withoutRule = (scenario: Scenario): string => canonical({ ...scenario, rule: null, delta: null, absolute: null });

const NAMES = Object.keys(EXAMPLES) as ExampleName[];
const BY_SETTINGS = new Map(NAMES.map((name) => [withoutRule(EXAMPLES[name].scenario), name]));

/** The example that a scenario is, whatever its rule and δ. */
export const findExample = (scenario: Scenario): ExampleName | undefined => BY_SETTINGS.get(withoutRule(scenario));

const customersOf = ({ source, groups }: Scenario): string => canonical(source.kind === "synthetic" ? groups : source);

/** The example whose customers a scenario has, although its other settings may have changed. */
export const exampleWithSameCustomers = (scenario: Scenario): Example | undefined =>
  Object.values(EXAMPLES).find((example) => customersOf(example.scenario) === customersOf(scenario));

/** What the menu of examples and the list of steps call a scenario. */
export function titleOf(scenario: Scenario): string {
  const { source, story } = scenario;
  const name = findExample(scenario);
  if (name) return EXAMPLES[name].title;
  if (story?.title) return story.title;
  if (source.kind === "file") return source.name;
  if (story) return "Your own example";
  const example = exampleWithSameCustomers(scenario);
  return example ? `${example.title}, changed` : "Your own settings";
}
