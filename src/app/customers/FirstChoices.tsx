import { type ReactNode, useState } from "react";
import { choicesOf, type Chosen } from "../../engine/firstAnswer/text.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Checkbox } from "../controls/Choice.tsx";

/** What was chosen beyond the columns' roles. A choice that is turned off keeps its place, so that it can come back. */
export function FirstChoices({
  scenario,
  change,
}: {
  scenario: Scenario;
  change(changes: Partial<Scenario>): void;
}): ReactNode {
  const [undone, setUndone] = useState<{ choice: Chosen; at: number }[]>([]);
  const held = choicesOf(scenario);
  const shown = undone
    .filter(({ choice }) => held.every(({ name }) => name !== choice.name))
    .toSorted((a, b) => a.at - b.at)
    .reduce((choices, { choice, at }) => choices.toSpliced(at, 0, choice), held);
  const toggle = (choice: Chosen, at: number, on: boolean): void => {
    setUndone([...undone.filter((other) => other.choice.name !== choice.name), ...(on ? [] : [{ choice, at }])]);
    change((on ? choice.redo : choice.undo)(scenario));
  };
  return (
    shown.length > 0 && (
      <section className="card stack tight first-choices">
        <h3>To start with</h3>
        {shown.map((choice, at) => (
          <Checkbox
            key={choice.name}
            label={choice.text}
            checked={held.includes(choice)}
            onChange={(on) => toggle(choice, at, on)}
          />
        ))}
      </section>
    )
  );
}
