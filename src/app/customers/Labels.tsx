import type { ReactNode } from "react";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { typedNumbers } from "../../scenario/settings/kinds.ts";
import { Checkbox } from "../controls/Choice.tsx";
import { TextRow } from "../controls/TextField.tsx";

type Props = { info?: ColumnInfo; spec: CategoryColumn; onChange(spec: CategoryColumn): void };

/** How a column is cut into bands, or its labels renamed and merged. */
export function LabelEditor({ info, spec, onChange }: Props): ReactNode {
  const { cuts, rename = [] } = spec;
  const setName = (from: string, to: string): void =>
    onChange({
      ...spec,
      rename: [...rename.filter(([label]) => label !== from), ...(to.trim() ? [[from, to] as [string, string]] : [])],
    });
  const setCuts = (text: string): string | void => {
    const values = typedNumbers(text);
    return values.length === 0 || values.some(Number.isNaN)
      ? "Type numbers with commas between them, such as 30, 50."
      : onChange({ ...spec, cuts: values });
  };
  if (!info) return null;
  return (
    <>
      {info.thirds && (
        <Checkbox
          label={`Cut ${info.name} into bands`}
          checked={cuts !== undefined}
          onChange={(banded) => onChange({ column: spec.column, cuts: banded ? info.thirds : undefined })}
        />
      )}
      {cuts && <TextRow label="Bands start at" value={cuts.join(", ")} onText={setCuts} />}
      {!cuts && info.levels && (
        <details open={rename.length > 0 || undefined}>
          <summary className="label">Rename or merge the labels of {info.name}</summary>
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
