import { type ReactNode, useState } from "react";
import { formulaText, unitsOf } from "../../engine/amounts.ts";
import { todaysSource } from "../../engine/decide/settings.ts";
import { stepText } from "../../engine/exports/roundingText.ts";
import { placedText } from "../../engine/priceList/text.ts";
import { guardrailsText } from "../../engine/pricing/guardrailsText.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { isAmount, typedNumber } from "../../scenario/settings/kinds.ts";
import { LONGEST_CURRENCY } from "../../scenario/settings/settings.ts";
import { plural, tidy } from "../../support/format.ts";
import { referenceTo } from "../../table/formula.ts";
import { Checkbox, Select } from "../controls/Choice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { NumberRow, TextRow } from "../controls/TextField.tsx";
import { update } from "../store/state.ts";
import { useColumns } from "./ColumnPicker.tsx";
import { formulaFault } from "./DemandControls.tsx";
import { ListChoice, listSetting, PriceCount, RoundTo, USUAL_MULTIPLES } from "./PriceControls.tsx";
import { combine, type QuestionProps, SidebarQuestion, Toggle } from "./Question.tsx";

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
  return (
    <>
      <Select
        label={label}
        value={typed ? TYPED : (formula ?? "")}
        options={[["", none], ...references, [TYPED, "a number or a formula…"]]}
        onChange={(chosen) => {
          setTyping(chosen === TYPED);
          if (chosen !== TYPED) onChange(chosen || undefined);
        }}
      />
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
    update({
      basePrice: formula,
      prices: sameUnits ? prices : formula === undefined ? { kind: "auto" } : USUAL_MULTIPLES,
    });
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
          help={today && <span className="fine"> {plural(today.sales, "unit")}</span>}
        />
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
      <Toggle setting="noDecoys" label="No decoy prices" help={<GlossaryTerm name="a decoy" />} />
    </div>
  );
}

export function WhichPrices(props: QuestionProps): ReactNode {
  const { scenario, setup, stale } = props;
  const { basePrice, cost, costFormula, today, roundTo, minSales = 0, minPrice, maxPrice, noDecoys } = scenario;
  const units = unitsOf(scenario);
  const prices = listSetting(props);
  const chosen = !kindOf(scenario.demand).ownPrices;
  return (
    <SidebarQuestion
      control="prices"
      title="Which prices?"
      inSight={chosen && <PriceCount {...props} />}
      answers={[
        prices.answer,
        basePrice && `changes on ${formulaText(basePrice)}`,
        costFormula === undefined ? cost > 0 && `cost ${units.money(cost)}` : `cost ${formulaText(costFormula)}`,
        today && `today's price ${formulaText(today)}`,
        roundTo !== undefined && `rounded to ${stepText(roundTo, units)}`,
        minSales !== 0 && `sales floor: ${minSales === "today" ? salesName(props) : plural(minSales, "unit")}`,
        guardrailsText({ minPrice, maxPrice, noDecoys }),
        scenario.leaveUnpriced && "those with no allowed price stay as they are",
      ]}
    >
      {prices.control}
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
