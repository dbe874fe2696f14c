import { correlation } from "../../stats/describe.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { brief, percent } from "../../support/format.ts";
import type { Table } from "../../table/table.ts";
import { mixedDiscount } from "../rows/priceColumn.ts";
import { findProducts } from "../rows/products.ts";
import { type ColumnSummary, namesOf, summarise } from "./columnSummary.ts";
import { smallestUnit } from "./currency.ts";
import { EVIDENCE } from "./evidence.ts";
import { describing, fitFeatures, MOST_FEATURES } from "./features.ts";
import { type Candidate, candidates, type Interview, NONE } from "./interview.ts";
import * as is from "./kinds.ts";
import { AUTO, formulaOf, type Mapping } from "./mapping.ts";
import { MOST_PRICES_TRIED, proposeReading, responseOf } from "./outcome.ts";
import { CLEAR, priceEffect, ratios, setByPrice } from "./proofs.ts";
import { AMOUNT, PRICE, RESULT } from "./words.ts";

/** A file of prices, read both as past offers and as prices charged. */
export interface Offers {
  /** Whether it says who bought and who did not, at prices that vary. */
  fittable: boolean;
  /** Whether every row is a purchase. */
  purchasesOnly: boolean;
  used: ColumnSummary[];
  /** The mappings, once it is known which other columns are taken by the group and the weight. */
  mappings(taken: (string | undefined)[]): { fit: Mapping<"fit">; charged: Mapping<"charged"> };
}

const MOST_PRODUCTS = 8;

/** The test that keeps one product's rows, where the file holds several and the user wants one. */
function chooseProduct(
  table: Table,
  price: ColumnSummary,
  interview: Interview,
): { name: string; keep: string[]; rows: number[] } | undefined {
  const found = findProducts(table, price.column, price.rows);
  if (!found) return undefined;
  const { name } = found.column;
  const choices = found.products.slice(0, MOST_PRODUCTS).map(({ label, share, meanPrice }) => ({
    value: label,
    examples: [`${percent(share)} of rows`, `average price ${brief(meanPrice, 3)}`],
  }));
  const { value } = interview.choose("product", [...choices, { value: NONE, examples: [] }], false, name);
  if (value === NONE) return undefined;
  const { codes, levels } = found.column.labels();
  return { name, keep: [`${name}=${value}`], rows: price.rows.filter((row) => levels[codes[row]] === value) };
}

/** A bare 10 is in doubt beside a 10%, or where it could come off a base price and the name does not say how. */
function chooseDiscountUnit(
  discount: ColumnSummary,
  hasBase: boolean,
  interview: Interview,
): DemandOf<"fit">["discountIn"] {
  const { column, values, examples } = discount;
  const whole = values.some((value) => Math.abs(value) > 1);
  const told = column.unit() === "%" || /%|pct|perc|rate/i.test(column.name) || is.moneyOff(discount);
  const mixed = mixedDiscount(column);
  if (!mixed && (told || !hasBase || !whole)) return undefined;
  const units = [
    ...(whole ? [] : ["share" as const]),
    "percent" as const,
    ...(hasBase ? ["money" as const] : whole ? ["share" as const] : []),
  ];
  const choices = units.map((value) => ({ value, examples: [(mixed ?? examples).join(", ")] }));
  return interview.choose("discountIn", choices, false, column.name).value;
}

