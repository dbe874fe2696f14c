import { mean } from "d3-array";
import { categoryOf, type ColumnSummary, summariseColumn } from "../../prepare/propose/columnSummary.ts";
import { propose } from "../../prepare/propose/propose.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { chooseRows, trialResponses } from "../../prepare/rows/rowTests.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { isSaid, type Replies } from "../../scenario/mapping.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { namesText } from "../../scenario/settings/kinds.ts";
import { stage } from "../../scenario/stage.ts";
import { listQuoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { isStop, Refusal, refusal, refusalData, type RefusalData, STOPS } from "../../support/refusal.ts";
import { spreadRows, typeOf } from "../../table/profile.ts";
import type { ColumnType, DeclaredType, Dialect, Table } from "../../table/table.ts";
import { audit } from "../audit/audit.ts";
import { firstAnswer } from "../firstAnswer/firstAnswer.ts";
import type { Job } from "../job.ts";
import { type Evidence, evidenceOf } from "./evidence.ts";
import { describeMapping, type Question, questionsOf } from "./text.ts";

export type { Replies };

export interface ColumnInfo extends Pick<ColumnSummary, "name" | "numeric" | "idOrDate" | "levels" | "thirds"> {
  /** A few of its values, as typed. */
  examples: string[];
  /** What respondents were asked. */
  question?: string;
  type: ColumnType;
  /** Its type in the words in which the user can change it. */
  takenAs: DeclaredType;
  /** How it starts out when it is chosen as the group. */
  asGroup: CategoryColumn;
  /** For a number, over a sample of the rows. */
  min?: number;
  max?: number;
  mean?: number;
}

export interface Inspection {
  rowCount: number;
  dialect: Dialect;
  columns: ColumnInfo[];
  /** Every role that this kind of file has, filled or not. */
  roles: Question[];
  /** Those that must still be filled. A reply to one may change the others. */
  questions: Question[];
  /** The proposal, and the same in words. There is none while a question is open. */
  scenario?: Scenario;
  summary?: string;
  /** A stop that the proposal will meet. */
  stop?: RefusalData;
  evidence?: Evidence;
}

export interface InspectionInput
  extends Pick<Scenario, "source" | "seed">, Partial<Pick<Scenario, "keep" | "drop" | "groups" | "despite">> {
  /** The user's replies so far. Where they are given, even as none, the proposal is tried and gets its first answer. */
  replies?: Replies;
  /** For a page that shows each reply at once: it gives the evidence, and tries nothing. */
  preview?: boolean;
}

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
    return { selection, summaries, columns: summaries.map((summary) => describe(table, summary)) };
  },
);

function describe(table: Table, summary: ColumnSummary): ColumnInfo {
  const { column, name, numeric, idOrDate, levels, thirds, examples, low, high, values } = summary;
  return {
    ...{ name, question: column.question, type: column.type(), takenAs: typeOf(table, column) },
    ...{ examples, numeric, idOrDate, levels, thirds },
    ...(numeric && { min: low, max: high, mean: mean(values) }),
    asGroup: categoryOf(summary),
  };
}

const some = <Item>(items: Item[] = []): Item[] | undefined => (items.length > 0 ? items : undefined);

export async function inspect(input: InspectionInput, job: Job): Promise<Inspection> {
  const { source, seed, keep, despite, replies, preview } = input;
  const table = await job.session.table(source, seed, job.checkpoint);
  const drop = some([...new Set([...(input.drop ?? []), ...trialResponses(table)])]);
  const { selection, summaries, columns } = await summaryStage(table, { keep, drop }, job.checkpoint);
  const proposal = propose(table, summaries, replies, input.groups);
  const { groups, settings } = proposal;
  const roles = questionsOf(proposal);
  const found = { rowCount: table.rowCount, dialect: table.dialect, columns, roles };
  const evidence = preview ? evidenceOf(selection, proposal) : undefined;
  if (!settings) return { ...found, evidence, questions: roles.filter(({ open }) => open) };

  const { version, cost, rule, delta, absolute, pricedOut } = DEFAULT_SCENARIO;
  const defaults = { version, source, seed, cost, rule, delta, absolute, pricedOut };
  const proposed = { ...defaults, keep: some(keep), drop, despite, groups, ...settings };
  const outcome = replies && !preview ? await tried(proposed, replies, roles, job) : { scenario: proposed };
  if (outcome instanceof Refusal) {
    const doubt = evidenceOf(selection, proposal).doubts.find(({ feature }) => feature);
    const features = roles.find(({ role }) => role === "features");
    const value = doubt && namesText([...features!.chosen, doubt.feature!]);
    const question = value
      ? { ...features!, text: `${doubt.text} ${features!.text}`, choices: [{ value, label: value, detail: "" }] }
      : { ...roles[0], text: `${outcome.message} If the columns were misread, say what the file holds.` };
    return { ...found, questions: [{ ...question, open: true, chosen: [] }] };
  }
  // The round trip drops the settings that are undefined.
  const scenario = JSON.parse(JSON.stringify(outcome.scenario)) as Scenario;
  return { ...found, ...outcome, evidence, scenario, summary: describeMapping(scenario, found), questions: [] };
}

/** The proposal with its first answer. Replies that cannot work are refused; with none, the cause is handed back. */
async function tried(
  proposed: Scenario,
  replies: Replies,
  roles: Question[],
  job: Job,
): Promise<Pick<Inspection, "scenario" | "stop"> | Refusal> {
  const given = Object.entries(replies).flatMap(([role, reply]) => (isSaid(reply) ? role : []));
  const unused = given.filter((role) => !roles.some((asked) => asked.role === role));
  const finding = `A file that is read in this way has no use for the reply about ${listQuoted(unused)}.`;
  if (unused.length > 0) throw refusal("bad-flag", finding, "Take it off, or say that the file is of another kind.");
  if (given.includes("weight") && given.includes("surveyWeight"))
    throw refusal("bad-flag", "A row can have only one weight.", "Reply to “weight” or to “surveyWeight”, not both.");
  const { solvable } = kindOf(proposed.demand);
  const obstacle = await (solvable ? job.session.roster(proposed, job.checkpoint) : audit(proposed, job)).then(
    () => undefined,
    (error: unknown) => {
      if (!(error instanceof Refusal) || (given.length > 0 && !isStop(error.code))) throw error;
      return error;
    },
  );
  if (obstacle && !isStop(obstacle.code)) return obstacle;
  // The first answer is ready for whoever goes on despite the stop.
  const answer = solvable ? await firstAnswer({ ...proposed, despite: [...STOPS] }, job) : proposed;
  return { scenario: { ...answer, despite: proposed.despite }, stop: obstacle && refusalData(obstacle) };
}
