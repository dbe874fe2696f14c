import { greatest, least, max, min } from "d3-array";
import type { ReactNode } from "react";
import { type Amounts, amountsOf, capitalised, changeText } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { listOptions, referenceOf } from "../../engine/decide/optionsText.ts";
import { measureOf } from "../../engine/result.ts";
import type { GroupOutcome } from "../../model/outcome.ts";
import { count } from "../../support/format.ts";
import { GroupName } from "./GroupName.tsx";
import { Meter } from "./Meter.tsx";
import "./tables.css";

/** With more groups than this, the table gives the lowest and the highest of each figure. */
const MOST_NAMED = 4;

interface GroupColumn {
  label: string;
  group?: number;
  of(groups: GroupOutcome[], figure: (group: GroupOutcome) => number): GroupOutcome;
}

const groupColumns = (labels: string[]): GroupColumn[] =>
  labels.length <= MOST_NAMED
    ? labels.map((label, u) => ({ label, group: u, of: (groups) => groups[u] }))
    : [
        { label: "lowest group", of: (groups, figure) => least(groups, figure)! },
        { label: "highest group", of: (groups, figure) => greatest(groups, figure)! },
      ];

/** Figures for each group, under one heading. */
interface Block {
  title: string;
  cell(outcomes: GroupOutcome[], column: GroupColumn): ReactNode;
}

/** With three or four groups there is no room for two blocks, so take-up goes beneath the price. */
function blocksOf(amounts: Amounts, columns: number): Block[] {
  const price: Block = {
    title: amounts.multiples ? "Average change" : "Average price",
    cell(outcomes, { of }) {
      const { meanPrice, meanCharge } = of(outcomes, (group) => group.meanPrice);
      return (
        <>
          {amounts.average(meanPrice)} {amounts.multiples && <small>{amounts.money(meanCharge)}</small>}
        </>
      );
    },
  };
  const takeUp: Block = {
    title: amounts.takeUpName,
    cell: (outcomes, { of }) => amounts.takeUp(of(outcomes, (group) => group.takeUp).takeUp),
  };
  if (columns <= 2) return [price, takeUp];
  return [
    {
      title: `${price.title}, then ${takeUp.title.toLowerCase()}`,
      cell: (outcomes, column) => (
        <>
          {price.cell(outcomes, column)} <small>{takeUp.cell(outcomes, column)}</small>
        </>
      ),
    },
  ];
}

/** One row for each thing that the seller could do. `personalStale` dims the rows that a rate table is compared with. */
export function OptionsTable({ options, personalStale }: { options: Options; personalStale?: boolean }): ReactNode {
  const { scenario, setup } = options;
  const amounts = amountsOf(scenario);
  const [rows, reference, measure] = [listOptions(options), referenceOf(options), measureOf(scenario.rule)];
  const columns = groupColumns(setup.groups.map(({ label }) => label));
  const blocks = blocksOf(amounts, columns.length);
  const gains = rows.map(({ outcome }) => outcome.profit - reference.outcome.profit);
  const widest = max(rows, ({ outcome }) => outcome.distances[measure])!;
  const [earnings, against, gap] = [
    capitalised(amounts.earnings),
    `Against ${reference.name}`,
    amounts.gapName(measure),
  ];
  const heading = (name: string): ReactNode => (
    <th key={name} scope="col" rowSpan={2} className="number">
      {name}
    </th>
  );
  return (
    <div className="scroller whole" tabIndex={0} role="group" aria-label="The options">
      <table className="ledger options">
        <thead>
          <tr>
            <th scope="col" rowSpan={2}>
              Option
            </th>
            {[earnings, against, "Units sold"].map(heading)}
            {blocks.map(({ title }) => (
              <th key={title} scope="colgroup" colSpan={columns.length} className="spanner">
                <span>{title}</span>
              </th>
            ))}
            {heading(gap)}
          </tr>
          <tr>
            {blocks.flatMap(({ title }) =>
              columns.map(({ label, group }, at) => (
                <th key={title + at} scope="col" className="number">
                  <GroupName group={group} label={label} />
                </th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ key, name, detail, outcome, chosen }, row) => {
            const isReference = outcome === reference.outcome;
            return (
              <tr
                key={key}
                aria-current={chosen || undefined}
                data-stale={(personalStale && key.startsWith("personal")) || undefined}
              >
                <th scope="row">
                  {name} <small>{detail}</small>
                </th>
                <td className="number key" data-label={earnings}>
                  {amounts.total(outcome.profit)}
                </td>
                <td className="number" data-label={against}>
                  {isReference ? "–" : changeText(outcome.profit, reference.outcome.profit, amounts.total)}
                  <Meter value={gains[row]} from={min(gains)!} to={max(gains)!} />
                </td>
                <td className="number" data-label="Units sold">
                  {count(outcome.sales)}{" "}
                  {!isReference && <small>{changeText(outcome.sales, reference.outcome.sales, count)}</small>}
                </td>
                {blocks.flatMap(({ title, cell }) =>
                  columns.map((column, at) => (
                    <td key={title + at} className="number" data-label={`${title}: ${column.label}`}>
                      {cell(outcome.groups, column)}
                    </td>
                  )),
                )}
                <td className="number key" data-label={gap}>
                  {amounts.gap(measure, outcome.distances[measure])}
                  <Meter value={outcome.distances[measure]} from={0} to={widest} tone="gap" />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
