import { generate } from "lean-qr";
import { toSvgPath, toSvgSource } from "lean-qr/extras/svg";
import { type ReactNode, useMemo } from "react";
import { count } from "../../support/format.ts";
import { download } from "./download.ts";

/** The most bytes that any QR code holds. A link is ASCII. */
const CAPACITY = 2953;
/** The blank border that a scanner needs, in modules. */
const MARGIN = 4;

/** A link for phones to scan. It is black on white in either theme, since not every scanner reads the reverse. */
export function QrCode({ link }: { link: string }): ReactNode {
  const code = useMemo(() => (link.length <= CAPACITY ? generate(link) : undefined), [link]);
  if (!code)
    return (
      <p>
        A QR code holds {count(CAPACITY)} characters, and this link has {count(link.length)}. Hand out the link itself,
        or save fewer steps in it.
      </p>
    );
  const side = code.size + 2 * MARGIN;
  const save = (): void =>
    download("qr-code.svg", [toSvgSource(code, { on: "black", off: "white", scale: 8 })], "image/svg+xml");
  return (
    <div className="qr-code">
      <svg role="img" aria-label="QR code of the link" viewBox={`${-MARGIN} ${-MARGIN} ${side} ${side}`}>
        <path d={toSvgPath(code)} fill="black" shapeRendering="crispEdges" />
      </svg>
      <button onClick={save}>Download QR code</button>
    </div>
  );
}
