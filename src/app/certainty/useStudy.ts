import { intervalsRefusal, replayRefusal } from "../../engine/certainty/available.ts";
import type { Band } from "../../engine/certainty/intervals.ts";
import { hasWholePrices } from "../../engine/pricing/guardrails.ts";
import type { AnswerOf, Snapshot } from "../../engine/queries.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { type Query, useQuery } from "../store/queries.ts";
import { useStill } from "../store/timing.ts";

type StudyName = "intervals" | "band" | "replay";

/** How long the settings must hold still before a study starts, in milliseconds. */
const PAUSE = 300;
const MOST_SEGMENTS = 50;

/** What a study is asked, without the settings that it ignores. It is absent if the study is not to run. */
export function studyInput(name: StudyName, { scenario, setup }: Snapshot): Scenario | undefined {
  const input = { ...scenario, controls: undefined };
  if (name === "replay") return replayRefusal(scenario) ? undefined : input;
  // Nobody asks for the band, so it is not worth hundreds of large integer programs.
  const isSlow = hasWholePrices(scenario) && (setup.rateTable?.segments.length ?? 0) > MOST_SEGMENTS;
  if (intervalsRefusal(scenario) || (name === "band" && isSlow)) return undefined;
  return { ...input, randomPrices: undefined, delta: name === "band" ? 0 : scenario.delta };
}

export interface Study<Answer> extends Query<Answer> {
  /** Whether more of its answer is on the way. */
  due: boolean;
}

/** A study of the result on screen. It stops while the settings move, and its last answer on these customers stays meanwhile. */
export function useStudy<Name extends StudyName>(name: Name, snapshot: Snapshot | undefined): Study<AnswerOf<Name>> {
  const input = snapshot && studyInput(name, snapshot);
  const key = input && JSON.stringify(input);
  const { value, failure } = useQuery<StudyName>(name, useStill(key, PAUSE) ? input : undefined);
  const current = value !== undefined && JSON.stringify(value.scenario) === key;
  const complete = current && (!("done" in value) || value.done === value.resamples);
  const isOwn = input && JSON.stringify(value?.scenario.source) === JSON.stringify(input.source);
  const due = input !== undefined && !complete && !failure;
  return { value: isOwn ? (value as AnswerOf<Name>) : undefined, current, complete, failure, due };
}

/** The band for these very settings, if only from the first resamples. */
export function useBand(snapshot: Snapshot | undefined): Band | undefined {
  const { value, current } = useStudy("band", snapshot);
  return current ? value : undefined;
}
