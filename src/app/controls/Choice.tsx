import { type ReactNode, useId, useState } from "react";
import { Icon } from "./Icon.tsx";
import { GlossaryTerm, type TermName } from "./Term.tsx";
import { useReusedId } from "./useReusedId.ts";

interface Props<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [Value, string])[];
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

export function Select<Value extends string>({ label, value, options, onChange }: Props<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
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

interface CheckboxProps {
  label: string;
  term?: TermName;
  /** Follows the label, and is no part of the box's name. */
  children?: ReactNode;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, term, checked, onChange, children }: CheckboxProps): ReactNode {
  return (
    <div className="check">
      <label>
        <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} /> {label}
      </label>
      {children ?? <GlossaryTerm name={term} />}
    </div>
  );
}

interface ChipsProps<Value extends string> extends Omit<Props<Value>, "value" | "onChange"> {
  term?: TermName;
  chosen: readonly Value[];
  onChange(chosen: Value[]): void;
}

/** Any number of many options. */
export function Chips<Value extends string>({ label, term, options, chosen, onChange }: ChipsProps<Value>): ReactNode {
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
        <GlossaryTerm name={term} />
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
