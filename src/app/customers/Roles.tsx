import { Fragment, type ReactNode, useId, useState } from "react";
import type { ColumnInfo, Inspection } from "../../engine/inspect/inspection.ts";
import type { Question } from "../../engine/inspect/text.ts";
import { NONE, type Replies, type Role } from "../../scenario/mapping.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { Checkbox, Chips, optionsOf, Segmented, Select } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { TextField } from "../controls/TextField.tsx";
import { MODEL_NAMES } from "../settings/DemandControls.tsx";
import { useFinder } from "./AllColumns.tsx";
import { LabelEditor } from "./Labels.tsx";
import { DEMAND_ROLES } from "./useRoles.ts";

interface Props {
  inspection: Inspection;
  /** What has been said, which the inspection may not have caught up with. */
  replies: Replies;
  reply(replies: Replies): void;
}

/** The roles that are shown though they are neither needed nor filled. The others wait behind a button. */
const ALWAYS_ASKED: Role[] = ["features", "per"];
const ASKED_LAST: Role[] = ["basePrice", "cost", "today", "weight", "surveyWeight"];

/** The replies that were about the column that another role had. */
const FOLLOWING: Partial<Record<Role, Role[]>> = {
  price: ["discount", "discountIn", "stated"],
  outcome: ["bought", "trials", "model"],
  trials: ["bought", "model"],
  bought: ["model"],
  answers: ["bought", "model"],
  prefix: ["bought"],
};

/** Where a role takes several columns, each has a menu of its own. Only the first is needed. */
const MENUS: Partial<Record<Role, string[]>> = {
  bids: [
    "Which column holds the first bid?",
    "The follow-up bid, if there was one",
    "The lower follow-up, if it has its own column",
  ],
  answers: [
    "Which column holds the answer to the first bid?",
    "The answer to the follow-up",
    "The answer to the lower follow-up",
  ],
  group: ["Which groups should be treated fairly?", "Cross those groups with"],
};

const ASKED = { amount: "They named an amount", bids: "They said yes or no to a bid" };

function ColumnMenu(props: {
  label: string;
  question: Question;
  columns: ColumnInfo[];
  value?: string;
  onChange(name?: string): void;
}): ReactNode {
  const { label, question, columns, value } = props;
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
    <div className="field wide" data-open={open || undefined}>
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        value={value ?? (open ? "" : NONE)}
        onChange={({ target }) => props.onChange(target.value === NONE ? undefined : target.value)}
      >
        {open && <option value="">Choose a column…</option>}
        <option value={NONE}>None</option>
        {value !== undefined && !columns.some(({ name }) => name === value) && <option>{value}</option>}
        {likely.length > 0 && <optgroup label="Could be">{options(likely)}</optgroup>}
        <optgroup label="Other columns">{options(columns.filter((column) => !likely.includes(column)))}</optgroup>
      </select>
    </div>
  );
}

const chosenFor = ({ roles }: Inspection, role: Role): string[] => roles.find((one) => one.role === role)?.chosen ?? [];

/** A tick box for each column that is not already the group, or what demand comes from. */
function Features({ inspection, label, chosen, reply }: Props & { label: string; chosen: string[] }): ReactNode {
  const taken = [...DEMAND_ROLES, "group" as const].flatMap((role) => chosenFor(inspection, role));
  const [prefix] = chosenFor(inspection, "prefix");
  const free = inspection.columns.filter(
    ({ name, question = name, type }) =>
      !taken.includes(name) && !(prefix && question.includes(prefix)) && type !== "empty",
  );
  const [found, finder] = useFinder(free, "Find a column to tick");
  return (
    <>
      <Chips
        label={label}
        options={found.map(({ name, question }) => [name, question ? `${name}: ${question.slice(0, 40)}` : name])}
        chosen={chosen.filter((name) => !taken.includes(name))}
        onChange={(features) => reply({ features })}
      />
      {finder}
      <p className="fine">Leave out whatever is only known afterwards.</p>
    </>
  );
}

