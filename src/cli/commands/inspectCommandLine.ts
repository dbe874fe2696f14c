import type { DemandSpec, Scenario } from "../../scenario/schema.ts";

type Flag = [name: string, value: string | string[] | number | boolean | undefined];

/** Text as one word of a POSIX shell. */
export const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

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
    ...groups.flatMap(({ column, cuts, rename = [] }): Flag[] => [
      ["bands", cuts && `${column}:${cuts.join(",")}`],
      ...rename.map(([from, to]): Flag => ["rename", `${column}:${from}=${to}`]),
    ]),
    [surveyWeight ? "survey-weight" : "weight", weight],
    ...demandFlags(demand),
    ["base-price", basePrice],
    ["cost", costFormula],
    ["currency", demand.kind === "charged" ? undefined : scenario.currency],
    ["prices", prices.kind === "observed" ? "observed" : undefined],
  ];
  const words = flags.flatMap(([name, value]) => {
    if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) return [];
    if (value === true) return [`--${name}`];
    return [
      `--${name}`,
      Array.isArray(value) ? value.map((item) => item.replaceAll(",", "\\,")).join(",") : String(value),
    ];
  });
  return ["fair-pricing", demand.kind === "charged" ? "audit" : "solve", path, ...words].map(shellWord).join(" ");
}
