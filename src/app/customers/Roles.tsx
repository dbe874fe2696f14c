import { type ReactNode, useId, useState } from "react";
import type { ColumnInfo, Inspection } from "../../engine/inspect/inspection.ts";
import type { Question } from "../../engine/inspect/text.ts";
import { ANSWER_PARTS } from "../../scenario/demandKinds.ts";
import { NONE, type Replies, type Role, ROLES } from "../../scenario/mapping.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { typedNumbers } from "../../scenario/settings/kinds.ts";
import { Checkbox, Chips, optionsOf, Segmented, Select } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { MODEL_NAMES } from "../settings/DemandControls.tsx";
import { useFinder } from "./AllColumns.tsx";
import type { FileRoles } from "./useRoles.ts";

type Props = FileRoles & { inspection: Inspection };
/** A role's question, the columns of the file, and what takes the user's choice. */
type Asked<Choice> = { question: Question; columns: ColumnInfo[]; onChange(choice: Choice): void };

/** The roles that are shown though they are neither needed nor filled. The others wait behind a button. */
const ALWAYS_ASKED: Role[] = ["features", "per"];

/** The replies that were about the column that another role had. */
const FOLLOWING: Partial<Record<Role, Role[]>> = {
  price: ["discount", "discountIn", "stated"],
  discount: ["discountIn"],
  outcome: ["bought", "trials", "model"],
  trials: ["bought", "model"],
  bought: ["model"],
  answers: ["bought", "model"],
  prefix: ["bought"],
};

/** Where a role takes several columns, each has a menu of its own. Only the first is needed. */
const MENUS: Partial<Record<Role, string[]>> = {
  bids: ["Which column holds the first bid?", "The follow-up bid, if any", "The lower follow-up, if it has a column"],
  answers: ["The answer to the first bid", "The answer to the follow-up", "The answer to the lower follow-up"],
  group: [ROLES.group.question, "Cross those groups with"],
};

const ASKED = { amount: "They named an amount", bids: "They said yes or no to a bid" };

const clearing = (roles: readonly Role[] = []): Replies => Object.fromEntries(roles.map((role) => [role, undefined]));

function ColumnMenu({
  label,
  question,
  columns,
  value,
  onChange,
}: Asked<string> & { label: string; value?: string }): ReactNode {
  const id = useId();
  const likely = question.choices.flatMap((choice) => columns.find(({ name }) => name === choice.value) ?? []);
  const options = (listed: ColumnInfo[]): ReactNode =>
    listed.map(({ name, question: asked, examples }, at) => (
      <option key={at} value={name}>
        {`${name}${asked ? `: ${asked.slice(0, 60)}` : ""} (${examples.join(", ").slice(0, 40) || "empty"})`}
      </option>
    ));
  const open = question.open && value === undefined;
  return (
    <div className="field wide">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value ?? (open ? "" : NONE)} onChange={({ target }) => onChange(target.value)}>
        {open && <option value="">Choose a column…</option>}
        <option value={NONE}>None</option>
        {value !== undefined && !columns.some(({ name }) => name === value) && <option>{value}</option>}
        {likely.length > 0 && <optgroup label="Could be">{options(likely)}</optgroup>}
        <optgroup label="Other columns">{options(columns.filter((column) => !likely.includes(column)))}</optgroup>
      </select>
    </div>
  );
}

function Features({ question, columns, ...ticks }: Asked<string[]> & { chosen: string[] }): ReactNode {
  const free = columns.filter(({ name }) => question.choices.some(({ value }) => value === name));
  const [found, finder] = useFinder(free, "Find a column to tick");
  const options = found.map(
    ({ name, question: asked }) => [name, asked ? `${name}: ${asked.slice(0, 40)}` : name] as const,
  );
  return (
    <>
      <Chips label={question.text} options={options} {...ticks} />
      {finder}
      <p className="fine">Leave out whatever is only known afterwards.</p>
    </>
  );
}

/** How a column is cut into bands, or its labels renamed and merged. */
function LabelEditor({
  info,
  spec,
  onChange,
}: {
  info: ColumnInfo;
  spec: CategoryColumn;
  onChange(spec: CategoryColumn): void;
}): ReactNode {
  const { column, cuts, rename = [] } = spec;
  const setName = (from: string, to: string): void => {
    const others = rename.filter(([label]) => label !== from);
    onChange({ ...spec, rename: to.trim() ? [...others, [from, to]] : others });
  };
  const setCuts = (values: number[]): string | void =>
    values.length === 0 || values.some(Number.isNaN)
      ? "Type numbers with commas between them, such as 30, 50."
      : onChange({ ...spec, cuts: values });
  const setBanded = (banded: boolean): void => onChange({ column, cuts: banded ? info.thirds : undefined });
  return (
    <>
      {info.thirds && <Checkbox label={`Cut ${column} into bands`} checked={Boolean(cuts)} onChange={setBanded} />}
      {cuts && <TextRow label="Bands start at" value={cuts.join(", ")} onText={(to) => setCuts(typedNumbers(to))} />}
      {!cuts && info.levels && (
        <details open={rename.length > 0 || undefined}>
          <summary className="label">Rename or merge the labels of {column}</summary>
          <div className="stack tight">
            <p className="fine">Labels with the same name become one group.</p>
            {info.levels.map((level) => (
              <TextRow
                key={level}
                label={`${level} →`}
                aria-label={`New name for ${level}`}
                placeholder={level}
                value={rename.find(([from]) => from === level)?.[1] ?? ""}
                onText={(to) => setName(level, to)}
              />
            ))}
          </div>
        </details>
      )}
    </>
  );
}

