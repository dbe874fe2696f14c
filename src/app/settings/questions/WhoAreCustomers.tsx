import { sum } from "d3-array";
import type { ReactNode } from "react";
import { DEFAULT_SCENARIO } from "../../../scenario/examples.ts";
import { LARGEST_SEED } from "../../../scenario/settings/settings.ts";
import { list, plural } from "../../../support/format.ts";
import { GlossaryTerm } from "../../controls/Term.tsx";
import { NumberField } from "../../controls/TextField.tsx";
import { sourceName } from "../../customers/names.ts";
import { goTo, update } from "../../store/state.ts";
import { type QuestionProps, SidebarQuestion, type SidebarSetting } from "../Question.tsx";
import { simulationSettings } from "../SyntheticControls.tsx";

function Origin({ scenario, setup }: QuestionProps): ReactNode {
  const rows = setup && sum(setup.groups, ({ size }) => size);
  return (
    <p className="fine">
      {sourceName(scenario.source)}
      {setup && rows !== undefined && `: ${plural(rows, "row")} in ${setup.groups.length} groups`}.{" "}
      <button className="link" onClick={() => goTo("customers")}>
        Columns and groups…
      </button>
    </p>
  );
}

function Seed({ seed }: { seed: number }): ReactNode {
  return (
    <div className="field short">
      <span>
        Seed
        <GlossaryTerm name="a seed" />
      </span>
      <NumberField
        label="Seed"
        value={seed}
        least={0}
        most={LARGEST_SEED}
        whole
        onChange={(value) => update({ seed: value })}
      />
    </div>
  );
}

export function WhoAreCustomers(props: QuestionProps): ReactNode {
  const { source, seed, groups, weight, keep = [], drop = [] } = props.scenario;
  const settings: SidebarSetting[] =
    source.kind === "synthetic"
      ? simulationSettings({ scenario: props.scenario, source })
      : [
          { answer: `grouped by ${list(groups.map(({ column }) => column))}`, control: <Origin {...props} /> },
          { answer: weight && `weighted by ${weight}` },
          { answer: keep.length > 0 && `only ${list(keep, 2)}` },
          { answer: drop.length > 0 && `without ${list(drop, 2)}` },
        ];
  return (
    <SidebarQuestion
      control="customers"
      title="Who are the customers?"
      settings={[
        ...settings,
        { answer: seed !== DEFAULT_SCENARIO.seed && `seed ${seed}`, control: <Seed seed={seed} /> },
      ]}
    />
  );
}
