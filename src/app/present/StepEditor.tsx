import type { ReactNode } from "react";
import { LESSONS, lessonAt } from "../../lessons/lessons.ts";
import { panelOf } from "../../lessons/paper.ts";
import { RULE_TITLES } from "../../model/distance.ts";
import { titleOf } from "../../scenario/findExample.ts";
import { LONGEST_PROMPT, MOST_STEPS, type Step } from "../../scenario/steps.ts";
import { brief } from "../../support/format.ts";
import { Icon, type IconName } from "../controls/Icon.tsx";
import { useStore, VIEWS } from "../store/state.ts";
import { moveStep, openStep, removeStep, rewordStep, saveStep, stepOnScreen } from "./steps.ts";

/** Names a step's example, its view and its rule, or its lesson. */
export function describeStep({ view, page, scenario, pinned, enlarged }: Step): string {
  const lesson = view === "learn" ? lessonAt(page ?? "") : undefined;
  if (lesson) return `Lesson ${lesson.number}: ${LESSONS[lesson.number].title}`;
  const place = view === "learn" && page ? `The ${page.replace("-", " ")}` : VIEWS[view];
  if (!scenario) return place;
  const rule = `${RULE_TITLES[scenario.rule]}, δ = ${brief(scenario.delta)}`;
  const title = panelOf(scenario, page)?.title ?? titleOf(scenario);
  return [title, place, enlarged, rule, pinned && "with a pinned result"].filter(Boolean).join(" · ");
}

function PromptField({
  label,
  value,
  onChange,
}: {
  label: string;
  value?: string;
  onChange(text?: string): void;
}): ReactNode {
  return (
    <input
      type="text"
      aria-label={label}
      maxLength={LONGEST_PROMPT}
      placeholder="A question or a task, shown above the charts"
      value={value ?? ""}
      onChange={({ target }) => onChange(target.value || undefined)}
    />
  );
}

/** Where an instructor writes a prompt, and saves, edits and orders the steps of a class. */
export function StepEditor({ onOpen }: { onOpen(): void }): ReactNode {
  const state = useStore();
  const { prompt, steps } = state;
  const onScreen = stepOnScreen(state);
  const tool = (icon: IconName, label: string, run: () => void, possible = true): ReactNode => (
    <button
      className={`icon ${icon}`}
      aria-label={label}
      title={label}
      aria-disabled={!possible}
      onClick={() => possible && run()}
    >
      <Icon name={icon} />
    </button>
  );
  const move = (at: number, to: number): void => {
    moveStep(at, to);
    // The rows stay where they are, so the focus has to follow the step.
    document.querySelectorAll<HTMLElement>(`.step-editor .${to < at ? "back" : "next"}`)[to].focus();
  };
  const open = (at: number): void => {
    openStep(at);
    onOpen();
  };
  return (
    <div className="offer step-editor">
      <label className="field wide">
        <b>Your prompt</b>
        <PromptField label="Your prompt" value={prompt} onChange={(text) => useStore.setState({ prompt: text })} />
      </label>
      <button disabled={steps.length >= MOST_STEPS} onClick={() => saveStep(steps.length)}>
        Save as step {steps.length + 1}
      </button>
      <p className="fine">
        {steps.length === 0
          ? "Save what is on screen, change the page, and come back to save the next. In Present, a clicker moves through the steps."
          : "To change a step, open it, change the page, and come back to replace it with what is then on screen."}
      </p>
      <ol aria-label="Steps" hidden={steps.length === 0}>
        {steps.map((step, at) => (
          <li key={at} aria-current={at === onScreen || undefined}>
            <PromptField
              label={`Prompt of step ${at + 1}`}
              value={step.prompt}
              onChange={(text) => rewordStep(at, text)}
            />
            {tool("back", `Move step ${at + 1} up`, () => move(at, at - 1), at > 0)}
            {tool("next", `Move step ${at + 1} down`, () => move(at, at + 1), at < steps.length - 1)}
            {tool("close", `Remove step ${at + 1}`, () => removeStep(at))}
            <p className="fine">
              {describeStep(step)}{" "}
              <button className="link" aria-label={`Open step ${at + 1}`} onClick={() => open(at)}>
                Open
              </button>{" "}
              <button
                className="link"
                aria-label={`Replace step ${at + 1}`}
                aria-disabled={at === onScreen}
                onClick={() => saveStep(at)}
              >
                Replace
              </button>
            </p>
          </li>
        ))}
      </ol>
    </div>
  );
}
