import type { ReactNode } from "react";

/** The numbers under the pointer: a title, then pairs of a name and a value. */
export function Tip({ title, lines }: { title: string; lines: [name: string, value: string][] }): ReactNode {
  return (
    <div className="hover">
      <b>{title}</b>
      {lines.map(([name, value], line) => (
        <div key={line}>
          <span>{name}</span> {value}
        </div>
      ))}
    </div>
  );
}
