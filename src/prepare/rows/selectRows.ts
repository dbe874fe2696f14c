import { findColumn } from "../../table/find.ts";
import type { Variable } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { remarked, type Warning } from "../warning.ts";
import { crossGroups } from "./crossGroups.ts";
import { currencyWarnings } from "./currencies.ts";
import { repeatedWarnings } from "./customerId.ts";
import { type Attribute, type Grouped, type GroupSize, readAttributes, readWeights } from "./groups.ts";
import { groupWarnings } from "./groupWarnings.ts";
import { keepingNa, meaningWarnings, rereading } from "./meanings.ts";
import { productWarnings } from "./products.ts";
import { RowSelection } from "./rowSelection.ts";
import { chooseRows } from "./rowTests.ts";
import { codeWarnings } from "./suspectCodes.ts";
import { splitTrials } from "./trials.ts";

/** The first step of every analysis: the rows that are customers, with their groups and weights. */
export interface SelectedRows {
  /** Later steps leave out the rows that they cannot use. */
  selection: RowSelection;
  attributes: Attribute[];
  /** Where rows sum up offers: whether each row of the selection's table stands for sales. */
  sales?: Variable;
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

export function selectRows(file: Table, scenario: RosterSettings): SelectedRows {
  const trials = splitTrials(file, scenario);
  const selection = trials?.selection ?? new RowSelection(file);
  const { table } = selection;
  const unusedTests = chooseRows(selection, scenario.keep, scenario.drop);
  const attributes = readAttributes(selection, scenario.groups);
  const given = readWeights(selection, scenario.weight);
  const weights = trials ? trials.offers.map((offers, row) => offers * (given ? given[row] : 1)) : given;
  return {
    selection,
    attributes,
    sales: trials?.outcome,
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
        ...selection.warnings(keepingNa(scenario, selection)),
        ...unusedTests,
        ...meaningWarnings(scenario, selection, terms),
        ...groupWarnings({ scenario, attributes, sizes, rows, counts }),
        ...repeatedWarnings(table, rows),
      ];
    },
  };
}
