import { sum } from "d3-array";
import { useEffect, useState } from "react";
import { create } from "zustand";
import { intervalsRefusal, replayRefusal } from "../../engine/certainty/available.ts";
import type { Band } from "../../engine/certainty/intervals.ts";
import { hasWholePrices } from "../../engine/pricing/guardrails.ts";
import type { AnswerOf, Snapshot } from "../../engine/queries.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { type Query, useQuery } from "../store/queries.ts";

export type StudyName = "intervals" | "band" | "replay";

/** Resampling repeats the whole work 200 times. For more rows than this, and for integer programs, it waits to be asked. */
const MOST_ROWS_UNASKED = 20_000;
/** How long the settings must hold still before a study starts, in milliseconds. */
const PAUSE = 300;

/** The JSON of the source that the user asked ranges for. */
export const useAskedFor = create<string | undefined>(() => undefined);
export const askForRanges = ({ source }: Scenario): void => useAskedFor.setState(JSON.stringify(source), true);

/** What a study is asked, without the settings that it ignores. It is absent if the study is not to run. */
export function studyInput(name: StudyName, { scenario, setup }: Snapshot, askedFor?: string): Scenario | undefined {
  const input = { ...scenario, controls: undefined };
  if (name === "replay") return replayRefusal(scenario) ? undefined : input;
  const long = hasWholePrices(scenario) || sum(setup.groups, ({ size }) => size) > MOST_ROWS_UNASKED;
  if (intervalsRefusal(scenario) || (long && askedFor !== JSON.stringify(scenario.source))) return undefined;
  return { ...input, randomPrices: undefined, delta: name === "band" ? 0 : scenario.delta };
}

/** A study of the result on screen. It stops while the settings move, and its last answer stays meanwhile. */
export function useStudy<Name extends StudyName>(
  name: Name,
  snapshot: Snapshot | undefined,
): Query<AnswerOf<Name>> & { wanted: boolean } {
  const askedFor = useAskedFor();
  const input = snapshot && studyInput(name, snapshot, askedFor);
  const key = input && JSON.stringify(input);
  const [steadyKey, setSteadyKey] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setSteadyKey(key), PAUSE);
    return () => clearTimeout(timer);
  }, [key]);
  const { value, failure } = useQuery<StudyName>(name, steadyKey === key ? input : undefined);
  const current = value !== undefined && JSON.stringify(value.scenario) === key;
  const complete = current && (!("done" in value) || value.done === value.resamples);
  return { value: value as AnswerOf<Name> | undefined, current, complete, failure, wanted: input !== undefined };
}

/** The band for these very settings, if only from the first resamples. */
export function useBand(snapshot: Snapshot | undefined): Band | undefined {
  const { value, current } = useStudy("band", snapshot);
  return current ? value : undefined;
}
