import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import type { ColumnSummary } from "./columnSummary.ts";

export const ROLES = [
  "shape",
  "valuation",
  "price",
  "product",
  "basePrice",
  "outcome",
  "bought",
  "cost",
  "group",
] as const;
export type Role = (typeof ROLES)[number];

/** What the user chose for each role that was asked about. */
export type Replies = Partial<Record<Role, string>>;

/** The choice that says that no column has the role. */
export const NONE = "(none)";

export interface Choice {
  /** A column's name, a label, a shape, or NONE. */
  value: string;
  /** What respondents were asked in that column. */
  question?: string;
  /** A few of the column's values, or a fact that helps to choose. */
  examples: string[];
  /** The replies that go with this choice. Its examples spell them out, so they need no question of their own. */
  implies?: Replies;
}

export interface Doubt {
  role: Role;
  /** The column that the question is about, where it is about a column's values. */
  about?: string;
  /** The likeliest first. */
  choices: Choice[];
}

/** A column, and how much its name and values speak for its having a role. */
export interface Candidate extends Partial<Pick<Choice, "examples" | "implies">> {
  summary: ColumnSummary;
  score: number;
}

/** A name that says it outright scores 3. A column is taken unasked from SURE, if it is LEAD ahead of the next. */
export const SURE = 2.5;
const LEAD = 1;
const MOST_CHOICES = 8;

export const ranked = (summaries: readonly ColumnSummary[], score: (summary: ColumnSummary) => number): Candidate[] =>
  summaries
    .map((summary) => ({ summary, score: score(summary) }))
    .filter((candidate) => candidate.score > 0)
    .sort((a, b) => b.score - a.score);

/** Settles each role in turn: by the user's reply, or else by the best guess, noting a doubt where it is only that. */
export class Interview {
  readonly doubts: Doubt[] = [];
  readonly #columns: readonly ColumnSummary[];
  #replies: Replies;

  constructor(columns: readonly ColumnSummary[], replies: Replies = {}) {
    this.#columns = columns;
    this.#replies = replies;
  }

  hasReply(role: Role): boolean {
    return this.#replies[role] !== undefined;
  }

  choose<T extends Choice>(role: Role, choices: T[], sure: boolean, about?: string): T {
    const reply = this.#replies[role];
    if (reply === undefined && sure) return choices[0];
    if (reply === undefined) {
      const plain = choices.map(({ value, question, examples }) => ({ value, question, examples }));
      this.doubts.push({ role, about, choices: plain });
    }
    const chosen = choices.find(({ value }) => reply === undefined || foldLabel(value) === foldLabel(reply));
    if (chosen) {
      this.#replies = { ...chosen.implies, ...this.#replies };
      return chosen;
    }
    throw refusal(
      "bad-flag",
      `${quoted(reply ?? "")} is no answer to the question about the ${role}.`,
      `Choose one of ${listQuoted(choices.map(({ value }) => value))}.`,
    );
  }

  /** Where the role is `optional`, NONE is a choice too, and is the guess if even the best candidate scores under 2. */
  column(role: Role, candidates: Candidate[], optional = false): ColumnSummary | undefined {
    const reply = this.#replies[role];
    const named =
      this.#columns.find(({ column }) => column.name === reply) ??
      this.#columns.find(({ column }) => reply !== undefined && foldLabel(column.name) === foldLabel(reply));
    if (named) {
      const implies = candidates.find(({ summary }) => summary.column === named.column)?.implies;
      this.#replies = { ...implies, ...this.#replies };
      return named;
    }
    if (candidates.length === 0 && reply === undefined) return undefined;
    const [best, next] = candidates;
    const choices = candidates
      .slice(0, MOST_CHOICES)
      .map(({ summary, examples = summary.examples, implies }): Choice & { summary?: ColumnSummary } => ({
        value: summary.column.name,
        question: summary.column.question,
        examples,
        implies,
        summary,
      }));
    if (optional) choices.splice(best?.score >= 2 ? choices.length : 0, 0, { value: NONE, examples: [] });
    const sure = best?.score >= SURE && best.score - (next?.score ?? 0) >= LEAD;
    return this.choose(role, choices, sure).summary;
  }
}
