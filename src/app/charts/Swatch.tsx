import { type ReactNode, useId } from "react";
import { dashOf, type LegendItem, type Look, markerPath, PERSON } from "./look.ts";

const TEXTURES = ["", "M-1,1l2,-2M0,6l6,-6M5,7l2,-2", "M0,3h6", "M-1,5l2,2M0,0l6,6M5,-1l2,2"];

/** A fill of the look's colour and texture, to be used as `url(#id)`. */
export function Texture({ id, look }: { id: string; look: Look }): ReactNode {
  return (
    <pattern id={id} width={6} height={6} patternUnits="userSpaceOnUse">
      <rect width={6} height={6} fill={look.colour} />
      <path d={TEXTURES[look.variant % TEXTURES.length]} stroke="var(--surface)" strokeOpacity={0.4} strokeWidth={1} />
    </pattern>
  );
}

export function Swatch({ mark, ...look }: Omit<LegendItem, "label">): ReactNode {
  const id = useId();
  const width = mark === "line" || mark === "guide" ? 24 : 12;
  return (
    <svg className="swatch" width={width} height={12} aria-hidden="true">
      {mark === "bar" && <Texture id={id} look={look} />}
      {mark === "bar" && <rect width={12} height={12} rx={2} fill={`url(#${id})`} />}
      {mark === "ghost" && <rect width={12} height={12} fill="var(--ghost)" />}
      {mark === "stripes" && <rect width={12} height={12} fill="var(--accent-wash)" />}
      {mark === "stripes" && (
        <path d="M0.5,0v12M4.2,0v12M7.8,0v12M11.5,0v12" stroke="var(--accent)" strokeOpacity={0.4} />
      )}
      {mark.endsWith("person") && (
        <path
          d={PERSON}
          transform="translate(1.5) scale(0.88)"
          fill={look.colour}
          fillOpacity={mark === "person" ? 1 : 0.3}
          stroke={mark === "outlined person" ? look.colour : undefined}
        />
      )}
      {width > 12 && (
        <path d="M0,6h24" stroke={look.colour} strokeWidth={mark === "line" ? 2 : 1} strokeDasharray={dashOf(look)} />
      )}
      {(mark === "line" || mark === "dot") && <path d={markerPath(look, width / 2, 6, 4)} fill={look.colour} />}
      {mark === "ring" && <path d={markerPath(look, 6, 6, 4)} fill="none" stroke={look.colour} />}
    </svg>
  );
}
