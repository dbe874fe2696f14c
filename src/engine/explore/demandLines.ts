import { extent, range } from "d3-array";
import { meanUnits } from "../../model/meanUnits.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { DemandSpec, Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";

/** Each group's mean units at prices close enough together to draw as a curve. */
export interface DemandLines {
  prices: readonly number[];
  units: number[][];
}

const STEPS = 30;

type Span = [low: number, high: number];

/** The prices to draw, given the ends of the list. They do not depend on demand, so the axis holds still as it moves. */
const SPANS: Record<DemandSpec["kind"], (listed: Span, scenario: Scenario, roster: Roster) => Span | undefined> = {
  // Under linear demand the best price is half of the one at which a customer stops buying.
  formula: (listed, { demand, basePrice }) =>
    basePrice ? listed : [0, listed[1] * ("model" in demand && demand.model === "linear" ? 2 : 1.2)],
  valuation: (listed, { basePrice }) => (basePrice ? listed : [0, listed[1] * 1.2]),
  fit(listed, { basePrice }, { source: { fit } }) {
    const sameScale = (fit?.demand.priceScale === "multiple") === (basePrice !== undefined);
    return extent([...listed, ...(fit && sameScale ? fit.calibration.map(({ price }) => price) : [])]) as Span;
  },
  // Known only at the listed prices.
  predicted: () => undefined,
  charged: () => undefined,
};

const lastDrawn = new WeakMap<Roster, DemandLines>();

export async function demandLines(scenario: Scenario, { session, checkpoint }: Job): Promise<DemandLines | undefined> {
  const { roster, markets } = await session.pricing(scenario, checkpoint);
  const { prices: listed } = markets.market;
  const span = SPANS[scenario.demand.kind]([listed[0], listed.at(-1)!], scenario, roster);
  if (!span) return undefined;
  const prices = range(STEPS + 1).map((step) => span[0] + ((span[1] - span[0]) * step) / STEPS);
  if (String(lastDrawn.get(roster)?.prices) !== String(prices))
    lastDrawn.set(roster, { prices, units: meanUnits(markets.market, prices) });
  return lastDrawn.get(roster);
}
