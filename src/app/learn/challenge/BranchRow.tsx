import { range, sum } from "d3-array";
import { type ReactNode, useId } from "react";
import type { Branch, Challenge } from "../../../engine/teaching/challenge.ts";
import { euros } from "../../../engine/teaching/challengeText.ts";
import { count } from "../../../support/format.ts";
import { groupLook, PERSON } from "../../charts/look.ts";
import { SliderRange } from "../../controls/Slider.tsx";

interface Props {
  puzzle: Challenge;
  branch: Branch;
  /** The indices of the reader's price and, once it is shown, the solver's. */
  chosen: number;
  best?: number;
  onChange(price: number): void;
}

export const CUSTOMERS_PER_FIGURE = 25;

function Crowd({ customers }: Pick<Branch, "customers">): ReactNode {
  const figures = Math.round(sum(customers) / CUSTOMERS_PER_FIGURE);
  const locals = Math.min(figures - 1, Math.max(1, Math.round((figures * customers[0]) / sum(customers))));
  return (
    <svg height="1.25em" viewBox={`0 0 ${10 * figures + 5} 14`} aria-hidden="true">
      {range(figures).map((at) => (
        <path
          key={at}
          d={PERSON}
          transform={`translate(${10 * at + (at < locals ? 0 : 5)})`}
          fill={groupLook(at < locals ? 0 : 1).colour}
        />
      ))}
    </svg>
  );
}

export function BranchRow({ puzzle: { prices, groups }, branch, chosen, best, onChange }: Props): ReactNode {
  const { name, customers, revenue } = branch;
  const id = useId();
  const last = prices.length - 1;
  // The slider takes the arrow keys, so these are for fingers only and are left out of the tab order.
  const stepper = (by: number): ReactNode => (
    <button
      tabIndex={-1}
      aria-label={`${by < 0 ? "Lower" : "Raise"} the price at ${name}`}
      disabled={!(chosen + by in prices)}
      onClick={() => onChange(chosen + by)}
    >
      {by < 0 ? "−" : "+"}
    </button>
  );
  return (
    <li className="branch">
      <div className="row branch-who">
        <b>{name}</b>
        <Crowd customers={customers} />
        <span className="fine" id={`${id}-facts`}>
          {groups.map((group, u) => `${count(customers[u])} ${group}`).join(", ")}
        </span>
        <span className="fine">earns €{count(revenue[chosen])}</span>
      </div>
      <div className="branch-track">
        <SliderRange
          id={id}
          label={`Price at ${name}`}
          aria-valuetext={euros(prices[chosen])}
          aria-describedby={`${id}-facts`}
          min={0}
          max={last}
          step={1}
          value={chosen}
          onChange={onChange}
        />
        {best !== undefined && (
          <span className="branch-best" style={{ "--along": best / last } as React.CSSProperties}>
            solver {euros(prices[best])}
          </span>
        )}
      </div>
      <div className="row branch-price">
        {stepper(-1)}
        <b>{euros(prices[chosen])}</b>
        {stepper(1)}
      </div>
    </li>
  );
}
