import { lazy, type ReactNode, useId, useState } from "react";
import { EXAMPLE_MENU, EXAMPLES, isExample } from "../../scenario/examples.ts";
import { findExample, titleOf } from "../../scenario/findExample.ts";
import { quoted } from "../../support/format.ts";
import { useScenarioWithoutDelta, useStore } from "../store/state.ts";
import { Boundary } from "./Boundary.tsx";
import { openExample, openOwnExample } from "./openExample.ts";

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
  const own = useStore((state) => state.own);
  const name = findExample(scenario);
  const choose = (key: string): void => {
    if (isExample(key)) openExample(key);
    else if (key === "earlier") openOwnExample();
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
          {!LISTED.includes(name ?? "") && <option value={name ?? ""}>{titleOf(scenario)}</option>}
          {own && <option value="earlier">Back to {quoted(titleOf(own))}</option>}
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
            <option value="own">{scenario.story ? "Edit this example…" : "Make your own…"}</option>
          </optgroup>
        </select>
      </div>
      <Boundary key={dialog}>{Dialog && <Dialog onClose={() => setDialog(undefined)} />}</Boundary>
    </>
  );
}
