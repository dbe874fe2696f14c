import type { ReactNode } from "react";
import { columnTitle } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { inOrder } from "../../engine/pricing/tableOrder.ts";
import { quoted } from "../../support/format.ts";
import { Segmented } from "../controls/Choice.tsx";
import { type Order, orderOf, withOrder } from "../settings/order.ts";
import { update, useScenario } from "../store/state.ts";

/** For each of a rate table's columns that has an order: whether prices must follow it. */
export function TableOrder({ options }: { options: Options }): ReactNode {
  const scenario = useScenario();
  const columns = options.setup.rateTable!.columns.filter(
    ({ labels }, at) =>
      labels.length > 1 &&
      inOrder({ banded: Boolean(options.scenario.priceBy![at].cuts?.length), levels: labels }, labels),
  );
  return columns.map(({ name }) => {
    const label = `Along ${quoted(columnTitle(scenario, name))}, prices`;
    return (
      <div key={name} className="row">
        <span aria-hidden="true">{label}</span>
        <Segmented<Order>
          label={label}
          value={orderOf(scenario, name)}
          options={[
            ["any", "Go either way"],
            ["rising", "Never fall"],
            ["falling", "Never rise"],
          ]}
          onChange={(order) => update(withOrder(scenario, name, order))}
        />
      </div>
    );
  });
}
