import { sort } from "d3-array";
import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { type ColumnRole, EVIDENCE, type Known } from "./evidence.ts";

export const ROLES = [
  "shape",
  "valuation",
  "price",
  "product",
  "discountIn",
  "basePrice",
  "outcome",
  "bought",
  "trials",
  "per",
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

/** A column is plain where its name and values agree on a role, or its values prove it. */
export type Grade = "plain" | "hinted" | "possible";

export interface Candidate extends Partial<Pick<Choice, "examples" | "implies">> {
  summary: ColumnSummary;
  grade: Grade;
}

const GRADES: Grade[] = ["plain", "hinted", "possible"];
const MOST_CHOICES = 8;

/** The columns whose values allow a role, the likeliest first. */
export function candidates(role: ColumnRole, known: Known): Candidate[] {
  const { values, name, proof, hint, prefer = [], order } = EVIDENCE[role];
  const allowed = known.columns.filter((one) => values(one, known));
  const plain = allowed.filter((one) => name?.(one, known) || proof?.(one, known));
  const preferred = prefer.reduce((rivals, test) => {
    const passing = rivals.length > 1 ? rivals.filter((one) => test(one, known)) : [];
    return passing.length > 0 ? passing : rivals;
  }, plain);
  const gradeOf = (one: ColumnSummary): Grade =>
    preferred.includes(one) ? "plain" : plain.includes(one) || hint(one, known) ? "hinted" : "possible";
  return sort(
    allowed.map((summary) => ({ summary, grade: gradeOf(summary), order: order?.(summary, known) ?? 0 })),
    ({ grade }) => GRADES.indexOf(grade),
    (candidate) => -candidate.order,
  );
}

export const graded = (found: Candidate[], ...grades: Grade[]): Candidate[] =>
  found.filter(({ grade }) => grades.includes(grade));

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

  /**
   * The one rule: a column is taken where it alone is plain, and otherwise the user is asked. A role that is optional
   * is left empty where nothing hints at it, and one that is rare has "none" as its first choice. A reply may name any
   * column.
   */
  column(
    role: ColumnRole,
    found: Candidate[],
    need: "needed" | "optional" | "rare" = "needed",
  ): ColumnSummary | undefined {
    const reply = this.#replies[role];
    const replied =
      this.#columns.find(({ column }) => column.name === reply) ??
      this.#columns.find(({ column }) => reply !== undefined && foldLabel(column.name) === foldLabel(reply));
    if (replied) {
      this.#replies = { ...found.find(({ summary }) => summary.column === replied.column)?.implies, ...this.#replies };
      return replied;
    }
    const plain = graded(found, "plain").length;
    const offered = need === "needed" && plain === 0 ? found : graded(found, "plain", "hinted");
    if (offered.length === 0 && reply === undefined) return undefined;
    const choices = offered
      .slice(0, MOST_CHOICES)
      .map(({ summary, examples = [], implies }): Choice & { summary?: ColumnSummary } => ({
        value: summary.column.name,
        question: summary.column.question,
        examples: [summary.examples.join(", "), ...examples],
        implies,
        summary,
      }));
    if (need !== "needed")
      choices.splice(need === "rare" && plain === 0 ? 0 : choices.length, 0, { value: NONE, examples: [] });
    return this.choose(role, choices, plain === 1).summary;
  }
}
