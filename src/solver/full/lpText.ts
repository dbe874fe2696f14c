import { max } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { count } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { writeFullProgram } from "./fullProgram.ts";
import type { Problem } from "../problem.ts";
import type { Entries, Program } from "../program.ts";

/** About 300 MB of text, and more than general solvers finish in a day. */
const MOST_COLUMNS = 5_000_000;
/** Keeps lines under the 255 characters that the strictest readers allow. */
const TERMS_PER_LINE = 4;

/**
 * Solvers have absolute tolerances: they stop early on tiny costs, and fail on huge ones. The objective stays in money
 * while its largest coefficient is within this range. Otherwise a power of ten brings that into the hundreds.
 */
const SAFE_COSTS = [0.1, 1e6];

function unitFor(objective: Entries): number {
  const largest = max(objective, ([, cost]) => Math.abs(cost)) ?? 1;
  return largest >= SAFE_COSTS[0] && largest < SAFE_COSTS[1] ? 1 : Number(`1e${Math.floor(Math.log10(largest)) - 2}`);
}

class LpWriter implements Program {
  readonly names: string[] = [];
  readonly objective: Entries = [];
  readonly rows: string[] = [];
  readonly bounds: string[] = [];

  column(name: string, cost: number, lower: number, upper: number): number {
    if (cost !== 0) this.objective.push([this.names.length, cost]);
    if (lower !== 0 || upper !== Infinity) this.bounds.push(` ${lower} <= ${name} <= ${upper}\n`);
    return this.names.push(name) - 1;
  }

  row(name: string, lower: number, upper: number, columns: Entries): number {
    const terms = this.terms(columns).join("");
    if (lower === upper) return this.rows.push(` ${name}:${terms} = ${upper}\n`) - 1;
    if (upper === Infinity) return this.rows.push(` ${name}:${terms} >= ${lower}\n`) - 1;
    if (lower > -Infinity) this.rows.push(` ${name}_low:${terms} >= ${lower}\n`);
    return this.rows.push(` ${name}:${terms} <= ${upper}\n`) - 1;
  }

  terms(columns: Entries): string[] {
    return columns.map(([column, value], t) => {
      const start = t > 0 && t % TERMS_PER_LINE === 0 ? "\n  " : "";
      return `${start} ${value < 0 ? "-" : "+"} ${Math.abs(value)} ${this.names[column]}`;
    });
  }
}

/** A label inside a comment: short, on one line, in plain ASCII, whatever it holds. */
const inert = (label: string): string =>
  JSON.stringify(label.slice(0, 36)).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function classOf({ sets }: Problem["comparison"], atom: number): string {
  const within = sets.find(({ atoms }) => atoms.includes(atom))?.within;
  return within === undefined ? "" : ` within ${inert(within)}`;
}

/** The full program in CPLEX LP format, in pieces. Its optimum is the total profit, in the unit that its first line gives. */
export function lpText(problem: Problem, segmentNames: readonly string[] = []): string[] {
  const { market, rule, comparison } = problem;
  const columns = (market.pooled?.segments ?? market.group.length) * market.prices.length;
  if (!traitsOf(rule).onePricePerGroup && columns > MOST_COLUMNS) {
    throw refusal(
      "over-limit",
      `The full program has ${count(columns)} columns; an LP file is written for up to ${count(MOST_COLUMNS)}.`,
      "Export it for fewer customers or prices.",
    );
  }
  const writer = new LpWriter();
  const { choices, whole } = writeFullProgram(writer, problem);
  const binaries = whole ? choices.flat() : [];
  const unit = unitFor(writer.objective);
  return [
    `\\ Personalised prices under the ${rule} rule. The objective is total profit${unit === 1 ? "" : `, in units of ${unit.toExponential()}`}.\n`,
    `\\ f_i_j is the chance that ${market.pooled ? "segment" : "the customer in data row"} i is offered price j.\n`,
    "\\ alpha_u_j is group u's share of price j, times a factor common to all groups.\n",
    ...(market.guardrails ? ["\\ A price that a guardrail forbids is bounded at 0.\n"] : []),
    ...problem.tracked.map(
      (name) => `\\ ${name}_u is group u's ${name} per customer, times a factor common to all groups.\n`,
    ),
    ...market.atoms.groups.map(
      (u, a) => `\\ group ${a + 1}: ${inert(market.groupNames[u])}${classOf(comparison, a)}\n`,
    ),
    ...(comparison.sets.some(({ column, within }) => (column ?? within) !== undefined)
      ? comparison.sets.map(
          ({ name, atoms }, s) => `\\ limits name set ${s + 1}: ${inert(name)}${classOf(comparison, atoms[0])}\n`,
        )
      : []),
    ...segmentNames.map((name, s) => `\\ segment ${s + 1}: ${inert(name)}\n`),
    ...market.prices.map(
      (price, j) => `\\ ${market.base ? "multiple of the base price" : "price"} ${j + 1}: ${price}\n`,
    ),
    "Maximize\n profit:",
    ...writer.terms(writer.objective.map(([column, cost]) => [column, cost / unit])),
    "\nSubject To\n",
    ...writer.rows,
    ...(writer.bounds.length > 0 ? ["Bounds\n", ...writer.bounds] : []),
    ...(whole ? ["General\n"] : []),
    ...binaries.map((column) => ` ${writer.names[column]}\n`),
    "End\n",
  ];
}
