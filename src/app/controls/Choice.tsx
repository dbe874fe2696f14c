import { type ReactNode, useId, useState } from "react";
import { Icon } from "./Icon.tsx";
import { useReusedId } from "./useReusedId.ts";

interface Props<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [Value, string])[];
  help?: ReactNode;
  onChange(value: Value): void;
}

export const optionsOf = <Value extends string>(labels: Record<Value, string>): [Value, string][] =>
  Object.entries(labels) as [Value, string][];

/** A few options, all in view. */
export function Segmented<Value extends string>({ label, value, options, onChange }: Props<Value>): ReactNode {
  const name = useReusedId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}

export function Select<Value extends string>({ label, value, options, onChange, help }: Props<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <span>
        <label htmlFor={id}>{label}</label>
        {help}
      </span>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {!options.some(([option]) => option === value) && <option value={value}>{value || "Choose…"}</option>}
        {options.map(([option, text], index) => (
          <option key={index} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface CheckboxProps extends Pick<Props<string>, "label" | "help"> {
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, checked, onChange, help }: CheckboxProps): ReactNode {
  return (
    <div className="check">
      <label>
        <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} /> {label}
      </label>
      {help}
    </div>
  );
}

interface ChipsProps<Value extends string> extends Omit<Props<Value>, "value" | "onChange"> {
  chosen: readonly Value[];
  onChange(chosen: Value[]): void;
}

/** Any number of many options. */
export function Chips<Value extends string>({ label, help, options, chosen, onChange }: ChipsProps<Value>): ReactNode {
  const id = useId();
  // In a list long enough to scroll, those chosen at the start come first. The order then holds still.
  const [first] = useState(options.length > 12 ? chosen : []);
  const ordered = options.toSorted(([a], [b]) => Number(first.includes(b)) - Number(first.includes(a)));
  const unknown = chosen
    .filter((value) => !options.some(([option]) => option === value))
    .map((value) => [value, value] as const);
  return (
    <div className="stack tight" role="group" aria-labelledby={id}>
      <span className="label">
        <span id={id}>{label}</span>
        {help}
      </span>
      <div className="row chips">
        {[...unknown, ...ordered].map(([option, text], index) => (
          <label key={index}>
            <input
              type="checkbox"
              checked={chosen.includes(option)}
              onChange={({ target }) =>
                onChange(target.checked ? [...chosen, option] : chosen.filter((value) => value !== option))
              }
            />
            <span>
              {chosen.includes(option) && <Icon name="check" />} {text}
            </span>
          </label>
        ))}
      </div>
    </div>
  );
}
