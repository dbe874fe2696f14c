import { type RefObject, useLayoutEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { afterPaint } from "../store/afterPaint.ts";
import { markBusy } from "../store/state.ts";

export interface Box {
  width: number;
  height: number;
  /** The type size in pixels, which every distance in a chart follows. */
  em: number;
}

/** Elements yet to be measured. All are read in one go, so that the page is laid out once for them. */
const unmeasured = new Set<() => void>();

function measureSoon(measure: () => void): void {
  if (unmeasured.add(measure).size > 1) return;
  const done = markBusy();
  const measureAll = (): void => {
    const batch = [...unmeasured];
    unmeasured.clear();
    flushSync(() => batch.forEach((each) => each()));
    done();
  };
  afterPaint(measureAll);
}

/** An element's size. A chart takes long to mount, so all but the `leading` one wait until that has been painted. */
export function useBox(leading: boolean): [RefObject<HTMLDivElement | null>, Box | undefined] {
  const ref = useRef<HTMLDivElement>(null);
  const [box, setBox] = useState<Box>();
  useLayoutEffect(() => {
    const element = ref.current!;
    const observer = new ResizeObserver(measure);
    function measure(): void {
      if (!element.isConnected) return;
      const next = {
        width: element.clientWidth,
        height: element.clientHeight,
        em: parseFloat(getComputedStyle(element).fontSize),
      };
      setBox((old) => (old?.width === next.width && old.height === next.height && old.em === next.em ? old : next));
    }
    const start = (): void => {
      measure();
      if (element.isConnected) observer.observe(element);
    };
    if (leading) start();
    else measureSoon(start);
    return () => observer.disconnect();
  }, [leading]);
  return [ref, box];
}
