import { type ReactNode, useState } from "react";
import { columnTitle } from "../../engine/amounts.ts";
import { isAmount, typedNumber } from "../../scenario/settings/kinds.ts";
import { LONGEST_CURRENCY } from "../../scenario/settings/settings.ts";
import { referenceTo } from "../../table/formula.ts";
import { Select } from "../controls/Choice.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { update } from "../store/state.ts";
import { useColumns } from "./ColumnPicker.tsx";
import { formulaFault } from "./DemandControls.tsx";
import type { QuestionProps } from "./Question.tsx";

/** No formula starts with an equals sign, so this option cannot be taken for a column. */
const TYPED = "=";

interface AmountProps extends QuestionProps {
  setting: "basePrice" | "costFormula" | "today" | "minPrice" | "maxPrice";
  label: string;
  /** What it means to give none. */
  none: string;
  /** A formula to suggest, from a column that another setting names. */
  example?: [column: string | undefined, formula: string];
  onChange?(formula?: string): void;
}

/** An amount for each customer: none, a column, or a typed number or formula. */
export function AmountField({ scenario, setup, setting, label, none, example, ...rest }: AmountProps): ReactNode {
  const { onChange = (chosen) => update({ [setting]: chosen }) } = rest;
  const [typing, setTyping] = useState(false);
  // The columns are asked for only once there is a result, so that they never hold it up.
  const columns = useColumns(scenario, setup !== undefined);
  const references = columns
    .filter(({ numeric, idOrDate }) => numeric && !idOrDate)
    .map(({ name }): [string, string] => [referenceTo(name), columnTitle(scenario, name)]);
  const isColumn = (text?: string): boolean => references.some(([reference]) => reference === text);
  const formula = scenario[setting];
  const typed = typing || (formula !== undefined && !isColumn(formula) && columns.length > 0);
  const take = (text: string): string | void => {
    if (text.trim() === "") return onChange(undefined);
    return isAmount(text) ? onChange(String(typedNumber(text))) : (formulaFault(text) ?? onChange(text));
  };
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
        <TextRow
          label=""
          aria-label={`${label}, as a formula`}
          placeholder={`such as ${example && isColumn(example[0]) ? example[1] : "2.50"}`}
          value={formula ?? ""}
          onFocus={() => setTyping(true)}
          onText={take}
        />
      )}
    </>
  );
}

export function CurrencyField(props: { currency?: string; onChange(currency?: string): void }): ReactNode {
  return (
    <TextRow
      label="Currency"
      placeholder="such as € or KSh"
      maxLength={LONGEST_CURRENCY}
      value={props.currency ?? ""}
      onText={(text) => props.onChange(text.trim() || undefined)}
    />
  );
}
