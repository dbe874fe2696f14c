import { mean, rollups, sum } from "d3-array";
import { listQuoted, quoted } from "../../support/format.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { spreadRows, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Warning } from "../warning.ts";

const PRODUCT =
  /(^| )(product|produ[ck]to?|produit|(line ?)?item|sku|article|artikel|stock ?code|description|asin|upc)( ?(name|title|id|code|sku|no|number|type|line|category|description))?$/;

export interface Products {
  column: Column;
  /** The commonest first. */
  products: { label: string; share: number; meanPrice: number }[];
}

/** A column named like a product that accounts for most of the differences in price among these rows. */
export function findProducts(table: Table, price: Column, rows: ArrayLike<number>): Products | undefined {
  const named = table.columns.filter((column) => column !== price && PRODUCT.test(wordsOf(column.name)));
  if (named.length === 0) return undefined;
  const prices = price.numbers();
  const priced = spreadRows(rows).filter((row) => prices[row] > 0);
  // On a scale of logarithms one dear product cannot outweigh all the others.
  const spread = (members: number[]): number => {
    const centre = mean(members, (row) => Math.log(prices[row]))!;
    return sum(members, (row) => (Math.log(prices[row]) - centre) ** 2);
  };
  const total = spread(priced) / (priced.length - 1);
  for (const column of named.toSorted((a, b) => Number(b.type() === "text") - Number(a.type() === "text"))) {
    const { codes, levels } = column.labels();
    const parts = rollups(
      priced,
      (members) => members,
      (row) => codes[row],
    ).filter(([code]) => code >= 0);
    const within = sum(parts, ([, members]) => spread(members)) / sum(parts, ([, members]) => members.length - 1);
    if (parts.length < 2 || !(total > 1e-12 && within < total / 2)) continue;
    const products = parts.map(([code, members]) => ({
      label: levels[code],
      share: members.length / priced.length,
      meanPrice: mean(members, (row) => prices[row])!,
    }));
    return { column, products: products.sort((a, b) => b.share - a.share) };
  }
  return undefined;
}

const severalProducts = defineWarning(
  "several-products",
  ({ column, labels }: { column: string; labels: string[] }) => ({
    finding: `${quoted(column)} holds several products at different prices (${listQuoted(labels, 4)}), and they are treated as one.`,
    remedy: "Keep the rows of one product.",
  }),
);

/** Prices of unlike products cannot be compared, unless each is measured against its own base price or held equal. */
export function productWarnings(
  table: Table,
  scenario: RosterSettings & { controls?: string[] },
  rows: Int32Array,
): Warning[] {
  const { demand, basePrice, controls = [], keep = [] } = scenario;
  if (!("price" in demand) || basePrice !== undefined) return [];
  const found = findProducts(table, findColumn(table, demand.price), rows);
  if (!found) return [];
  const { column, products } = found;
  if (demand.kind === "charged" && controls.some((name) => foldLabel(name) === foldLabel(column.name))) return [];
  const others = keep.filter((test) => !foldLabel(test).startsWith(`${foldLabel(column.name)}=`));
  const labels = products.map(({ label }) => label);
  const remedy = { label: `Keep ${quoted(labels[0])}`, changes: { keep: [...others, `${column.name}=${labels[0]}`] } };
  return [severalProducts({ column: column.name, labels }, remedy)];
}
