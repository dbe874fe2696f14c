import { memo, type ReactNode, useLayoutEffect, useRef } from "react";
import { sweeping } from "../../store/afterPaint.ts";
import { PERSON } from "../look.ts";

interface Props extends Record<"x" | "y" | "size", number> {
  colour: string;
  opacity?: number;
  /** A faded figure keeps its outline, so that it stands out from a grey bar behind it. */
  outlined?: boolean;
  /** The index of the price that they stand at. They walk when it changes. */
  price?: number;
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
export const Person = memo(function Person({ x, y, size, colour, opacity = 1, outlined, price }: Props): ReactNode {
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
      stroke={outlined && opacity < 1 ? colour : undefined}
      strokeWidth={size < 8 ? 1.3 : 0.8}
      style={{ translate: `${x}px ${y}px`, scale: size / 10, fillOpacity: opacity }}
    />
  );
});
