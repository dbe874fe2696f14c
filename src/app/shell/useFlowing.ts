import { type RefObject, useLayoutEffect, useRef } from "react";

/** How long a result may trail its settings before it is dimmed, in milliseconds. */
const LAG = 200;

/**
 * Marks an element with `data-flowing` while results keep arriving. In a drag each is a frame or two behind the slider,
 * and dimming them all would hide what the drag is meant to show.
 */
export function useFlowing(result: unknown, current: boolean): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current!;
    element.toggleAttribute("data-flowing", true);
    const timer = setTimeout(() => element.toggleAttribute("data-flowing", false), LAG);
    return () => clearTimeout(timer);
  }, [result, current]);
  return ref;
}
