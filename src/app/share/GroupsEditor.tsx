import type { ReactNode } from "react";
import type { OwnGroup } from "../../scenario/ownExample.ts";
import { tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { Icon } from "../controls/Icon.tsx";
import { NumberField, TextField } from "../controls/TextField.tsx";

const LONGEST_NAME = 40;
const LARGEST_GROUP = 100_000;

interface Props {
  groups: OwnGroup[];
  onChange(groups: OwnGroup[]): void;
}

/** A row for each group: its name, its size and its willingness to pay. */
export function GroupsEditor({ groups, onChange }: Props): ReactNode {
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
            <span>
              <NumberField
                label={`Size of group ${u + 1}`}
                value={group.size}
                least={1}
                most={LARGEST_GROUP}
                whole
                onChange={(size) => change({ size })}
              />
            </span>
            <span>
              <NumberField
                label={`Most that group ${u + 1} is willing to pay`}
                value={group.willingness}
                least={0.01}
                most={1e9}
                onChange={(willingness) => change({ willingness })}
              />
            </span>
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
