import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { evenPrices } from "../../model/priceList.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { PriceSpec, Scenario } from "../../scenario/schema.ts";
import { list, plural, tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { Segmented } from "../controls/Choice.tsx";
import { Slider, useTrack } from "../controls/Slider.tsx";
import { parseNumbers, TextField } from "../controls/TextField.tsx";

interface Props {
  scenario: Scenario;
  /** The list that the engine last worked with, which stands in where the scenario leaves it open. */
  prices?: readonly number[];
  change(changes: Partial<Scenario>): void;
}

type Even = Extract<PriceSpec, { kind: "even" }>;

/** From 10% off to 20% more, in steps of 5%. */
export const USUAL_MULTIPLES: Even = { kind: "even", min: 0.9, max: 1.2, count: 7 };

const toPercent = (multiple: number): number => tidy(tidy(multiple * 100) - 100, 9);
const toMultiple = (percent: number): number => tidy(1 + percent / 100);

function evenSpec({ scenario: { prices: spec, basePrice }, prices }: Omit<Props, "change">): Even {
  if (spec.kind === "even") return spec;
  const values = spec.kind === "list" && spec.values.length > 1 ? spec.values : prices;
  if (!values) return basePrice === undefined ? { kind: "even", min: 1, max: 3, count: 11 } : USUAL_MULTIPLES;
  return { kind: "even", min: Math.min(...values), max: Math.max(...values), count: values.length };
}

/** Moving it makes the list an even one, over the same range. */
export function PriceCount(props: Props): ReactNode {
  const even = evenSpec(props);
  return (
    <Slider
      label="Number of prices"
      fieldLabel="How many prices"
      track={{ min: 2, max: LIMITS.prices, step: 1 }}
      value={even.count}
      least={2}
      most={LIMITS.prices}
      whole
      onChange={(count) => props.change({ prices: { ...even, count } })}
    />
  );
}

interface EndsProps {
  even: Even;
  onChange(even: Even): void;
}

function MoneyEnds({ even, onChange }: EndsProps): ReactNode {
  const [upper, lower] = [useTrack(even.max), useTrack(even.min)];
  const step = Math.min(upper.step, lower.step);
  return (
    <>
      <Slider
        label="Lowest price"
        fieldLabel="Prices from"
        track={{ ...upper, min: step, step }}
        value={even.min}
        least={0}
        onChange={(min) => onChange({ ...even, min })}
      />
      <Slider
        label="Highest price"
        fieldLabel="Prices up to"
        track={upper}
        value={even.max}
        least={0}
        onChange={(max) => onChange({ ...even, max })}
      />
    </>
  );
}

function ChangeEnds({ even, onChange }: EndsProps): ReactNode {
  const wide = even.min < 0.5 || even.max > 1.5;
  const track = { min: wide ? -95 : -50, max: wide ? 200 : 50, step: 1 };
  return (["min", "max"] as const).map((end) => (
    <Slider
      key={end}
      label={end === "min" ? "Lowest, in %" : "Highest, in %"}
      fieldLabel={end === "min" ? "Changes from, in percent" : "Changes up to, in percent"}
      track={track}
      value={toPercent(even[end])}
      least={-99}
      onChange={(percent) => onChange({ ...even, [end]: toMultiple(percent) })}
    />
  ));
}

function TypedList({ scenario, values, change }: Props & { values: number[] }): ReactNode {
  const multiples = scenario.basePrice !== undefined;
  const take = (text: string): string | void => {
    const typed = parseNumbers(multiples ? text.replaceAll("%", "") : text);
    if (typed.some(Number.isNaN)) return "Type numbers with commas between them.";
    change({ prices: { kind: "list", values: multiples ? typed.map(toMultiple) : typed } });
  };
  return (
    <label className="field wide">
      <span>{multiples ? "Listed changes, in %" : "Listed prices"}</span>
      <TextField value={(multiples ? values.map(toPercent) : values).join(", ")} onText={take} />
    </label>
  );
}

const OBSERVED = { offers: "Prices offered", answers: "Answers given" };
const observedName = ({ demand }: Scenario): string => OBSERVED[kindOf(demand).evidence ?? "answers"];

/** The list in a few words, unless it is the usual one. */
export function listAnswer(props: Props): string | false {
  const { scenario, prices } = props;
  const { listed } = unitsOf(scenario);
  const spec = scenario.prices;
  if (kindOf(scenario.demand).ownPrices) return `those in the data${prices ? `: ${list(prices.map(listed), 4)}` : ""}`;
  if (spec.kind === "observed") return `the ${observedName(scenario).toLowerCase()}`;
  if (spec.kind === "list") return list(spec.values.map(listed), 4);
  const { min, max } = evenSpec(props);
  return (min !== 1 || max !== 3) && `${listed(min)} to ${listed(max)}`;
}

export function PriceControls(props: Props): ReactNode {
  const { scenario, prices, change } = props;
  const spec = scenario.prices;
  const { listed, multiples } = unitsOf(scenario);
  const named = prices ? `: ${list(prices.map(listed), 12)}` : "";
  if (kindOf(scenario.demand).ownPrices)
    return <p className="fine">Predicted demand exists only at its own prices{named}.</p>;
  if (spec.kind === "list") return <TypedList {...props} values={spec.values} />;
  if (spec.kind === "observed")
    return (
      <p className="fine">
        The {observedName(scenario).toLowerCase()}
        {named}.
      </p>
    );
  const even = evenSpec(props);
  const Ends = multiples ? ChangeEnds : MoneyEnds;
  return (
    <>
      {multiples && (
        <p className="listed">
          <b>
            {listed(even.min)} … {listed(even.max)}
          </b>{" "}
          in {plural(even.count, "step")}
        </p>
      )}
      <Ends even={even} onChange={(next) => change({ prices: next })} />
    </>
  );
}

/** Where the list comes from. */
export function ListChoice(props: Props): ReactNode {
  const { scenario, prices, change } = props;
  const { demand, prices: spec } = scenario;
  if (kindOf(demand).ownPrices) return null;
  type Kind = "even" | "list" | "observed";
  const options: [Kind, string][] = [["even", "Even steps"]];
  if (kindOf(demand).evidence) options.push(["observed", observedName(scenario)]);
  const choose = (kind: Kind): void => {
    const even = evenSpec(props);
    const values = [
      ...(prices ?? (even.min < even.max && even.min > 0 ? evenPrices(even.min, even.max, even.count) : [])),
    ];
    change({ prices: kind === "even" ? even : kind === "list" ? { kind, values } : { kind } });
  };
  return (
    <Segmented
      label="The list of prices"
      value={spec.kind === "auto" ? "even" : spec.kind}
      options={[...options, ["list", "My own list"]]}
      onChange={choose}
    />
  );
}