/** One role's control, with whatever the values say against it. */
export function RoleField({
  question,
  inspection,
  replies,
  reply,
  more,
}: Props & { question: Question; more?: boolean }): ReactNode {
  const { role, text, choices, open } = question;
  const { roles, columns, evidence } = inspection;
  const said = replies[role];
  const chosen = Array.isArray(said) ? said : question.chosen;
  const chosenFor = (other: Role): string[] => roles.find((one) => one.role === other)?.chosen ?? [];
  const set = (value?: string | string[]): void => reply({ ...clearing(FOLLOWING[role]), [role]: value });
  const options =
    role === "model" ? optionsOf(MODEL_NAMES) : choices.map(({ value, label }) => [value, label] as const);

  function control(): ReactNode {
    if (role === "features") return <Features {...{ question, columns, chosen }} onChange={set} />;
    if (role === "discount") {
      const turn = (on: boolean): void => set(on ? chosenFor("price") : []);
      return <Checkbox label="The price column holds a discount" checked={chosen.length > 0} onChange={turn} />;
    }
    if (role === "stated") {
      const turn = (on: boolean): void => set([on ? "yes" : "no"]);
      return <Checkbox label="People only said what they would do" checked={chosen[0] === "yes"} onChange={turn} />;
    }
    if (role === "bought") {
      // Of two answers only one can mean bought.
      const tickOne = (next: string[]): void => set(options.length === 2 ? next.slice(-1) : next);
      return <Chips label={text} options={options} chosen={chosen} onChange={tickOne} />;
    }
    if (ROLES[role].takes === "choice")
      return <Select<string> label={text} options={options} value={chosen[0] ?? ""} onChange={(one) => set([one])} />;
    if (role === "prefix") {
      const label = "Choose any one of the columns that are named by a price";
      const value = chosen.length > 0 ? `${chosen[0]}…` : undefined;
      const point = (name: string): void => set(name === NONE ? undefined : name);
      return <ColumnMenu {...{ label, question, columns, value }} onChange={point} />;
    }
    if (["a", "b", "c"].includes(role)) {
      const value = typeof said === "string" && said !== NONE ? said : (chosen[0] ?? "");
      const hints = { "aria-label": `Formula for ${role}`, placeholder: "1 + 2*x − 0.3*[gender=male]" };
      return <TextRow wide label={text} {...hints} value={value} onText={(typed) => set(typed || NONE)} />;
    }
    const spare = Number(more || (role === "bids" && chosen.length === 1));
    const shown = role === "answers" ? chosenFor("bids").length : chosen.length + spare;
    function choose(at: number, name: string): void {
      const next = name === NONE ? chosen.toSpliced(at, 1) : chosen.toSpliced(at, 1, name);
      set(next.length > 0 || ROLES[role].many ? next : NONE);
    }
    const labels = (MENUS[role] ?? [text]).slice(0, Math.max(1, shown, chosen.length));
    return labels.map((label, at) => (
      <ColumnMenu key={at} {...{ label, question, columns }} value={chosen[at]} onChange={(name) => choose(at, name)} />
    ));
  }
  const tick = (feature: string): void => reply({ features: [...chosenFor("features"), feature] });
  const doubts = evidence?.doubts.filter((doubt) => doubt.role === role);
  return (
    <div className="role stack tight" data-open={open || undefined}>
      {control()}
      {doubts?.map(({ text: doubt, feature }) => (
        <Notice
          key={doubt}
          tone="warning"
          action={feature ? { label: "I knew it before quoting", run: () => tick(feature) } : undefined}
        >
          {doubt}
        </Notice>
      ))}
    </div>
  );
}

/** Asks for just the columns that this kind of file needs. The groups can be cut or renamed once they are `settled`. */
export function Roles({ settled, ...props }: Props & { settled: boolean }): ReactNode {
  const { scenario, inspection, replies, change } = props;
  const [kind, ...questions] = inspection.roles;
  const [more, setMore] = useState(false);
  const [shape] = kind.chosen;
  // A field that is emptied must not vanish from under the keyboard.
  const [touched, setTouched] = useState<string[]>(ALWAYS_ASKED);
  const reply = (next: Replies): void => {
    setTouched([...touched, Object.keys(next).at(-1)!]);
    props.reply(next);
  };
  const isShown = ({ role, open, chosen }: Question): boolean =>
    more || open || touched.includes(role) || (role === "model" ? shape === "formula" : chosen.length > 0);
  const byBids = Array.isArray(replies.bids) || (!replies.valuation && questions.some(({ role }) => role === "bids"));
  const ask = (how: string): void =>
    props.reply({
      ...clearing([...ANSWER_PARTS, "bought", "model", "stated"]),
      [how === "bids" ? how : "valuation"]: [],
    });
  const editors = (settled ? scenario.groups : []).map((spec, at, groups) => {
    const info = inspection.columns.find(({ name }) => name === spec.column);
    const onChange = (next: CategoryColumn): void => change({ groups: groups.with(at, next) });
    return info && <LabelEditor key={`labels of ${spec.column}`} {...{ info, spec, onChange }} />;
  });
  return (
    <section className="card stack roles" aria-label="The columns">
      {shape === "valuation" && (
        <Segmented
          label="How they were asked"
          value={byBids ? "bids" : "amount"}
          options={optionsOf(ASKED)}
          onChange={ask}
        />
      )}
      {questions
        .filter(isShown)
        .flatMap((question) => [
          <RoleField key={question.role} {...{ ...props, question, more, reply }} />,
          ...(question.role === "group" ? editors : []),
        ])}
      <button className="link" aria-expanded={more} onClick={() => setMore(!more)}>
        {more ? "Fewer roles" : "More roles: a cost, a base price, weights…"}
      </button>
    </section>
  );
}
