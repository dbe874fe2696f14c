import {
  describeReplay,
  describeResamples,
  OF_SOLVED_PRICES,
  rangesTable,
  replayVerdict,
} from "../../engine/certainty/text.ts";
import type { Engine, Intervals, Replay, Scenario } from "../../engine/index.ts";
import { brief } from "../../support/format.ts";
import { printed } from "./auditText.ts";

export type CertaintyFlags = Partial<Record<"intervals" | "randomPrices", boolean>>;

interface Certainty {
  delta: number;
  intervals?: Intervals;
  replay?: Replay;
}

/** The studies that were asked for, at each δ. To ask for a replay is to say that past prices were random. */
export async function certaintyStudies(
  engine: Engine,
  scenario: Scenario,
  deltas: number[],
  flags: CertaintyFlags,
): Promise<Certainty[]> {
  const found: Certainty[] = [];
  for (const delta of flags.intervals || flags.randomPrices ? deltas : []) {
    found.push({
      delta,
      replay: flags.randomPrices ? await engine.replay({ ...scenario, delta, randomPrices: true }) : undefined,
      intervals: flags.intervals ? await engine.intervals({ ...scenario, delta }) : undefined,
    });
  }
  return found;
}

/** How sure the result at one δ is. */
export const certaintyText = ({ delta, intervals, replay }: Certainty): string =>
  [
    `How sure, at δ = ${brief(delta)}`,
    ...((intervals ?? replay)?.scenario.charge ? [OF_SOLVED_PRICES] : []),
    ...(intervals ? [printed(rangesTable(intervals)), describeResamples(intervals)] : []),
    ...(replay ? [describeReplay(replay), replayVerdict(replay)] : []),
  ].join("\n\n");
