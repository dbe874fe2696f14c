// When things are drawn: after a paint, in step with a drag, or once a value rests.
import { useEffect, useState } from "react";

export function afterPaint(run: () => void): void {
  // A hidden tab paints no frames.
  if (document.hidden) setTimeout(run);
  else requestAnimationFrame(() => setTimeout(run, 4));
}

/** Moves of a slider that are fewer milliseconds apart than this are a sweep. */
const SWEEP = 250;
/** When a slider last moved, and when before that. */
let slid = [-Infinity, -Infinity];

export const noteSlide = (): void => void (slid = [slid[1], performance.now()]);

/** Whether a slider is in mid-sweep, rather than being moved a step at a time. */
export const sweeping = (): boolean => slid[1] - slid[0] < SWEEP && performance.now() - slid[1] < SWEEP;

const waiting: (() => void)[] = [];

function runOldest(): void {
  waiting.shift()!();
  if (waiting.length > 0) requestAnimationFrame(runOldest);
}

/** Runs one task in each frame. Where tasks come faster than frames, all but the newest two are dropped. */
export function inNextFrame(run: () => void): void {
  if (waiting.push(run) === 1) requestAnimationFrame(runOldest);
  waiting.splice(0, waiting.length - 2);
}

/** Whether a value has stayed the same for so many milliseconds. */
export function useStill(value: unknown, delay: number): boolean {
  const [rested, setRested] = useState<{ value: unknown }>();
  useEffect(() => {
    const timer = setTimeout(() => setRested({ value }), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return rested !== undefined && rested.value === value;
}
