import { NONE, type Replies, type Role } from "../../scenario/mapping.ts";
import { names } from "../../scenario/settings/kinds.ts";
import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { referenceTo } from "../../table/formula.ts";
import { bindFormula } from "../../table/predictor.ts";
import type { Table } from "../../table/table.ts";
import { customerIdColumn } from "../rows/customerId.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { candidates, type ColumnRole } from "./recognise.ts";

/** A role that this kind of file has, with what fills it. */
export interface Field {
  role: Role;
  /** What was replied or recognised. */
  chosen: string[];
  /** Whether nothing can go on until it is filled. */
  open: boolean;
  replied?: boolean;
  /** The likeliest first. A role that takes columns takes any other too. */
  choices: string[];
  /** The column that it is about, where it concerns that one's values. */
  about?: string;
}

const MOST_CHOICES = 8;

export const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);

/** Fills each role in turn, by the user's reply or else where it is recognised. It never takes a first choice. */
export class Interview {
  readonly fields: Field[] = [];
  readonly table: Table;
  readonly all: Column[];
  readonly replies: Replies;
  /** The columns that may still be recognised. One that a reply names for a role is not. */
  free: Column[];

  constructor(table: Table, all: Column[], replies: Replies) {
    [this.table, this.all, this.replies] = [table, all, replies];
    const id = customerIdColumn(table);
    const taken = new Set(
      Object.values(replies).flatMap((reply = []) => [reply, names(String(reply))].flat().map(foldLabel)),
    );
    const isShared = ({ name }: Column): boolean => all.filter((other) => other.name === name).length > 1;
    this.free = all.filter(
      (one) =>
        !one.idOrDate && one.column !== id && !one.column.partOf && !taken.has(foldLabel(one.name)) && !isShared(one),
    );
  }

  /** A reply as a list. `whole` are the choices that may hold a comma themselves. */
  replied(role: Role, whole: string[] = namesOf(this.all)): string[] | undefined {
    const reply = this.replies[role];
    if (typeof reply !== "string") return reply;
    return reply === NONE ? [] : whole.some((one) => foldLabel(one) === foldLabel(reply)) ? [reply] : names(reply);
  }

  /** A role that takes columns. `known` fill it where there is no reply. */
  columns(role: Role, known: Column[] = [], ranked: Column[] = [], needed = false): Column[] {
    const { table, all } = this;
    const chosen = this.replied(role)?.map((name) => all[table.columns.indexOf(findColumn(table, name))]) ?? known;
    const choices = namesOf(ranked.slice(0, MOST_CHOICES));
    this.fields.push({ role, chosen: namesOf(chosen), open: needed && chosen.length === 0, choices });
    this.free = this.free.filter((one) => !chosen.includes(one));
    return chosen;
  }

  /** The one rule: a column is taken where its name and its values agree on the role, and no other column's do. */
  recognised(role: ColumnRole, beside?: Column, needed = false): Column[] {
    const { ranked, named } = candidates(role, this.free, beside);
    return this.columns(role, named.length === 1 ? named : [], ranked, needed);
  }

  column(role: ColumnRole, beside?: Column, needed = false): Column | undefined {
    const [one, other] = this.recognised(role, beside, needed);
    if (!other) return one;
    throw refusal("bad-flag", `The role ${quoted(role)} takes one column.`, "Name just one.");
  }

  /** A role that takes a column or any other formula. */
  formula(role: ColumnRole, beside?: Column, needed = false): string | undefined {
    const reply = this.replies[role];
    if (typeof reply !== "string" || reply === NONE || reply === "") {
      const column = this.column(role, beside, needed);
      return column && referenceTo(column.name);
    }
    const named = this.all.find(({ name }) =>
      [name, referenceTo(name)].some((text) => foldLabel(text) === foldLabel(reply)),
    );
    bindFormula(this.table, reply);
    this.fields.push({ role, chosen: [named?.name ?? reply], open: false, choices: [] });
    return named ? referenceTo(named.name) : reply;
  }

  /** A role that takes some of a few values. It is open where nothing is replied or `known`. */
  among<Value extends string>(role: Role, choices: readonly Value[], known?: Value[], about?: string): Value[] {
    const replied = this.replied(role, [...choices])?.map((reply) => {
      const choice = choices.find((one) => foldLabel(one) === foldLabel(reply));
      if (choice !== undefined) return choice;
      const remedy = `Choose from ${listQuoted(choices)}.`;
      throw refusal("bad-flag", `${quoted(reply)} is no answer to the question ${quoted(role)}.`, remedy);
    });
    const chosen = replied?.length ? replied : (known ?? []);
    const open = chosen.length === 0 && !known && (role === "shape" || this.replies[role] !== NONE);
    this.fields.push({ role, chosen, open, replied: Boolean(replied?.length), choices: [...choices], about });
    return chosen;
  }
}
