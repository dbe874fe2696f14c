import { greatest, group, rollups, sum } from "d3-array";
import { foldLabel, tidyLabel } from "../find.ts";
import type { Labels } from "../table.ts";
import { looseNumber } from "./number.ts";

/**
 * A test of whether a cell, whose `value` as a number may be NaN, is one of these codes for no answer. They match by
 * text in any case, or by value: 999 also matches 999.0. Undefined if there are no codes.
 */
export function noAnswerTest(codes: string[] = []): ((cell: string, value: number) => boolean) | undefined {
  const texts = new Set(codes.map(foldLabel).filter(Boolean));
  if (texts.size === 0) return undefined;
  const values = new Set(codes.map((code) => looseNumber(code)).filter((value) => !Number.isNaN(value)));
  return (cell, value) => (Number.isNaN(value) ? texts.has(foldLabel(cell)) : values.has(value) || texts.has(cell));
}

/** Levels are in order of first appearance. With `valueOf`, cells of equal value share one however they are spelled. */
export function readLabels(
  rowCount: number,
  cell: (row: number) => string,
  isMissing: (cell: string) => boolean,
  valueOf?: (row: number) => number,
): Labels {
  const codes = new Int32Array(rowCount);
  const levels: string[] = [];
  const spellings = new Map<string, { text: string; level: number; rows: number }>();
  const levelByKey = new Map<string | number, number>();
  const joined = new Set<number>();

  function levelOf(tidy: string, value = NaN): number {
    if (isMissing(tidy)) return -1;
    // Beyond 2^53 different identifiers round to the same number.
    const key = Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : foldLabel(tidy);
    const known = levelByKey.get(key);
    if (known === undefined) levelByKey.set(key, levels.length);
    else joined.add(known);
    return known ?? levels.push(tidy) - 1;
  }

  for (let row = 0; row < rowCount; row++) {
    const text = cell(row);
    let spelling = spellings.get(text);
    if (!spelling) spellings.set(text, (spelling = { text, level: levelOf(tidyLabel(text), valueOf?.(row)), rows: 0 }));
    spelling.rows++;
    codes[row] = spelling.level;
  }
  const shared = [...spellings.values()].filter(({ level }) => joined.has(level));
  const merged = [...group(shared, ({ level }) => level)].flatMap(([level, members]) => {
    const rowsOf = (some: typeof members): number => sum(some, ({ rows }) => rows);
    const totals = rollups(members, rowsOf, ({ text }) => tidyLabel(text));
    levels[level] = greatest(totals, ([, rows]) => rows)![0];
    // Composed and decomposed accents look the same, so joining them is not worth a remark.
    const typed = new Set(members.map(({ text }) => text.normalize("NFC")));
    return typed.size > 1 ? [{ level: levels[level], spellings: [...typed] }] : [];
  });
  return { codes, levels, merged };
}
