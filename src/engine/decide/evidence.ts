import { traitsOf } from "../../model/distance.ts";
import type { FitSummary } from "../../prepare/fit/fittedDemand.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, fixed, percent } from "../../support/format.ts";
import { amountsOf, capitalised, changeText, rivalNames } from "../amounts.ts";
import { describeFit, readTerm, surplusNotice } from "../certainty/fitText.ts";
import type { Intervals } from "../certainty/intervals.ts";
import type { Replay } from "../certainty/replay.ts";
import { describeReplay, describeResamples, rangesTable, replayVerdict } from "../certainty/text.ts";
import { cell, type Column, paragraph, type Part, tableOf, type TextTable } from "../document.ts";
import type { Measured, Result } from "../result.ts";
import type { Setup } from "../setup.ts";

/** Said above figures that take no notice of what is charged, where that is one price for all or today's prices. */
export const OF_SOLVED_PRICES = "These figures are about the solved prices, whichever prices are exported.";

export const rangesParts = (found: Intervals): Part[] => [rangesTable(found), { fine: describeResamples(found) }];

export const replayParts = (found: Replay): Part[] => [replayVerdict(found), { fine: describeReplay(found) }];

export const termsParts = (fit: FitSummary): Part[] => [
  { fine: describeFit(fit) },
  tableOf("Fitted terms", fit.terms, [
    ["Term", ({ name }) => name],
    ["Estimate", ({ estimate }) => cell(estimate, brief)],
    ["Standard error", ({ standardError }) => cell(standardError, brief)],
    ["Reading", readTerm],
  ]),
];

/** Each group's totals, then everyone's, and how those differ from the totals of other prices. */
function totalsTable(scenario: Scenario, setup: Setup, result: Result): TextTable {
  const { total, money, average, takeUp, takeUpName, earnings, multiples } = amountsOf(scenario);
  const { today, tried, anyPrice } = setup.baselines;
  const names = rivalNames(scenario, tried);
  const totals = [...(setup.cost > 0 ? ["revenue" as const] : []), "profit", "surplus", "welfare", "sales"] as const;
  const write = (name: string): typeof total => (name === "sales" ? count : total);
  const table = tableOf(
    "Totals",
    [...result.groups, result],
    [
      ["Group", (_, u) => setup.groups[u]?.label ?? "All"],
      ...totals.map((name): Column<Record<typeof name, number>> => [
        capitalised(name === "profit" ? earnings : name),
        (own) => cell(own[name], write(name)),
      ]),
      [takeUpName, (own) => cell(own.takeUp, takeUp)],
      multiples && ["Average change", (_, u) => cell(result.groups[u]?.meanPrice, average)],
      ["Average price", (_, u) => cell(result.groups[u]?.meanCharge, money)],
      ["Rows", (_, u) => cell(setup.groups[u]?.size, count)],
    ],
  );
  const against = (name: string, other: Measured): string[] => [
    `Against ${name}`,
    ...totals.map((own) => changeText(result[own], other[own], write(own))),
    ...table.columns.slice(totals.length + 1).map(() => ""),
  ];
  table.rows.push(against("no rule", setup.unconstrained));
  if (anyPrice) table.rows.push(against(names.onePrice, anyPrice));
  if (today) table.rows.push(against(names.today, today));
  return table;
}

/** The figures of one result in full: the totals, each group's share at each price, and the gaps against their limits. */
export function resultParts(scenario: Scenario, setup: Setup, result: Result): Part[] {
  const { listed, gap, gapName } = amountsOf(scenario);
  const { measure } = traitsOf(scenario.rule);
  const write = (size: number): string => gap(measure, size);
  const labels = setup.compared.map(({ label, withinLabel }) => paragraph(label, withinLabel && `(${withinLabel})`));
  return [
    totalsTable(scenario, setup, result),
    // One price for all need not be a listed one, and these shares would show it as the nearest that is.
    scenario.charge !== "one-price" &&
      tableOf("Shares", setup.prices, [
        ["Share offered", listed],
        ...result.compared.map(({ shares }, u): Column<number> => [labels[u], (_, j) => cell(shares[j], percent)]),
      ]),
    tableOf("Limits", result.pairs, [
      ["Pair of groups", ({ sets: [u, v] }) => `${labels[u]} – ${labels[v]}`],
      [gapName(measure), ({ distance }) => cell(distance, write)],
      ["Limit", ({ limit }) => cell(limit, write)],
      ["Before the limit", ({ reference }) => cell(reference, write)],
    ]),
    paragraph(`Gini index ${fixed(result.gini, 3)}.`, surplusNotice(result)),
  ];
}
