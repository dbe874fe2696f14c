import { type Bounds, guarded, isAbove, isBelow, levelsWithin, sharedLevels } from "../../model/guardrails.ts";
import { chargeAt, type Levels, type Market } from "../../model/market.ts";
import type { Pool } from "../../model/pool.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, plural, quoted } from "../../support/format.ts";
import { type Refusal, refusal } from "../../support/refusal.ts";
import type { Markets } from "./markets.ts";

export const GUARDRAILS = ["minPrice", "maxPrice", "noDecoys", "rising", "falling"] as const;
export type Guardrail = (typeof GUARDRAILS)[number];
export type Guardrails = Pick<Scenario, Guardrail>;

/** One guardrail in force: its formula or column, and the change of settings that lifts it. */
export interface GuardrailInUse {
  setting: Guardrail;
  subject: string;
  lifted: Guardrails;
}

export const guardrailsIn = (settings: Guardrails): GuardrailInUse[] =>
  GUARDRAILS.flatMap((setting) => {
    const value = settings[setting];
    if (!value) return [];
    if (!Array.isArray(value)) return [{ setting, subject: String(value), lifted: { [setting]: undefined } }];
    return [...new Set(value)].map((subject) => {
      const others = value.filter((column) => column !== subject);
      return { setting, subject, lifted: { [setting]: others.length > 0 ? others : undefined } };
    });
  });

/** Whether each segment of a rate table gets exactly one price. An order implies that. */
export const hasWholePrices = ({
  noLottery,
  rising,
  falling,
}: Pick<Scenario, "noLottery" | "rising" | "falling">): boolean =>
  Boolean(noLottery || rising?.length || falling?.length);

/** The roster's bounds that are in force. Lifting one keeps the same customers, so what it costs can be measured. */
export const boundsOf = ({ money }: Roster, { minPrice, maxPrice }: Guardrails): Bounds => ({
  min: minPrice === undefined ? undefined : money.minPrice?.values,
  max: maxPrice === undefined ? undefined : money.maxPrice?.values,
});

/** The customers' market, or the pool's, with the prices that the bounds and the ban on decoys allow. */
export function maskedMarket(markets: Markets, pool: Pool | undefined, bounds: Bounds, noDecoys: boolean): Market {
  const { market, roster } = markets;
  let levels = (bounds.min ?? bounds.max) && levelsWithin(market, bounds);
  if (levels) {
    const lacking = withoutPrice(levels);
    if (lacking.length > 0) throw customersWithoutPrice(markets, lacking, bounds);
  }
  if (levels && pool) {
    const { segment, segments } = pool.market.pooled!;
    const segmentOf = pool.placeOf.map((place) => segment[place]);
    levels = sharedLevels(levels, segmentOf, segments);
    const lacking = withoutPrice(levels);
    if (lacking.length > 0) throw segmentsWithoutPrice(roster, lacking, segmentOf);
  }
  return guarded(pool?.market ?? market, levels, noDecoys);
}

function withoutPrice({ from, to }: Levels): number[] {
  const found: number[] = [];
  for (let i = 0; i < from.length; i++) if (from[i] >= to[i]) found.push(i);
  return found;
}

function customersWithoutPrice({ market, roster }: Markets, lacking: number[], bounds: Bounds): Refusal {
  const { rows, prices } = market;
  const { table } = roster.selection;
  const row = rows[lacking[0]];
  const [min, max] = [bounds.min?.[row], bounds.max?.[row]];
  const line = table.dialect.format === "generated" ? undefined : table.line(row);
  const allowed = [min !== undefined && `at least ${brief(min, 6)}`, max !== undefined && `at most ${brief(max, 6)}`]
    .filter(Boolean)
    .join(" and ");
  const [lowest, highest] = [prices[0], prices.at(-1)!].map((price) => chargeAt(market, row, price));
  const crossed = min !== undefined && max !== undefined && isBelow(max, min);
  const between = !isAbove(lowest, max ?? Infinity) && !isBelow(highest, min ?? -Infinity);
  const listed = between
    ? "no listed price lies between"
    : `their listed prices run from ${brief(lowest, 6)} to ${brief(highest, 6)}`;
  return refusal(
    "no-allowed-price",
    `The bounds leave ${count(lacking.length)} of ${plural(rows.length, "customer")} with no listed price. ` +
      `${line === undefined ? `Customer ${count(row + 1)}` : `The one on line ${line}`} must pay ${allowed}${crossed ? "" : `, and ${listed}`}.`,
    crossed
      ? "Change a bound, so that nobody's lowest price is above their highest, or leave those customers out."
      : `Widen the bounds, list ${between ? "more prices" : "a wider range of prices"}, or leave those customers out.`,
    { facts: { customers: lacking.length, line, min, max } },
  );
}

function segmentsWithoutPrice({ segments }: Roster, lacking: number[], segmentOf: Int32Array): Refusal {
  const empty = new Set(lacking);
  const customers = segmentOf.filter((segment) => empty.has(segment)).length;
  const example = segments!.crossing.names[lacking[0]];
  return refusal(
    "no-allowed-price",
    `The bounds leave ${plural(customers, "customer")} with no price: in ${plural(lacking.length, "segment")}${lacking.length > 1 ? ", such as" : ","} ${quoted(example)}, no listed price is within the bounds of everyone.`,
    "Widen the bounds, add the columns that they use to the rate table, or give each customer their own price.",
    { facts: { customers, segments: lacking.length, example } },
  );
}
