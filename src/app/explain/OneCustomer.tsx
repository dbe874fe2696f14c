import type { ReactNode } from "react";
import { columnTitle, unitsOf } from "../../engine/amounts.ts";
import type { Explanation } from "../../engine/explain/explain.ts";
import { allowedText, reasonForCustomer, reasonFromDuals } from "../../engine/explain/text.ts";
import { count } from "../../support/format.ts";
import { Icon } from "../controls/Icon.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { CustomerCharts } from "./CustomerCharts.tsx";
import "./explain.css";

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
      <section className="card stack one-reason">
        <div className="row">
          <h2 className="card-title">What to tell customer</h2>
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
