import { type ReactNode, useId } from "react";
import { deltaSteps } from "../../engine/explore/deltaCurve.ts";
import { traitsOf } from "../../model/distance.ts";
import { brief, tidy } from "../../support/format.ts";
import { SliderRange } from "../controls/Slider.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { update, useScenario } from "../store/state.ts";

interface Props {
  /** The end of δ's scale. */
  top?: number;
  /** The smallest δ that can be met, where that is above 0. */
  least?: number;
}

const change = (delta: number): void => update({ delta });

export function DeltaControl({ top = 1, least }: Props): ReactNode {
  const scenario = useScenario();
  const { rule, delta, absolute } = scenario;
  const id = useId();
  return (
    <div className="delta">
      <span className="delta-name">
        <label htmlFor={id}>Fairness degree</label> δ<GlossaryTerm name={absolute ? "an absolute limit" : "δ"} />
      </span>
      <NumberField label="Value of δ" value={delta} least={0} share={top === 1} onChange={change} />
      <span className="delta-start">
        <b>{least ? `Under ${brief(least, 3)}` : 0}</b> {least ? "is out of reach" : "fairest"}
      </span>
      <SliderRange
        id={id}
        min={0}
        reachableFrom={least}
        max={top}
        step={tidy(top / deltaSteps(scenario))}
        value={delta}
        onChange={change}
      />
      <span className="delta-end">
        <b>{brief(top)}</b> {traitsOf(rule).onePricePerGroup ? "each group's best price" : "no rule"}
      </span>
    </div>
  );
}
