import { extent, range } from "d3-array";
import { meanUnits } from "../../model/quantity.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";

/** Each group's mean units at prices close enough together to draw as a curve. */
export interface DemandLines {
  prices: readonly number[];
  units: number[][];
}

const STEPS = 30;

const lastDrawn = new WeakMap<Roster, DemandLines>();

/** The span goes by the ends of the list as it was given, so the axis holds still as demand and placed prices move. */
export async function demandLines(scenario: Scenario, { session, checkpoint }: Job): Promise<DemandLines | undefined> {
  const { roster, markets } = await session.pricing(scenario, checkpoint);
  const [{ demand, basePrice }, { market, placed }, { fit }] = [scenario, markets, roster.source];
  // Predicted demand is known only at the listed prices.
  if (roster.source.prices) return undefined;
  const listed = placed ? [placed.from, placed.to] : market.prices;
  const sameScale = (fit?.demand.priceScale === "multiple") === (basePrice !== undefined);
  const observed = fit && sameScale ? fit.calibration.map(({ price }) => price) : [];
  // Under linear demand the best price is half of the one at which a customer stops buying.
  const beyond = listed.at(-1)! * (demand.kind === "formula" && demand.model === "linear" ? 2 : 1.2);
  const [low = 0, high = 0] = fit || basePrice ? extent([...listed, ...observed]) : [0, beyond];
  const prices = range(STEPS + 1).map((step) => low + ((high - low) * step) / STEPS);
  if (String(lastDrawn.get(roster)?.prices) !== String(prices))
    lastDrawn.set(roster, { prices, units: meanUnits(market, prices) });
  return lastDrawn.get(roster);
}