/** One role's control, with whatever the values say against it. */
export function RoleField(props: Props & { question: Question; more?: boolean }): ReactNode {
  const { question, inspection, replies, reply, more } = props;
  const { role, text, choices, open } = question;
  const { columns, evidence } = inspection;
  const said = replies[role];
  const chosen = Array.isArray(said) ? said : question.chosen;
  const set = (value: string | string[]): void =>
    reply({ ...Object.fromEntries((FOLLOWING[role] ?? []).map((other) => [other, undefined])), [role]: value });
  const options = choices.map(({ value, label }) => [value, label] as const);

  const tick = (feature: string): void => reply({ features: [...chosenFor(inspection, "features"), feature] });

  function control(): ReactNode {
    if (role === "features") return <Features {...props} label={text} chosen={chosen} />;
    if (role === "discount")
      return (
        <Checkbox
          label="The price column holds a discount"
          checked={chosen.length > 0}
          onChange={(on) => reply({ discount: on ? chosenFor(inspection, "price") : [], discountIn: undefined })}
        />
      );
    if (role === "stated")
      return (
        <Checkbox
          label="People only said what they would do"
          checked={chosen[0] === "yes"}
          onChange={(on) => set([on ? "yes" : "no"])}
        />
      );
    if (role === "bought") {
      // Of two answers only one can mean bought.
      const choose = (next: string[]): void => set(options.length === 2 ? next.slice(-1) : next);
      return <Chips label={text} options={options} chosen={chosen} onChange={choose} />;
    }
    if (role === "model" || role === "discountIn") {
      const menu =
        role === "model" ? { label: "Demand model", options: optionsOf(MODEL_NAMES) } : { label: text, options };
      return <Select<string> {...menu} value={chosen[0] ?? ""} onChange={(choice) => set([choice])} />;
    }
    if (role === "prefix")
      return (
        <ColumnMenu
          label="Choose any one of the columns that are named by a price"
          {...{ question, columns }}
          value={chosen.length > 0 ? `${chosen[0]}…` : undefined}
          onChange={(name) => reply({ prefix: name, bought: undefined })}
        />
      );
    if (role === "a" || role === "b" || role === "c")
      return (
        <label className="field wide" data-open={open || undefined}>
          {text}
          <TextField
            aria-label={`Formula for ${role}`}
            placeholder="1 + 2*x − 0.3*[gender=male]"
            value={typeof said === "string" && said !== NONE ? said : (chosen[0] ?? "")}
            onText={(typed) => set(typed || NONE)}
          />
        </label>
      );
    const labels = MENUS[role] ?? [text];
    const follow = chosenFor(inspection, "bids").length;
    const shown =
      role === "answers" ? follow : chosen.length + Number(more || (role === "bids" && chosen.length === 1));
    return labels.slice(0, Math.max(1, shown, chosen.length)).map((label, at) => (
      <ColumnMenu
        key={at}
        {...{ label, question, columns }}
        value={chosen[at]}
        onChange={(name) => {
          const next = chosen.toSpliced(at, 1, ...(name === undefined ? [] : [name]));
          set(next.length > 0 || MENUS[role] ? next : NONE);
        }}
      />
    ));
  }
  const doubts = evidence?.doubts.filter((doubt) => doubt.role === role);
  return (
    <div className="role stack tight" data-open={(open && (role === "bought" || role === "discountIn")) || undefined}>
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

/** Asks for just the columns that this kind of file needs. `groups` can be cut or renamed, once they are settled. */
export function Roles(props: Props & { groups: CategoryColumn[]; regroup(groups: CategoryColumn[]): void }): ReactNode {
  const { groups, regroup } = props;
  const { roles, columns } = props.inspection;
  const [more, setMore] = useState(false);
  const [shape] = roles[0].chosen;
  const isMain = ({ role, open, chosen }: Question): boolean =>
    ALWAYS_ASKED.includes(role) || open || (role === "model" ? shape === "formula" : chosen.length > 0);
  // A field that is emptied must not vanish from under the keyboard.
  const [touched, setTouched] = useState<string[]>([]);
  const reply = (replies: Replies): void => {
    setTouched([...touched, Object.keys(replies).at(-1)!]);
    props.reply(replies);
  };
  const { bids, valuation } = props.replies;
  const asked = (bids ?? (!valuation && roles.some(({ role }) => role === "bids"))) ? "bids" : "amount";
  const cleared = Object.fromEntries(DEMAND_ROLES.map((role) => [role, undefined]));
  return (
    <section className="card stack roles" aria-label="The columns">
      {shape === "valuation" && (
        <Segmented
          label="How they were asked"
          value={asked}
          options={optionsOf(ASKED)}
          onChange={(how) =>
            props.reply({ ...cleared, bought: undefined, ...(how === "bids" ? { bids: [] } : { valuation: [] }) })
          }
        />
      )}
      {roles
        .slice(1)
        .filter((question) => more || isMain(question) || touched.includes(question.role))
        .sort((a, b) => Number(ASKED_LAST.includes(a.role)) - Number(ASKED_LAST.includes(b.role)))
        .map((question) => (
          <Fragment key={question.role}>
            <RoleField {...{ ...props, question, more, reply }} />
            {question.role === "group" &&
              groups.map((spec, at) => (
                <LabelEditor
                  key={spec.column}
                  info={columns.find(({ name }) => name === spec.column)}
                  spec={spec}
                  onChange={(next) => regroup(groups.with(at, next))}
                />
              ))}
          </Fragment>
        ))}
      <button className="link" aria-expanded={more} onClick={() => setMore(!more)}>
        {more ? "Fewer roles" : "More roles: a cost, a base price, weights…"}
      </button>
    </section>
  );
}
