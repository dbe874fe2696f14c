import { lazy, type ReactNode, useId, useState } from "react";
import { EXAMPLE_MENU, EXAMPLES, isExample } from "../../scenario/examples.ts";
import { findExample } from "../../scenario/findExample.ts";
import { useScenarioWithoutDelta } from "../store/state.ts";
import { Boundary } from "./Boundary.tsx";
import { openExample } from "./openExample.ts";

const DIALOGS = {
  paper: lazy(() => import("../learn/Gallery.tsx")),
  own: lazy(() => import("../share/ExampleEditor.tsx")),
};
const LISTED: string[] = Object.values(EXAMPLE_MENU).flat();

/** The examples, and the way to the paper's figures and to an example of one's own. */
export function ExamplePicker(): ReactNode {
  const scenario = useScenarioWithoutDelta();
  const [dialog, setDialog] = useState<keyof typeof DIALOGS>();
  const id = useId();
  const { source, story } = scenario;
  const name = findExample(scenario);
  const title = name
    ? EXAMPLES[name].title
    : story?.title || (source.kind === "file" ? source.name : "Your own settings");
  const choose = (key: string): void => {
    if (isExample(key)) openExample(key);
    else if (key === "paper" || key === "own") setDialog(key);
  };
  const Dialog = dialog && DIALOGS[dialog];
  return (
    <>
      <div className="field">
        <span>
          <label htmlFor={id}>Example</label>
        </span>
        <select id={id} value={name ?? ""} onChange={({ target }) => choose(target.value)}>
          {!LISTED.includes(name ?? "") && <option value={name ?? ""}>{title}</option>}
          {Object.entries(EXAMPLE_MENU).map(([label, names]) => (
            <optgroup key={label} label={label}>
              {names.map((key) => (
                <option key={key} value={key}>
                  {EXAMPLES[key].title}
                </option>
              ))}
            </optgroup>
          ))}
          <optgroup label="More">
            <option value="paper">From the paper…</option>
            <option value="own">{story ? "Edit this example…" : "Make your own…"}</option>
          </optgroup>
        </select>
      </div>
      <Boundary key={dialog}>{Dialog && <Dialog onClose={() => setDialog(undefined)} />}</Boundary>
    </>
  );
}
