import type { DemandSpec, PriceSpec, Scenario } from "../../scenario/schema.ts";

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
  if (demand.kind === "formula") {
    const { model, a, b, c } = demand;
    return [
      ["model", model],
      ["a", a],
      ["b", model === "linear" ? undefined : b],
      ["c", c],
    ];
  }
  const bought: Flag = ["bought", demand.bought];
  if (demand.kind === "predicted") return [["demand-prefix", demand.prefix], bought];
  if (demand.kind === "valuation") {
    const { column, upTo, bids } = demand;
    if (bids) return [["bids", [column, ...bids.followUps]], ["answers", bids.answers], bought];
    return [
      ["valuation", column],
      ["valuation-up-to", upTo],
    ];
  }
  const features: Flag = ["features", demand.features];
  const trials: Flag = ["trials", demand.trials];
  if (demand.kind === "charged")
    return [["price", demand.price], ["per", demand.per], ["outcome", demand.outcome], trials, bought, features];
  return [
    ["model", demand.model],
    [demand.discount ? "discount" : "price", demand.price],
    ["discount-in", demand.discountIn],
    ["outcome", demand.outcome],
    trials,
    bought,
    features,
    ["fit", demand.fit],
  ];
}

/** The command that carries out a proposal. */
export function commandFor(path: string, scenario: Scenario): string {
  const {
    source,
    demand,
    groups,
    keep = [],
    drop = [],
    weight,
    surveyWeight,
    prices,
    basePrice,
    costFormula,
    priceBy = [],
  } = scenario;
  const { types = [], ...reading } = (source.kind === "file" && source.reading) || {};
  const flags: Flag[] = [
    ...Object.entries(reading).map(([name, value]): Flag => [
      name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
      value,
    ]),
    ["category", types.flatMap(([column, type]) => (type === "label" ? [column] : []))],
    ...types.map(([column, type]): Flag => ["type", type !== "label" && `${column}=${type}`]),
    ...keep.map((test): Flag => ["keep", test]),
    ...drop.map((test): Flag => ["drop", test]),
    ["group", groups.map(({ column }) => column)],
    ["price-by", priceBy.map(({ column }) => column)],
    ["no-lottery", scenario.noLottery],
    ...[...groups, ...priceBy].flatMap(({ column, cuts, rename = [] }): Flag[] => [
      ["bands", cuts && `${column}:${cuts.join(",")}`],
      ...rename.map(([from, to]): Flag => ["rename", `${column}:${from}=${to}`]),
    ]),
    [surveyWeight ? "survey-weight" : "weight", weight],
    ...demandFlags(demand),
    ["base-price", basePrice],
    ["cost", costFormula],
    ["currency", demand.kind === "charged" ? undefined : scenario.currency],
    ["prices", pricesFlag(prices)],
    ["min-sales", scenario.minSales],
    ["priced-out", scenario.pricedOut === "exclude" && "exclude"],
    ["no-decoys", scenario.noDecoys],
    ["round-to", scenario.roundTo],
  ];
  const words = flags.flatMap(([name, value]) => {
    if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) return [];
    if (value === true) return [`--${name}`];
    return [
      `--${name}`,
      Array.isArray(value) ? value.map((item) => item.replaceAll(",", "\\,")).join(",") : String(value),
    ];
  });
  return [
    "fair-pricing",
    demand.kind === "charged" ? "audit" : "solve",
    path.replace(/^-/, "./-"),
    ...words.map(onOneLine),
  ]
    .map(shellWord)
    .join(" ");
}
