import { sum } from "d3-array";
import { listQuoted, plural, quoted } from "../../support/format.ts";
import type { Remark } from "../../support/refusal.ts";
import { declaredFor } from "../declared.ts";
import { type CellFormat, UNCALCULATED } from "../parse/cells.ts";
import type { Column, Dialect, ReadingNote, ReadOptions } from "../table.ts";
import type { BodyRows } from "./bodyRows.ts";

/** The settings that were given but mean nothing for this kind of file. */
export function unusedSettings(options: ReadOptions, format: Dialect["format"]): ReadingNote[] {
  const { sheet, visibleOnly, encoding, delimiter } = options;
  const unused: [keyof ReadOptions, unknown, string][] =
    format === "xlsx"
      ? [
          ["encoding", encoding, "The encoding has no effect, since this is a workbook and not a text file."],
          ["delimiter", delimiter, "The delimiter has no effect, since this is a workbook and not a text file."],
        ]
      : [
          [
            "sheet",
            sheet,
            `Asking for the sheet ${quoted(sheet ?? "")} has no effect, since a text file has no sheets.`,
          ],
          ["visibleOnly", visibleOnly, "Asking for visible rows only has no effect, since a text file hides no rows."],
        ];
  return unused
    .filter(([, given]) => given)
    .map(([key, , finding]) => ({
      code: "setting-unused",
      finding,
      fix: { label: "Clear this setting", reading: { [key]: undefined } },
    }));
}

export function unusedTypes({ types = [] }: ReadOptions, columns: Column[]): ReadingNote[] {
  const unused = types.filter((entry) => !columns.some(({ name }) => declaredFor([entry], name)));
  if (unused.length === 0) return [];
  return [
    {
      code: "setting-unused",
      finding: `There is no column named ${listQuoted(unused.map(([name]) => name))}, so its type has no effect.`,
      fix: { label: "Clear this setting", reading: { types: types.filter((entry) => !unused.includes(entry)) } },
    },
  ];
}

export function hiddenRowsNote(count: number, firstLine: number): ReadingNote {
  const finding =
    count === 1
      ? `Line ${firstLine} of the sheet is hidden, and was read like the others.`
      : `The sheet has ${plural(count, "hidden row")}, the first on line ${firstLine}, and they were read like the others.`;
  return {
    code: "hidden-rows",
    finding,
    remedy: "If the sheet is filtered on purpose, use the visible rows only.",
    fix: { label: "Use visible rows only", reading: { visibleOnly: true } },
  };
}

const RECALCULATE = "Open the workbook in a spreadsheet program, let it calculate, and save it again.";

/** What must be said of a workbook's formulas. `names` are those of the columns at `places`. */
export function formulaRemarks(body: BodyRows, places: number[], names: string[], zerosAreDoubtful = false): Remark[] {
  /** As in "3 formulas in “price”", or empty. Totals and notes are passed over. */
  function formulasWhere(test: (format?: CellFormat) => boolean): string {
    const counts = places.map((place) => {
      const formats = body.formats[place];
      return formats.some(test)
        ? sum(body.lines.subarray(0, body.length), (_, row) => Number(!body.faults.has(row) && test(formats.get(row))))
        : 0;
    });
    const columns = names.filter((_, index) => counts[index] > 0);
    return columns.length > 0 ? `${plural(sum(counts), "formula")} in ${listQuoted(columns, 5)}` : "";
  }
  const uncalculated = formulasWhere((format) => format === UNCALCULATED);
  const zeros = zerosAreDoubtful ? formulasWhere((format) => format?.zeroResult === true) : "";
  return [
    uncalculated && `The workbook has ${uncalculated} with no calculated result, read as missing.`,
    zeros &&
      `The workbook has ${zeros} read as 0. No formula in the sheet gives anything else, so they may never have been calculated.`,
  ].flatMap((finding) => (finding ? [{ finding, remedy: RECALCULATE }] : []));
}
