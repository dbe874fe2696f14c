import { type ReactNode, useState } from "react";
import type { Setup } from "../../engine/setup.ts";
import { describeBlindness } from "../../engine/wording/decide/settings.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { Check, Segmented } from "../controls/Choice.tsx";
import { update, useScenarioWithoutDelta } from "../store/state.ts";
import { ColumnPicker, sortingColumns } from "./ColumnPicker.tsx";
import { combine } from "./combine.ts";
import { useColumns } from "./useColumns.ts";

export function LotteryChoice({ label = "One price for each segment" }: { label?: string }): ReactNode {
  const { noLottery = false } = useScenarioWithoutDelta();
  return (
    <Check label={label} checked={noLottery} onChange={(checked) => update({ noLottery: checked || undefined })} />
  );
}

interface ColumnsProps {
  label: string;
  scenario: Scenario;
  onChange?(columns?: CategoryColumn[]): void;
}

export function TableColumns({ label, scenario, onChange }: ColumnsProps): ReactNode {
  const choose = (columns?: CategoryColumn[]): void => {
    onChange?.(columns);
    combine({ priceBy: columns, noLottery: columns && scenario.noLottery });
  };
  return <ColumnPicker label={label} scenario={scenario} chosen={scenario.priceBy} sensitive onChange={choose} />;
}

type Table = Pick<Scenario, "priceBy" | "noLottery">;

const movesDemand = ({ demand }: Scenario, column: string): boolean =>
  "features" in demand ? demand.features.includes(column) : "c" in demand && demand.c.includes(column);

/** Prices for each customer, or a rate table and its columns. */
export function TableControls({ scenario, setup }: { scenario: Scenario; setup?: Setup }): ReactNode {
  const { priceBy, noLottery, source } = scenario;
  const customers = JSON.stringify(source.kind === "synthetic" ? scenario.groups : source);
  // Both hold only for these customers: that a table is wanted before it has a column, and the table that was set aside.
  const [memory, remember] = useState<{ customers: string; choosing?: boolean; aside?: Table }>();
  const { choosing = false, aside } = memory?.customers === customers ? memory : {};
  const inUse = Boolean(priceBy?.length);
  const candidates = sortingColumns(scenario, useColumns(scenario));
  // A column that moves demand makes a table worth looking at.
  const first = candidates.find(({ name }) => movesDemand(scenario, name)) ?? candidates.at(0);
  const choose = (kind: "customer" | "table"): void => {
    const table = aside?.priceBy ? aside : { priceBy: first && [first.asGroup] };
    remember({ customers, choosing: kind === "table" && !table.priceBy, aside: { priceBy, noLottery } });
    combine(kind === "table" ? table : { priceBy: undefined, noLottery: undefined });
  };
  return (
    <>
      <Segmented
        label="The price depends on"
        value={inUse || choosing ? "table" : "customer"}
        options={[
          ["customer", "All that is known"],
          ["table", "A rate table"],
        ]}
        onChange={choose}
      />
      {(inUse || choosing) && (
        <TableColumns
          label="Columns of the table"
          scenario={scenario}
          onChange={(columns) => remember({ customers, choosing: !columns })}
        />
      )}
      {choosing && !inUse && <p className="fine">Choose a column. Until then, each customer has their own price.</p>}
      {inUse && <LotteryChoice label="One price for each segment, no lottery" />}
      {inUse && setup?.rateTable && <p className="fine">{describeBlindness(setup.rateTable)}</p>}
    </>
  );
}
