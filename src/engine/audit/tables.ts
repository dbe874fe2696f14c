import { brief, count, fixed, list, percent, signed } from "../../support/format.ts";
import { fromTo } from "../certainty/rangeText.ts";
import { cell, type Column, paragraph, type Part, tableOf, type TextTable } from "../document.ts";
import type { Audit } from "./audit.ts";
import { AUDIT_MEASURES, type AuditPair, type Gap } from "./findings.ts";
import { auditPoints, auditUnits, pairLabels } from "./verdicts.ts";

type Write = (value: number) => string;

const pValue: Write = (p) => (p < 0.001 ? "<0.001" : fixed(p, 3));

/** Signed figures are the second group's less the first's, so the second is named first. */
const byPair = (audit: Audit, label: string, columns: Column<AuditPair>[]): TextTable =>
  tableOf(label, audit.pairs, [
    ["Pair of groups", ({ groups }) => pairLabels(audit, groups).reverse().join(" against ")],
    ...columns,
  ]);

function gapColumns(title: string, name: "meanGap" | "takeUp" | "controlled", write: Write): Column<AuditPair>[] {
  const ends = ({ low, high }: Gap): string => fromTo(signed(low, write), signed(high, write));
  return [
    [title, ({ [name]: gap }) => cell(gap?.estimate, (size) => signed(size, write))],
    ["95% range", ({ [name]: gap }) => (gap ? { value: gap.high - gap.low, text: ends(gap) } : "too few rows")],
  ];
}

const reading = ({ differs }: Pick<Gap, "differs">): string => (differs ? "differs" : "no clear gap");

function prices(audit: Audit): Part[] {
  const { average, priceGap } = auditUnits(audit);
  const { verdicts } = audit;
  return [
    { verdict: verdicts.prices },
    verdicts.takeUp,
    tableOf("Groups", audit.groups, [
      ["Group", ({ label }) => label],
      ["Rows", ({ size }) => cell(size, count)],
      ["Average price", ({ meanPrice }) => cell(meanPrice, average)],
      verdicts.takeUp !== undefined && ["Take-up", ({ takeUp }) => cell(takeUp, percent)],
    ]),
    byPair(audit, "Gaps between groups", [
      ...gapColumns("Gap in average price", "meanGap", priceGap),
      ["Standardised", ({ standardised }) => cell(standardised, (size) => signed(size, (own) => fixed(own, 2)))],
      ...(verdicts.takeUp ? gapColumns("Gap in take-up", "takeUp", auditPoints) : []),
    ]),
    {
      fine: "“Standardised” is the gap in average price over the typical spread of prices within a group. The audit describes the prices in this file. It cannot say why they differ or whether a difference is lawful, and nothing here certifies compliance.",
    },
  ];
}

function heldEqual(audit: Audit): Part[] {
  if (!audit.verdicts.controlled) return [];
  const { priceGap } = auditUnits(audit);
  const dueTo = ({ controlled }: AuditPair): string[] =>
    controlled?.parts.map(({ control, gap }) => `${control}: ${signed(gap, priceGap)}`) ?? [];
  return [
    { verdict: audit.verdicts.controlled },
    byPair(audit, "The gap with factors held equal", [
      ["Raw gap", ({ controlled }) => cell(controlled?.raw, (size) => signed(size, priceGap))],
      ...gapColumns("Held equal", "controlled", priceGap),
      ["p", ({ controlled }) => cell(controlled?.p, pValue)],
      ["Verdict", ({ controlled }) => (controlled ? reading(controlled) : "")],
      ["The rest of the raw gap", (pair) => list(dueTo(pair), Infinity)],
    ]),
    {
      fine: "These come from one least-squares fit of price on the group and the factors, with HC3 errors. A number enters as a straight line, so an effect that curves is only partly held equal. A factor that is held equal can itself stand in for the group, and holding it equal then hides unequal treatment. Hold equal only what may rightly change a price.",
    },
  ];
}

function chance(audit: Audit): Part[] {
  const { priceGap } = auditUnits(audit);
  const { shuffles, shuffled, binWidth } = audit;
  const distances = AUDIT_MEASURES.flatMap((name): Column<AuditPair>[] => {
    const write: Write = name === "tvd" ? (tvd) => fixed(tvd, 3) : priceGap;
    return [
      [name === "mean" ? "Mean gap" : name.toUpperCase(), (pair) => cell(pair[name], write)],
      ["by chance", (pair) => cell(pair.chance[name].high, write)],
    ];
  });
  const fine = paragraph(
    "TVD is the share of one group whose price would have to change to match the other. EMD also weighs how far those prices would move.",
    `“By chance” is what 95% of ${shuffles} random shuffles of the two groups' labels stay under. The verdict weighs the three distances together, and allows for the number of tests.`,
    shuffled === "rows" && "Rows move whole, so weights add no evidence.",
    shuffled === "ids" && "A customer's rows move together.",
    binWidth !== undefined &&
      `TVD is over ${audit.prices.length} bins, each ${priceGap(binWidth)} wide and open at the two ends.`,
  );
  const columns: Column<AuditPair>[] = [...distances, ["p", ({ p }) => cell(p, pValue)], ["Verdict", reading]];
  return [byPair(audit, "Distances between the prices charged", columns), { fine }];
}

function features(audit: Audit): Part[] {
  if (audit.features.length === 0) return [];
  return [
    tableOf("Tests of each feature", audit.features, [
      ["Feature", ({ feature }) => feature],
      ["Pair of groups", ({ groups }) => pairLabels(audit, groups).join(" and ")],
      ["Test", ({ test }) => (test === "ks" ? "KS" : test)],
      ["Statistic", ({ statistic }) => cell(statistic, (value) => brief(value, 3))],
      ["p", ({ p }) => cell(p, pValue)],
      ["Verdict", reading],
    ]),
    {
      fine: "A feature differs only where p times the number of tests is under 0.05, since among many tests a small p is to be expected.",
    },
  ];
}

/** The whole audit: each question that it answers, with its verdict, its evidence and how to read that. */
export const auditSections = (audit: Audit): { name: string; title: string; parts: Part[] }[] =>
  [
    { name: "prices", title: "Were the groups charged alike?", parts: prices(audit) },
    { name: "controlled", title: "Is there a gap between like customers?", parts: heldEqual(audit) },
    { name: "chance", title: "Could chance have made the gaps?", parts: chance(audit) },
    { name: "features", title: "Are the groups alike in other ways?", parts: features(audit) },
  ].filter(({ parts }) => parts.length > 0);
