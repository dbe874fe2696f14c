import { sum } from "d3-array";
import type { ReactNode } from "react";
import type { Scenario, Source } from "../../scenario/schema.ts";
import { nameOfGroup, regroup, shareOut } from "../../scenario/simulatedGroups.ts";
import { brief, count, list } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { syntheticGroupName } from "../../table/synthetic.ts";
import { Select } from "../controls/Choice.tsx";
import { Slider } from "../controls/Slider.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { update } from "../store/state.ts";
import type { SidebarSetting } from "./Question.tsx";

type Props = { scenario: Scenario; source: Extract<Source, { kind: "synthetic" }> };

const totalOf = ({ sizes }: Props["source"]): number => sum(sizes);

function Size({ source }: Props): ReactNode {
  const even = Math.max(...source.sizes) - Math.min(...source.sizes) <= 1;
  const proportions = even ? source.sizes.map(() => 1) : source.sizes;
  return (
    <>
      <Slider
        label="How many"
        fieldLabel="Customers in all"
        track={{ min: 100, max: 20_000, step: 100 }}
        value={totalOf(source)}
        least={source.sizes.length}
        most={LIMITS.rows}
        whole
        onChange={(size) => update({ source: { ...source, sizes: shareOut(size, proportions) } })}
      />
      <Slider
        label="Gap in keenness"
        fieldLabel="How much keener the last group is"
        track={{ min: -3, max: 3, step: 0.1 }}
        value={source.traitGap ?? 0}
        least={-10}
        most={10}
        onChange={(gap) => update({ source: { ...source, traitGap: gap || undefined } })}
      />
    </>
  );
}

function Groups({ scenario, source }: Props): ReactNode {
  const nameOf = (u: number): string => nameOfGroup(scenario, u) ?? `group ${syntheticGroupName(u)}`;
  return (
    <>
      <p className="fine">
        Customers differ in how keen they are. The gap is how much keener the last group is than the first.
      </p>
      <Select
        label="Keenness is"
        value={source.feature}
        options={[
          ["normal", "normal (bell curve)"],
          ["uniform", "uniform, over a span of 1"],
        ]}
        onChange={(feature) => update({ source: { ...source, feature } })}
      />
      <Slider
        label="Groups"
        fieldLabel="Count of groups"
        track={{ min: 2, max: LIMITS.groups, step: 1 }}
        value={source.sizes.length}
        least={2}
        most={LIMITS.groups}
        whole
        onChange={(groups) => update(regroup(scenario, groups))}
      />
      {source.sizes.map((size, u) => (
        <label key={u} className="field short">
          <span>Size of {nameOf(u)}</span>
          <NumberField
            label={`Size of ${nameOf(u)}`}
            value={size}
            least={1}
            most={LIMITS.rows}
            whole
            onChange={(value) => update({ source: { ...source, sizes: source.sizes.with(u, value) } })}
          />
        </label>
      ))}
    </>
  );
}

export function simulationSettings(props: Props): SidebarSetting[] {
  const { sizes, traitGap, feature } = props.source;
  return [
    { answer: String(sizes) !== "1000,1000" && `groups of ${list(sizes.map(count), 4)}`, control: <Size {...props} /> },
    { answer: !!traitGap && `gap in keenness ${brief(traitGap)}`, control: <Groups {...props} /> },
    { answer: feature === "uniform" && "keenness spread evenly" },
  ];
}
