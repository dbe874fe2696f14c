import { useState } from "react";
import type { Options } from "../../engine/decide/options.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { useQuery } from "../store/queries.ts";
import { sameButDelta } from "../store/state.ts";

interface Known {
  options?: Options;
  stale: boolean;
  /** Whether the figures that need further solves are those of an earlier δ. */
  furtherStale: boolean;
  refusal?: string;
}

/** The scenario's own result follows δ at once. What it is compared with follows when it can. */
export function useOptions(scenario: Scenario): Known {
  const { value, current, failure } = useQuery("snapshot", scenario);
  const further = useQuery("options", scenario);
  const [kept, keep] = useState<Options>();
  const latest = further.value;
  if (latest && latest !== kept && (latest.guardrailCosts || !sameButDelta(kept?.scenario, latest.scenario)))
    keep(latest);
  const known = value && kept && sameButDelta(kept.scenario, value.scenario) ? kept : undefined;
  return {
    options:
      value && known ? { ...known, ...value, setup: { ...value.setup, baselines: known.setup.baselines } } : value,
    stale: !current || !(known || further.failure),
    furtherStale: !further.complete,
    refusal: !failure && further.failure?.status === "refused" ? further.failure.message : undefined,
  };
}
