import type { Scenario } from "../../../scenario/schema.ts";
import { LruCache } from "../../../support/lruCache.ts";
import type { Refusal } from "../../../support/refusal.ts";
import type { Job } from "../../job.ts";
import type { Pricing } from "../../pricing/pricing.ts";

type Study<Answer> = (scenario: Scenario, job: Job<Answer>) => Promise<Answer>;

/** A long study that is refused at once where it does not apply, and whose answers last as long as their market does. */
export function remembered<Answer>(
  refusalOf: (scenario: Scenario) => Refusal | undefined,
  study: Study<Answer>,
): Study<Answer> {
  const answers = new WeakMap<Pricing, LruCache<Answer>>();
  return async (scenario, job) => {
    const refusal = refusalOf(scenario);
    if (refusal) throw refusal;
    const pricing = await job.session.pricing(scenario, job.checkpoint);
    if (!answers.has(pricing)) answers.set(pricing, new LruCache(20));
    return answers.get(pricing)!.get(scenario, () => study(scenario, job));
  };
}
