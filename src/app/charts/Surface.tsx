import type { ReactNode } from "react";
import { type Area, type Axes, marginFor } from "./area.ts";
import { useBox } from "./useBox.ts";

export interface SurfaceProps extends Axes {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  /** Whether this is the chart to paint first. */
  leading?: boolean;
  /** Called with the x that was clicked. */
  onPick?(x: number): void;
  /** Controls that lie over the chart. */
  controls?(area: Area): ReactNode;
}

/** The room that a chart is drawn in. It stays empty until it has been measured. */
export function Surface({
  label,
  leading = false,
  onPick,
  controls,
  children,
  ...axes
}: SurfaceProps & { children(area: Area): ReactNode }): ReactNode {
  const [ref, box] = useBox(leading);
  const { x } = axes;
  const margin = box && marginFor(axes, box);
  const area = box && margin && box.width > 0 && box.height > 0 ? { ...axes, box, margin } : undefined;
  const pick = ({ clientX, currentTarget }: React.MouseEvent): void => {
    if ("labels" in x || !margin) return;
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left - margin.left) / (width - margin.left - margin.right);
    onPick?.(x.domain[0] + Math.max(0, Math.min(1, share)) * (x.domain[1] - x.domain[0]));
  };
  return (
    <div
      ref={ref}
      className={onPick ? "plot pickable" : "plot"}
      role={controls ? "group" : "img"}
      aria-label={label}
      onClick={onPick && pick}
    >
      {area && children(area)}
      {area && controls?.(area)}
    </div>
  );
}

/** Plain SVG over a surface. Whatever moves with δ is drawn in one, since recharts takes longer than a frame. */
export function Layer({ area: { box }, children }: { area: Area; children: ReactNode }): ReactNode {
  return (
    <svg className="layer" width={box.width} height={box.height}>
      {children}
    </svg>
  );
}
