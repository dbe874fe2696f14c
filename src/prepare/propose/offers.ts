import type { DemandOf } from "../../scenario/schema.ts";
import { mixedDiscount } from "../rows/priceColumn.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { EVIDENCE, MOST_PRICES_TRIED } from "./evidence.ts";
import { auditFeatures, fitFeatures, MOST_FEATURES } from "./features.ts";
import { type Candidate, candidates, type Interview, plainOf } from "./interview.ts";
import { among, sampledLabels } from "./kinds.ts";
import { chooseBought, responseOf } from "./outcome.ts";
import { CLEAR, fall, ratios } from "./proofs.ts";
import { type Reading, proposeMoney } from "./readings.ts";
import type { Signs } from "./shape.ts";

const CHARGED: DemandOf<"charged"> = { kind: "charged", price: "", features: [] };
const FIT: DemandOf<"fit"> = { ...CHARGED, kind: "fit", model: "logistic", outcome: "", sensitivity: [], fit: "auto" };

/** A bare 10 is in doubt beside a 10%, or where it could come off a base price and the name does not say how. */
function chooseDiscountUnit(discount: Column, hasBase: boolean, interview: Interview): DemandOf<"fit">["discountIn"] {
  const { column, name, values, is } = discount;
  const mixed = mixedDiscount(column);
  const whole = mixed ? !/^-?0?[.,]/.test(mixed[0]) : values.some((value) => Math.abs(value) > 1);
  if (!mixed && (!hasBase || !whole || is.moneyOff || /%|pct|perc|rate/i.test(name))) return undefined;
  const units = whole ? (["percent", hasBase ? "money" : "share"] as const) : (["share", "percent"] as const);
  const choices = units.map((value) => ({ value, examples: [(mixed ?? discount.examples).join(", ")] }));
  return interview.choose("discountIn", choices, false, name).value;
}

/** Past offers, or prices charged. Unless the `shape` is given, they are offers if a column says who bought. */
export function proposePrices(signs: Signs, interview: Interview, shape?: "fit" | "charged"): Reading {
  const price = interview.column("price", signs.prices);
  if (!price) return { used: [], demand: shape === "fit" ? FIT : CHARGED };
  const columns = signs.columns.filter((one) => one !== price);
  const bases = candidates("basePrice", { columns, price });
  const discount = price.is.discount || undefined;
  const discountIn = discount && chooseDiscountUnit(price, bases.length > 0, interview);
  const priced = { price: price.name, discount, discountIn };
  // Columns are judged by how they move with the price, for which a discount need only be turned round.
  const offeredOver = (base?: Column): number[] => {
    const amounts = base && (!discount || price.is.moneyOff) ? ratios(price.values, base.values) : price.values;
    return discount ? amounts.map((off) => -Math.abs(off)) : amounts;
  };
  const likely = { columns, price, offered: offeredOver(plainOf(bases)) };
  const possible = price.distinct < 2 || shape === "charged" ? [] : candidates("outcome", likely);
  // Quantities that are never 0 show demand only if they fall with price.
  const allBought = ({ column }: Candidate): boolean =>
    /qty|quantit|units/.test(column.words) && !column.values.includes(0) && fall(column, likely.offered) < CLEAR;
  const outcomes = possible.flatMap((one) =>
    !shape && allBought(one) ? [] : { ...one, ...responseOf(one.column, likely.offered) },
  );
  // Where every row has its own price, any yes or no may go with it by chance.
  const tried = plainOf(bases) || price.distinct <= MOST_PRICES_TRIED || outcomes[0]?.column.says("result");
  const need = shape ? undefined : tried ? "optional" : "rare";
  const outcome = shape === "charged" ? undefined : interview.column("outcome", outcomes, need);
  const { offers = [], answers = [] } = signs.bids ?? {};
  const isResult = (one: Column): unknown =>
    [...offers, ...answers].includes(one) || EVIDENCE.outcome.name!(one, likely);
  const describing = (free: Column[]): Column[] => auditFeatures(free, price, columns).filter((one) => !isResult(one));
  if (!outcome) {
    if (shape === "fit") return { used: [price], demand: { ...FIT, ...priced } };
    const per = discount ? undefined : interview.column("per", likely, "rare");
    const [demand, currency] = [{ ...CHARGED, ...priced, per: per?.name }, discount ? undefined : price.currency];
    const features = (free: Column[]): Column[] => describing(free).slice(0, MOST_FEATURES);
    return { used: [price, per], demand, currency, features, purchasesOnly: possible.some(allBought) };
  }
  const known = { ...likely, columns: columns.filter((one) => one !== outcome), outcome };
  const trials = interview.column("trials", known, "optional");
  const { base, cost, money } = proposeMoney(known, discount ? undefined : price.values, interview);
  const { name, column, form = outcome.numeric ? "quantity" : "codes", levels = [] } = outcome;
  const [offered, labels] = [offeredOver(base), sampledLabels(outcome)];
  const asked = { labels, prices: offered, levels, scale: form === "scale", about: column.question ?? name };
  const bought = !trials && (form === "codes" || form === "scale") ? chooseBought(asked, interview) : undefined;
  const units = trials ? undefined : bought ? among(labels, bought) : outcome.units;
  const model = form === "quantity" && !trials ? "linear" : "logistic";
  return {
    ...money,
    basePrice: money.basePrice ?? (discount && "1"),
    used: [price, outcome, trials, base, cost],
    demand: { ...FIT, ...priced, model, outcome: name, trials: trials?.name, bought },
    features: (free) => fitFeatures(describing(free), price, offered, units, base),
  };
}
