import { nice, tickStep } from "d3-array";
import { type ReactNode, useId, useState } from "react";
import { tidy } from "../../support/format.ts";
import { NumberField, type NumberProps } from "./TextField.tsx";

export interface Track {
  min: number;
  max: number;
  step: number;
  /** Hears that the next value comes from the slider itself. */
  onSlide?(): void;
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

export function SliderRange({ label, value, reachableFrom, onSlide, onChange, ...rest }: RangeProps): ReactNode {
  const along = (at: number): number => Math.max(0, Math.min(1, (at - rest.min) / (rest.max - rest.min)));
  return (
    <input
      type="range"
      {...rest}
      aria-label={label}
      value={value}
      style={
        {
          "--filled": along(value),
          "--reachable": reachableFrom ? along(reachableFrom) : undefined,
        } as React.CSSProperties
      }
      onInput={onSlide}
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
  /** Where the thumb stops, if that is short of the track's ends. A typed value is not held to it. */
  stops?: [number, number];
}

/** A fixed track also limits what may be typed, unless `least` and `most` say otherwise. One from `useTrack` does not. */
export function Slider({ label, caption, fieldLabel, track, colour, stops, ...number }: Props): ReactNode {
  const id = useId();
  const slide = (to: number): void => number.onChange(stops ? tidy(Math.max(stops[0], Math.min(stops[1], to))) : to);
  const limits = !track.onSlide && { least: track.min, most: track.max, whole: Number.isInteger(track.step) };
  return (
    <div className="field slider" style={{ "--slider": colour } as React.CSSProperties}>
      <label htmlFor={id} title={caption}>
        {caption ?? label}
      </label>
      <SliderRange id={id} label={caption && label} {...track} value={number.value} onChange={slide} />
      <NumberField label={fieldLabel} {...limits} {...number} />
    </div>
  );
}

/** From one step above 0 to about twice this size. */
export function trackAround(size: number): Track {
  const [, max] = nice(0, (size || 1) * 2, 4);
  const step = tickStep(0, max, 100);
  return { min: step, max, step };
}

/** A drag never rescales a track. A value that comes any other way does, if it is off the track or lost in a corner. */
export function useTrack(values: number[], fitting: Track): Track {
  const [track, setTrack] = useState(fitting);
  const [sliding, setSliding] = useState(false);
  const [seen, setSeen] = useState(String(values));
  const onTrack = values.every((value) => value >= track.min && value <= track.max);
  const suits = onTrack && (track.max <= 3 * fitting.max || values.every((value) => value === 0));
  if (sliding || String(values) !== seen) {
    setSeen(String(values));
    setSliding(false);
    if (!sliding && !suits) setTrack(fitting);
  }
  return { ...track, onSlide: () => setSliding(true) };
}
