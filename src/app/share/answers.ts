import type { AnswerOf, InputOf, QueryName, Snapshot } from "../../engine/queries.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { askOnce, failureOf } from "../store/queries.ts";

/** The answer, or an error whose message can be shown. */
export async function answerTo<Name extends QueryName>(name: Name, input: InputOf<Name>): Promise<AnswerOf<Name>> {
  const reply = await askOnce(name, input);
  if (reply.status === "done") return reply.answer;
  throw new Error(reply.status === "interrupted" ? "Cancelled." : failureOf(reply).message);
}

/** The settings of the result on screen. Where δ is out of reach, that is at the smallest δ that can be met. */
export const asShown = ({ scenario, result }: Snapshot): Scenario => ({ ...scenario, delta: result.delta });

export const shownScenario = async (scenario: Scenario): Promise<Scenario> =>
  asShown(await answerTo("snapshot", scenario));
