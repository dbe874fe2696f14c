import type { ReactNode } from "react";
import type { ColumnInfo } from "../../../engine/inspect/inspection.ts";
import { DISCOUNT_NAMES } from "../../../engine/inspect/text.ts";
import type { Scenario } from "../../../scenario/schema.ts";
import { optionsOf, Select } from "../../controls/Choice.tsx";
import { BoughtValues } from "./BoughtValues.tsx";
import { LabelEditor } from "./Labels.tsx";
import type { RoleName } from "./roles.ts";

interface Props {
  column: ColumnInfo;
  role: RoleName;
  scenario: Scenario;
  change(changes: Partial<Scenario>): void;
}

/** What a role needs to know about its column's values. */
export function roleDetails({ column, role, scenario, change }: Props): ReactNode {
  const { demand } = scenario;
  if (role === "group" || role === "priceBy") {
    const key = role === "group" ? "groups" : "priceBy";
    const specs = scenario[key]!;
    const at = specs.findIndex((spec) => spec.column === column.name);
    return <LabelEditor info={column} spec={specs[at]} onChange={(next) => change({ [key]: specs.with(at, next) })} />;
  }
  if (role === "discount" && "price" in demand)
    return (
      <Select
        label="A bare 10 is"
        value={demand.discountIn ?? ""}
        options={[["", "detected"], ...optionsOf(DISCOUNT_NAMES)]}
        onChange={(unit) => change({ demand: { ...demand, discountIn: unit || undefined }, prices: { kind: "auto" } })}
      />
    );
  const saysYes =
    demand.kind === "valuation"
      ? demand.bids?.answers.length === 2 && demand.bids.answers[0] === column.name
      : role === "outcome" && "price" in demand && demand.trials === undefined;
  if (!saysYes || demand.kind === "formula") return null;
  const choose = (bought?: string[]): void =>
    change({
      demand:
        demand.kind === "fit" && bought && demand.model === "linear"
          ? { ...demand, bought, model: "logistic" }
          : { ...demand, bought },
    });
  return <BoughtValues columns={[column]} chosen={demand.bought} onChange={choose} />;
}
