import { type ReactNode, useState } from "react";
import { todaysSource } from "../../engine/decide/optionsText.ts";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { Setup } from "../../engine/setup.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { count, tidy } from "../../support/format.ts";
import { referenceTo } from "../../table/formula.ts";
import { Checkbox, Select } from "../controls/Choice.tsx";
import { NumberField, TextField } from "../controls/TextField.tsx";
import { update } from "../store/state.ts";
import { combine } from "./combine.ts";
import { formulaFault } from "./DemandControls.tsx";
import { USUAL_MULTIPLES } from "./PriceControls.tsx";
import { useColumns } from "./useColumns.ts";

interface Props {
  scenario: Scenario;
  setup?: Setup;
}

/** No formula starts with an equals sign, so this option cannot be taken for a column. */
const TYPED = "=";
const LONGEST_CURRENCY = 8;

interface AmountProps {
  label: string;
  /** What it means to give none. */
  none: string;
  /** A formula to suggest. */
  example?: string;
  columns: ColumnInfo[];
  formula?: string;
  onChange(formula?: string): void;
}

/** An amount for each customer: none, a column, or a typed number or formula. */
export function AmountField({ label, none, example, columns, formula, onChange }: AmountProps): ReactNode {
  const [typing, setTyping] = useState(false);
  const references = columns
    .filter(({ numeric, idOrDate }) => numeric && !idOrDate)
    .map(({ name }): [string, string] => [referenceTo(name), name]);
  const listed = formula === undefined || references.some(([reference]) => reference === formula);
  const typed = typing || (!listed && columns.length > 0);
  return (
    <>
      <Select
        label={label}
        value={typed ? TYPED : (formula ?? "")}
        options={[["", none], ...references, [TYPED, "a number or a formula…"]]}
        onChange={(chosen) => {
          setTyping(chosen === TYPED);
          if (chosen !== TYPED) onChange(chosen || undefined);
        }}
      />
      {typed && (
        <label className="field">
          <span />
          <TextField
            aria-label={`${label}, as a formula`}
            placeholder={`such as ${example ?? `2 + 0.5*${references.at(0)?.[0] ?? "x"}`}`}
            value={formula ?? ""}
            onFocus={() => setTyping(true)}
            onText={(text) => (text.trim() === "" ? onChange(undefined) : (formulaFault(text) ?? onChange(text)))}
          />
        </label>
      )}
    </>
  );
}

/** The columns are asked for only once there is a result, so that they never hold it up. */
export const useAmountColumns = ({ scenario, setup }: Props): ColumnInfo[] => useColumns(scenario, setup !== undefined);

export function BasePriceChoice(props: Props): ReactNode {
  const { basePrice, demand, prices } = props.scenario;
  const choose = (formula?: string): void => {
    // Amounts of money make no sense as multiples, nor multiples as money.
    const sameUnits = (formula === undefined) === (basePrice === undefined) || kindOf(demand).ownPrices;
    update({
      basePrice: formula,
      prices: sameUnits ? prices : formula === undefined ? { kind: "auto" } : USUAL_MULTIPLES,
    });
  };
  return (
    <AmountField
      label="Base price"
      none="none: one list for all"
      columns={useAmountColumns(props)}
      formula={basePrice}
      onChange={choose}
    />
  );
}

export function CostChoice(props: Props): ReactNode {
  const { cost, costFormula } = props.scenario;
  return (
    <>
      <AmountField
        label="Cost of a sale"
        none="the same for all"
        columns={useAmountColumns(props)}
        formula={costFormula}
        onChange={(formula) => update({ costFormula: formula })}
      />
      {costFormula === undefined && (
        <label className="field short">
          <span>Cost of one unit</span>
          <NumberField label="Cost of one unit" value={cost} least={0} onChange={(value) => update({ cost: value })} />
        </label>
      )}
    </>
  );
}

export function TodayChoice(props: Props): ReactNode {
  const { scenario } = props;
  const otherwise = todaysSource({ ...scenario, today: undefined });
  const choose = (today?: string): void =>
    update({
      today,
      ...(today === undefined && !otherwise && scenario.minSales === "today" && { minSales: undefined }),
    });
  return (
    <AmountField
      label="Today's price"
      none={otherwise ? `as in ${otherwise}` : "not known"}
      columns={useAmountColumns(props)}
      formula={scenario.today}
      onChange={choose}
    />
  );
}

/** Shown wherever today's sales are known. */
export function KeepSales({ scenario: { minSales }, setup }: Props): ReactNode {
  const today = setup?.baselines.today;
  if (!today && minSales !== "today") return null;
  return (
    <Checkbox
      label={`Keep ${setup?.baselines.tried ? "the trial's" : "today's"} sales`}
      checked={minSales === "today"}
      onChange={(checked) => combine({ minSales: checked ? "today" : undefined })}
      help={today && <span className="fine"> {count(today.sales)} units</span>}
    />
  );
}

export function SalesFloor({ scenario: { minSales = 0 }, setup }: Props): ReactNode {
  return (
    <label className="field short">
      <span>Sell at least this many units</span>
      <NumberField
        label="Sell at least this many units"
        value={minSales === "today" ? tidy(setup?.floor ?? 0, 6) : minSales}
        least={0}
        onChange={(units) => combine({ minSales: units || undefined })}
      />
    </label>
  );
}

export function CurrencyField({
  currency = "",
  onChange,
}: {
  currency?: string;
  onChange(currency?: string): void;
}): ReactNode {
  return (
    <label className="field">
      <span>Currency</span>
      <TextField
        placeholder="such as € or KSh"
        maxLength={LONGEST_CURRENCY}
        value={currency}
        onText={(text) => onChange(text.trim() || undefined)}
      />
    </label>
  );
}
