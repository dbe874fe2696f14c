import type { DemandSpec } from "./schema.ts";
import { partsOf } from "./settings/demand.ts";

interface DemandKind {
  /** Whether it says how customers respond to other prices. If not, it can only be audited. */
  solvable: boolean;
  /** What it is measured from, and so can be resampled from. Demand that is given has none. */
  evidence?: "offers" | "answers";
  /** Whether it is known only at prices of its own, so that the list is fixed and surplus is an estimate. */
  ownPrices: boolean;
  answersIn: typeof answersIn;
  /** Whether a customer is known to buy one unit or none, so that units per customer are a share of customers. */
  yesOrNo(spec: DemandSpec): boolean;
}

/** The parts that say what was offered or answered, which is not known of a customer before a price is set. */
export const ANSWER_PARTS = ["price", "discount", "outcome", "trials", "valuation", "upTo", "bids", "answers"] as const;

function answersIn(spec: DemandSpec, column: string): boolean {
  if (spec.kind === "predicted") return column.startsWith(spec.prefix);
  return ANSWER_PARTS.flatMap((part) => partsOf(spec)[part]).includes(column);
}

const isLogistic = (spec: DemandSpec): boolean => partsOf(spec).model === "logistic";

const DEMAND_KINDS: Record<DemandSpec["kind"], DemandKind> = {
  formula: { solvable: true, ownPrices: false, answersIn, yesOrNo: () => false },
  valuation: { solvable: true, evidence: "answers", ownPrices: false, answersIn, yesOrNo: () => true },
  predicted: { solvable: true, ownPrices: true, answersIn, yesOrNo: () => false },
  fit: { solvable: true, evidence: "offers", ownPrices: false, answersIn, yesOrNo: isLogistic },
  charged: { solvable: false, ownPrices: false, answersIn, yesOrNo: () => false },
};

/** What code may ask of any kind of demand, so that a new kind must answer it all. */
export const kindOf = ({ kind }: DemandSpec): DemandKind => DEMAND_KINDS[kind];
