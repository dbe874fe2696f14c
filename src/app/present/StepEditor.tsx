import type { ReactNode } from "react";
import { RULE_TITLES } from "../../model/distance.ts";
import { brief } from "../../support/format.ts";
import { Icon } from "../controls/Icon.tsx";
import { LONGEST_PROMPT, readAddress } from "../store/address.ts";
import { useStore, VIEWS } from "../store/state.ts";
import { addStep, removeStep } from "./steps.ts";

function describeStep(address: string): string {
  const { view = "explore", page, scenario, prompt } = readAddress(address);
  const setting = view === "learn" ? page : scenario && `${RULE_TITLES[scenario.rule]}, δ = ${brief(scenario.delta)}`;
  return [prompt, VIEWS[view], setting].filter(Boolean).join(" · ");
}

/** Where an instructor writes a prompt, and saves states to step through. */
export function StepEditor(): ReactNode {
  const [prompt, steps] = [useStore((state) => state.prompt), useStore((state) => state.steps)];
  return (
    <div className="offer step-editor">
      <label className="field wide">
        <b>Your prompt</b>
        <input
          type="text"
          maxLength={LONGEST_PROMPT}
          placeholder="A question or a task, shown above the charts"
          value={prompt ?? ""}
          onChange={({ target }) => useStore.setState({ prompt: target.value || undefined })}
        />
      </label>
      <button onClick={addStep}>Save as step {steps.length + 1}</button>
      <p className="fine">
        Save this state, change the page, and come back to save the next. The link holds every step, and a clicker moves
        between them.
      </p>
      {steps.length > 0 && (
        <ol aria-label="Steps in the link">
          {steps.map((address, index) => (
            <li key={index}>
              {describeStep(address)}
              <button className="icon" aria-label={`Remove step ${index + 1}`} onClick={() => removeStep(index)}>
                <Icon name="close" />
              </button>
            </li>
          ))}
        </ol>
      )}
    </div>
  );
}
