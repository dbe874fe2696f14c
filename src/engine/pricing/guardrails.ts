import { sum } from "d3-array";
import { type Bounds, guarded, isBelow, levelsWithin, sharedLevels } from "../../model/guardrails.ts";
import { chargeAt, type Levels, type Market } from "../../model/market.ts";
import type { Pool } from "../../model/pool.ts";
import { leavingOut, type Roster } from "../../prepare/roster.ts";
import { defineWarning } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, plural, quoted } from "../../support/format.ts";
import { type Facts, type Refusal, refusal, type Remark } from "../../support/refusal.ts";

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
export const hasWholePrices = (settings: Pick<Scenario, "noLottery" | "rising" | "falling">): boolean =>
  Boolean(settings.noLottery || settings.rising?.length || settings.falling?.length);

/** Every bound that the roster has. */
export const boundsOf = ({ money }: Roster): Bounds => ({ min: money.minPrice?.values, max: money.maxPrice?.values });

/** The customers' market, or the pool's, with the prices that the bounds and the ban on decoys allow. */
export function maskedMarket(
  { roster, market }: { roster: Roster; market: Market },
  pool: Pool | undefined,
  bounds: Bounds,
  noDecoys: boolean,
): Market {
  const pooled = (bounds.min ?? bounds.max) && pool?.market.pooled;
  const segments = pooled && { of: pool!.placeOf.map((place) => pooled.segment[place]), count: pooled.segments };
  return guarded(pool?.market ?? market, allowedLevels(roster, market.prices, bounds, segments), noDecoys);
}

/** Each customer's segment, and how many segments there are. */
interface Segments {
  of: Int32Array;
  count: number;
}

export const segmentsIn = ({ segments }: Roster): Segments | undefined =>
  segments && { of: segments.crossing.of, count: segments.crossing.names.length };

const levelsOf = ({ customers, money }: Roster, prices: readonly number[], bounds: Bounds): Levels =>
  levelsWithin({ rows: customers.rows, prices, base: money.base?.values }, bounds);

/** The prices that bounds allow each customer, or else each segment. Leaving any of them none is refused. */
export function allowedLevels(
  roster: Roster,
  prices: readonly number[],
  bounds: Bounds,
  segments?: Segments,
): Levels | undefined {
  if (!bounds.min && !bounds.max) return undefined;
  const own = levelsOf(roster, prices, bounds);
  const lacking = withoutPrice(own);
  if (lacking.length > 0) throw customersWithoutPrice(roster, prices, lacking, bounds);
  if (!segments) return own;
  const shared = sharedLevels(own, segments.of, segments.count);
  const empty = withoutPrice(shared);
  if (empty.length === 0) return shared;
  const customers = segments.of.filter((segment) => shared.from[segment] >= shared.to[segment]).length;
  const example = roster.segments!.crossing.names[empty[0]];
  throw noAllowedPrice(roster, prices, {
    finding: `The bounds leave ${plural(customers, "customer")} with no price: in ${plural(empty.length, "segment")}${empty.length > 1 ? ", such as" : ","} ${quoted(example)}, no listed price is within the bounds of everyone.`,
    remedy: "Widen the bounds, add the columns that they use to the rate table, or give each customer their own price.",
    facts: { customers, segments: empty.length, example },
  });
}

const leftAsTheyAre = defineWarning("rows-left-out", ({ left, of }: { left: number; of: number }) => ({
  finding: `The bounds leave ${count(left)} of ${plural(of, "customer")} with no listed price. They stay as they are: they get no new price, and count in no figure.`,
}));

/**
 * The roster without the customers who may have no listed price, and then without the segments that have none in
 * common. Undefined if that would leave nobody in some group.
 */
export function withoutUnpriced(roster: Roster, prices: readonly number[]): Roster | undefined {
  const bounds = boundsOf(roster);
  const alone = withoutPrice(levelsOf(roster, prices, bounds));
  let rest = alone.length > 0 ? leavingOut(roster, alone, "no listed price is within this customer's bounds") : roster;
  const segments = segmentsIn(rest);
  if (segments) {
    const { from, to } = sharedLevels(levelsOf(rest, prices, bounds), segments.of, segments.count);
    const together = [...segments.of.keys()].filter((i) => from[segments.of[i]] >= to[segments.of[i]]);
    if (together.length > 0)
      rest = leavingOut(rest, together, "no listed price is within the bounds of everyone in this customer's segment");
  }
  if (rest === roster) return roster;
  if (rest.groups.some(({ customers }) => customers === 0)) return undefined;
  const [of, priced] = [roster, rest].map(({ groups }) => sum(groups, ({ size }) => size));
  return { ...rest, warnings: [leftAsTheyAre({ left: of - priced, of }), ...rest.warnings] };
}

function withoutPrice({ from, to }: Levels): number[] {
  const found: number[] = [];
  for (let i = 0; i < from.length; i++) if (from[i] >= to[i]) found.push(i);
  return found;
}

/** Leaving those customers as they are is offered only where every group would keep somebody. */
function noAllowedPrice(roster: Roster, prices: readonly number[], found: Remark & { facts: Facts }): Refusal {
  const { finding, remedy, facts } = found;
  const canLeave = withoutUnpriced(roster, prices) !== undefined;
  const orLeave = canLeave
    ? "Or leave those customers as they are, and price the rest."
    : "Leaving those customers as they are would leave nobody to price in some group.";
  const fixes = canLeave ? [{ label: "Leave them as they are", changes: { leaveUnpriced: true } }] : [];
  return refusal("no-allowed-price", finding, `${remedy} ${orLeave}`, { facts, fixes });
}

function customersWithoutPrice(roster: Roster, prices: readonly number[], lacking: number[], bounds: Bounds): Refusal {
  const [{ rows }, { table }] = [roster.customers, roster.selection];
  const row = rows[lacking[0]];
  const [min, max] = [bounds.min?.[row], bounds.max?.[row]];
  const line = table.dialect.format === "generated" ? undefined : table.line(row);
  const who = line === undefined ? `Customer ${count(row + 1)}` : `The one on line ${line}`;
  const allowed = [min !== undefined && `at least ${brief(min, 6)}`, max !== undefined && `at most ${brief(max, 6)}`];
  const charge = (price: number): string => brief(chargeAt({ base: roster.money.base?.values }, row, price), 6);
  return noAllowedPrice(roster, prices, {
    finding:
      `The bounds leave ${count(lacking.length)} of ${plural(rows.length, "customer")} with no listed price. ` +
      `${who} must pay ${allowed.filter(Boolean).join(" and ")}, which rules out all their listed prices, from ${charge(prices[0])} to ${charge(prices.at(-1)!)}.`,
    remedy:
      min !== undefined && isBelow(max ?? Infinity, min)
        ? "Change a bound, so that nobody's lowest price is above their highest."
        : "Widen the bounds, or list prices within them.",
    facts: { customers: lacking.length, line, min, max },
  });
}
