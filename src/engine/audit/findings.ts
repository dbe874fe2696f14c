import type { GroupSize } from "../../prepare/rows/groups.ts";
import type { LeftOut } from "../../prepare/rows/rowSelection.ts";
import type { Warning } from "../../prepare/warning.ts";
import type { Difference } from "../../stats/interval.ts";
import type { TestResult } from "../../stats/twoSample.ts";

export const AUDIT_MEASURES = ["tvd", "emd", "mean"] as const;
export type AuditMeasure = (typeof AUDIT_MEASURES)[number];

/** The chance that is allowed of any false finding among a family of tests. */
export const LEVEL = 0.05;

/** How far apart two groups' prices are, and how far chance alone would put them. */
export interface PairDistances extends Record<AuditMeasure, number> {
  /** What shuffled group labels give: the median, the 95th percentile, and the share at least as large as found. */
  chance: Record<AuditMeasure, { median: number; high: number; p: number }>;
  /** The p-value of the three distances together, allowing for the number of pairs. */
  p: number;
  differs: boolean;
}

/** The second group's figure less the first's. */
export interface Gap extends Difference {
  /** Whether p is below 5% once the number of pairs is allowed for. */
  differs: boolean;
}

/** The gap in average price with the controls held equal. */
export interface ControlledGap extends Gap {
  /** The gap with nothing held equal, on the rows whose controls can be read. It is the estimate plus the parts. */
  raw: number;
  parts: { control: string; gap: number }[];
}

/** A gap is absent where a group has too few rows to measure it. */
export interface AuditPair extends PairDistances {
  groups: [string, string];
  meanGap?: Gap;
  /** The gap in average price over the root of the groups' average variance; absent where neither's price varies. */
  standardised?: number;
  controlled?: ControlledGap;
  takeUp?: Gap;
}

export interface FeatureTest extends TestResult {
  feature: string;
  groups: [string, string];
  test: "ks" | "chi-square";
  /** Whether p is below 5% once the number of tests is allowed for. */
  differs: boolean;
}

export interface AuditGroup extends GroupSize {
  meanPrice: number;
  shares: number[];
  /** The share who bought, where the file has outcomes. */
  takeUp?: number;
}

export interface AuditFindings {
  groups: AuditGroup[];
  /** What `shares` and TVD are over: the distinct prices, or the middles of bins of `binWidth`; the end bins are open. */
  prices: number[];
  binWidth?: number;
  shuffles: number;
  /** What the shuffles move: single customers, whole rows with their weights, or all the rows of one id. */
  shuffled: "customers" | "rows" | "ids";
  pairs: AuditPair[];
  features: FeatureTest[];
  /** The columns that are held equal. */
  controls: string[];
  /** Where it is present, every price here is a multiple of this base price. */
  basePrice?: string;
  /** Where it is present, every price here is for one unit of this column. */
  per?: string;
  currency?: string;
  warnings: Warning[];
  leftOut: LeftOut[];
}
