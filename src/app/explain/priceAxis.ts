import type { Units } from "../../engine/amounts.ts";
import { type Axis, axisFrom } from "../charts/axis.ts";

/** The span of the price list, in money or as changes on the base price. */
export function priceAxis(prices: readonly number[], units: Units, title = "Price"): Axis {
  const { multiples, listed } = units;
  const axis = axisFrom(
    multiples ? "Change from the base price" : units.withProduct(title, "of"),
    prices[0],
    prices.at(-1)!,
  );
  return { ...axis, format: listed, exact: listed };
}
