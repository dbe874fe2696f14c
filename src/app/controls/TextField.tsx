import { type InputHTMLAttributes, type ReactNode, useId, useState } from "react";
import { shallow } from "zustand/shallow";
import { typedNumber } from "../../scenario/settings/kinds.ts";
import { brief, count } from "../../support/format.ts";
import { partsOf, type State, useStore } from "../store/state.ts";
import { GlossaryTerm, type TermName } from "./Term.tsx";

interface Props extends Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange"> {
  value: string;
  /** Takes what is typed, as it is typed. Returns what is wrong with it, if it cannot be taken. */
  onText(text: string): string | void;
  /** Whether typed text still says what `value` does. A slider can move the value while the field has the focus. */
  agrees?(text: string): boolean;
}

const SETTINGS = ["scenario", "draft", "message"] as const;
type Settings = Pick<State, (typeof SETTINGS)[number]>;

const settingsNow = (): Settings => partsOf(useStore.getState(), SETTINGS);

interface Typing {
  text: string;
  fault?: string;
  erased: boolean;
  /** How things stood before this value was begun. Its settings are dropped if something else changes them. */
  start: Pick<Props, "value" | "onText"> & { settings?: Settings };
  /** The settings as the last key left them. */
  left: Settings;
}

/**
 * Shows what the user types while they type, and the setting in force otherwise. Each key is applied to things as they
 * stood before the value was begun, and a refusal returns to that: 150 never leaves 15 behind.
 */
export function TextField({ value, onText, agrees = () => true, ...rest }: Props): ReactNode {
  const [typed, setTyped] = useState<Typing>();
  const id = useId();
  const shown = typed && (typed.fault || agrees(typed.text)) ? typed.text : value;
  const take = ({ target: { value: text }, nativeEvent }: React.ChangeEvent<HTMLInputElement>): void => {
    const added = (nativeEvent as InputEvent).data;
    // Typing over a value that was taken, or starting to erase it, begins another.
    const goesOn = typed && (typed.fault || (added ? text.length === shown.length + added.length : typed.erased));
    let start: Typing["start"] = { value, onText, settings: settingsNow() };
    if (goesOn) start = shallow(typed.left, start.settings) ? typed.start : { value: typed.start.value, onText };
    const fault = start.onText(text) || undefined;
    if (fault && value !== start.value) start.onText(start.value);
    if (fault && start.settings) useStore.setState(start.settings);
    setTyped({ text, fault, erased: !added, start, left: settingsNow() });
  };
  return (
    <>
      <input
        type="text"
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        {...rest}
        value={shown}
        aria-invalid={typed?.fault ? true : undefined}
        aria-describedby={typed?.fault ? id : undefined}
        onChange={take}
        onKeyDown={({ key }) => key === "Enter" && !typed?.fault && setTyped(undefined)}
        // A form keeps what was refused in sight, so that it is not sent with the earlier value.
        onBlur={({ target }) => (typed?.fault && target.form) || setTyped(undefined)}
      />
      {typed?.fault && (
        <span id={id} className="fault" role="alert">
          {typed.fault}
        </span>
      )}
    </>
  );
}

/** A text field after its label, or with `wide` below it. */
export function TextRow({ label, wide, ...text }: Props & { label: ReactNode; wide?: boolean }): ReactNode {
  return (
    <label className={wide ? "field wide" : "field"}>
      <span>{label}</span>
      <TextField {...text} />
    </label>
  );
}

export interface NumberProps {
  label: string;
  value: number;
  least?: number;
  most?: number;
  /** Whether it must be above 0. */
  positive?: boolean;
  whole?: boolean;
  /** Whether the number is a share, so that 50% means 0.5, or a percentage, so that it means 50. */
  share?: boolean;
  percent?: boolean;
  onChange(value: number): void;
}

export function NumberField({ label, value, positive, whole, onChange, ...rest }: NumberProps): ReactNode {
  const { least = -Infinity, most = Infinity, share, percent } = rest;
  const read = (text: string): number => typedNumber(text, share ? "share" : percent ? "percent" : undefined);
  const take = (text: string): string | void => {
    const number = read(text);
    if (number >= least && number <= most && (!positive || number > 0) && (!whole || Number.isInteger(number)))
      return onChange(number);
    const [low, high] = [least, most].map((end) => Number.isFinite(end) && (whole ? count(end) : brief(end)));
    const range = low && (high ? ` from ${low} to ${high}` : `, ${low} or more`);
    return `Type a ${whole ? "whole " : ""}number${positive ? ` above 0${high ? `, up to ${high}` : ""}` : range || ""}.`;
  };
  return (
    <TextField
      className="number-field"
      style={{ minWidth: `${Math.min(14, String(value).length) + 2}ch` }}
      inputMode={least >= 0 || positive ? "decimal" : "text"}
      aria-label={label}
      value={String(value)}
      onText={take}
      // Some values come back rounded to four digits.
      agrees={(text) => Math.abs(read(text) - value) <= 5e-4 * Math.abs(value)}
    />
  );
}

export function NumberRow({ term, ...number }: NumberProps & { term?: TermName }): ReactNode {
  return (
    <div className="field short">
      <span>
        {number.label}
        <GlossaryTerm name={term} />
      </span>
      <NumberField {...number} />
    </div>
  );
}
