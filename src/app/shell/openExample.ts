import { type ExampleName, EXAMPLES } from "../../scenario/examples.ts";
import { destination, say, type State, useStore } from "../store/state.ts";

/** Opens an example, by default on the view that answers its question. The user's own file stays one click away. */
export function openExample(name: ExampleName, on = EXAMPLES[name].view, display: Partial<State> = {}): void {
  const { scenario, view, page, show } = useStore.getState();
  // A link that hides the other views stays on its own, unless that is Learn, which shows no example.
  const stays = show !== undefined && !show.includes("views") && view !== "learn";
  useStore.setState({
    scenario: EXAMPLES[name].scenario,
    ...(stays ? destination(view, page) : destination(on)),
    pinned: undefined,
    enlarged: undefined,
    prompt: undefined,
    playing: false,
    ...display,
  });
  if (scenario.source.kind !== "file") return say();
  say({
    tone: "note",
    text: `The example takes the place of ${scenario.source.name}.`,
    action: { label: "Go back to it", run: () => useStore.setState({ scenario, message: undefined }) },
  });
}
