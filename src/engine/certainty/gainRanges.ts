import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import type { SolveOptions } from "../session.ts";
import { intervalsRefusal } from "./available.ts";
import type { OverRivals } from "./gains.ts";
import { intervals } from "./intervals.ts";
import type { Range } from "./ranges.ts";

/** 95% ranges, in money over all customers, of what the solved prices gain, and of what one price for all gains over today's. */
export interface GainRanges extends OverRivals<Range> {
  onePriceOverToday?: Range;
}

/** Undefined where demand is given rather than measured. */
export async function gainRanges(
  scenario: Scenario,
  job: Job,
  { personal }: Pick<SolveOptions, "personal"> = {},
): Promise<GainRanges | undefined> {
  if (intervalsRefusal(scenario)) return undefined;
  const own = personal ? { ...scenario, priceBy: undefined, rising: undefined, falling: undefined } : scenario;
  return (await intervals(own, { ...job, partial: () => undefined })).gain;
}
