import type { ReactNode } from "react";
import { type ExampleName, EXAMPLES } from "../../scenario/examples.ts";
import { findExample } from "../../scenario/findExample.ts";
import { Select } from "../controls/Choice.tsx";
import { destination, say, useScenarioWithoutDelta, useStore } from "../store/state.ts";

/** Opens an example on the view that answers its question. The user's own file stays one click away. */
export function openExample(name: ExampleName): void {
  const { scenario, view, page, show } = useStore.getState();
  const example = EXAMPLES[name];
  useStore.setState({
    scenario: example.scenario,
    ...((show?.includes("views") ?? true) ? destination(example.view) : destination(view, page)),
    pinned: undefined,
    enlarged: undefined,
    prompt: undefined,
    playing: false,
  });
  if (scenario.source.kind !== "file") return say();
  say({
    tone: "note",
    text: `The example takes the place of ${scenario.source.name}.`,
    action: { label: "Go back to it", run: () => useStore.setState({ scenario, message: undefined }) },
  });
}

/** The list of examples, and what to look for in the one that is open. */
export function ExamplePicker(): ReactNode {
  const scenario = useScenarioWithoutDelta();
  const name = findExample(scenario);
  return (
    <>
      <Select
        label="Example"
        value={name ?? (scenario.source.kind === "file" ? scenario.source.name : "Your own settings")}
        options={Object.entries(EXAMPLES).map(([key, { title }]) => [key, title])}
        onChange={(key) => Object.hasOwn(EXAMPLES, key) && openExample(key as ExampleName)}
      />
      {name && <p className="fine">{EXAMPLES[name].notice}</p>}
    </>
  );
}
