import { brief, count, fixed, percent, signed } from "../../support/format.ts";
import { fromTo } from "../certainty/rangeText.ts";
import { AUDIT_MEASURES, type AuditFindings, type AuditPair, type Gap } from "./findings.ts";
import { auditPoints, auditUnits, auditVerdicts, describeShuffles, pairLabels, PROXY_NOTICE } from "./verdicts.ts";

export type TextCell = string | { value: number; text: string };

/** A table, as the page, the report and the command line all show it. */
export interface TextTable {
  label: string;
  columns: string[];
  rows: TextCell[][];
}

type Write = (value: number) => string;

const cell = (value: number | undefined, write: Write): TextCell =>
  value === undefined ? "–" : { value, text: write(value) };
const signedCell = (value: number | undefined, write: Write): TextCell => cell(value, (known) => signed(known, write));
const pValue: Write = (p) => (p < 0.001 ? "<0.001" : fixed(p, 3));
const reading = (differs: boolean): string => (differs ? "differs" : "no clear gap");

/** Signed figures are the second group's less the first's, so the second is named first. */
const against = (found: AuditFindings, { groups }: AuditPair): string =>
  pairLabels(found, groups).reverse().join(" against ");

const gapCells = (gap: Gap | undefined, write: Write): TextCell[] => [
  signedCell(gap?.estimate, write),
  gap ? { value: gap.high - gap.low, text: fromTo(signed(gap.low, write), signed(gap.high, write)) } : "too few rows",
];

function groupsTable(found: AuditFindings): TextTable {
  const outcomes = found.groups.some(({ takeUp }) => takeUp !== undefined);
  return {
    label: "Groups",
    columns: ["Group", "Rows", "Average price", ...(outcomes ? ["Take-up"] : [])],
    rows: found.groups.map(({ label, size, meanPrice, takeUp }) => [
      label,
      cell(size, count),
      cell(meanPrice, auditUnits(found).average),
      ...(outcomes ? [cell(takeUp, percent)] : []),
    ]),
  };
}

export function gapsTable(found: AuditFindings): TextTable {
  const outcomes = found.pairs.some(({ takeUp }) => takeUp) ? ["Gap in take-up", "95% range"] : [];
  return {
    label: "Gaps between groups",
    columns: ["Pair of groups", "Gap in average price", "95% range", "Standardised", ...outcomes],
    rows: found.pairs.map((pair) => [
      against(found, pair),
      ...gapCells(pair.meanGap, auditUnits(found).priceGap),
      signedCell(pair.standardised, (size) => fixed(size, 2)),
      ...(outcomes.length > 0 ? gapCells(pair.takeUp, auditPoints) : []),
    ]),
  };
}

function distancesTable(found: AuditFindings): TextTable {
  const { priceGap } = auditUnits(found);
  const write = { tvd: (tvd: number) => fixed(tvd, 3), emd: priceGap, mean: priceGap };
  return {
    label: "Distances between the prices charged",
    columns: ["Pair of groups", ...["TVD", "EMD", "Mean gap"].flatMap((name) => [name, "by chance"]), "p", "Verdict"],
    rows: found.pairs.map((pair) => [
      against(found, pair),
      ...AUDIT_MEASURES.flatMap((name) => [cell(pair[name], write[name]), cell(pair.chance[name].high, write[name])]),
      cell(pair.p, pValue),
      reading(pair.differs),
    ]),
  };
}

function controlledTable(found: AuditFindings): TextTable {
  const { priceGap } = auditUnits(found);
  return {
    label: "The gap with factors held equal",
    columns: ["Pair of groups", "Raw gap", "Held equal", "95% range", "p", "Verdict"],
    rows: found.pairs.map((pair) => [
      against(found, pair),
      signedCell(pair.controlled?.raw, priceGap),
      ...gapCells(pair.controlled, priceGap),
      cell(pair.controlled?.p, pValue),
      pair.controlled ? reading(pair.controlled.differs) : "",
    ]),
  };
}

function partsTable(found: AuditFindings): TextTable {
  const { priceGap } = auditUnits(found);
  return {
    label: "What accounts for the raw gap",
    columns: ["Pair of groups", ...found.controls, "Left over", "Raw gap"],
    rows: found.pairs.flatMap((pair) => {
      if (!pair.controlled) return [];
      const { parts, estimate, raw } = pair.controlled;
      const gaps = [...parts.map(({ gap }) => gap), estimate, raw];
      return [[against(found, pair), ...gaps.map((gap) => signedCell(gap, priceGap))]];
    }),
  };
}

const featuresTable = (found: AuditFindings): TextTable => ({
  label: "Tests of each feature",
  columns: ["Feature", "Pair of groups", "Test", "Statistic", "p", "Reading"],
  rows: found.features.map(({ feature, groups, test, statistic, p, differs }) => [
    feature,
    pairLabels(found, groups).join(" and "),
    test === "ks" ? "KS" : "chi-square",
    cell(statistic, (value) => brief(value, 3)),
    cell(p, pValue),
    differs ? "differs" : "no clear difference",
  ]),
});

/** One question that the audit answers, with its verdict, its evidence and how to read that. */
export interface AuditSection {
  name: "prices" | "chance" | "controlled" | "features";
  title: string;
  verdicts: string[];
  tables: TextTable[];
  note: string;
}

/** The whole audit, which the page, the report and the command line only render. */
export function auditSections(found: AuditFindings): AuditSection[] {
  const { prices, takeUp, controlled } = auditVerdicts(found);
  const sections: AuditSection[] = [
    {
      name: "prices",
      title: "Were the groups charged alike?",
      verdicts: takeUp ? [prices, takeUp] : [prices],
      tables: [groupsTable(found), gapsTable(found)],
      note: "“Standardised” is the gap in average price over the typical spread of prices within a group. The audit describes the prices in this file. It cannot say why they differ or whether a difference is lawful, and nothing here certifies compliance.",
    },
    {
      name: "controlled",
      title: "Is there a gap between like customers?",
      verdicts: controlled ? [controlled] : [],
      tables: controlled ? [controlledTable(found), partsTable(found)] : [],
      note: `These come from one least-squares fit of price on the group and the factors, with HC3 errors. A number enters as a straight line, so an effect that curves is only partly held equal. ${PROXY_NOTICE}`,
    },
    {
      name: "chance",
      title: "Could chance have made the gaps?",
      verdicts: [],
      tables: [distancesTable(found)],
      note: `TVD is the share of one group whose price would have to change to match the other. EMD also weighs how far those prices would move. ${describeShuffles(found)}`,
    },
    {
      name: "features",
      title: "Are the groups alike in other ways?",
      verdicts: [],
      tables: found.features.length > 0 ? [featuresTable(found)] : [],
      note: "A feature differs only where p times the number of tests is under 0.05, since among many tests a small p is to be expected.",
    },
  ];
  return sections.filter(({ tables }) => tables.length > 0);
}
