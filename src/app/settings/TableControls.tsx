import { group } from "d3-array";
import { type ReactNode, useState } from "react";
import { columnTitle } from "../../engine/amounts.ts";
import { describeBlindness } from "../../engine/decide/settings.ts";
import { hasWholePrices } from "../../engine/pricing/guardrails.ts";
import { guardrailsText } from "../../engine/pricing/guardrailsText.ts";
import { inOrder } from "../../engine/pricing/tableOrder.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { list } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import { Checkbox, optionsOf, Segmented, Select } from "../controls/Choice.tsx";
import { update, useScenarioWithoutDelta } from "../store/state.ts";
import { ColumnPicker, combine, type QuestionProps, SidebarQuestion, sortingColumns, useColumns } from "./Question.tsx";

type Table = Pick<Scenario, "priceBy" | "noLottery" | "rising" | "falling">;
type Order = "any" | "rising" | "falling";

const NO_TABLE: Table = { priceBy: undefined, noLottery: undefined, rising: undefined, falling: undefined };

const orderOf = (table: Table, column: string): Order =>
  (["rising", "falling"] as const).find((way) => table[way]?.map(foldLabel).includes(foldLabel(column))) ?? "any";

/** The settings that give each of a table's columns its order. */
function ordersOf(columns: CategoryColumn[] = [], order: (column: string) => Order): Pick<Table, "rising" | "falling"> {
  const names = columns.map(({ column }) => column);
  const along = group(names, order);
  return { rising: along.get("rising"), falling: along.get("falling") };
}

export function LotteryChoice({ label }: { label: string }): ReactNode {
  const scenario = useScenarioWithoutDelta();
  // An order needs whole prices, so it goes with them.
  const choose = (whole: boolean): void =>
    update(whole ? { noLottery: true } : { ...NO_TABLE, priceBy: scenario.priceBy });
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
    const orders = ordersOf(columns, (column) => orderOf(scenario, column));
    combine({ priceBy: columns, noLottery: columns && scenario.noLottery, ...orders });
  };
  return <ColumnPicker label={label} scenario={scenario} chosen={scenario.priceBy} sensitive onChange={choose} />;
}

const movesDemand = ({ demand }: Scenario, column: string): boolean =>
  "features" in demand ? demand.features.includes(column) : "c" in demand && demand.c.includes(column);

/** Prices for each customer, or a rate table and its columns. */
function TableControls({ scenario, setup }: QuestionProps): ReactNode {
  const { priceBy, noLottery, rising, falling } = scenario;
  // That a table is wanted before it has a column, and the table that was set aside.
  const [{ choosing, aside }, remember] = useState<{ choosing?: boolean; aside?: Table }>({});
  const inUse = Boolean(priceBy?.length);
  const candidates = sortingColumns(scenario, useColumns(scenario));
  // A column that moves demand makes a table worth looking at.
  const first = candidates.find(({ name }) => movesDemand(scenario, name)) ?? candidates.at(0);
  const choose = (kind: "customer" | "table"): void => {
    const table: Table = aside?.priceBy ? aside : first ? { priceBy: [first.asGroup], noLottery: true } : {};
    remember({ choosing: kind === "table" && !table.priceBy, aside: { priceBy, noLottery, rising, falling } });
    combine(kind === "table" ? table : NO_TABLE);
  };
  const stayOnTable = (columns?: CategoryColumn[]): void => remember({ choosing: !columns });
  return (
    <div className="stack tight">
      <Segmented
        label="The price depends on"
        value={inUse || choosing ? "table" : "customer"}
        options={optionsOf({ customer: "All that is known", table: "A rate table" })}
        onChange={choose}
      />
      {(inUse || choosing) && <TableColumns label="Columns of the table" scenario={scenario} onChange={stayOnTable} />}
      {choosing && !inUse && <p className="fine">Choose a column. Until then, each customer has their own price.</p>}
      {inUse && <LotteryChoice label="One price for each segment, no lottery" />}
      {inUse && setup?.rateTable && <p className="fine">{describeBlindness(setup.rateTable)}</p>}
    </div>
  );
}

const DIRECTIONS = optionsOf({ any: "go either way", rising: "never fall", falling: "never rise" });

/** One choice for each column of the rate table whose labels have an order. */
export function OrderControls({ scenario, setup }: QuestionProps): ReactNode {
  return scenario.priceBy?.map(({ column, cuts }, at) => {
    const chosen = orderOf(scenario, column);
    const labels = setup?.rateTable?.columns[at]?.labels;
    if (chosen === "any" && !cuts?.length && !(labels && inOrder({ banded: false, levels: labels }, labels)))
      return null;
    const choose = (order: Order): void =>
      update(ordersOf(scenario.priceBy, (own) => (own === column ? order : orderOf(scenario, own))));
    const label = `As ${columnTitle(scenario, column)} rises, prices`;
    return <Select key={column} label={label} value={chosen} options={DIRECTIONS} onChange={choose} />;
  });
}

export function WhatPriceDependsOn({ scenario, setup, stale }: QuestionProps): ReactNode {
  const titles = (names: string[] = []): string[] => names.map((name) => columnTitle(scenario, name));
  const columns = titles(scenario.priceBy?.map(({ column }) => column));
  return (
    <SidebarQuestion
      control="prices"
      title="What may the price depend on?"
      answers={[
        columns.length > 0 && `a rate table by ${list(columns)}`,
        columns.length > 0 && hasWholePrices(scenario) && "no lotteries",
        guardrailsText({ rising: titles(scenario.rising), falling: titles(scenario.falling) }),
      ]}
    >
      <TableControls scenario={scenario} setup={stale ? undefined : setup} />
      <OrderControls scenario={scenario} setup={setup} />
    </SidebarQuestion>
  );
}
