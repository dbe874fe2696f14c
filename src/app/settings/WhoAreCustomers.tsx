import { sum } from "d3-array";
import type { ReactNode } from "react";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { LARGEST_SEED } from "../../scenario/settings/settings.ts";
import { groupTitle, shareOut, type Simulation } from "../../scenario/simulatedGroups.ts";
import { brief, count, list, plural } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import type { StopCode } from "../../support/refusal.ts";
import { Checkbox, optionsOf, Select } from "../controls/Choice.tsx";
import { Slider } from "../controls/Slider.tsx";
import { NumberRow } from "../controls/TextField.tsx";
import { sourceName } from "../customers/names.ts";
import { goTo, update } from "../store/state.ts";
import { type Answer, type QuestionProps, SidebarQuestion } from "./Question.tsx";
import { withGroupCount } from "./willingToPay.ts";

const SPREADS = optionsOf({ normal: "normal (bell curve)", uniform: "uniform, over a span of 1" });

function SimulationControls({ scenario, source }: QuestionProps & { source: Simulation }): ReactNode {
  const { sizes, traitGap = 0, feature } = source;
  const set = (changes: Partial<Simulation>): void => update({ source: { ...source, ...changes } });
  const proportions = Math.max(...sizes) - Math.min(...sizes) <= 1 ? sizes.map(() => 1) : sizes;
  return (
    <>
      <Slider
        label="How many"
        fieldLabel="Customers in all"
        track={{ min: 100, max: 20_000, step: 100 }}
        value={sum(sizes)}
        least={sizes.length}
        most={LIMITS.rows}
        onChange={(total) => set({ sizes: shareOut(total, proportions) })}
      />
      <Slider
        label="Gap in keenness"
        fieldLabel="How much keener the last group is"
        track={{ min: -3, max: 3, step: 0.1 }}
        value={traitGap}
        least={-10}
        most={10}
        onChange={(gap) => set({ traitGap: gap || undefined })}
      />
      <p className="fine">
        Customers differ in how keen they are. The gap is how much keener the last group is than the first.
      </p>
      <Select label="Keenness is" value={feature} options={SPREADS} onChange={(to) => set({ feature: to })} />
      <Slider
        label="Groups"
        fieldLabel="Count of groups"
        track={{ min: 2, max: LIMITS.groups, step: 1 }}
        value={sizes.length}
        onChange={(groups) => update(withGroupCount(scenario, groups))}
      />
      {sizes.map((size, u) => (
        <NumberRow
          key={u}
          label={`Size of ${groupTitle(scenario, u)}`}
          value={size}
          least={1}
          most={LIMITS.rows - sum(sizes) + size}
          whole
          onChange={(value) => set({ sizes: sizes.with(u, value) })}
        />
      ))}
    </>
  );
}

const simulationAnswers = ({ sizes, traitGap = 0, feature }: Simulation): Answer[] => [
  String(sizes) !== "1000,1000" && `groups of ${list(sizes.map(count), 4)}`,
  traitGap !== 0 && `gap in keenness ${brief(traitGap)}`,
  feature === "uniform" && "keenness spread evenly",
];

const fileAnswers = ({ groups, weight, keep = [], drop = [] }: Scenario): Answer[] => [
  `grouped by ${list(groups.map(({ column }) => column))}`,
  weight && `weighted by ${weight}`,
  keep.length > 0 && `only ${list(keep, 2)}`,
  drop.length > 0 && `without ${list(drop, 2)}`,
];

/** Each follows "despite". */
const STOP_NAMES: Record<StopCode, string> = {
  "mixed-currency": "amounts in several currencies",
  "choose-one": "rows that are choices among options",
  "several-products": "offers of several products",
  "suspect-code": "a value that may be a code for no answer",
  "outcome-leak": "a column that gives the outcome away",
  "weak-price-effect": "an unclear effect of price",
  "most-rows-left-out": "most rows being left out",
};

const setSeed = (seed: number): void => update({ seed });

export function WhoAreCustomers({ scenario, setup }: QuestionProps): ReactNode {
  const { source, seed, despite = [] } = scenario;
  const rows = sum(setup?.groups ?? [], ({ size }) => size);
  const takeBack = (at: number): void => update({ despite: despite.length > 1 ? despite.toSpliced(at, 1) : undefined });
  return (
    <SidebarQuestion
      control="customers"
      title="Who are the customers?"
      answers={[
        ...(source.kind === "synthetic" ? simulationAnswers(source) : fileAnswers(scenario)),
        seed !== DEFAULT_SCENARIO.seed && `seed ${seed}`,
        ...despite.map((code) => `going on despite ${STOP_NAMES[code]}`),
      ]}
    >
      {source.kind === "synthetic" ? (
        <SimulationControls scenario={scenario} source={source} />
      ) : (
        <p className="fine">
          {sourceName(source)}
          {setup && `: ${plural(rows, "row")} in ${setup.groups.length} groups`}.{" "}
          <button className="link" onClick={() => goTo("customers")}>
            Columns and groups…
          </button>
        </p>
      )}
      <NumberRow label="Seed" term="a seed" value={seed} least={0} most={LARGEST_SEED} whole onChange={setSeed} />
      {despite.map((code, at) => (
        <Checkbox key={at} label={`Go on despite ${STOP_NAMES[code]}`} checked onChange={() => takeBack(at)} />
      ))}
    </SidebarQuestion>
  );
}
