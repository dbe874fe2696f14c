import { type ReactNode, useEffect, useState } from "react";
import {
  FIRST_GROUPS,
  groupsFault,
  type OwnExample,
  type OwnGroup,
  ownExampleOf,
  withOwnExample,
} from "../../scenario/ownExample.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { LONGEST_CURRENCY, type Story, STORY_LENGTHS } from "../../scenario/settings/settings.ts";
import { tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { Icon } from "../controls/Icon.tsx";
import { Notice } from "../controls/Notice.tsx";
import { NumberField, TextField, TextRow } from "../controls/TextField.tsx";
import { sourceName } from "../customers/names.ts";
import { openDialog, useStore } from "../store/state.ts";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import "./share.css";

const LONGEST_NAME = 40;
const LARGEST_GROUP = 100_000;

/** A row for each group: its name, its size and its willingness to pay. */
function GroupsEditor({ groups, onChange }: { groups: OwnGroup[]; onChange(groups: OwnGroup[]): void }): ReactNode {
  const last = groups.at(-1)!;
  const add = (): void => onChange([...groups, { ...last, name: "", willingness: tidy(1.25 * last.willingness, 2) }]);
  return (
    <>
      <div className="editor-row group" aria-hidden="true">
        <b>Group</b>
        <b>Size</b>
        <b>Willing to pay up to</b>
      </div>
      {groups.map((group, u) => {
        const change = (changes: Partial<OwnGroup>): void => onChange(groups.with(u, { ...group, ...changes }));
        return (
          <div key={u} className="editor-row group">
            <TextField
              aria-label={`Name of group ${u + 1}`}
              maxLength={LONGEST_NAME}
              value={group.name}
              onText={(name) => change({ name })}
            />
            <NumberField
              label={`Size of group ${u + 1}`}
              value={group.size}
              least={1}
              most={LARGEST_GROUP}
              whole
              onChange={(size) => change({ size })}
            />
            <NumberField
              label={`Most that group ${u + 1} is willing to pay`}
              value={group.willingness}
              least={0.01}
              most={1e9}
              onChange={(willingness) => change({ willingness })}
            />
            {groups.length > 2 && (
              <button
                type="button"
                className="icon"
                aria-label={`Remove group ${u + 1}`}
                onClick={() => onChange(groups.toSpliced(u, 1))}
              >
                <Icon name="close" />
              </button>
            )}
          </div>
        );
      })}
      <p className="fine">
        The customers are simulated. They differ around their group's figure, and are less likely to buy as the price
        nears their own.{" "}
        {groups.length < LIMITS.groups && (
          <button type="button" className="link" onClick={add}>
            Add a group
          </button>
        )}
      </p>
    </>
  );
}

/** What was typed and not yet used, so that closing the dialog by mistake loses nothing. */
const drafts = new WeakMap<Scenario, OwnExample>();

/** Where an instructor makes an example in their own words, and goes on to share it. */
export default function ExampleEditor({ onClose }: DialogProps): ReactNode {
  const scenario = useStore((state) => state.scenario);
  const [example, setExample] = useState(() => drafts.get(scenario) ?? ownExampleOf(scenario));
  const [tried, setTried] = useState(false);
  useEffect(() => void drafts.set(scenario, example), [scenario, example]);
  const { story, currency, groups } = example;
  const change = (changes: Partial<OwnExample>): void => setExample({ ...example, ...changes });
  const fault =
    (groups && groupsFault(groups)) ??
    (story.answer?.trim() && !story.question?.trim() ? "Write the question that this answer belongs to." : undefined);

  const finish = (event: React.MouseEvent<HTMLButtonElement>, next?: "share"): void => {
    event.preventDefault();
    // A field that holds no usable number must not go on with the number before.
    const refused = event.currentTarget.form!.querySelector<HTMLElement>("[aria-invalid]");
    if (refused) return refused.focus();
    if (fault) return setTried(true);
    const told = withOwnExample(scenario, example);
    useStore.setState({ scenario: told, view: "explore", page: undefined, prompt: undefined, pinned: undefined });
    openDialog(next);
  };
  const field = (part: keyof Story, label: string, placeholder: string): ReactNode => (
    <TextRow
      wide
      label={label}
      maxLength={STORY_LENGTHS[part]}
      placeholder={placeholder}
      value={story[part] ?? ""}
      onText={(text) => change({ story: { ...story, [part]: text } })}
      autoCapitalize="sentences"
      spellCheck
    />
  );
  return (
    <Dialog title="Your own example" onClose={onClose}>
      <form className="stack example-editor">
        {field("title", "Title", "Should students pay less at the cinema?")}
        {field("text", "The story, in a line", "A cinema's app sets each visitor's price.")}
        <div className="editor-row">
          {field("product", "What is sold", "cinema tickets")}
          <TextRow
            wide
            label="Currency"
            maxLength={LONGEST_CURRENCY}
            value={currency}
            onText={(text) => change({ currency: text })}
          />
        </div>
        <fieldset className="stack snug" aria-label="Groups">
          {groups ? (
            <GroupsEditor groups={groups} onChange={(changed) => change({ groups: changed })} />
          ) : (
            <p>
              The groups and their demand stay as they are, from {sourceName(scenario.source)}.{" "}
              <button type="button" className="link" onClick={() => change({ groups: FIRST_GROUPS })}>
                Make up groups instead
              </button>
            </p>
          )}
        </fieldset>
        {field("question", "A question for the class (optional)", "Who pays for the rule?")}
        {field("answer", "Its answer, hidden until a student asks", "")}
        {tried && fault && <Notice tone="error">{fault}</Notice>}
        <div className="row">
          <button className="primary" onClick={finish}>
            Show my example
          </button>
          <button onClick={(event) => finish(event, "share")}>Share it…</button>
        </div>
      </form>
    </Dialog>
  );
}
