import { type ReactNode, useState } from "react";
import type { ColumnInfo, Inspection } from "../../engine/inspect/inspection.ts";
import { count } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import type { DeclaredType } from "../../table/table.ts";
import { optionsOf } from "../controls/Choice.tsx";
import { TextField } from "../controls/TextField.tsx";

const TYPES: Record<DeclaredType, string> = { number: "Number", label: "Label", date: "Date", id: "Id" };
/** A wider file shows this many columns at first. */
const FIRST_SHOWN = 30;

/** The columns whose names or questions hold what is typed, with the field for that where they are many. */
export function useFinder(columns: ColumnInfo[], label: string): [ColumnInfo[], ReactNode] {
  const [sought, setSought] = useState("");
  return [
    columns.filter(({ name, question = "" }) => foldLabel(`${name} ${question}`).includes(foldLabel(sought))),
    columns.length > FIRST_SHOWN && (
      <TextField aria-label={label} placeholder={label} value={sought} onText={setSought} />
    ),
  ];
}

/** Every column with a few of its values and its type. `retype` is absent where types cannot be changed. */
export function ColumnTable({
  inspection: { columns },
  retype,
}: {
  inspection: Inspection;
  retype?(column: string, type: DeclaredType): void;
}): ReactNode {
  const [found, finder] = useFinder(columns, "Find a column");
  const [all, setAll] = useState(false);
  return (
    <section className="card stack tight column-table">
      {finder}
      <table aria-label="Columns">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Sample values</th>
            <th scope="col">Type</th>
          </tr>
        </thead>
        <tbody>
          {(all ? found : found.slice(0, FIRST_SHOWN)).map(({ name, question, examples, takenAs }) => (
            <tr key={columns.findIndex((column) => column.examples === examples)}>
              <th scope="row">
                {name} <span className="fine">{question}</span>
              </th>
              <td className="samples">{examples.join(" · ") || "(empty)"}</td>
              <td>
                <select
                  aria-label={`Type of ${name}`}
                  value={takenAs}
                  disabled={!retype}
                  onChange={({ target }) => retype?.(name, target.value as DeclaredType)}
                >
                  {optionsOf(TYPES).map(([type, text]) => (
                    <option key={type} value={type}>
                      {text}
                    </option>
                  ))}
                </select>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {found.length === 0 && <p className="fine">No column has that in its name.</p>}
      {!all && found.length > FIRST_SHOWN && (
        <button onClick={() => setAll(true)}>Show all {count(found.length)} columns</button>
      )}
    </section>
  );
}
