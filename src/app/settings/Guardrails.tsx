import type { ReactNode } from "react";
import { inOrder } from "../../engine/pricing/tableOrder.ts";
import { referenceTo } from "../../table/formula.ts";
import { Checkbox, Select } from "../controls/Choice.tsx";
import { update } from "../store/state.ts";
import { AmountField, useAmountColumns } from "./MoneyControls.tsx";
import { type Order, orderOf, withOrder } from "./order.ts";
import type { QuestionProps } from "./Question.tsx";

/** Each customer's lowest and highest price, and the ban on decoys. */
export function GuardrailControls(props: QuestionProps): ReactNode {
  const { minPrice, maxPrice, noDecoys = false, costFormula, basePrice, today } = props.scenario;
  const columns = useAmountColumns(props);
  const isColumn = (formula?: string): formula is string => columns.some(({ name }) => referenceTo(name) === formula);
  const paid = [today, basePrice].find(isColumn);
  return (
    <>
      <AmountField
        label="Never below"
        none="no limit"
        example={isColumn(costFormula) ? `1.1*${costFormula}` : undefined}
        columns={columns}
        formula={minPrice}
        onChange={(formula) => update({ minPrice: formula })}
      />
      <AmountField
        label="Never above"
        none="no limit"
        example={paid && `${paid} + 30`}
        columns={columns}
        formula={maxPrice}
        onChange={(formula) => update({ maxPrice: formula })}
      />
      <Checkbox
        label="No decoy prices"
        checked={noDecoys}
        onChange={(checked) => update({ noDecoys: checked || undefined })}
      />
      <p className="fine">At a decoy, someone would buy under a tenth of what they buy at their best price.</p>
    </>
  );
}

const DIRECTIONS = [
  ["any", "go either way"],
  ["rising", "never fall"],
  ["falling", "never rise"],
] as const;

/** One choice for each column of the rate table whose labels have an order. */
export function OrderControls({ scenario, setup }: QuestionProps): ReactNode {
  return scenario.priceBy?.map(({ column, cuts }, at) => {
    const chosen = orderOf(scenario, column);
    const labels = setup?.rateTable?.columns[at]?.labels;
    if (chosen === "any" && !cuts?.length && !(labels && inOrder({ banded: false, levels: labels }, labels)))
      return null;
    const choose = (order: Order): void => update(withOrder(scenario, column, order));
    return (
      <Select key={column} label={`As ${column} rises, prices`} value={chosen} options={DIRECTIONS} onChange={choose} />
    );
  });
}
