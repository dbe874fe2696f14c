import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { CategoryColumn, DemandSpec, PriceSpec, Scenario, Source } from "../../scenario/schema.ts";
import type { Fix } from "../../support/refusal.ts";
import { dashed } from "./values.ts";

type Flag = [name: string, value: string | string[] | number | boolean | undefined];

/** Text as one word of a POSIX shell. A control character cannot be pasted, so printf makes it. */
export function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_@%+=:,./-]+$/u.test(text)) return text;
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8)}`).join("");
  const escaped = text.replaceAll("'", "'\\''").replace(/(?!\n)\p{Cc}/gu, (one) => `'"$(printf '${octal(one)}')"'`);
  return `'${escaped}'`;
}

/** Names and labels match whatever their spaces, so a tab or a line break in one is written as a space. */
export const onOneLine = (text: string): string => text.replace(/[\t-\r]/g, " ");

function pricesFlag(prices: PriceSpec): Flag[1] {
  switch (prices.kind) {
    case "auto":
      return undefined;
    case "observed":
      return "observed";
    case "even":
      return `${prices.min}:${prices.max}:${prices.count}`;
    case "list":
      return prices.values.join(",");
  }
}

function demandFlags(demand: DemandSpec): Flag[] {
  const named = <Spec extends DemandSpec>(spec: Spec, ...keys: (keyof Spec & string)[]): Flag[] =>
    keys.map((key) => [key, spec[key] as Flag[1]]);
  switch (demand.kind) {
    case "formula":
      return named(demand.model === "linear" ? { ...demand, b: undefined } : demand, "model", "a", "b", "c");
    case "predicted":
      return [["demandPrefix", demand.prefix], ...named(demand, "bought")];
    case "valuation": {
      const { column, upTo, bids } = demand;
      if (bids) return [["bids", [column, ...bids.followUps]], ["answers", bids.answers], ...named(demand, "bought")];
      return [
        ["valuation", column],
        ["valuationUpTo", upTo],
      ];
    }
    case "charged":
      return named(demand, "price", "per", "outcome", "trials", "bought", "features");
    case "fit":
      return [
        ["model", demand.model],
        [demand.discount ? "discount" : "price", demand.price],
        ...named(demand, "discountIn", "outcome", "trials", "bought", "features", "sensitivity", "fit"),
      ];
  }
}

function readingFlags(source: Source): Flag[] {
  const { types = [], ...reading } = (source.kind === "file" && source.reading) || {};
  return [
    ...Object.entries({ ...reading, delimiter: reading.delimiter === "\t" ? "tab" : reading.delimiter }),
    ["category", types.flatMap(([column, type]) => (type === "label" ? [column] : []))],
    ...types.map(([column, type]): Flag => ["type", type !== "label" && `${column}=${type}`]),
  ];
}

const columnFlags = (name: string, columns: CategoryColumn[] = []): Flag[] => [
  [name, columns.map(({ column }) => column)],
  ...columns.flatMap(({ column, cuts, rename = [] }): Flag[] => [
    ["bands", cuts && `${column}:${cuts.join(",")}`],
    ...rename.map(([from, to]): Flag => ["rename", `${column}:${from}=${to}`]),
  ]),
];

/** A flag with the setting's own name, which is left out at its default. */
const SAME_NAME = "same name";
const NO_FLAG = (): Flag[] => [];

const FLAGS: Record<keyof Scenario, typeof SAME_NAME | ((scenario: Scenario) => Flag[])> = {
  version: NO_FLAG,
  source: ({ source }) => readingFlags(source),
  keep: ({ keep = [] }) => keep.map((test) => ["keep", test]),
  drop: ({ drop = [] }) => drop.map((test) => ["drop", test]),
  groups: ({ groups }) => columnFlags("group", groups),
  priceBy: ({ priceBy }) => columnFlags("priceBy", priceBy),
  within: ({ within }) => columnFlags("within", within),
  noLottery: SAME_NAME,
  weight: ({ weight, surveyWeight }) => [[surveyWeight ? "surveyWeight" : "weight", weight]],
  surveyWeight: NO_FLAG,
  demand: ({ demand }) => demandFlags(demand),
  controls: SAME_NAME,
  basePrice: SAME_NAME,
  cost: ({ cost, costFormula }) => [["cost", costFormula ?? (cost || undefined)]],
  costFormula: NO_FLAG,
  currency: ({ currency, demand }) => [["currency", kindOf(demand).solvable && currency]],
  prices: ({ prices }) => [["prices", pricesFlag(prices)]],
  today: SAME_NAME,
  minSales: SAME_NAME,
  pricedOut: SAME_NAME,
  minPrice: SAME_NAME,
  maxPrice: SAME_NAME,
  noDecoys: SAME_NAME,
  rising: SAME_NAME,
  falling: SAME_NAME,
  roundTo: SAME_NAME,
  separately: SAME_NAME,
  rule: SAME_NAME,
  delta: SAME_NAME,
  absolute: SAME_NAME,
  seed: SAME_NAME,
  // Asking for --replay is how the command line vouches for this.
  randomPrices: NO_FLAG,
  story: NO_FLAG,
};

/** A scenario as the flags that set it up, each with its value if it takes one. */
export function asFlags(scenario: Scenario): string[][] {
  const flags = (Object.keys(FLAGS) as (keyof Scenario)[]).flatMap((name): Flag[] => {
    if (FLAGS[name] !== SAME_NAME) return FLAGS[name](scenario);
    return scenario[name] === DEFAULT_SCENARIO[name] ? [] : [[name, scenario[name] as Flag[1]]];
  });
  return flags.flatMap(([name, value]) => {
    if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) return [];
    if (value === true) return [[dashed(name)]];
    const text = Array.isArray(value) ? value.map((item) => item.replaceAll(",", "\\,")).join(",") : String(value);
    return [[dashed(name), onOneLine(text)]];
  });
}

const typed = (words: string[]): string => words.map(shellWord).join(" ");

/** The command that carries out a proposal. */
export const commandFor = (path: string, scenario: Scenario): string =>
  typed([
    "fair-pricing",
    kindOf(scenario.demand).solvable ? "solve" : "audit",
    path.replace(/^-/, "./-"),
    ...asFlags(scenario).flat(),
  ]);

/** A fix as the flags to add, and those to take off. */
export function fixAsFlags({ label, changes }: Fix, scenario: Scenario): { label: string; flags: string } {
  const [before, after] = [scenario, { ...scenario, ...changes }].map(asFlags);
  const added = after.map(typed).filter((flag) => !before.map(typed).includes(flag));
  const gone = new Set(before.map(([name]) => name).filter((name) => !after.some(([kept]) => kept === name)));
  return {
    label,
    flags: [added.join(" "), gone.size > 0 && `without ${[...gone].join(" ")}`].filter(Boolean).join(", "),
  };
}
