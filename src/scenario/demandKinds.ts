import type { DemandOf, DemandSpec } from "./schema.ts";

interface DemandKind<Spec> {
  /** Whether it says how customers respond to other prices. If not, it can only be audited. */
  solvable: boolean;
  /** What it is measured from, and so can be resampled from. Demand that is given has none. */
  evidence?: "offers" | "answers";
  /** Whether it is known only at prices of its own, so that the list is fixed and surplus is an estimate. */
  ownPrices: boolean;
  /** Whether a column says what was offered or answered, which is not known of a customer before a price is set. */
  answersIn(spec: Spec, column: string): boolean;
  /** Whether a customer is known to buy one unit or none, so that units per customer are a share of customers. */
  yesOrNo(spec: Spec): boolean;
}

const offerColumn = ({ price, outcome, trials }: DemandOf<"fit" | "charged">, column: string): boolean =>
  [price, outcome, trials].includes(column);

const DEMAND_KINDS: { [Kind in DemandSpec["kind"]]: DemandKind<DemandOf<Kind>> } = {
  formula: { solvable: true, ownPrices: false, answersIn: () => false, yesOrNo: () => false },
  valuation: {
    solvable: true,
    evidence: "answers",
    ownPrices: false,
    answersIn: ({ column: answer, upTo, bids }, column) =>
      [answer, upTo, ...(bids?.followUps ?? []), ...(bids?.answers ?? [])].includes(column),
    yesOrNo: () => true,
  },
  predicted: {
    solvable: true,
    ownPrices: true,
    answersIn: ({ prefix }, column) => column.startsWith(prefix),
    yesOrNo: () => false,
  },
  fit: {
    solvable: true,
    evidence: "offers",
    ownPrices: false,
    answersIn: offerColumn,
    yesOrNo: ({ model }) => model === "logistic",
  },
  charged: { solvable: false, ownPrices: false, answersIn: offerColumn, yesOrNo: () => false },
};

/** What code may ask of any kind of demand, so that a new kind must answer it all. */
export const kindOf = ({ kind }: DemandSpec): DemandKind<DemandSpec> => DEMAND_KINDS[kind];
