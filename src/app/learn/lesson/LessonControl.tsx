import { type ReactNode, useId } from "react";
import { type ChoiceControl, optionInForce, type SliderControl } from "../../../lessons/lesson.ts";
import { tidy } from "../../../support/format.ts";
import { Segmented } from "../../controls/Choice.tsx";
import { SliderRange } from "../../controls/Slider.tsx";
import { NumberField } from "../../controls/TextField.tsx";
import { update, useScenario } from "../../store/state.ts";

export function LessonControl({ control }: { control: SliderControl | ChoiceControl }): ReactNode {
  const scenario = useScenario();
  const id = useId();
  if (control.kind === "choice") {
    const names = Object.keys(control.options);
    return (
      <Segmented
        label={control.label}
        value={optionInForce(control, scenario) ?? ""}
        options={names.map((name) => [name, name])}
        onChange={(name) => update(control.options[name])}
      />
    );
  }
  const { label, symbol, track, ends, read, write } = control;
  const change = (value: number): void => update(write(tidy(Math.round(value / track.step) * track.step)));
  return (
    <div className="lesson-slider">
      <b>
        <label htmlFor={id}>{label}</label> {symbol}
      </b>
      <NumberField
        label={symbol === "δ" ? "Value of δ" : `${label}, as a number`}
        value={read(scenario)}
        least={track.min}
        most={track.max}
        whole={track.step === 1}
        share={symbol === "δ"}
        onChange={change}
      />
      <SliderRange id={id} {...track} value={read(scenario)} onChange={change} />
      <span className="fine">{ends[0]}</span>
      <span className="fine">{ends[1]}</span>
    </div>
  );
}
