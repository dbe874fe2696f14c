import { sort } from "d3-array";
import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { type ColumnRole, EVIDENCE, type Known } from "./evidence.ts";

export type Role = ColumnRole | "shape" | "product" | "discountIn" | "bought";
export const ROLES = ["shape", ...Object.keys(EVIDENCE), "product", "discountIn", "bought"] as Role[];

/** What the user chose for each role that was asked about. */
export type Replies = Partial<Record<Role, string>>;

/** The choice that says that no column has the role. */
export const NONE = "(none)";

export interface Details {
  /** A few of a column's values, or a fact that helps to choose. */
  examples?: string[];
  /** The replies that go with this choice. Its examples spell them out, so they need no question of their own. */
  implies?: Replies;
}

/** A column, a label, a shape, or NONE. */
export interface Choice extends Details {
  value: string;
  column?: Column;
}

/** A question that is still open, `about` a column where it concerns that one's values. The likeliest choice is first. */
export interface Doubt {
  role: Role;
  about?: string;
  choices: Choice[];
}

/** A column is plain where its name and values agree on a role, or its values prove it. */
const GRADES = ["plain", "hinted", "possible"] as const;
export type Candidate = Choice & { column: Column; grade: (typeof GRADES)[number] };

const MOST_CHOICES = 8;

/** The columns whose values allow a role, the likeliest first. */
export function candidates(role: ColumnRole, known: Known): Candidate[] {
  const { values, name, proof, hint, prefer = [], order } = EVIDENCE[role];
  const allowed = known.columns.filter((one) => values(one, known));
  const named = allowed.filter((one) => name?.(one, known) || proof?.(one, known));
  const plain = prefer.reduce((rivals, test) => {
    const passing = rivals.length > 1 ? rivals.filter((one) => test(one, known)) : [];
    return passing.length > 0 ? passing : rivals;
  }, named);
  const ranked = allowed.map((one) => {
    const rank = plain.includes(one) ? 0 : named.includes(one) || hint(one, known) ? 1 : 2;
    return { value: one.name, column: one, grade: GRADES[rank], rank, order: order?.(one, known) ?? 0 };
  });
  return sort(ranked, (a, b) => a.rank - b.rank || b.order - a.order);
}

export const plainOf = ([best]: Candidate[]): Column | undefined => (best?.grade === "plain" ? best.column : undefined);

/** Settles each role in turn: by the user's reply, or else by the first choice, noting a doubt where that is a guess. */
export class Interview {
  readonly doubts: Doubt[] = [];
  readonly columns: Column[];
  /** The replies, those that they imply, and the guesses so far. */
  settled: Replies;

  constructor(columns: Column[], replies: Replies = {}) {
    [this.columns, this.settled] = [columns, replies];
  }

  choose<T extends Choice>(role: Role, choices: T[], sure: boolean, about?: string): T {
    const reply = this.settled[role];
    if (reply === undefined && sure) return choices[0];
    if (reply === undefined) this.doubts.push({ role, about, choices });
    const chosen =
      choices.find(({ value }) => value === reply) ??
      choices.find(({ value }) => foldLabel(value) === foldLabel(reply ?? value));
    if (!chosen) {
      const remedy = `Choose one of ${listQuoted(choices.map(({ value }) => value))}.`;
      throw refusal("bad-flag", `${quoted(reply!)} is no answer to the question about the ${role}.`, remedy);
    }
    this.settled = { [role]: chosen.value, ...chosen.implies, ...this.settled };
    return chosen;
  }

  /**
   * The one rule: a column is taken where it alone is plain, and otherwise the user is asked, and may name any column.
   * An optional role is left empty where nothing hints at it, and a rare one has "none" as its first choice.
   */
  column(role: ColumnRole, known: Known | Candidate[], need?: "optional" | "rare"): Column | undefined {
    const found = Array.isArray(known) ? known : candidates(role, known);
    const plain = found.filter(({ grade }) => grade === "plain").length;
    const choices: Choice[] = found.filter(({ grade }) => grade !== "possible" || (!need && plain === 0));
    if (this.settled[role] === undefined) choices.splice(MOST_CHOICES);
    else
      choices.push(
        ...this.columns.flatMap((column) =>
          choices.some((one) => one.column === column) ? [] : { value: column.name, column },
        ),
      );
    if (choices.length === 0) return undefined;
    if (need) choices.splice(need === "rare" && plain === 0 ? 0 : choices.length, 0, { value: NONE });
    return this.choose(role, choices, plain === 1).column;
  }
}
