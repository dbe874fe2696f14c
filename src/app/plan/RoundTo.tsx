import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import { isRoundingStep, ROUNDING_STEP_ADVICE } from "../../model/rounding.ts";
import { typedNumber } from "../../scenario/settings/kinds.ts";
import { TextRow } from "../controls/TextField.tsx";
import { useQuery } from "../store/queries.ts";
import { update, useScenario } from "../store/state.ts";

function take(text: string): string | void {
  const roundTo = text.trim() === "" ? undefined : typedNumber(text);
  if (roundTo === undefined || isRoundingStep(roundTo)) return update({ roundTo });
  return roundTo === 0 ? "Type an amount above 0." : ROUNDING_STEP_ADVICE;
}

/** The step that a plan and the price file round to, and what that changes at the δ on screen. */
export function RoundTo(): ReactNode {
  const scenario = useScenario();
  const { roundTo } = scenario;
  const { value, current, failure } = useQuery("rounding", roundTo === undefined ? undefined : scenario);
  return (
    <>
      <TextRow
        label="Round prices to"
        placeholder="such as 0.01"
        inputMode="decimal"
        value={`${roundTo ?? ""}`}
        onText={take}
      />
      {value && value.step === roundTo && value.moved + value.unpriced > 0 && !failure && (
        <p className="fine" data-stale={!current || undefined}>
          {describeRounding(value, unitsOf(scenario))}
        </p>
      )}
    </>
  );
}
