import { type ReactNode, use } from "react";
import { capitalised, columnTitle, type QuotedOffer, unitsOf } from "../../engine/amounts.ts";
import type { Explanation } from "../../engine/explain/explain.ts";
import { allowedText, reasonForCustomer, reasonFromDuals } from "../../engine/explain/text.ts";
import { count } from "../../support/format.ts";
import { axisOver, priceAxis } from "../charts/axis.ts";
import { Stale } from "../charts/Figure.tsx";
import { heightsOf, LineFigure, type Series } from "../charts/LinePlot.tsx";
import { groupLook, INK, legendOf, type Look } from "../charts/look.ts";
import { Icon } from "../controls/Icon.tsx";
import type { TermName } from "../controls/Term.tsx";
import { NumberField } from "../controls/TextField.tsx";
import "./explain.css";

/** Demand, profit and the duals at each price: for one customer, or under a rate table for their segment. */
function CustomerCharts({ explanation }: { explanation: Explanation }): ReactNode {
  const { scenario, prices, offers, unconstrained, profit, allowed, adjustment, group, segment } = explanation;
  const units = unitsOf(scenario);
  const [earnings, money] = [capitalised(units.earnings), `${scenario.currency ?? "Money"} per customer`];
  // A segment's figures belong to no one group.
  const own = { colour: segment ? "var(--accent)" : groupLook(group).colour, variant: 0 };
  const line = (label: string, look: Look, values: number[], shown = prices): Series => ({
    label,
    ...look,
    points: shown.map((price) => [price, values[prices.indexOf(price)]]),
  });
  const spotsOn = ({ points }: Series, quoted: QuotedOffer[]): { x: number; y: number }[] =>
    points.filter(([x]) => quoted.some(({ price }) => price === x)).map(([x, y]) => ({ x, y }));
  /** The price with no rule is marked on the first line, and the price with the rule on the last. */
  const chart = (title: string, unit: string, series: Series[], term?: TermName): ReactNode => (
    <LineFigure
      title={title}
      term={term}
      legend={[
        ...(series.length > 1 ? legendOf(series, "guide") : []),
        { label: "No rule", mark: "ring", ...INK },
        { label: "With the rule", mark: "dot", ...own },
      ]}
      x={priceAxis(prices, units)}
      y={axisOver(unit, heightsOf(series), { zero: series.length === 1 })}
      series={series}
      markers={[
        ...spotsOn(series[0], unconstrained).map((spot) => ({ ...INK, ...spot, hollow: true, size: 6.5 })),
        ...spotsOn(series.at(-1)!, offers).map((spot) => ({ ...own, ...spot })),
      ]}
    />
  );
  const bought = [line("Units", INK, explanation.units)];
  const earned = [line(earnings, INK, profit)];
  const [adjusted, open] = [adjustment?.map((added, j) => profit[j] + added), prices.filter((_, j) => allowed[j])];
  if (adjusted) earned.push(line("Adjusted", { ...own, variant: 1 }, adjusted, open));
  const adds = scenario.minSales ? "What fairness and the floor add" : "What fairness adds";
  return (
    <div className="columns thirds one-customer">
      {chart(
        `What ${segment ? "the segment" : "they"} would buy`,
        segment ? "Units per customer" : "Units",
        bought,
        "demand",
      )}
      {chart(`${earnings} at each price`, money, earned)}
      {adjustment && chart(adds, money, [line("Adjustment", own, adjustment)], "the adjustment")}
    </div>
  );
}

function factsOf(explanation: Explanation): [name: string, value: string][] {
  const { scenario, line, label, cells, base, cost } = explanation;
  const [{ groups, source }, { money }, allowed] = [scenario, unitsOf(scenario), allowedText(explanation)];
  // A column that only repeats the group is left out. For simulated customers, s is the group as a number.
  const repeats = (name: string): boolean =>
    (source.kind === "synthetic" && name === "s") ||
    (groups.length === 1 && !groups[0].cuts && groups[0].column === name);
  const facts: ([string, string] | false)[] = [
    ["group", label],
    line !== undefined && ["line of the file", String(line)],
    base !== undefined && ["base price", money(base)],
    cost > 0 && ["cost of a sale", money(cost)],
    allowed !== undefined && ["prices allowed", allowed],
    ...cells.map(([name, value]): [string, string] | false => !repeats(name) && [columnTitle(scenario, name), value]),
  ];
  return facts.filter((fact) => fact !== false);
}

type Props = { explanation: Explanation; wanted?: number; onPick(customer: number): void };

/** A reason that one could say to the customer, and then the program's own. */
export function OneCustomer({ explanation, wanted, onPick }: Props): ReactNode {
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
        <div className="stack snug" data-stale={use(Stale) || undefined}>
          <blockquote aria-live="polite">{reasonForCustomer(explanation)}</blockquote>
          <dl className="facts fine">
            {factsOf(explanation).map(([name, value], at) => (
              <div key={at}>
                <dt>{name}</dt> <dd>{value}</dd>
              </div>
            ))}
          </dl>
          <p className="fine">
            <b>How it was chosen.</b> {reasonFromDuals(explanation)}
          </p>
        </div>
      </section>
      <CustomerCharts explanation={explanation} />
    </>
  );
}
