import { type Command, Option } from "commander";
import { type Model, MODELS } from "../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../scenario/schema.ts";
import { DISCOUNT_UNITS, FITS } from "../../scenario/settings/demand.ts";
import { names } from "../../scenario/settings/kinds.ts";
import { list } from "../../support/format.ts";
import { type Refusal, refusal } from "../../support/refusal.ts";
import { type Flag, flagOf, type TextFlags } from "./values.ts";

const DEMAND_FLAGS = {
  formula: ["a", "b", "c"],
  valuation: ["valuation", "valuationUpTo", "bids", "answers"],
  predicted: ["demandPrefix"],
  fit: ["price", "discount", "discountIn", "outcome", "trials", "features", "sensitivity", "fit"],
} as const;

type Listed = (typeof DEMAND_FLAGS)[keyof typeof DEMAND_FLAGS][number];

export interface DemandFlags extends TextFlags<Listed | "bought" | "prices"> {
  model?: Model;
  fit?: DemandOf<"fit">["fit"];
  discountIn?: DemandOf<"fit">["discountIn"];
}

const FIT_HELP = "auto (the default) follows what the offers show; plain is one straight line";

export function addDemandFlags(command: Command): void {
  command
    .optionsGroup("Demand (formulas, valuations, predictions or a fit):")
    .addOption(new Option("--model <name>", "the demand curve").choices(MODELS))
    .option("--a <formula>", "a column, a number, or such as '1 + 1.4*x - 0.3*[gender=male]'")
    .option("--b <formula>", "likewise; logistic and loglog only")
    .option("--c <formula>", "likewise")
    .option("--valuation <column>", "each customer's willingness to pay, as amounts or brackets such as $2-$4")
    .option("--valuation-up-to <column>", "the upper end of each answer, where --valuation is the lower")
    .option("--bids <columns>", "a first bid and its follow-up, which bound the valuation")
    .option("--answers <columns>", "the yes or no to each bid")
    .option("--demand-prefix <text>", "columns such as demand_1.5 hold predicted demand, or a yes/no, at that price")
    .option("--price <column>", "the price of each past offer")
    .option("--discount <column>", "in place of --price: the discount off the base price, in % or in money")
    .addOption(new Option("--discount-in <unit>", "what a discount with no % or currency is").choices(DISCOUNT_UNITS))
    .option("--outcome <column>", "a yes/no or the quantity bought")
    .option("--trials <column>", "the outcome is a count or a rate of sales, out of this many offers")
    .option("--bought <labels>", "the values that mean bought, or yes")
    .option("--features <columns>", "what demand depends on")
    .option("--sensitivity <columns>", "what the response to price depends on")
    .addOption(new Option("--fit <kind>", FIT_HELP).choices(FITS));
}

const badFlag = (finding: string, remedy: string): Refusal => refusal("bad-flag", finding, remedy);

