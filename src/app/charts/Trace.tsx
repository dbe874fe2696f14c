import type { ComponentProps, ReactNode } from "react";
import { Line } from "recharts";
import { useReusedId } from "../controls/useReusedId.ts";

/** recharts' line, with no dots and no animation. */
export function Trace(props: ComponentProps<typeof Line>): ReactNode {
  const id = useReusedId();
  return id && <Line id={id} dot={false} activeDot={false} isAnimationActive={false} {...props} />;
}
