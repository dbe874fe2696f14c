import { memo, type ReactNode, useId, useState } from "react";
import { EXAMPLE_MENU, EXAMPLES, findExample, isExample, titleOf } from "../../scenario/examples.ts";
import { quoted } from "../../support/format.ts";
import { openExample, openOwnExample } from "../shell/openExample.ts";
import { openDialog, useScenarioWithoutDelta, useShown, useStore } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import { WhatIsDemand } from "./DemandControls.tsx";
import type { QuestionProps } from "./Question.tsx";
import "./settings.css";
import { WhatPriceDependsOn } from "./TableControls.tsx";
import { WhatIsEqual } from "./WhatIsEqual.tsx";
import { WhichPrices } from "./WhichPrices.tsx";
import { WhoAreCustomers } from "./WhoAreCustomers.tsx";

const LISTED: string[] = Object.values(EXAMPLE_MENU).flat();

/** The examples, and the way to the paper's figures and to an example of one's own. */
function ExamplePicker({ scenario }: QuestionProps): ReactNode {
  const id = useId();
  const own = useStore((state) => state.own);
  const name = findExample(scenario);
  const choose = (key: string): void => {
    if (isExample(key)) openExample(key);
    else if (key === "earlier") openOwnExample();
    else if (key === "paper" || key === "own") openDialog(key);
  };
  return (
    <section className="stack snug setting origin">
      <label htmlFor={id}>Example</label>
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
      <button onClick={chooseFile}>Upload a file…</button>
    </section>
  );
}

/** Where the customers come from, and five questions. On a narrow screen they fold away. */
export const Settings = memo(function Settings({ setup, stale }: Omit<QuestionProps, "scenario">): ReactNode {
  const props = { scenario: useScenarioWithoutDelta(), setup, stale };
  const hasExamples = useShown("data");
  const [open, setOpen] = useState(false);
  return (
    <section className="settings" aria-label="Settings">
      <button className="fold" aria-expanded={open} onClick={() => setOpen(!open)}>
        {open ? "Hide settings" : hasExamples ? "Examples and settings" : "Settings"}
      </button>
      <div className="settings-body">
        {hasExamples && <ExamplePicker scenario={props.scenario} />}
        <WhatIsEqual {...props} />
        <WhatIsDemand {...props} />
        <WhichPrices {...props} />
        <WhatPriceDependsOn {...props} />
        <WhoAreCustomers {...props} />
      </div>
    </section>
  );
});
