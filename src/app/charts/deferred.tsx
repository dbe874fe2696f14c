import { type ComponentType, type ReactNode, useLayoutEffect, useState } from "react";
import { afterPaint } from "../store/afterPaint.ts";
import { whileBusy } from "../store/state.ts";

/**
 * A chart whose code loads after the first paint, so that recharts delays nothing that does not need it. Suspense would
 * hold the chart back for a further 300 ms.
 */
export function deferred<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  let loaded: ComponentType<Props> | undefined;
  return function Deferred(props: Props): ReactNode {
    const [Loaded, setLoaded] = useState(() => loaded);
    useLayoutEffect(() => {
      if (Loaded) return;
      const arrive = (component: ComponentType<Props>): void => setLoaded(() => (loaded = component));
      // Thrown while rendering, the error reaches the nearest boundary.
      const fail = (error: unknown): void =>
        setLoaded(() => {
          throw error;
        });
      void whileBusy(new Promise<void>(afterPaint).then(load).then(arrive, fail));
    }, [Loaded]);
    return Loaded ? <Loaded {...props} /> : <div className="plot" />;
  };
}
