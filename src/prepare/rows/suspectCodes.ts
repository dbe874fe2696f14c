import { sum } from "d3-array";
import { brief, plural, quoted, tidy } from "../../support/format.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { bindFormula, predictAll, type Variable } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Fix, type Warning } from "../warning.ts";
import { readingOf, rereading } from "./meanings.ts";
import type { RowSelection } from "./rowSelection.ts";

/** 99, 998, 9999.99, 888 and the like, or any of them negative. */
const LIKE_A_CODE = /^-?(9+[6-9](\.9+)?|77+|88+)$|^-[1-9]$/;
/** How many distinct values are looked at from each end of a column. */
const DEPTH = 10;
/** Surveys use up to three codes side by side, such as 997, 998 and 999. */
const MOST_CODES = 3;

interface Pile {
  value: number;
  rows: number;
}

/** The largest few values, falling, with their counts. A `sign` of −1 gives the smallest, rising. */
function extremes(values: Float64Array, sign: number): Pile[] {
  const piles: Pile[] = [];
  let innermost = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(sign * value >= innermost)) continue;
    let at = 0;
    while (at < piles.length && sign * piles[at].value > sign * value) at++;
    if (at < piles.length && piles[at].value === value) piles[at].rows++;
    else {
      piles.splice(at, 0, { value, rows: 1 });
      piles.splice(DEPTH);
      if (piles.length === DEPTH) innermost = sign * piles[DEPTH - 1].value;
    }
  }
  return piles;
}

const valuesOf = (rows: Int32Array, valueAt: (row: number) => number): Float64Array =>
  new Float64Array(rows.length).map((_, i) => valueAt(rows[i]));

const likeACode = ({ value }: Pile): boolean => LIKE_A_CODE.test(String(value));

/** The piles at one end that stand apart from the rest. `far` is the other end of the column. */
function standingApart(piles: Pile[], far: number): Pile[] {
  for (let size = Math.min(MOST_CODES, piles.length - 2); size > 0; size--) {
    const [apart, rest] = [piles.slice(0, size), piles.slice(size)];
    const coded = apart.every(likeACode);
    // Nought is an honest answer however far it lies from the others.
    if (apart.every(({ rows }) => rows < (coded ? 2 : 3)) || (!coded && (size > 1 || apart[0].value === 0))) continue;
    const gap = Math.abs(apart[size - 1].value - rest[0].value);
    const range = Math.abs(rest[0].value - far);
    const step = Math.abs(rest[0].value - rest.at(-1)!.value) / (rest.length - 1);
    // Among 699, 799 and 899, a 999 is one more price.
    const charm = rest.filter(({ value }) => /9$/.test(String(value))).length > rest.length / 2;
    // A −1 among counts or ages is near them, but is the only negative value and is no thin tail.
    const towering = rest.length > 6 && rest.every(({ rows }) => apart[0].rows > 5 * rows);
    const aloneNegative =
      apart[size - 1].value < 0 && rest[0].value >= 0 && (towering || gap > Math.max(range / 5, 2 * step));
    // Any other value must dwarf the rest, since a trial may well offer 60 beside 10, 12 and 14.
    const remote = gap > 10 * Math.max(range, coded ? 0 : Math.abs(rest[0].value));
    if (remote || (coded && !charm && (aloneNegative || (gap > range / 2 && gap > 3 * step)))) return apart;
  }
  return [];
}

/** Values that pile up far from the rest of a column, as codes for "no answer" do. */
export function suspectCodes(values: Float64Array): Pile[] {
  const [high, low] = [extremes(values, 1), extremes(values, -1)];
  const inner = (piles: Pile[]): number => (piles.find((pile) => !likeACode(pile)) ?? piles[0])?.value;
  const found = [...standingApart(low, inner(high)), ...standingApart(high, inner(low))];
  return found.sort((a, b) => a.value - b.value);
}

/** In a column of upper ends the code marks the keenest answers, which must not be lost. */
function remedyFor({ name }: Column, codes: number[], settings: RosterSettings): Fix {
  const { demand, drop = [] } = settings;
  const missing = [...(readingOf(settings).missing ?? []), ...codes.map(String)];
  const isUpperEnd = demand.kind === "valuation" && foldLabel(demand.upTo ?? "") === foldLabel(name);
  const dropping = {
    label: "Leave those rows out",
    changes: { drop: [...drop, ...codes.map((code) => `${name}=${code}`)] },
  };
  return (isUpperEnd && rereading(settings, "Read it as no upper end", { missing })) || dropping;
}

const suspectCode = defineWarning("suspect-code", ({ column, piles }: { column: string; piles: Pile[] }) => ({
  finding: `${quoted(column)} holds ${piles.map(({ value, rows }) => `${tidy(value)} in ${plural(rows, "row")}`).join(" and ")}, apart from its other values. That may be a code for “no answer”, yet it is used as a number.`,
  remedy: "If it is a code, name it as missing or leave those rows out.",
}));

export function codeWarnings(variables: Variable[], rows: Int32Array, scenario: RosterSettings): Warning[] {
  return variables.flatMap(({ column, at }): Warning[] => {
    const numbers = column.numbers();
    // A cell such as “65+” counts as what it was read as.
    const valueAt = (row: number): number =>
      Number.isNaN(numbers[row]) && !column.missing(row) ? at(row) : numbers[row];
    const whole = rows.length === numbers.length && !numbers.includes(NaN);
    const piles = suspectCodes(whole ? numbers : valuesOf(rows, valueAt));
    if (piles.length === 0) return [];
    const codes = piles.map(({ value }) => value);
    return [suspectCode({ column: column.name, piles }, remedyFor(column, codes, scenario))];
  });
}

/** With fewer offers than this, a price far above the rest may be one of those that were tried. */
const FEWEST_OFFERS = 50;

/** One or two prices far above all others would decide a fit alone. They are taken for slips, such as 1400 for 14.00. */
export function leaveOutMistyped(selection: RowSelection, { demand, basePrice }: RosterSettings): void {
  const { table } = selection;
  if (demand.kind !== "fit" || demand.discount || demand.trials || table.rowCount < FEWEST_OFFERS) return;
  const column = findColumn(table, demand.price);
  const prices = column.numbers();
  const bases = basePrice === undefined ? undefined : predictAll(bindFormula(table, basePrice), table.rowCount);
  const offered = (row: number): number => (bases ? (bases[row] > 0 ? prices[row] / bases[row] : NaN) : prices[row]);
  const rows = selection.used();
  const piles = extremes(valuesOf(rows, offered), 1);
  const top = piles.findIndex(({ value }, at) => at > 0 && at < piles.length - 1 && piles[at - 1].value > 6 * value);
  if (top < 0 || sum(piles.slice(0, top), (pile) => pile.rows) > 2) return;
  for (const row of rows.filter((one) => offered(one) > piles[top].value))
    selection.leaveOut(row, `${quoted(column.name)} is ${brief(prices[row], 12)}, far above every other offer`);
}
