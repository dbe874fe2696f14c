import type { ReactNode } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { namesOf, referenceOf } from "../../engine/decide/optionsText.ts";
import type { PriceChanges } from "../../engine/decide/priceChanges.ts";
import type { GroupOutcome } from "../../model/outcome.ts";
import { count, percent } from "../../support/format.ts";
import { GroupName } from "./GroupName.tsx";
import "./tables.css";

/** What the chosen option means for each group, against today or else against no rule. */
export function GroupsTable({ options, changes }: { options: Options; changes?: PriceChanges[] | null }): ReactNode {
  const { scenario, setup, result } = options;
  const amounts = amountsOf(scenario);
  const before = referenceOf(options).outcome;
  const was = setup.baselines.today ? namesOf(options).then : "no rule";
  const moved = (name: string, write: (group: GroupOutcome) => string): [string, (u: number) => ReactNode] => [
    name,
    (u) => (
      <>
        {write(result.groups[u])}{" "}
        <small>
          {was}: {write(before.groups[u])}
        </small>
      </>
    ),
  ];
  const columns: [string, (u: number) => ReactNode][] = [
    ["Customers", (u) => count(setup.groups[u].customers)],
    moved("Average price", ({ meanCharge }) => amounts.money(meanCharge)),
    moved(amounts.takeUpName, ({ takeUp }) => amounts.takeUp(takeUp)),
  ];
  if (changes?.length === setup.groups.length)
    columns.push(
      ["Offered more", (u) => percent(changes[u].higher)],
      ["Offered less", (u) => percent(changes[u].lower)],
    );
  return (
    <div className="scroller whole" tabIndex={0} role="group" aria-label="Each group">
      <table className="ledger">
        <thead>
          <tr>
            <th scope="col">Group</th>
            {columns.map(([name]) => (
              <th key={name} scope="col" className="number">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {setup.groups.map(({ label }, u) => (
            <tr key={u}>
              <th scope="row">
                <GroupName group={u} label={label} />
              </th>
              {columns.map(([name, cell]) => (
                <td key={name} className="number" data-label={name}>
                  {cell(u)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
