import type { Scenario } from "../../scenario/schema.ts";
import { foldLabel } from "../../table/find.ts";

type Orders = Pick<Scenario, "rising" | "falling">;
export type Order = keyof Orders | "any";

const sameColumn = (one: string, other: string): boolean => foldLabel(one) === foldLabel(other);

function changed(orders: Orders, change: (columns: string[], way: keyof Orders) => string[]): Orders {
  const [rising, falling] = (["rising", "falling"] as const).map((way) => change(orders[way] ?? [], way));
  return { rising: rising.length > 0 ? rising : undefined, falling: falling.length > 0 ? falling : undefined };
}

export const orderOf = (orders: Orders, column: string): Order =>
  (["rising", "falling"] as const).find((way) => orders[way]?.some((own) => sameColumn(own, column))) ?? "any";

export const withOrder = (orders: Orders, column: string, order: Order): Orders =>
  changed(orders, (columns, way) => [
    ...columns.filter((own) => !sameColumn(own, column)),
    ...(way === order ? [column] : []),
  ]);
