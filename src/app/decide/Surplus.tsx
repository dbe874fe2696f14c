import type { ReactNode } from "react";
import { amountsOf, capitalised } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { referenceOf } from "../../engine/decide/optionsText.ts";
import { surplusNote } from "../../engine/decide/report.ts";
import { TableView } from "../charts/DataTable.tsx";

/** Each group's surplus. It is the least sure of the figures, so it stands apart from those that a decision turns on. */
export function Surplus({ options }: { options: Options }): ReactNode {
  const { scenario, setup, result } = options;
  const { money } = amountsOf(scenario);
  const outcomes = [
    ...(setup.baselines.today ? [referenceOf(options)] : []),
    { name: "no rule", outcome: setup.unconstrained },
    { name: "with the rule", outcome: result },
  ];
  return (
    <>
      <TableView
        label="Surplus per customer"
        columns={["Surplus per customer", ...outcomes.map(({ name }) => capitalised(name))]}
        rows={setup.groups.map(({ label }, u) => [
          label,
          ...outcomes.map(({ outcome: { groups } }) => ({ value: groups[u].benefit, text: money(groups[u].benefit) })),
        ])}
      />
      <p className="fine">{surplusNote(options)}</p>
    </>
  );
}
