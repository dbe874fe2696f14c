import type { Rounding } from "../../model/rounding.ts";
import type { ReachedPair, ReachedSet } from "../../plan/apply/distances.ts";
import type { Drift } from "../../plan/drift.ts";
import type { LeftOut } from "../../prepare/rows/rowSelection.ts";
import type { Warning } from "../../prepare/warning.ts";

/** What a plan did with a file of customers. */
export interface PlanReport {
  columns: string[];
  /** The file's name for each of the plan's columns that it spells otherwise. */
  matched: Record<string, string>;
  /** The rows in the file, those that got a price, and those of them that drew it in a lottery. */
  rows: number;
  priced: number;
  lotteries: number;
  /** The priced rows that are in the control group, where the plan keeps one. The limits do not count them. */
  control?: number;
  /** The columns that settled the lotteries and weighted the figures, where the file has them. */
  id?: string;
  weight?: string;
  leftOut: LeftOut[];
  /** A date that reads two ways, where that left rows without a price. `reading.dateOrder` settles it. */
  twoWayDate?: string;
  /** By the plan's own demand: at the prices drawn, and on average over the lotteries. It needs demand's columns. */
  profit?: { drawn: number; expected: number };
  /** Those of demand's columns that the file lacks. */
  profitNeeds: string[];
  /** What the plan's rounding changed. Profit, the groups and the pairs are after it. */
  rounding?: Rounding;
  /** The columns that the distances need and the file lacks. With any, there are no groups or pairs. */
  absent: string[];
  /** The rows that the distances count. */
  measured: number;
  groups: ReachedSet[];
  pairs: ReachedPair[];
  drift: Drift[];
  warnings: Warning[];
}
