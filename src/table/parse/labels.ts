import { greatest, rollups, sum } from "d3-array";
import { foldLabel, tidyLabel } from "../find.ts";
import type { Labels } from "../table.ts";

/**
 * Levels are in order of first appearance. `cell` gives undefined for a row to skip.
 * Where `valueOf` is given, cells of equal value share a level however they are spelled.
 */
export function readLabels(
  rowCount: number,
  cell: (row: number) => string | undefined,
  isMissing: (cell: string) => boolean,
  valueOf?: (row: number) => number,
): Labels {
  const codes = new Int32Array(rowCount).fill(-1);
  const spellings: string[] = [];
  const counts: number[] = [];
  const levelOf: number[] = [];
  const levels: string[] = [];
  /** The spellings of each level that has several, and the first spelling of every level. */
  const [joined, first] = [new Map<number, number[]>(), [] as number[]];
  const spellingByText = new Map<string, number>();
  const levelByKey = new Map<string | number, number>();

  function addSpelling(text: string, value: number): number {
    const tidy = tidyLabel(text);
    if (isMissing(tidy)) return -1;
    // Beyond 2^53 different identifiers round to the same number.
    const key = Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : foldLabel(tidy);
    let level = levelByKey.get(key);
    if (level === undefined) {
      levelByKey.set(key, (level = levels.push(tidy) - 1));
      first.push(spellings.length);
    } else (joined.get(level) ?? joined.set(level, [first[level]]).get(level)!).push(spellings.length);
    levelOf.push(level);
    counts.push(0);
    return spellings.push(text) - 1;
  }

  for (let row = 0; row < rowCount; row++) {
    const text = cell(row);
    if (text === undefined) continue;
    let spelling = spellingByText.get(text);
    if (spelling === undefined) spellingByText.set(text, (spelling = addSpelling(text, valueOf?.(row) ?? NaN)));
    if (spelling < 0) continue;
    counts[spelling]++;
    codes[row] = levelOf[spelling];
  }
  const merged: Labels["merged"] = [];
  for (const [level, members] of joined) {
    const rowsOf = (some: number[]): number => sum(some, (member) => counts[member]);
    const totals = rollups(members, rowsOf, (member) => tidyLabel(spellings[member]));
    levels[level] = greatest(totals, ([, rows]) => rows)![0];
    // Composed and decomposed accents look the same, so joining them is not worth a remark.
    const typed = new Set(members.map((member) => spellings[member].normalize("NFC")));
    if (typed.size > 1) merged.push({ level: levels[level], spellings: [...typed] });
  }
  return { codes, levels, merged };
}
