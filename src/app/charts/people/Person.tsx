import { memo, type ReactNode, useLayoutEffect, useRef } from "react";
import { sweeping } from "../../store/gestures.ts";
import { PERSON } from "../look.ts";

interface Props extends Record<"x" | "y" | "size" | "opacity", number> {
  /** The index of the price that they stand at. They walk when it changes. */
  price?: number;
  /** Without one, the figure takes the fill of its group of elements. */
  colour?: string;
}

/** Each walk is added to the figure's place, so that one may start before the last has ended. */
const WALK = { duration: 350, easing: "ease-out", composite: "add" } as const;

const REDUCED_MOTION = "(prefers-reduced-motion: reduce)";

/** In a drag the frames themselves are the motion, and walking would only lag. */
const shouldWalk = (): boolean => !sweeping() && !matchMedia(REDUCED_MOTION).matches;

/**
 * Placed by `translate`, since browsers would give each figure with an animated `transform` a layer of its own. A
 * transition would also animate those who only close ranks within a stack, which doubles the cost of a frame.
 */
export const Person = memo(function Person({ x, y, size, opacity, price, colour }: Props): ReactNode {
  const ref = useRef<SVGPathElement>(null);
  const last = useRef({ x, y, price });
  useLayoutEffect(() => {
    const from = last.current;
    last.current = { x, y, price };
    if (from.price === price || !shouldWalk()) return;
    ref.current!.animate({ translate: [`${from.x - x}px ${from.y - y}px`, "0px 0px"] }, WALK);
  }, [x, y, price]);
  return (
    <path
      ref={ref}
      className="person"
      d={PERSON}
      fill={colour}
      style={{ translate: `${x}px ${y}px`, scale: size / 10, fillOpacity: opacity }}
    />
  );
});
