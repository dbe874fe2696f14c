import { type ReactNode, useEffect, useRef, useState } from "react";
import { FIRST_GROUPS, groupsFault, type OwnExample, ownExampleOf, withOwnExample } from "../../scenario/ownExample.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { LONGEST_CURRENCY, type Story, STORY_LENGTHS } from "../../scenario/settings/settings.ts";
import { Notice } from "../controls/Notice.tsx";
import { TextField } from "../controls/TextField.tsx";
import { sourceName } from "../customers/names.ts";
import { useStore } from "../store/state.ts";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import { GroupsEditor } from "./GroupsEditor.tsx";
import "./share.css";
import ShareDialog from "./ShareDialog.tsx";

/** What was typed and not yet used, so that closing the dialog by mistake loses nothing. */
const drafts = new WeakMap<Scenario, OwnExample>();

function Form({ onDone }: { onDone(share: boolean): void }): ReactNode {
  const scenario = useStore((state) => state.scenario);
  const [example, setExample] = useState(() => drafts.get(scenario) ?? ownExampleOf(scenario));
  const [tried, setTried] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => void drafts.set(scenario, example), [scenario, example]);
  const { story, currency, groups } = example;
  const change = (changes: Partial<OwnExample>): void => setExample({ ...example, ...changes });
  const fault =
    (groups && groupsFault(groups)) ??
    (story.answer?.trim() && !story.question?.trim() ? "Write the question that this answer belongs to." : undefined);

  const finish = (share: boolean): void => {
    // A field that holds no usable number must not go on with the number before.
    const refused = form.current!.querySelector<HTMLElement>("[aria-invalid]");
    if (refused) return refused.focus();
    if (fault) return setTried(true);
    const told = withOwnExample(scenario, example);
    useStore.setState({ scenario: told, view: "explore", page: undefined, prompt: undefined, pinned: undefined });
    onDone(share);
  };
  const submit = (event: React.SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    finish(false);
  };
  const field = (part: keyof Story, label: string, placeholder: string): ReactNode => (
    <label>
      {label}
      <TextField
        maxLength={STORY_LENGTHS[part]}
        placeholder={placeholder}
        value={story[part] ?? ""}
        onText={(text) => change({ story: { ...story, [part]: text } })}
        autoCapitalize="sentences"
        spellCheck
      />
    </label>
  );
  return (
    <form ref={form} className="stack example-editor" onSubmit={submit}>
      {field("title", "Title", "Should students pay less at the cinema?")}
      {field("text", "The story, in a line", "A cinema's app sets each visitor's price.")}
      <div className="editor-row">
        {field("product", "What is sold", "cinema tickets")}
        <label>
          Currency
          <TextField maxLength={LONGEST_CURRENCY} value={currency} onText={(text) => change({ currency: text })} />
        </label>
      </div>
      <fieldset aria-label="Groups">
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
        <button className="primary">Show my example</button>
        <button type="button" onClick={() => finish(true)}>
          Share it…
        </button>
      </div>
    </form>
  );
}

/** Where an instructor makes an example in their own words, and goes on to share it. */
export default function ExampleEditor({ onClose }: DialogProps): ReactNode {
  const [sharing, setSharing] = useState(false);
  if (sharing) return <ShareDialog onClose={onClose} />;
  return (
    <Dialog title="Your own example" onClose={onClose}>
      <Form onDone={(share) => (share ? setSharing(true) : onClose())} />
    </Dialog>
  );
}
