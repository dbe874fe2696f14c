import { useLayoutEffect, useState } from "react";

const taken = new Set<number>();

/**
 * An id that is free again once its component is gone; undefined until just before the first paint. React's own are
 * never used twice, and recharts keeps every line's id for good, as Chromium does every radio group's name.
 */
export function useReusedId(): string | undefined {
  const [id, setId] = useState<string>();
  useLayoutEffect(() => {
    let free = 0;
    while (taken.has(free)) free++;
    taken.add(free);
    // eslint-disable-next-line react-hooks/set-state-in-effect -- a render may be thrown away, and could not free its id
    setId(`reused-${free}`);
    return () => void taken.delete(free);
  }, []);
  return id;
}
