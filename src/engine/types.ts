// The types that the API's own types are made of. TypeDoc fails on one that is missing.
export type { Measure } from "../model/distance.ts";
export type { GroupOutcome, Totals } from "../model/outcome.ts";
export type { Rounding } from "../model/rounding.ts";
export type { ReachedPair, ReachedSet } from "../plan/apply/distances.ts";
export type { Drift } from "../plan/apply/drift.ts";
export type { ColumnNames } from "../plan/columns.ts";
export type { SetSize } from "../prepare/comparedSets.ts";
export type {
  CalibrationPoint,
  CustomerKind,
  FitSummary,
  FittedTerm,
  Pattern,
  SearchSummary,
} from "../prepare/fit/fitSummary.ts";
export type { BentLink, Curve, FittedColumn, FittedDemand, FittedProduct, Line } from "../prepare/fit/fittedDemand.ts";
export type { ColumnRole } from "../prepare/propose/evidence.ts";
export type { Role } from "../prepare/propose/interview.ts";
export type { GroupSize } from "../prepare/rows/groups.ts";
export type { LeftOut } from "../prepare/rows/rowSelection.ts";
export type { RateTable, Segment } from "../prepare/segments.ts";
export type { Fix, WarningCode } from "../prepare/warning.ts";
export type { Example } from "../scenario/examples.ts";
export type { Mapping, Shape } from "../scenario/mapping.ts";
export type { DemandSpec, Source } from "../scenario/schema.ts";
export type { Difference } from "../stats/interval.ts";
export type { Checkpoint } from "../support/progress.ts";
export type { Action, Facts, Finding, RefusalCode, RefusalData, StopCode } from "../support/refusal.ts";
export type { ColumnType, DeclaredType, DeclaredTypes, Dialect, ReadOptions } from "../table/table.ts";
export type { CheckCode } from "./checks/check.ts";
export type { Drawn } from "./exports/policyFile.ts";
export type { PriceFile } from "./exports/priceFile.ts";
export type { ColumnInfo, Replies } from "./inspect/inspection.ts";
export type { SolvedRounding } from "./exports/rounding.ts";
export type { Guardrail, Guardrails } from "./pricing/guardrails.ts";
export type { Measured, PairResult } from "./result.ts";
export type { Baselines } from "./setup.ts";
export type { AuditGroup, AuditMeasure, AuditPair, ControlledGap, FeatureTest, Gap } from "./audit/findings.ts";
export type { OverRivals } from "./certainty/gains.ts";
export type { PairRange, Range } from "./certainty/ranges.ts";
export type { CurvePoint } from "./explore/deltaCurve.ts";
export type { DemandLines } from "./explore/demandLines.ts";
export type { GuardrailCost } from "./decide/options.ts";
export type { AuditVerdicts } from "./audit/verdicts.ts";
export type { Question } from "./inspect/text.ts";
export type { UnitSettings } from "./amounts.ts";
