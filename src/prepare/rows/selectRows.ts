import { range } from "d3-array";
import { TEST_COLUMNS } from "../../scenario/mapping.ts";
import { count, plural } from "../../support/format.ts";
import { findColumn } from "../../table/find.ts";
import { currencyOf } from "../../table/parse/number.ts";
import type { Variable } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, remarked, type Warning } from "../warning.ts";
import { currencyWarnings, productWarnings } from "./currencies.ts";
import { repeatedWarnings } from "./customerId.ts";
import { crossGroups } from "./crossGroups.ts";
import { type Attribute, type Grouped, type GroupSize, groupWarnings, readAttributes, readWeights } from "./groups.ts";
import { keepingNa, meaningWarnings, requireDateOrders, rereading } from "./meanings.ts";
import { RowSelection } from "./rowSelection.ts";
import { chooseRows } from "./rowTests.ts";
import { codeWarnings, leaveOutMistyped } from "./suspectCodes.ts";
import { splitTrials } from "./trials.ts";

type Settings = RosterSettings & { controls?: string[] };

/** The first step of every analysis: the rows that are customers, with their groups and weights. */
export interface SelectedRows {
  /** Later steps leave out the rows that they cannot use. */
  selection: RowSelection;
  attributes: Attribute[];
  /** Where rows sum up offers: whether each row of the selection's table stands for sales. */
  sales?: Variable;
  /** The same rows with a selection of their own, for a later stage with these settings. */
  copy(scenario: RosterSettings): SelectedRows;
  /** The rows still in use at the time of the call. */
  group(): Grouped;
  /** What the user should know about the rows and groups, once every step has left out its rows. `terms` are the columns of a fit or an audit. */
  warnings(sizes: readonly GroupSize[], terms?: readonly Column[]): Warning[];
}

/** A column that the groups use as labels enters a fit as those labels, and not once more. */
function fittedColumns(table: Table, { demand }: RosterSettings, attributes: Attribute[]): Column[] {
  const names = demand.kind === "fit" ? [...demand.features, ...demand.sensitivity] : [];
  const columns = new Set(names.map((name) => findColumn(table, name)));
  return [...columns].filter((column) => !attributes.some((one) => one.column === column && !one.banded));
}

const mostLeftOut = defineWarning("most-rows-left-out", (found: { lost: number; rows: number; reasons: string }) => ({
  finding: `${count(found.lost)} of ${plural(found.rows, "row")} cannot be used, so the rest may not stand for your customers: ${found.reasons}.`,
  remedy: "Check the columns that are chosen, or filter out the rows that do not belong.",
}));

/** Rows that the user filtered out, or that await an offer, do not count against the file. */
function lossWarnings({ demand, source }: Settings, selection: RowSelection): Warning[] {
  const { table } = selection;
  const rowCount = (table.split?.file ?? table).rowCount;
  if (selection.used().filter((row) => row < rowCount).length >= rowCount / 2) return [];
  const offer = "price" in demand && demand.outcome !== undefined ? [demand.outcome, demand.price] : [];
  const awaited = offer.slice(0, offer[0] === TEST_COLUMNS.outcome ? 1 : 2).map((name) => findColumn(table, name));
  const amounts = source.kind === "file" && source.reading?.onlyCurrency ? selection.numbers() : [];
  const wanted = range(rowCount).filter(
    (row) =>
      !selection.isFiltered(row) &&
      !(awaited.length > 0 && awaited.every((column) => column.missing(row))) &&
      amounts.every(({ column }) => (currencyOf(column.cell(row)) ?? column.unit()) === column.unit()),
  );
  const lost = wanted.filter((row) => selection.reason(row)).length;
  return lost > wanted.length / 2 ? [mostLeftOut({ lost, rows: wanted.length, reasons: selection.explanation() })] : [];
}

export function selectRows(file: Table, scenario: Settings): SelectedRows {
  const trials = splitTrials(file, scenario);
  const selection = trials?.selection ?? new RowSelection(file);
  const { table } = selection;
  requireDateOrders(table, scenario);
  const unusedTests = chooseRows(selection, scenario.keep, scenario.drop);
  const attributes = readAttributes(selection, scenario.groups);
  const given = readWeights(selection, scenario.weight);
  const weights = trials ? trials.offers.map((offers, row) => offers * (given ? given[row] : 1)) : given;
  leaveOutMistyped(selection, scenario);
  const over = (selection: RowSelection, scenario: Settings): SelectedRows => ({
    selection,
    attributes,
    sales: trials?.outcome,
    copy(later) {
      requireDateOrders(table, later);
      return over(selection.copy(), later);
    },
    group: () => ({
      ...crossGroups(selection, attributes, weights),
      surveyWeight: weights && scenario.surveyWeight,
      fileRows: table.split?.file.rowCount,
    }),
    warnings(sizes, terms = fittedColumns(table, scenario, attributes)) {
      const rows = selection.used();
      const counts = !weights || (!scenario.surveyWeight && rows.every((row) => Number.isInteger(weights[row])));
      const own = trials ? rows.filter((row) => row < file.rowCount) : rows;
      return [
        ...currencyWarnings(scenario, selection),
        ...productWarnings(table, scenario, rows),
        ...(table.dialect.format === "generated" ? [] : codeWarnings(selection.numbers(), own, scenario)),
        ...(table.notes ?? []).map(({ code, fix, ...remark }) =>
          remarked(code, remark, fix && rereading(scenario, fix.label, fix.reading)),
        ),
        ...lossWarnings(scenario, selection),
        ...selection.warnings(keepingNa(scenario, selection)),
        ...unusedTests,
        ...meaningWarnings(scenario, selection, terms),
        ...groupWarnings({ scenario, attributes, sizes, rows, counts }),
        ...repeatedWarnings(table, rows),
      ];
    },
  });
  return over(selection, scenario);
}
