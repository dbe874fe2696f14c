import { sort } from "d3-array";
import { type ReactNode, useState } from "react";
import type { ColumnInfo, Inspection } from "../../../engine/inspect/inspection.ts";
import type { Scenario } from "../../../scenario/schema.ts";
import { count, plural } from "../../../support/format.ts";
import { foldLabel } from "../../../table/find.ts";
import type { DeclaredType } from "../../../table/table.ts";
import { optionsOf } from "../../controls/Choice.tsx";
import { TextField } from "../../controls/TextField.tsx";
import { describeDialect } from "../mapping/Reading.tsx";
import "./columns.css";
import { roleDetails } from "./roleDetails.tsx";
import { COLUMN_ROLES, type RoleName, roleOf, rolesFor, withRole } from "./roles.ts";

interface Props {
  inspection: Inspection;
  scenario: Scenario;
  /** While a question is open, the roles are only a guess and are not shown. */
  asking: boolean;
  change(changes: Partial<Scenario>): void;
  /** Absent where the columns' types cannot be changed. */
  retype?(column: string, type: DeclaredType): void;
}

const TYPES: Record<DeclaredType, string> = { number: "Number", label: "Label", date: "Date", id: "Id" };
/** A wider file shows this many columns at first, and all that have a role. */
const FIRST_SHOWN = 20;

function Menu<Value extends string>(props: {
  label: string;
  value: Value;
  options: [Value, string][];
  onChange(value: Value): void;
}): ReactNode {
  return (
    <select
      aria-label={props.label}
      value={props.value}
      onChange={({ target }) => props.onChange(target.value as Value)}
    >
      {props.options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** Every column with a few of its values, its type and its role. */
export function ColumnTable({ inspection, scenario, asking, change, retype }: Props): ReactNode {
  const { columns, rowCount, dialect } = inspection;
  const [sought, setSought] = useState("");
  const [all, setAll] = useState(false);
  // Those with a role come first, and a survey tool's own records last. The order then holds still.
  const [first] = useState(scenario);
  const place = (column: ColumnInfo): number =>
    (asking ? 0 : Object.keys(COLUMN_ROLES).indexOf(roleOf(first, column))) + Number(column.idOrDate) / 2;
  const rows = sort(
    columns.map((column, at) => ({ column, at, role: asking ? "unused" : roleOf(scenario, column) })),
    ({ column }) => place(column),
  );
  const shown = rows.filter(({ column: { name, question = "" }, role }, at) =>
    sought
      ? foldLabel(`${name} ${question}`).includes(foldLabel(sought))
      : all || at < FIRST_SHOWN || role !== "unused",
  );
  // The arrow keys pass through a menu's roles, and must not take each from its column on the way.
  const [last, setLast] = useState<{ name: string; before: Scenario; after: string }>();
  const lastHolds = last?.after === JSON.stringify(scenario);
  const startFor = ({ name }: ColumnInfo): Scenario => (lastHolds && last.name === name ? last.before : scenario);
  const give = (column: ColumnInfo, role: RoleName): void => {
    const before = startFor(column);
    const after = role === roleOf(before, column) ? before : withRole(before, column, role, inspection);
    setLast({ name: column.name, before, after: JSON.stringify(after) });
    change(after);
  };
  return (
    <div className="stack tight column-table">
      <div className="row apart">
        <p className="fine">
          {plural(rowCount, "row")} and {plural(columns.length, "column")}, read as {describeDialect(dialect)}.
        </p>
        {columns.length > FIRST_SHOWN && (
          <TextField aria-label="Find a column" placeholder="Find a column" value={sought} onText={setSought} />
        )}
      </div>
      <table aria-label="Columns">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Sample values</th>
            <th scope="col">Type</th>
            {!asking && <th scope="col">Role</th>}
          </tr>
        </thead>
        {shown.map(({ column, at, role }) => {
          const { name, question, examples, takenAs } = column;
          const details = !asking && roleDetails({ column, role, scenario, change });
          return (
            <tbody key={at} data-used={role !== "unused" || undefined}>
              <tr>
                <th scope="row">
                  {name}
                  {question && <span title={question}>{question}</span>}
                </th>
                <td className="samples" title={examples.join(" · ")}>
                  {examples.join(" · ") || "(empty)"}
                </td>
                <td>
                  {retype ? (
                    <Menu
                      label={`Type of ${name}`}
                      value={takenAs}
                      options={optionsOf(TYPES)}
                      onChange={(type) => retype(name, type)}
                    />
                  ) : (
                    TYPES[takenAs]
                  )}
                </td>
                {!asking && (
                  <td className="role-menu">
                    <Menu
                      label={`Role of ${name}`}
                      value={role}
                      options={rolesFor(startFor(column), role)}
                      onChange={(next) => give(column, next)}
                    />
                  </td>
                )}
              </tr>
              {details && (
                <tr className="details">
                  <td colSpan={4}>{details}</td>
                </tr>
              )}
            </tbody>
          );
        })}
      </table>
      {shown.length === 0 && <p className="fine">No column has that in its name.</p>}
      {!sought && shown.length < rows.length && (
        <div className="row">
          <button onClick={() => setAll(true)}>Show all {count(rows.length)} columns</button>
        </div>
      )}
    </div>
  );
}
