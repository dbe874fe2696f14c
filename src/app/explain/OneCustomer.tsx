import type { ReactNode } from "react";
import { capitalised, columnTitle, unitsOf } from "../../engine/amounts.ts";
import type { Explanation } from "../../engine/explain/explain.ts";
import { allowedText, reasonForCustomer, reasonFromDuals } from "../../engine/explain/text.ts";
import { count } from "../../support/format.ts";
import { axisOver, priceAxis } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { LinePlot, type Series } from "../charts/LinePlot.tsx";
import { groupLook, INK, type LegendItem, legendOf, type Look } from "../charts/look.ts";
import { Icon } from "../controls/Icon.tsx";
import type { TermName } from "../controls/Term.tsx";
import { NumberField } from "../controls/TextField.tsx";
import "./explain.css";

interface ChartProps {
  explanation: Explanation;
  title: string;
  unit: string;
  term?: TermName;
  /** The price with no rule is marked on the first line, and the price with the rule on the last. */
  lines: (Omit<Series, "points"> & { values: number[]; only?: boolean[] })[];
}

/** A segment's figures belong to no one group. */
const lookOf = ({ group, segment }: Explanation): Look => ({
  colour: segment ? "var(--accent)" : groupLook(group).colour,
  variant: 0,
});

function ByPrice({ explanation, title, unit, term, lines }: ChartProps): ReactNode {
  const { scenario, prices, offers, unconstrained } = explanation;
  const [units, look] = [unitsOf(scenario), lookOf(explanation)];
  const at = (values: number[], x: number): { x: number; y: number } => ({ x, y: values[prices.indexOf(x)] });
  const amounts = lines.flatMap(({ values }) => values);
  const legend: LegendItem[] = [
    ...(lines.length > 1 ? legendOf(lines, "guide") : []),
    { label: "No rule", mark: "ring", ...INK },
    { label: "With the rule", mark: "dot", ...look },
  ];
  return (
    <Figure
      title={title}
      term={term}
      legend={legend}
      table={() => ({
        columns: ["Price", ...lines.map(({ label }) => label)],
        rows: prices.map((value, j) => [{ value, text: units.listed(value) }, ...lines.map(({ values }) => values[j])]),
      })}
    >
      <LinePlot
        label={`Line chart: ${title}`}
        x={priceAxis(prices, units)}
        y={axisOver(unit, amounts, { zero: lines.length === 1 })}
        series={lines.map(({ values, only, ...rest }) => ({
          ...rest,
          points: prices.map((price, j): [number, number] => [price, values[j]]).filter((_, j) => only?.[j] ?? true),
        }))}
        markers={[
          ...unconstrained.map(({ price }) => ({ ...INK, ...at(lines[0].values, price), hollow: true, size: 6.5 })),
          ...offers.map(({ price }) => ({ ...look, ...at(lines.at(-1)!.values, price) })),
        ]}
      />
    </Figure>
  );
}

/** Demand, profit and the duals at each price: for one customer, or under a rate table for their segment. */
function CustomerCharts({ explanation }: { explanation: Explanation }): ReactNode {
  const { scenario, units, profit, allowed, adjustment, segment } = explanation;
  const earnings = capitalised(unitsOf(scenario).earnings);
  const money = `${scenario.currency ?? "Money"} per customer`;
  const look = lookOf(explanation);
  const adjusted = adjustment?.map((added, j) => profit[j] + added);
  return (
    <div className="columns thirds one-customer">
      <ByPrice
        explanation={explanation}
        title={segment ? "What the segment would buy" : "What they would buy"}
        unit={segment ? "Units per customer" : "Units"}
        term="demand"
        lines={[{ label: "Units", ...INK, values: units }]}
      />
      <ByPrice
        explanation={explanation}
        title={`${earnings} at each price`}
        unit={money}
        lines={[
          { label: earnings, ...INK, values: profit },
          ...(adjusted ? [{ label: "Adjusted", ...look, variant: 1, only: allowed, values: adjusted }] : []),
        ]}
      />
      {adjustment && (
        <ByPrice
          explanation={explanation}
          title={scenario.minSales ? "What fairness and the floor add" : "What fairness adds"}
          unit={money}
          term="the adjustment"
          lines={[{ label: "Adjustment", ...look, values: adjustment }]}
        />
      )}
    </div>
  );
}

interface Props {
  explanation: Explanation;
  wanted?: number;
  stale: boolean;
  onPick(customer: number): void;
}

/** Their column s is only the group as a number. */
const simulated = ({ scenario, cells }: Explanation): Explanation["cells"] =>
  cells.filter(([name]) => name !== "s").map(([name, value]) => [columnTitle(scenario, name), value]);

function factsOf(explanation: Explanation): [name: string, value: string][] {
  const { scenario, line, label, cells, base, cost } = explanation;
  const allowed = allowedText(explanation);
  const { money } = unitsOf(scenario);
  const facts: ([string, string] | false)[] = [
    ["group", label],
    line !== undefined && ["line of the file", String(line)],
    base !== undefined && ["base price", money(base)],
    cost > 0 && ["cost of a sale", money(cost)],
    allowed !== undefined && ["prices allowed", allowed],
    ...(scenario.source.kind === "synthetic" ? simulated(explanation) : cells).filter(
      ([name]) => !(scenario.groups.length === 1 && !scenario.groups[0].cuts && scenario.groups[0].column === name),
    ),
  ];
  return facts.filter((fact) => fact !== false);
}

/** A reason that one could say to the customer, and then the program's own. */
export function OneCustomer({ explanation, wanted, stale, onPick }: Props): ReactNode {
  const { customer, customers } = explanation;
  const shown = Math.min(wanted ?? customer, customers - 1);
  return (
    <>
      <section className="card stack snug one-reason">
        <div className="row">
          <h2 className="card-title">What to tell customer</h2>
          <div className="row">
            <button aria-label="Previous customer" disabled={shown === 0} onClick={() => onPick(shown - 1)}>
              <Icon name="back" />
            </button>
            <NumberField
              label="Customer number"
              value={shown + 1}
              least={1}
              most={customers}
              whole
              onChange={(number) => onPick(number - 1)}
            />
            <button aria-label="Next customer" disabled={shown === customers - 1} onClick={() => onPick(shown + 1)}>
              <Icon name="next" />
            </button>
            <span className="fine">of {count(customers)}</span>
          </div>
        </div>
        <blockquote aria-live="polite" data-stale={stale || undefined}>
          {reasonForCustomer(explanation)}
        </blockquote>
        <dl className="facts fine" data-stale={stale || undefined}>
          {factsOf(explanation).map(([name, value], at) => (
            <div key={at}>
              <dt>{name}</dt> <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <p className="fine" data-stale={stale || undefined}>
          <b>How it was chosen.</b> {reasonFromDuals(explanation)}
        </p>
      </section>
      <CustomerCharts explanation={explanation} />
    </>
  );
}
