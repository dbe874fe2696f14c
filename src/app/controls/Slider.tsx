import { nice, tickStep } from "d3-array";
import { type ReactNode, useId, useState } from "react";
import { tidy } from "../../support/format.ts";
import { NumberField, type NumberProps } from "./TextField.tsx";

export interface Track {
  min: number;
  max: number;
  step: number;
}

interface RangeProps extends Track {
  id: string;
  value: number;
  label?: string;
  disabled?: boolean;
  /** Hatches the track below this value. */
  reachableFrom?: number;
  onChange(value: number): void;
}

export function SliderRange({ label, value, reachableFrom, onChange, ...rest }: RangeProps): ReactNode {
  const along = (at: number): number => Math.max(0, Math.min(1, (at - rest.min) / (rest.max - rest.min)));
  return (
    <input
      type="range"
      {...rest}
      aria-label={label}
      value={value}
      className={reachableFrom ? "limited" : undefined}
      style={{ "--filled": along(value), "--reachable": reachableFrom && along(reachableFrom) } as React.CSSProperties}
      onChange={({ target }) => onChange(tidy(target.valueAsNumber))}
    />
  );
}

interface Props extends NumberProps {
  /** The visible label, where it is shorter than the slider's full name. */
  caption?: string;
  /** The name of the number field beside the slider. */
  fieldLabel: string;
  track: Track;
  /** The colour of the group that it belongs to. */
  colour?: string;
}

export function Slider({ label, caption, fieldLabel, track, colour, ...number }: Props): ReactNode {
  const id = useId();
  return (
    <div className="slider" style={{ "--slider": colour } as React.CSSProperties}>
      <label htmlFor={id} title={caption}>
        {caption ?? label}
      </label>
      <SliderRange id={id} label={caption && label} {...track} value={number.value} onChange={number.onChange} />
      <NumberField label={fieldLabel} {...number} />
    </div>
  );
}

function trackAround(size: number, signed: boolean): Track {
  const [, max] = nice(0, (size || 1) * 2, 4);
  const step = tickStep(0, max, 100);
  return { min: signed ? -max : step, max, step };
}

/** A track that suits a value's scale. It holds still while the value is on it, so that a drag never rescales it. */
export function useTrack(value: number, signed = false): Track {
  const size = Math.abs(value);
  const [track, setTrack] = useState(() => trackAround(size, signed));
  if (size <= track.max && (size === 0 || size >= track.step)) return track;
  const next = trackAround(size, signed);
  if (Number.isFinite(next.step) && next.step > 0 && next.max !== track.max) setTrack(next);
  return track;
}
