import { type ReactNode, useRef } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import type { Inspection } from "../../../engine/inspect/inspection.ts";
import { afterPrefix } from "../../../prepare/demand/pricedColumns.ts";
import { kindOf } from "../../../scenario/demandKinds.ts";
import { type Mapping, type Shape, withMapping } from "../../../scenario/mapping.ts";
import type { DemandSpec, PriceSpec, Scenario } from "../../../scenario/schema.ts";
import { plural } from "../../../support/format.ts";
import { optionsOf, Select } from "../../controls/Choice.tsx";
import { TextField } from "../../controls/TextField.tsx";
import { Formulas, MODEL_NAMES } from "../../settings/DemandControls.tsx";
import { CurrencyField } from "../../settings/MoneyControls.tsx";
import { BoughtValues } from "../columns/BoughtValues.tsx";
import { SHAPES } from "../names.ts";

interface Props {
  inspection: Inspection;
  scenario: Scenario;
  /** The price list that these settings give. */
  prices?: readonly number[];
  change(changes: Partial<Scenario>): void;
}

/** What the table of columns cannot say: the kind of file, its demand curve, and where its prices come from. */
export function DemandMapping({ inspection: { columns, mappings }, scenario, prices, change }: Props): ReactNode {
  const { demand } = scenario;
  // Each shape comes back as it was left, typed formulas included.
  const left = useRef<Partial<Record<Shape, Mapping>>>({});
  const reshape = (shape: Shape): void => {
    left.current[demand.kind] = scenario;
    change(withMapping(scenario, left.current[shape] ?? mappings[shape]));
  };
  const set = (next: DemandSpec): void => change({ demand: next });
  const { listed } = unitsOf(scenario);
  const lists: [PriceSpec["kind"], string][] = [["auto", "even steps that suit the file"]];
  if (demand.kind !== "formula")
    lists.push(["observed", demand.kind === "fit" ? "the prices offered" : "the answers given"]);
  const { kind: listKind } = scenario.prices;
  if (listKind === "even" || listKind === "list") lists.push([listKind, "as they are set"]);
  return (
    <section className="card stack tight">
      <h3>What the file holds</h3>
      <Select
        label="It holds"
        value={demand.kind}
        options={Object.entries(SHAPES).map(([shape, { title }]) => [shape as Shape, title])}
        onChange={reshape}
      />
      <p className="fine">{SHAPES[demand.kind].needs}</p>
      {demand.kind === "predicted" && (
        <>
          <label className="field">
            <span>Names start with</span>
            <TextField value={demand.prefix} onText={(prefix) => set({ kind: "predicted", prefix })} />
          </label>
          <BoughtValues
            columns={columns.filter((column) => afterPrefix(column, demand.prefix))}
            chosen={demand.bought}
            onChange={(bought) => set({ ...demand, bought })}
          />
        </>
      )}
      {demand.kind === "fit" && (
        <Select
          label="Demand model"
          value={demand.model}
          options={optionsOf(MODEL_NAMES)}
          onChange={(model) => set({ ...demand, model })}
        />
      )}
      {demand.kind === "formula" && (
        <>
          <Select
            label="Demand model"
            value={demand.model}
            options={optionsOf(MODEL_NAMES)}
            onChange={(model) => set({ ...demand, b: demand.b ?? "2", model })}
          />
          <Formulas demand={demand} onChange={set} />
          <p className="fine">
            Each is a column, a number, or a sum such as 1 + 2*x − 0.3*[gender=male] + 2*[net income].
          </p>
        </>
      )}
      {kindOf(demand).solvable && !kindOf(demand).ownPrices && (
        <Select
          label="Prices to try"
          value={listKind}
          options={lists}
          onChange={(kind) => (kind === "auto" || kind === "observed") && change({ prices: { kind } })}
        />
      )}
      {prices && (
        <p className="fine">
          {plural(prices.length, "price")}, from {listed(prices[0])} to {listed(prices.at(-1)!)}.
        </p>
      )}
      <CurrencyField currency={scenario.currency} onChange={(currency) => change({ currency })} />
    </section>
  );
}
