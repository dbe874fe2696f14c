import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import { isRoundingStep, ROUNDING_STEP_ADVICE } from "../../model/rounding.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { TextField } from "../controls/TextField.tsx";
import { useQuery } from "../store/queries.ts";
import { update } from "../store/state.ts";

const stepIn = (text: string): number | undefined => (text.trim() === "" ? undefined : Number(text.replace(",", ".")));

function take(text: string): string | void {
  const roundTo = stepIn(text);
  if (roundTo !== undefined && !isRoundingStep(roundTo))
    return roundTo === 0 ? "Type an amount above 0." : ROUNDING_STEP_ADVICE;
  update({ roundTo });
}

/** The step that a plan and the price file round to, and what that changes. */
export function RoundTo({ scenario }: { scenario: Scenario }): ReactNode {
  const { roundTo } = scenario;
  const { value, current } = useQuery("rounding", roundTo === undefined ? undefined : scenario);
  return (
    <>
      <label className="field">
        <span>Round prices to</span>
        <TextField
          placeholder="such as 0.01"
          inputMode="decimal"
          value={`${roundTo ?? ""}`}
          onText={take}
          agrees={(text) => stepIn(text) === roundTo}
        />
      </label>
      {value && value.step === roundTo && (
        <p className="fine" aria-busy={!current}>
          {describeRounding(value, unitsOf(scenario))}
        </p>
      )}
    </>
  );
}
