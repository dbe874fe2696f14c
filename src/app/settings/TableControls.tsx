import { type ReactNode, useState } from "react";
import { describeBlindness } from "../../engine/decide/settings.ts";
import { hasWholePrices } from "../../engine/pricing/guardrails.ts";
import type { Setup } from "../../engine/setup.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { Checkbox, Segmented } from "../controls/Choice.tsx";
import { update, useScenarioWithoutDelta } from "../store/state.ts";
import { ColumnPicker, sortingColumns } from "./ColumnPicker.tsx";
import { combine } from "./combine.ts";
import { ordersWithin } from "./order.ts";
import { useColumns } from "./useColumns.ts";

export function LotteryChoice({ label = "One price for each segment" }: { label?: string }): ReactNode {
  const scenario = useScenarioWithoutDelta();
  // An order needs whole prices, so it goes with them.
  const choose = (whole: boolean): void =>
    update(whole ? { noLottery: true } : { noLottery: undefined, rising: undefined, falling: undefined });
  return <Checkbox label={label} checked={hasWholePrices(scenario)} onChange={choose} />;
}

interface ColumnsProps {
  label: string;
  scenario: Scenario;
  onChange?(columns?: CategoryColumn[]): void;
}

export function TableColumns({ label, scenario, onChange }: ColumnsProps): ReactNode {
  const choose = (columns?: CategoryColumn[]): void => {
    onChange?.(columns);
    combine({ priceBy: columns, noLottery: columns && scenario.noLottery, ...ordersWithin(scenario, columns) });
  };
  return <ColumnPicker label={label} scenario={scenario} chosen={scenario.priceBy} sensitive onChange={choose} />;
}

type Table = Pick<Scenario, "priceBy" | "noLottery" | "rising" | "falling">;

const movesDemand = ({ demand }: Scenario, column: string): boolean =>
  "features" in demand ? demand.features.includes(column) : "c" in demand && demand.c.includes(column);

/** Prices for each customer, or a rate table and its columns. */
export function TableControls({ scenario, setup }: { scenario: Scenario; setup?: Setup }): ReactNode {
  const { priceBy, noLottery, rising, falling, source } = scenario;
  const customers = JSON.stringify(source.kind === "synthetic" ? scenario.groups : source);
  // Both hold only for these customers: that a table is wanted before it has a column, and the table that was set aside.
  const [memory, remember] = useState<{ customers: string; choosing?: boolean; aside?: Table }>();
  const { choosing = false, aside } = memory?.customers === customers ? memory : {};
  const inUse = Boolean(priceBy?.length);
  const candidates = sortingColumns(scenario, useColumns(scenario));
  // A column that moves demand makes a table worth looking at.
  const first = candidates.find(({ name }) => movesDemand(scenario, name)) ?? candidates.at(0);
  const choose = (kind: "customer" | "table"): void => {
    const table: Table = aside?.priceBy ? aside : first ? { priceBy: [first.asGroup], noLottery: true } : {};
    remember({
      customers,
      choosing: kind === "table" && !table.priceBy,
      aside: { priceBy, noLottery, rising, falling },
    });
    combine(
      kind === "table" ? table : { priceBy: undefined, noLottery: undefined, rising: undefined, falling: undefined },
    );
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
