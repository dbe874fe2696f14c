import type { Command } from "commander";
import type { DemandSpec } from "../../scenario/schema.ts";
import {
  demand,
  DEMAND_PARTS,
  demandOf,
  type DemandParts,
  OWN_PARTS,
  partsOf,
} from "../../scenario/settings/demand.ts";
import { list } from "../../support/format.ts";
import { type Refusal, refusal } from "../../support/refusal.ts";
import { addSettingFlags, settingsFrom } from "./scenario.ts";
import { flagOf, type TextFlags } from "./values.ts";

type Part = keyof DemandParts;
export type DemandFlags = TextFlags<Part | "prices">;

export const addDemandFlags = (command: Command): void =>
  addSettingFlags(command.optionsGroup("Demand (formulas, valuations, predictions or a fit):"), DEMAND_PARTS);

const WAYS =
  "Give --model with --a and --c, or --valuation, or --bids with --answers, or --demand-prefix, or --model with --price and --outcome.";

const badFlag = (finding: string, remedy = WAYS): Refusal => refusal("bad-flag", finding, remedy);

/** The ways to describe demand, each by the parts that only it has. */
const TELLING: [DemandSpec["kind"], Part[]][] = [
  ["formula", OWN_PARTS.formula],
  ["valuation", ["valuation", "upTo"]],
  ["valuation", ["bids", "answers"]],
  ["predicted", OWN_PARTS.predicted],
  ["fit", [...OWN_PARTS.fit, "features"]],
];

/** What is left of a saved demand beside these flags. Other amounts take the place of all that was said of its own. */
function keptOf(
  saved: DemandSpec,
  { price, discount, valuation, upTo, bids, answers, prefix }: DemandParts,
): DemandParts {
  const old = partsOf(saved);
  if ((price ?? discount) !== undefined) return { ...old, price, discount, discountIn: undefined };
  if (upTo !== undefined) return { valuation: old.valuation };
  return (valuation ?? bids ?? answers ?? prefix) === undefined ? old : {};
}

/** Demand flags change a saved scenario's demand where they are of its kind, and replace it otherwise. */
export function demandFromFlags(flags: DemandFlags, saved?: DemandSpec): DemandSpec {
  const given: DemandParts = settingsFrom(DEMAND_PARTS, flags);
  const isGiven = (part: Part): boolean => part in given;
  const ways = TELLING.filter(([, parts]) => parts.some(isGiven));
  const named = ways.map(([, parts]) => flagOf(parts.find(isGiven)!));
  if (ways.length > 1) throw badFlag(`${list(named)} describe demand in different ways.`, "Keep one of them.");
  if (isGiven("price") && isGiven("discount"))
    throw badFlag("--price and --discount are both given.", "Keep one of them.");
  const kind = ways.at(0)?.[0] ?? saved?.kind;
  if (!kind) throw badFlag("Nothing says what customers would buy.");
  if (given.bought && (kind === "formula" || isGiven("valuation")))
    throw badFlag("--bought applies only to answers of yes or no.", "Leave it out.");
  if (kind === "predicted" && flags.prices !== undefined)
    throw badFlag("Predicted demand brings its own price list.", "Leave out --prices.");
  const { bids = [], answers } = given;
  if ((isGiven("bids") || answers) && (bids.length < 2 || !answers))
    throw badFlag("Bids need both --bids and --answers.", "Write them like --bids bid1,bid2 --answers yes1,yes2.");
  const spec = demandOf(kind, { ...(saved?.kind === kind && keptOf(saved, given)), ...given });
  const missing = demand.safeParse(spec).error?.issues[0].path[0];
  if (missing) throw badFlag(`${flagOf(kind === "valuation" ? kind : String(missing))} is missing.`);
  return spec;
}
