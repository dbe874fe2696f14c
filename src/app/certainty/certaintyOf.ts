import { intervalsRefusal } from "../../engine/certainty/available.ts";
import type { Band, Intervals } from "../../engine/certainty/intervals.ts";
import type { Replay } from "../../engine/certainty/replay.ts";
import { type Sureness, surenessOf } from "../../engine/certainty/text.ts";
import type { AnswerOf, Snapshot } from "../../engine/queries.ts";
import { askOnce, failureOf } from "../store/queries.ts";
import { studyInput, type StudyName } from "./useStudy.ts";

/** What a report says of how sure its result is. Text in place of a study is the reason that there is none. */
export interface Certainty {
  intervals: Intervals | string;
  /** For `headlineOf` and `summarise`. */
  sureness?: Sureness;
  band?: Band;
  replay?: Replay | string;
}

export async function certaintyOf(snapshot: Snapshot): Promise<Certainty> {
  async function studied<Name extends StudyName>(name: Name): Promise<AnswerOf<Name> | string | undefined> {
    const input = studyInput(name, snapshot);
    if (!input) return undefined;
    const reply = await askOnce<StudyName>(name, input);
    if (reply.status === "done") return reply.answer as AnswerOf<Name>;
    if (reply.status === "refused") return reply.finding;
    throw new Error(reply.status === "interrupted" ? "Cancelled." : failureOf(reply).message);
  }
  const intervals = (await studied("intervals")) ?? intervalsRefusal(snapshot.scenario)!.finding;
  const band = await studied("band");
  return {
    intervals,
    sureness: typeof intervals === "string" ? undefined : surenessOf(intervals, snapshot.result),
    band: typeof band === "string" ? undefined : band,
    replay: await studied("replay"),
  };
}
