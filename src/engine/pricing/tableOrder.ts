import { groups, pairs, sort } from "d3-array";
import type { Market } from "../../model/market.ts";
import { bySpan, spansOf } from "../../prepare/crossing.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Attribute } from "../../prepare/rows/groups.ts";
import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { BLANK } from "../../table/predictor.ts";
import { type GuardrailInUse, type Guardrails, guardrailsIn } from "./guardrails.ts";

/** A rate table's market, with each pair of neighbouring segments whose prices must be in order. */
export function orderedMarket(market: Market, roster: Roster, { rising, falling }: Guardrails): Market {
  const order = guardrailsIn({ rising, falling }).flatMap((guardrail) =>
    neighbours(market, roster, guardrail).map(([one, next]): [number, number] =>
      guardrail.setting === "rising" ? [one, next] : [next, one],
    ),
  );
  return order.length > 0 ? { ...market, pooled: { ...market.pooled!, order } } : market;
}

/** Each segment with the next that exists along a column, the other columns being equal. */
function neighbours({ pooled }: Market, roster: Roster, guardrail: GuardrailInUse): [number, number][] {
  const { setting, subject, lifted } = guardrail;
  const fix = { label: "Drop this order", changes: lifted };
  const { columns = [], labels = [] } = roster.segments?.crossing ?? {};
  const column = findColumn(roster.selection.table, subject);
  const at = columns.findIndex((attribute) => attribute.column === column);
  if (at < 0) {
    throw refusal(
      "settings-conflict",
      `Prices are to be ${setting} along ${quoted(column.name)}, but ${pooled ? "that is not a column of the rate table" : "there is no rate table"}.`,
      "Price by that column (--price-by), or drop the order.",
      { fixes: [fix] },
    );
  }
  // A blank has no place in an order.
  const present = [...labels.keys()].filter((segment) => labels[segment][at] !== BLANK);
  const used = [...new Set(present.map((segment) => labels[segment][at]))];
  const ranked = inOrder(columns[at], used);
  if (!ranked) {
    throw refusal(
      "bad-column",
      `The labels of ${quoted(column.name)} (${listQuoted(used, 4)}) have no order for prices to follow.`,
      "Use a column of numbers or bands, or rename the labels so that each starts with its place, as in “1 low”.",
      { fixes: [fix] },
    );
  }
  return groups(present, (segment) => JSON.stringify(labels[segment].toSpliced(at, 1))).flatMap(([, line]) =>
    pairs(sort(line, (segment) => ranked.indexOf(labels[segment][at]))),
  );
}

/**
 * Bands go in their own order, and other labels by what they span or by the first number in each. A blank comes last.
 * Undefined if that does not settle it.
 */
export function inOrder(column: Pick<Attribute, "banded" | "levels">, labels: string[]): string[] | undefined {
  if (column.banded) return sort(labels, (label) => column.levels.indexOf(label));
  if (labels.includes(BLANK)) return inOrder(column, labels.toSpliced(labels.indexOf(BLANK), 1))?.concat(BLANK);
  const spans = spansOf(labels).map(
    (span, at): [number, number] => span ?? [numberIn(labels[at]), numberIn(labels[at])],
  );
  if (new Set(spans.map(String)).size < labels.length || spans.flat().includes(NaN)) return undefined;
  return [...labels.keys()].sort((a, b) => bySpan(spans[a], spans[b])).map((at) => labels[at]);
}

function numberIn(label: string): number {
  const [, digits, scale] = /((?:^-)?\d+(?:,\d{3}(?!\d))*(?:[.,]\d+)?)\s?([km]\b)?/i.exec(label) ?? [];
  if (digits === undefined) return NaN;
  const plain = digits.replace(/,(?=\d{3}(?!\d))/g, "").replace(",", ".");
  return Number(plain) * (scale ? (/k/i.test(scale) ? 1e3 : 1e6) : 1);
}
