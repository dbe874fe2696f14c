import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import { evenPrices } from "../../model/priceList.ts";
import { isRoundingStep, ROUNDING_STEP_ADVICE } from "../../model/rounding.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { PriceSpec, Scenario } from "../../scenario/schema.ts";
import { typedNumber, typedNumbers } from "../../scenario/settings/kinds.ts";
import { list, tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { optionsOf, Segmented } from "../controls/Choice.tsx";
import { Slider, trackAround, useTrack } from "../controls/Slider.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { useQuery } from "../store/queries.ts";
import { update, useScenario } from "../store/state.ts";
import { type Answer, type QuestionProps, Toggle } from "./Question.tsx";

type Even = Extract<PriceSpec, { kind: "even" }>;

/** From 10% off to 20% more, in steps of 5%. */
export const USUAL_MULTIPLES: Even = { kind: "even", min: 0.9, max: 1.2, count: 7 };

const toPercent = (multiple: number): number => tidy(tidy(multiple * 100) - 100, 9);
const toMultiple = (percent: number): number => tidy(1 + percent / 100);
const setPrices = (prices: PriceSpec): void => update({ prices });

/** The list that the engine last worked with stands in where the scenario leaves it open. */
function evenSpec({ scenario: { prices: spec, basePrice }, setup }: QuestionProps): Even {
  if (spec.kind === "even") return spec;
  const typed = spec.kind === "list" && spec.values.length > 1;
  const values = typed ? spec.values : setup?.prices;
  if (!values) return basePrice === undefined ? { kind: "even", min: 1, max: 3, count: 11 } : USUAL_MULTIPLES;
  const ends = !typed && setup?.placed ? [setup.placed.from, setup.placed.to] : values;
  return { kind: "even", min: Math.min(...ends), max: Math.max(...ends), count: values.length };
}

/** Moving the slider makes the list an even one, over the same range. */
export function PriceCount(props: QuestionProps): ReactNode {
  const even = evenSpec(props);
  return (
    <>
      <Slider
        label="Number of prices"
        fieldLabel="How many prices"
        track={{ min: 2, max: LIMITS.prices, step: 1 }}
        value={even.count}
        least={2}
        most={LIMITS.prices}
        whole
        onChange={(count) => setPrices({ ...even, count })}
      />
      <Toggle setting="bestPrices" label="Well-placed prices" help={<GlossaryTerm name="placed prices" />} />
    </>
  );
}

/** The two ends of an even list, on one scale: money, or with a base price changes in percent. */
function Ends({ even, multiples }: { even: Even; multiples: boolean }): ReactNode {
  const [low, high] = multiples ? [toPercent(even.min), toPercent(even.max)] : [even.min, even.max];
  const changes = low < -50 || high > 50 ? { min: -95, max: 200, step: 1 } : { min: -50, max: 50, step: 1 };
  const track = useTrack([low, high], multiples ? changes : trackAround(high));
  const end = (key: "min" | "max", name: string, field: string, stops: [number, number]): ReactNode => (
    <Slider
      label={multiples ? `${name}, in %` : `${name} price`}
      fieldLabel={multiples ? `Changes ${field}, in percent` : `Prices ${field}`}
      {...{ track, stops, ...(multiples ? { least: -99, percent: true } : { positive: true }) }}
      value={key === "min" ? low : high}
      onChange={(value) => setPrices({ ...even, [key]: multiples ? toMultiple(value) : value })}
    />
  );
  return (
    <>
      {end("min", "Lowest", "from", [track.min, high - track.step])}
      {end("max", "Highest", "up to", [low + track.step, track.max])}
    </>
  );
}

function TypedList({ values, multiples }: { values: number[]; multiples: boolean }): ReactNode {
  const take = (text: string): string | void => {
    const typed = multiples ? typedNumbers(text, "percent").map(toMultiple) : typedNumbers(text);
    if (typed.some(Number.isNaN)) return "Type numbers with commas between them.";
    setPrices({ kind: "list", values: typed });
  };
  const label = multiples ? "Listed changes, in %" : "Listed prices";
  return <TextRow wide label={label} value={(multiples ? values.map(toPercent) : values).join(", ")} onText={take} />;
}

const observedName = ({ demand }: Scenario): string =>
  kindOf(demand).evidence === "offers" ? "Prices offered" : "Answers given";

/** Where the list comes from. */
export function ListChoice(props: QuestionProps): ReactNode {
  const { scenario, setup } = props;
  const choose = (kind: "even" | "list" | "observed"): void => {
    const even = evenSpec(props);
    const values =
      setup?.prices ?? (even.min < even.max && even.min > 0 ? evenPrices(even.min, even.max, even.count) : []);
    // A list of one's own starts from the prices in use, and stays as it is typed.
    if (kind === "list") update({ prices: { kind, values: [...values] }, bestPrices: undefined });
    else setPrices(kind === "even" ? even : { kind });
  };
  const options = optionsOf({
    even: scenario.bestPrices ? "Between ends" : "Even steps",
    observed: observedName(scenario),
    list: "My own list",
  });
  return (
    <Segmented
      label="The list of prices"
      value={scenario.prices.kind === "auto" ? "even" : scenario.prices.kind}
      options={options.filter(([kind]) => kind !== "observed" || kindOf(scenario.demand).evidence)}
      onChange={choose}
    />
  );
}

/** The list in a few words, unless it is the usual one, and its controls. */
export function listSetting({ scenario, setup }: QuestionProps): { answer: Answer; control: ReactNode } {
  const { listed, multiples } = unitsOf(scenario);
  const spec = scenario.prices;
  const named = (most: number): string => (setup ? `: ${list(setup.prices.map(listed), most)}` : "");
  if (kindOf(scenario.demand).ownPrices)
    return {
      answer: `those in the data${named(4)}`,
      control: <p className="fine">Predicted demand exists only at its own prices{named(12)}.</p>,
    };
  if (spec.kind === "list")
    return {
      answer: list(spec.values.map(listed), 4),
      control: <TypedList values={spec.values} multiples={multiples} />,
    };
  const observed = observedName(scenario).toLowerCase();
  if (spec.kind === "observed")
    return { answer: `the ${observed}`, control: <p className="fine">The {observed + named(12)}.</p> };
  const even = evenSpec({ scenario, setup });
  return {
    answer: (even.min !== 1 || even.max !== 3) && `${listed(even.min)} to ${listed(even.max)}`,
    control: <Ends key={String(multiples)} even={even} multiples={multiples} />,
  };
}

function take(text: string): string | void {
  const roundTo = text.trim() === "" ? undefined : typedNumber(text);
  if (roundTo === undefined || isRoundingStep(roundTo)) return update({ roundTo });
  return roundTo === 0 ? "Type an amount above 0." : ROUNDING_STEP_ADVICE;
}

/** The step that a plan and the price file round to, and what that changes at the δ on screen. */
export function RoundTo(): ReactNode {
  const scenario = useScenario();
  const { roundTo } = scenario;
  const { value, current, failure } = useQuery("rounding", roundTo === undefined ? undefined : scenario);
  return (
    <>
      <TextRow
        label="Round prices to"
        placeholder="such as 0.01"
        inputMode="decimal"
        value={`${roundTo ?? ""}`}
        onText={take}
      />
      {value && value.step === roundTo && value.moved + value.unpriced > 0 && !failure && (
        <p className="fine" data-stale={!current || undefined}>
          {describeRounding(value, unitsOf(scenario))}
        </p>
      )}
    </>
  );
}
