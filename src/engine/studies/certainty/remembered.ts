import type { Scenario } from "../../../scenario/schema.ts";
import { ALL_SETTINGS, stage } from "../../../scenario/stage.ts";
import type { Refusal } from "../../../support/refusal.ts";
import type { Job } from "../../job.ts";
import type { Pricing } from "../../pricing/pricing.ts";

type Study<Answer> = (scenario: Scenario, job: Job<Answer>) => Promise<Answer>;

/** A long study that is refused at once where it does not apply, and whose answers last as long as their market does. */
export function remembered<Answer extends { scenario: Scenario }>(
  refusalOf: (scenario: Scenario) => Refusal | undefined,
  study: Study<Answer>,
): Study<Answer> {
  const answers = stage({ reads: ALL_SETTINGS, keep: 20 }, (_: Pricing, scenario, job: Job<Answer>) =>
    study(scenario, job),
  );
  return async (scenario, job) => {
    const refusal = refusalOf(scenario);
    if (refusal) throw refusal;
    // A stage puts the settings in its own order, and the page knows its answer by the scenario as it was asked.
    const asAsked = (answer: Answer): Answer => ({ ...answer, scenario });
    const partial = (answer: Answer): void => job.partial(asAsked(answer));
    return asAsked(await answers(await job.session.pricing(scenario, job.checkpoint), scenario, { ...job, partial }));
  };
}