/** `shape` is what the user said that the file holds, if they were asked. `barred` columns are never features. */
export function proposeOffers(
  table: Table,
  all: ColumnSummary[],
  chosen: ColumnSummary,
  interview: Interview,
  shape?: "fit" | "charged",
  barred: ColumnSummary[] = [],
): Offers {
  const discount = is.discount(chosen) || undefined;
  const others = all.filter((one) => one !== chosen);
  const hasBase = candidates("basePrice", { columns: others, price: chosen })[0]?.grade === "plain";
  const product = hasBase || discount ? undefined : chooseProduct(table, chosen, interview);
  const narrowed = (one: ColumnSummary): ColumnSummary => (product ? summarise(table, one.column, product.rows) : one);
  const [price, columns] = [narrowed(chosen), others.map(narrowed)];
  const bases = candidates("basePrice", { columns, price });
  const discountIn = discount && chooseDiscountUnit(price, bases.length > 0, interview);
  const shared = { price: price.column.name, discount, discountIn };
  // Columns are judged by how they move with the price, for which a discount need only be turned round.
  const offeredOver = (base?: ColumnSummary): number[] => {
    const inMoney = !discount || is.moneyOff(price) || discountIn === "money";
    const amounts = base && inMoney ? ratios(price.values, base.values) : price.values;
    return discount ? amounts.map((off) => -Math.abs(off)) : amounts;
  };

  const likely = offeredOver(hasBase ? bases.at(0)?.summary : undefined);
  const possible =
    price.distinct < 2 || shape === "charged" ? [] : candidates("outcome", { columns, price, offered: likely });
  // Quantities that are never 0 show demand only if they fall with price.
  const neverZero = ({ summary }: Candidate): boolean =>
    /qty|quantit|units/.test(summary.words) && !summary.values.includes(0);
  const outcomes = possible
    .filter((one) => shape === "fit" || !neverZero(one) || priceEffect(one.summary.values, likely) < -CLEAR)
    .map((one) => ({ ...one, ...responseOf(one.summary)?.(likely) }));
  // Where every row has its own price, any yes or no may go with it by chance.
  const trial = hasBase || price.distinct <= MOST_PRICES_TRIED || RESULT.test(outcomes[0]?.summary.words);
  const outcome = interview.column("outcome", outcomes, shape === "fit" ? "needed" : trial ? "optional" : "rare");
  const known = { columns: columns.filter((one) => one.column !== outcome?.column), price, outcome, offered: likely };
  const trials = outcome && interview.column("trials", candidates("trials", known), "optional");
  const per = outcome || discount ? undefined : interview.column("per", candidates("per", known), "rare");
  const base = outcome && interview.column("basePrice", candidates("basePrice", known), "optional");
  const offered = offeredOver(base);
  const reading = trials
    ? { model: "logistic" as const, bought: undefined, units: ratios(outcome.values, trials.values) }
    : outcome && proposeReading(outcome, offered, interview);
  const money = discount ? base?.values : price.values;
  const cost =
    outcome &&
    money &&
    interview.column(
      "cost",
      candidates("cost", { columns: known.columns.filter((one) => one !== base), offered: money }),
      "rare",
    );

  const used = [
    product?.name,
    ...namesOf([price, outcome, trials, per, base, cost].filter((one) => one !== undefined)),
  ];
  const spare = namesOf([...barred, ...columns.filter((one) => EVIDENCE.outcome.name!(one, known))]);
  const currency = (discount ? (base ?? price) : price).currency ?? price.currency;
  return {
    fittable: outcome !== undefined,
    purchasesOnly: !outcome && possible.some(neverZero),
    used: all.filter(({ column }) => used.includes(column.name)),
    mappings(taken) {
      const free = columns.filter(({ column }) => ![...used, ...spare, ...taken].includes(column.name));
      const described = describing(free, price, columns);
      const movesWith = (one: ColumnSummary, other?: ColumnSummary): boolean =>
        other !== undefined && (PRICE.test(one.words) || AMOUNT.test(one.words)) && is.near(one, other, 0.5, Infinity);
      // Prices must not follow a second protected attribute unasked, nor whatever would take over the price's effect.
      const fitted = described.filter(
        (one) =>
          !is.protectedByLaw(one) &&
          !movesWith(one, base) &&
          !(/total/.test(one.words) && movesWith(one, price)) &&
          Math.abs(correlation(one.values, offered)) < (one.numeric ? 0.9 : Infinity) &&
          !setByPrice(one, offered),
      );
      const features = trials
        ? fitted.slice(0, MOST_FEATURES)
        : reading?.units.length
          ? fitFeatures(fitted, reading.units, offered)
          : [];
      return {
        fit: {
          demand: {
            kind: "fit",
            model: reading?.model ?? "logistic",
            ...shared,
            outcome: (outcome ?? possible.at(0)?.summary)?.column.name ?? "",
            trials: trials?.column.name,
            bought: reading?.bought,
            features: namesOf(features),
            sensitivity: [],
            fit: "auto",
          },
          prices: AUTO,
          basePrice: formulaOf(base) ?? (discount && "1"),
          costFormula: formulaOf(cost),
          roundTo: money && smallestUnit(money),
          currency,
          keep: product?.keep,
        },
        charged: {
          demand: {
            kind: "charged",
            ...shared,
            per: per?.column.name,
            features: namesOf(described.slice(0, MOST_FEATURES)),
          },
          prices: AUTO,
          currency: discount ? undefined : currency,
          keep: product?.keep,
        },
      };
    },
  };
}