/** Demand flags change a saved scenario's demand where they are of its kind, and replace it otherwise. */
export function demandFromFlags(flags: DemandFlags, saved?: DemandSpec): DemandSpec {
  const given = (kind: keyof typeof DEMAND_FLAGS): string | undefined =>
    DEMAND_FLAGS[kind].find((flag) => flags[flag] !== undefined);
  const kinds = (["formula", "valuation", "predicted", "fit"] as const).filter(given);
  const named = kinds.map((kind) => flagOf(given(kind)!));
  if (kinds.length > 1) throw badFlag(`${list(named)} describe demand in different ways.`, "Keep one of them.");
  const kind = kinds.at(0) ?? saved?.kind;
  if (flags.bought !== undefined && (kind === "formula" || flags.valuation !== undefined))
    throw badFlag("--bought applies only to answers of yes or no.", "Leave it out.");
  const needed = <T>(flag: string, value: T | undefined): T => {
    if (value !== undefined) return value;
    throw badFlag(
      `${flagOf(flag)} is missing.`,
      kind === "fit"
        ? "A fit needs --model, --price and --outcome."
        : "Formulas need --model, --a and --c, and --b for logistic and loglog.",
    );
  };
  if (kind === "formula") {
    const old = saved?.kind === kind ? saved : undefined;
    return {
      kind,
      model: needed("model", flags.model ?? old?.model),
      a: needed("a", flags.a ?? old?.a),
      b: flags.b ?? old?.b,
      c: needed("c", flags.c ?? old?.c),
    };
  }
  if (kind === "fit") {
    refuseBoth(flags, "price", "discount");
    const old = saved?.kind === kind ? saved : undefined;
    const columns = (flag: "bought" | "features" | "sensitivity"): string[] | undefined =>
      flags[flag] === undefined ? old?.[flag] : names(flags[flag]);
    return {
      kind,
      model: needed("model", flags.model ?? old?.model),
      price: needed("price", flags.price ?? flags.discount ?? old?.price),
      discount: flags.discount !== undefined || (flags.price === undefined ? old?.discount : undefined),
      discountIn: flags.discountIn ?? ((flags.price ?? flags.discount) === undefined ? old?.discountIn : undefined),
      trials: flags.trials ?? old?.trials,
      outcome: needed("outcome", flags.outcome ?? old?.outcome),
      bought: columns("bought"),
      features: columns("features") ?? [],
      sensitivity: columns("sensitivity") ?? [],
      fit: flags.fit ?? old?.fit,
    };
  }
  if (kind === "predicted" && flags.prices !== undefined)
    throw badFlag("Predicted demand brings its own price list.", "Leave out --prices.");
  const bought = flags.bought === undefined ? undefined : { bought: names(flags.bought) };
  if (given("valuation")) return { ...valuationOf(flags, saved), ...bought };
  if (flags.demandPrefix !== undefined) return { kind: "predicted", prefix: flags.demandPrefix, ...bought };
  if (saved) return { ...saved, ...bought };
  throw badFlag(
    "Nothing says what customers would buy.",
    "Add --model with --a and --c, or --valuation, or --demand-prefix, or --model with --price and --outcome.",
  );
}

function refuseBoth(flags: DemandFlags, one: keyof DemandFlags, other: keyof DemandFlags): void {
  if (flags[one] !== undefined && flags[other] !== undefined)
    throw badFlag(`${flagOf(one)} and ${flagOf(other)} are both given.`, "Keep one of them.");
}

function valuationOf(flags: DemandFlags, saved?: DemandSpec): DemandOf<"valuation"> {
  if (flags.bids === undefined && flags.answers === undefined) {
    const column = flags.valuation ?? (saved?.kind === "valuation" && !saved.bids ? saved.column : undefined);
    if (column === undefined) throw badFlag("--valuation is missing.", "Name the lower end of each answer with it.");
    return { kind: "valuation", column, ...(flags.valuationUpTo !== undefined && { upTo: flags.valuationUpTo }) };
  }
  for (const flag of ["valuation", "valuationUpTo"] as const) refuseBoth(flags, flag, flags.bids ? "bids" : "answers");
  const [column, ...followUps] = names(flags.bids);
  if (followUps.length === 0 || flags.answers === undefined)
    throw badFlag("Bids need both --bids and --answers.", "Write them like --bids bid1,bid2 --answers yes1,yes2.");
  return { kind: "valuation", column, bids: { followUps, answers: names(flags.answers) } };
}

export function demandFlags(demand: DemandSpec): Flag[] {
  const named = <Spec extends DemandSpec>(spec: Spec, ...keys: (keyof Spec & string)[]): Flag[] =>
    keys.map((key) => [key, spec[key] as Flag[1]]);
  switch (demand.kind) {
    case "formula":
      return named(demand.model === "linear" ? { ...demand, b: undefined } : demand, "model", "a", "b", "c");
    case "predicted":
      return [["demandPrefix", demand.prefix], ...named(demand, "bought")];
    case "valuation": {
      const { column, upTo, bids } = demand;
      if (bids) return [["bids", [column, ...bids.followUps]], ["answers", bids.answers], ...named(demand, "bought")];
      return [
        ["valuation", column],
        ["valuationUpTo", upTo],
      ];
    }
    case "charged":
      return named(demand, "price", "per", "outcome", "trials", "bought", "features");
    case "fit":
      return [
        ["model", demand.model],
        [demand.discount ? "discount" : "price", demand.price],
        ...named(demand, "discountIn", "outcome", "trials", "bought", "features", "sensitivity", "fit"),
      ];
  }
}
