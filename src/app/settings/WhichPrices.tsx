import { type ReactNode, useState } from "react";
import { formulaText, unitsOf } from "../../engine/amounts.ts";
import { todaysSource } from "../../engine/decide/settings.ts";
import { describeRounding, stepText } from "../../engine/exports/roundingText.ts";
import { placedText } from "../../engine/priceList/text.ts";
import { guardrailsText } from "../../engine/pricing/guardrailsText.ts";
import { evenPrices } from "../../model/priceList.ts";
import { isRoundingStep, ROUNDING_STEP_ADVICE } from "../../model/rounding.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { PriceSpec, Scenario } from "../../scenario/schema.ts";
import { isAmount, typedNumber, typedNumbers } from "../../scenario/settings/kinds.ts";
import { LONGEST_CURRENCY } from "../../scenario/settings/settings.ts";
import { list, plural, tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { referenceTo } from "../../table/formula.ts";
import { Checkbox, optionsOf, Segmented, Select } from "../controls/Choice.tsx";
import { Slider, trackAround, useTrack } from "../controls/Slider.tsx";
import { NumberRow, TextRow } from "../controls/TextField.tsx";
import { useQuery } from "../store/queries.ts";
import { update, useScenario } from "../store/state.ts";
import { formulaFault } from "./DemandControls.tsx";
import { type Answer, combine, type QuestionProps, SidebarQuestion, Toggle, useColumns } from "./Question.tsx";

type Even = Extract<PriceSpec, { kind: "even" }>;

/** From 10% off to 20% more, in steps of 5%. */
const USUAL_MULTIPLES: Even = { kind: "even", min: 0.9, max: 1.2, count: 7 };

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
function PriceCount(props: QuestionProps): ReactNode {
  const even = evenSpec(props);
  return (
    <>
      <Slider
        label="Number of prices"
        fieldLabel="How many prices"
        track={{ min: 2, max: LIMITS.prices, step: 1 }}
        value={even.count}
        onChange={(count) => setPrices({ ...even, count })}
      />
      <Toggle setting="bestPrices" label="Well-placed prices" term="placed prices" />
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
function ListChoice(props: QuestionProps): ReactNode {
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
function listSetting({ scenario, setup }: QuestionProps): [answer: Answer, control: ReactNode] {
  const { listed, multiples } = unitsOf(scenario);
  const spec = scenario.prices;
  const named = (most: number): string => (setup ? `: ${list(setup.prices.map(listed), most)}` : "");
  const fixed = (what: string): ReactNode => <p className="fine">{what + named(12)}.</p>;
  const observed = observedName(scenario).toLowerCase();
  if (kindOf(scenario.demand).ownPrices)
    return [`those in the data${named(4)}`, fixed("Predicted demand exists only at its own prices")];
  if (spec.kind === "observed") return [`the ${observed}`, fixed(`The ${observed}`)];
  if (spec.kind === "list")
    return [list(spec.values.map(listed), 4), <TypedList values={spec.values} multiples={multiples} />];
  const even = evenSpec({ scenario, setup });
  const span = (even.min !== 1 || even.max !== 3) && `${listed(even.min)} to ${listed(even.max)}`;
  return [span, <Ends key={String(multiples)} even={even} multiples={multiples} />];
}

function setStep(text: string): string | void {
  const roundTo = text.trim() === "" ? undefined : typedNumber(text);
  if (roundTo === undefined || isRoundingStep(roundTo)) return update({ roundTo });
  return roundTo === 0 ? "Type an amount above 0." : ROUNDING_STEP_ADVICE;
}

/** The step that a plan and the price file round to, and what that changes at the δ on screen. */
function RoundTo(): ReactNode {
  const scenario = useScenario();
  const { roundTo } = scenario;
  const step = String(roundTo ?? "");
  const { value, current, failure } = useQuery("rounding", roundTo === undefined ? undefined : scenario);
  return (
    <>
      <TextRow label="Round prices to" placeholder="such as 0.01" inputMode="decimal" value={step} onText={setStep} />
      {value && value.step === roundTo && value.moved + value.unpriced > 0 && !failure && (
        <p className="fine" data-stale={!current || undefined}>
          {describeRounding(value, unitsOf(scenario))}
        </p>
      )}
    </>
  );
}

/** No formula starts with an equals sign, so this option cannot be taken for a column. */
const TYPED = "=";

interface AmountProps extends QuestionProps {
  setting: "basePrice" | "costFormula" | "today" | "minPrice" | "maxPrice";
  label: string;
  /** What it means to give none. */
  none: string;
  /** A formula to suggest, from a column that another setting names. */
  example?: [column: string | undefined, formula: string];
  onChange?(formula?: string): void;
}

/** An amount for each customer: none, a column, or a typed number or formula. */
function AmountField({ scenario, setup, setting, label, none, example, ...rest }: AmountProps): ReactNode {
  const { onChange = (chosen) => update({ [setting]: chosen }) } = rest;
  const [typing, setTyping] = useState(false);
  // The columns are asked for only once there is a result, so that they never hold it up.
  const columns = useColumns(scenario, setup !== undefined);
  const references = columns
    .filter(({ numeric, idOrDate }) => numeric && !idOrDate && scenario.source.kind !== "synthetic")
    .map(({ name }): [string, string] => [referenceTo(name), name]);
  const isColumn = (text?: string): boolean => references.some(([reference]) => reference === text);
  const formula = scenario[setting];
  const typed = typing || (formula !== undefined && !isColumn(formula) && columns.length > 0);
  const take = (text: string): string | void => {
    if (text.trim() === "") return onChange(undefined);
    return isAmount(text) ? onChange(String(typedNumber(text))) : (formulaFault(text) ?? onChange(text));
  };
  const options: [string, string][] = [["", none], ...references, [TYPED, "a number or a formula…"]];
  const choose = (chosen: string): void => {
    setTyping(chosen === TYPED);
    if (chosen !== TYPED) onChange(chosen || undefined);
  };
  return (
    <>
      <Select label={label} value={typed ? TYPED : (formula ?? "")} options={options} onChange={choose} />
      {typed && (
        <TextRow
          label=""
          aria-label={`${label}, as a formula`}
          placeholder={`such as ${example && isColumn(example[0]) ? example[1] : "2.50"}`}
          value={formula ?? ""}
          onFocus={() => setTyping(true)}
          onText={take}
        />
      )}
    </>
  );
}

export function CurrencyField(props: { currency?: string; onChange(currency?: string): void }): ReactNode {
  return (
    <TextRow
      label="Currency"
      placeholder="such as € or KSh"
      maxLength={LONGEST_CURRENCY}
      value={props.currency ?? ""}
      onText={(text) => props.onChange(text.trim() || undefined)}
    />
  );
}

function MoneyControls(props: QuestionProps): ReactNode {
  const { scenario } = props;
  const { basePrice, cost, costFormula, minSales, demand, prices } = scenario;
  const setBase = (formula?: string): void => {
    // Amounts of money make no sense as multiples, nor multiples as money.
    const sameUnits = (formula === undefined) === (basePrice === undefined) || kindOf(demand).ownPrices;
    const fresh: PriceSpec = formula === undefined ? { kind: "auto" } : USUAL_MULTIPLES;
    update({ basePrice: formula, prices: sameUnits ? prices : fresh });
  };
  const otherwise = todaysSource({ ...scenario, today: undefined });
  const setToday = (formula?: string): void =>
    update({ today: formula, ...(!formula && !otherwise && minSales === "today" && { minSales: undefined }) });
  const noToday = otherwise ? `as in ${otherwise}` : "not known";
  return (
    <>
      <AmountField {...props} setting="basePrice" label="Base price" none="none: one list for all" onChange={setBase} />
      <AmountField {...props} setting="costFormula" label="Cost of a sale" none="the same for all" />
      {costFormula === undefined && (
        <NumberRow label="Cost of one unit" value={cost} least={0} onChange={(to) => update({ cost: to })} />
      )}
      <AmountField {...props} setting="today" label="Today's price" none={noToday} onChange={setToday} />
    </>
  );
}

const salesName = ({ setup }: QuestionProps): string =>
  setup?.baselines.tried ? "the trial's sales" : "today's sales";

function SalesFloor(props: QuestionProps): ReactNode {
  const { minSales = 0 } = props.scenario;
  const today = props.setup?.baselines.today;
  return (
    <div className="stack tight">
      <h3>Sales floor</h3>
      {(today || minSales === "today") && (
        <Checkbox
          label={`Keep ${salesName(props)}`}
          checked={minSales === "today"}
          onChange={(checked) => combine({ minSales: checked ? "today" : undefined })}
        >
          {today && <span className="fine"> {plural(today.sales, "unit")}</span>}
        </Checkbox>
      )}
      <NumberRow
        label="Sell at least this many units"
        value={minSales === "today" ? tidy(props.setup?.floor ?? 0, 6) : minSales}
        least={0}
        onChange={(units) => combine({ minSales: units || undefined })}
      />
    </div>
  );
}

/** Each customer's lowest and highest price, and the ban on decoys. */
function Guardrails(props: QuestionProps): ReactNode {
  const { minPrice, maxPrice, leaveUnpriced, costFormula: cost, basePrice, today: paid = basePrice } = props.scenario;
  const bound = { ...props, none: "no limit" };
  return (
    <div className="stack tight">
      <h3>Guardrails</h3>
      <AmountField {...bound} setting="minPrice" label="Never below" example={[cost, `1.1*${cost}`]} />
      <AmountField {...bound} setting="maxPrice" label="Never above" example={[paid, `${paid} + 30`]} />
      {(minPrice ?? maxPrice ?? leaveUnpriced) && <Toggle setting="leaveUnpriced" />}
      <Toggle setting="noDecoys" label="No decoy prices" term="a decoy" />
    </div>
  );
}

export function WhichPrices(props: QuestionProps): ReactNode {
  const { scenario, setup, stale } = props;
  const { basePrice, cost, costFormula, today, roundTo, minSales = 0, minPrice, maxPrice, noDecoys } = scenario;
  const units = unitsOf(scenario);
  const [listAnswer, listControl] = listSetting(props);
  const chosen = !kindOf(scenario.demand).ownPrices;
  return (
    <SidebarQuestion
      control="prices"
      title="Which prices?"
      inSight={chosen && <PriceCount {...props} />}
      answers={[
        listAnswer,
        basePrice && `changes on ${formulaText(basePrice)}`,
        costFormula === undefined ? cost > 0 && `cost ${units.money(cost)}` : `cost ${formulaText(costFormula)}`,
        today && `today's price ${formulaText(today)}`,
        roundTo !== undefined && `rounded to ${stepText(roundTo, units)}`,
        minSales !== 0 && `sales floor: ${minSales === "today" ? salesName(props) : plural(minSales, "unit")}`,
        guardrailsText({ minPrice, maxPrice, noDecoys }),
        scenario.leaveUnpriced && "those with no allowed price stay as they are",
      ]}
    >
      {listControl}
      {chosen && <ListChoice {...props} />}
      {setup?.placed && (
        <p className="fine" data-stale={stale || undefined}>
          {placedText(setup.placed, units)}
        </p>
      )}
      <MoneyControls {...props} />
      <RoundTo />
      <CurrencyField currency={scenario.currency} onChange={(currency) => update({ currency })} />
      <SalesFloor {...props} />
      <Guardrails {...props} />
    </SidebarQuestion>
  );
}
