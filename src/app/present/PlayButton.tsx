import { type ReactNode, useEffect, useRef } from "react";
import { tidy } from "../../support/format.ts";
import { Icon } from "../controls/Icon.tsx";
import { edited, update, useScenario, useStore } from "../store/state.ts";

/** δ falls in this many steps, and rests on each for this many milliseconds once its result is shown. */
const STEPS = 50;
const REST = 110;
const FIRST_REST = 700;

const stop = (): void => useStore.setState({ playing: false });

interface Props {
  top: number;
  /** The smallest δ that can be met. */
  least: number;
  /** Whether the charts show the present δ. */
  current: boolean;
  failed: boolean;
}

/** Plays δ from no rule down to the strictest one. It waits for each result, so a slow problem skips nothing. */
export function PlayButton({ top, least, current, failed }: Props): ReactNode {
  const playing = useStore((state) => state.playing);
  const { delta } = useScenario();
  /** Where Play last put δ. Whatever else moves δ stops it, and after a pause it goes on from there. */
  const reached = useRef<number>(undefined);
  useEffect(() => stop, []);
  useEffect(() => {
    if (playing && (failed || delta <= least || delta !== reached.current)) stop();
    else if (playing && current) {
      const next = Math.max(least, tidy(((Math.round((delta / top) * STEPS) - 1) * top) / STEPS));
      const timer = setTimeout(() => update({ delta: (reached.current = next) }), delta === top ? FIRST_REST : REST);
      return () => clearTimeout(timer);
    }
    return undefined;
  }, [playing, current, failed, delta, top, least]);
  const start = (): void => {
    if (delta !== reached.current || delta <= least) reached.current = top;
    useStore.setState(({ scenario }) => ({ playing: true, scenario: edited(scenario, { delta: reached.current }) }));
  };
  return (
    <button title="Play δ from no rule to the fairest" onClick={playing ? stop : start}>
      <Icon name={playing ? "pause" : "play"} /> <span>{playing ? "Pause" : "Play"}</span>
    </button>
  );
}
