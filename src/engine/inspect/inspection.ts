import { range } from "d3-array";
import { type ColumnSummary, summariseColumn } from "../../prepare/propose/columnSummary.ts";
import { categoryOf } from "../../prepare/propose/groups.ts";
import type { Replies } from "../../prepare/propose/interview.ts";
import { type Proposal, propose } from "../../prepare/propose/propose.ts";
import { boughtLabels } from "../../prepare/rows/outcomeColumn.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { chooseRows, trialResponses } from "../../prepare/rows/rowTests.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { type Shape, withMapping } from "../../scenario/mapping.ts";
import type { CategoryColumn, DemandOf, Scenario } from "../../scenario/schema.ts";
import { stage } from "../../scenario/stage.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { spreadRows, typeOf } from "../../table/profile.ts";
import type { ColumnType, DeclaredType, Dialect, Table } from "../../table/table.ts";
import { firstAnswer, refusalOf } from "../firstAnswer/firstAnswer.ts";
import type { Job } from "../job.ts";
import { askAbout, describeMapping, FEATURES_DROPPED, fitFailed, notesOn, type Question } from "./text.ts";

export type { Replies };

export interface ColumnInfo {
  name: string;
  /** What respondents were asked. */
  question?: string;
  type: ColumnType;
  /** Its type in the words in which the user can change it. */
  takenAs: DeclaredType;
  /** Whether most of its values are numbers, and whether some are brackets such as "$2-$4". */
  numeric: boolean;
  bracketed: boolean;
  /** Ids, dates and a survey tool's own records are never proposed as features. */
  idOrDate: boolean;
  /** All its labels, where it has few. */
  levels?: string[];
  /** For a yes/no column, the labels taken to mean "bought". */
  bought?: string[];
  /** For a number, round values that cut it into thirds. */
  thirds?: number[];
  /** How it starts out when it is chosen as the group. */
  asGroup: CategoryColumn;
  /** Its first rows, and a few of its different values. */
  cells: string[];
  examples: string[];
}

export interface Inspection {
  rowCount: number;
  dialect: Dialect;
  columns: ColumnInfo[];
  /** The best mapping for each shape. */
  mappings: Proposal["mappings"];
  /** The proposal, which is a guess for as long as there are questions. */
  scenario: Scenario;
  /** The proposal in words. */
  summary: string;
  /** A reply to one may change those after it. */
  questions: Question[];
  /** Why the proposal is less than the file seemed to promise. */
  notes: string[];
}

export interface InspectionInput extends Pick<Scenario, "source" | "seed" | "keep" | "drop"> {
  /** The user's replies so far. Where they are given, even as none, codes become labels and the proposal is tried first. */
  replies?: Replies;
}

const PREVIEW_ROWS = 5;
/** Beyond this a trial would hold up the first look at the file. */
const MOST_ROWS_TRIED = 250_000;

/** Each reply to a question starts from the same look at the columns. */
const summaryStage = stage(
  { reads: ["keep", "drop"] },
  async (table: Table, { keep = [], drop = [] }, checkpoint: Checkpoint) => {
    const selection = new RowSelection(table);
    chooseRows(selection, keep, drop);
    const [rows, summaries] = [spreadRows(selection.used()), [] as ColumnSummary[]];
    for (const column of table.columns) {
      await checkpoint({ stage: "preparing", done: summaries.length / table.columns.length });
      summaries.push(summariseColumn(table, column, rows));
    }
    return summaries;
  },
);

export async function inspect(input: InspectionInput, job: Job): Promise<Inspection> {
  const { source, seed, keep = [], replies } = input;
  const table = await job.session.table(source, seed, job.checkpoint);
  const drop = [...new Set([...(input.drop ?? []), ...trialResponses(table)])];
  const summaries = await summaryStage(table, { keep, drop }, job.checkpoint);
  const proposal = propose(table, summaries, replies);
  const { shape, mappings, groups, weight, surveyWeight, doubts } = proposal;
  const { version, cost, rule, delta, absolute, pricedOut } = DEFAULT_SCENARIO;
  const some = (tests: string[]): string[] | undefined => (tests.length > 0 ? tests : undefined);
  const shaped = (kind: Shape): Scenario => {
    const mapping = mappings[kind];
    const rows = { keep: some([...keep, ...(proposal.keep ?? [])]), drop: some(drop), groups, weight, surveyWeight };
    return withMapping({ version, source, ...mapping, ...rows, cost, rule, delta, absolute, pricedOut, seed }, mapping);
  };
  const tried = replies && doubts.length === 0 && groups.length > 0 && table.rowCount <= MOST_ROWS_TRIED;
  const { scenario: proposed, notes } =
    tried && shape === "fit"
      ? await workable(shaped("fit"), shaped("charged"), job)
      : { scenario: shaped(shape), notes: notesOn(proposal) };
  const answer = tried && kindOf(proposed.demand).solvable ? await firstAnswer(proposed, job) : proposed;
  // The round trip drops the settings that are undefined.
  const scenario = JSON.parse(JSON.stringify(answer)) as Scenario;
  const describe = (summary: ColumnSummary): ColumnInfo => {
    const { column, numeric, bracketed, idOrDate, levels, thirds, examples } = summary;
    return {
      name: column.name,
      question: column.question,
      type: column.type(),
      takenAs: typeOf(table, column),
      examples,
      numeric,
      bracketed,
      idOrDate,
      levels,
      bought: levels && boughtLabels(column),
      thirds,
      asGroup: categoryOf(summary),
      cells: range(Math.min(PREVIEW_ROWS, table.rowCount)).map((row) => column.cell(row).slice(0, 200)),
    };
  };
  const columns = summaries.map(describe);
  return {
    rowCount: table.rowCount,
    dialect: table.dialect,
    columns,
    mappings,
    scenario,
    summary: describeMapping(scenario, columns),
    questions: doubts.map(askAbout),
    notes,
  };
}

/** The fit as proposed, or with no features, or else the audit alone: a proposal is never one that would be refused. */
async function workable(
  fit: Scenario,
  audit: Scenario,
  { session, checkpoint }: Job,
): Promise<Pick<Inspection, "scenario" | "notes">> {
  const cause = await refusalOf(session.roster(fit, checkpoint));
  if (cause === undefined) return { scenario: fit, notes: [] };
  const bare = { ...fit, demand: { ...fit.demand, features: [] } };
  if ((await refusalOf(session.roster(bare, checkpoint))) === undefined)
    return { scenario: bare, notes: [FEATURES_DROPPED] };
  // The audit can still compare the groups' take-up.
  const { outcome, trials, bought } = fit.demand as DemandOf<"fit">;
  const demand = { ...(audit.demand as DemandOf<"charged">), outcome, trials, bought };
  return { scenario: { ...audit, demand }, notes: [fitFailed(cause.message)] };
}
