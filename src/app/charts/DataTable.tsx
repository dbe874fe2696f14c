import { isValidElement, type ReactElement, type ReactNode } from "react";
import { brief } from "../../support/format.ts";

/** Text, a number, or a number with its own wording. Files get the number in full. */
export type TableCell = string | number | { value: number; text: string };

export const cellOf = (value: number, write: (value: number) => string = brief): TableCell => ({
  value,
  text: write(value),
});

export interface DataTable {
  columns: string[];
  rows: TableCell[][];
}

interface Props {
  columns: string[];
  /** A table that is never saved may have markup in its cells. */
  rows: (TableCell | ReactElement)[][];
  label: string;
  /** The row to set apart. */
  marked?: number;
  /** On a phone, each row becomes a block of labelled figures rather than scrolling sideways. */
  stacks?: boolean;
  /** A last cell for each row. */
  action?(row: number): ReactNode;
}

function shown(cell: TableCell | ReactElement): ReactNode {
  if (typeof cell === "number") return brief(cell, 6);
  return typeof cell === "object" && "text" in cell ? cell.text : cell;
}

export function TableView({ label, columns, rows, marked, stacks, action }: Props): ReactNode {
  const aligned = columns.map((_, column) =>
    rows.some(({ [column]: cell }) => typeof cell !== "string" && (column > 0 || !isValidElement(cell)))
      ? "number"
      : undefined,
  );
  return (
    <div className="scroller" tabIndex={0} role="group" aria-label={label}>
      <table className={stacks ? "stacks" : undefined}>
        <thead>
          <tr>
            {columns.map((name, column) => (
              <th key={column} scope="col" className={aligned[column]}>
                {name}
              </th>
            ))}
            {action && <td />}
          </tr>
        </thead>
        <tbody>
          {rows.map(([first, ...rest], row) => (
            <tr key={row} aria-current={row === marked || undefined}>
              <th scope="row" className={aligned[0]} colSpan={rest.length === 0 ? columns.length : undefined}>
                {shown(first)}
              </th>
              {rest.map((cell, at) => (
                <td key={at} className={aligned[at + 1]} data-label={columns[at + 1]}>
                  {shown(cell)}
                </td>
              ))}
              {action && <td className="number">{action(row)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The row that starts with `place`, as a tooltip. */
export function rowTip({ columns, rows }: DataTable, place: number): ReactNode {
  const row = rows.find(([first]) => (typeof first === "object" ? first.value : first) === place);
  return row?.map((cell, at) => (
    <div key={at} hidden={cell === ""}>
      <span>{columns[at]}</span> {at === 0 ? <b>{shown(cell)}</b> : shown(cell)}
    </div>
  ));
}
