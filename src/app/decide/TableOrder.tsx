import type { ReactNode } from "react";
import { inOrder } from "../../engine/pricing/tableOrder.ts";
import type { Options } from "../../engine/studies/options.ts";
import { quoted } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import { Segmented } from "../controls/Choice.tsx";
import { update, useScenario } from "../store/state.ts";

type Order = "any" | "rising" | "falling";

/** For each of a rate table's columns that has an order: whether prices must follow it. */
export function TableOrder({ options }: { options: Options }): ReactNode {
  const scenario = useScenario();
  const columns = options.setup.rateTable!.columns.filter(
    ({ labels }, at) =>
      labels.length > 1 &&
      inOrder({ banded: Boolean(options.scenario.priceBy![at].cuts?.length), levels: labels }, labels),
  );
  return columns.map(({ name }) => {
    const isOwn = (column: string): boolean => foldLabel(column) === foldLabel(name);
    const listFor = (way: "rising" | "falling", order: Order): string[] | undefined => {
      const listed = [...(scenario[way] ?? []).filter((column) => !isOwn(column)), ...(order === way ? [name] : [])];
      return listed.length > 0 ? listed : undefined;
    };
    const label = `Along ${quoted(name)}, prices`;
    return (
      <div key={name} className="row">
        <span aria-hidden="true">{label}</span>
        <Segmented<Order>
          label={label}
          value={(["rising", "falling"] as const).find((way) => scenario[way]?.some(isOwn)) ?? "any"}
          options={[
            ["any", "Go either way"],
            ["rising", "Never fall"],
            ["falling", "Never rise"],
          ]}
          onChange={(order) => update({ rising: listFor("rising", order), falling: listFor("falling", order) })}
        />
      </div>
    );
  });
}
