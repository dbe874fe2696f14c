import { type ExampleName, EXAMPLES } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { type Destination, destination, note, say, type State, useStore } from "../store/state.ts";

/** Keeps the user's own example in the menu, before something else takes its place. */
export const setAside = (): void =>
  useStore.setState(({ scenario, own }) => ({ own: scenario.story ? scenario : own }));

/** Puts other customers on screen, with nothing left over from the last. The user's own file stays one click away. */
function switchTo(next: Scenario, on: Destination, display?: Partial<State>): void {
  const { scenario, view, page, show } = useStore.getState();
  // A link that hides the other views stays on its own, unless that is Learn, which shows no example.
  const stays = show !== undefined && !show.includes("views") && view !== "learn";
  setAside();
  useStore.setState({
    scenario: next,
    ...(stays ? destination(view, page) : destination(on)),
    pinned: undefined,
    enlarged: undefined,
    prompt: undefined,
    playing: false,
    ...display,
  });
  if (scenario.source.kind !== "file") return say();
  const goBack = (): void => useStore.setState({ scenario, message: undefined });
  note(`The example takes the place of ${scenario.source.name}.`, { label: "Go back to it", run: goBack });
}

/** Opens an example, by default on the view that answers its question. */
export const openExample = (name: ExampleName, on = EXAMPLES[name].view, display?: Partial<State>): void =>
  switchTo(EXAMPLES[name].scenario, on, display);

/** Brings back the example that was set aside. Another of the user's own changes places with it. */
export function openOwnExample(): void {
  const { scenario, own } = useStore.getState();
  switchTo(own!, "explore", { own: scenario.story && scenario });
}
