import { sum } from "d3-array";
import { listQuoted, plural, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { type Refusal, refusal, type Remark } from "../../support/refusal.ts";
import { declaredFor } from "../find.ts";
import { type CellFormat, holdsAnything, type Row, UNCALCULATED } from "../parse/cells.ts";
import { fileMark, type FileMark } from "../parse/columnNumbers.ts";
import { noAnswerTest } from "../parse/noAnswer.ts";
import { checkRowCount, checkShape } from "../size.ts";
import type { Column, Dialect, ReadingNote, ReadOptions, Table } from "../table.ts";
import { BodyRows } from "./bodyRows.ts";
import { fileColumns, usedPlaces } from "./fileColumns.ts";
import { type ColumnShape, shapesOf } from "./layout/columnShape.ts";
import { findLayout, type Layout } from "./layout/header.ts";
import { faultFinder, FAULTS, holdsUnits, markFooter } from "./layout/rowFaults.ts";
import type { ProgressThrottle } from "./progressThrottle.ts";
import { readOpeningRows, type RowSource } from "./rowSource.ts";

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

/** How many plain rows are taken between two looks at the clock. */
const PLAIN_RUN = 256;

async function readBody(
  source: RowSource,
  { header, furtherRows, firstRows }: Layout,
  shapes: ColumnShape[],
  throttle: ProgressThrottle,
): Promise<BodyRows> {
  const { faultOf, isCustomer } = faultFinder(header, furtherRows, shapes);
  const body = new BodyRows(header, source.plainRows?.(header.length));
  const isUnits = (row: Row): boolean => row === firstRows[0] && furtherRows.length === 0 && holdsUnits(row, shapes);
  for (const row of firstRows) body.add(row, faultOf(row) ?? (isUnits(row) ? FAULTS.units : undefined));

  let rowCount = firstRows.length;
  for (let ended = false; !ended;) {
    for (let work = 0; work < 4000 && !ended;) {
      const taken = body.addPlain(isCustomer, Math.min(PLAIN_RUN, LIMITS.rows - rowCount));
      rowCount += taken;
      work += taken * header.length;
      if (taken === PLAIN_RUN) continue;
      const row = source.next();
      if (row && holdsAnything(row) && ++rowCount <= LIMITS.rows) body.add(row, faultOf(row));
      work += row?.quotes ? 1000 : 10 + header.length + (row?.cells.length ?? 0);
      ended = !row;
    }
    checkShape(body.length, header.length);
    if (throttle.due()) await throttle.pause(source.done());
  }
  checkRowCount(rowCount);
  return body;
}

function markOf(rows: Row[], shapes: ColumnShape[], delimiter: string, override?: Dialect["decimal"]): FileMark {
  const textIn = (column: number): string[] =>
    rows.flatMap((row) => (row.formats?.[column] ? [] : [row.cells[column] ?? ""]));
  const columns = shapes.flatMap((shape, column) => (shape.numeric ? [textIn(column)] : []));
  return fileMark(columns, delimiter, override);
}

function noCustomers(headerLine: number, line: number, fault?: string): Refusal {
  return fault
    ? refusal(
        "file-layout",
        `There are no customers below the header on line ${headerLine} (line ${line}: ${fault}).`,
        "Give each customer a row with one cell for each column, or set the delimiter or the header line.",
      )
    : refusal(
        "file-layout",
        `There are no rows below the header on line ${headerLine}.`,
        "Add one row for each customer.",
      );
}

function unsplitColumn(columns: Column[]): Remark[] {
  return columns.length === 1 && /[\s,;|]/.test(columns[0].name)
    ? [
        {
          finding: "Only one column was found.",
          remedy: "If there are more, separate them with commas, semicolons or tabs, or set the delimiter.",
        },
      ]
    : [];
}

export async function buildTable(source: RowSource, options: ReadOptions, throttle: ProgressThrottle): Promise<Table> {
  const opening = await readOpeningRows(source.next, throttle, options.headerLine);
  if (opening.length === 0 && options.headerLine === undefined) {
    throw refusal("file-layout", "The file is empty.", "Use a file with a header and one row for each customer.");
  }
  const layout = findLayout(opening, options.headerLine);
  const { headerLine, furtherRows, firstRows } = layout;
  const lastHeaderLine = furtherRows.at(-1)?.line;
  await source.checkLength?.(lastHeaderLine ?? headerLine);
  const shapes = shapesOf(firstRows, layout.header.length);
  const body = await readBody(source, layout, shapes, throttle);

  const { lines, faults } = body;
  const rowCount = body.length;
  const isText = source.dialect.format === "text";
  const mark = markOf(firstRows, shapes, source.dialect.delimiter, options.decimal);
  const line = (row: number): number => lines[row];
  const cell = (row: number, column: number): string => body.cell(row, column);
  const doubts = await markFooter({ rowCount, cell, line, shapes, faults, mark: isText ? mark.mark : "." }, throttle);
  if (faults.size === rowCount) throw noCustomers(headerLine, lines[0], faults.get(0));

  const notes = unusedSettings(options, source.dialect.format);
  const hidden = body.hidden.filter((row) => !faults.has(row));
  if (options.visibleOnly) for (const row of hidden) faults.set(row, FAULTS.hidden);
  else if (hidden.length > 0) notes.push(hiddenRowsNote(hidden.length, lines[hidden[0]]));
  if (faults.size === rowCount) {
    throw refusal(
      "file-layout",
      "Every customer's row is hidden.",
      "Use the hidden rows too, or clear the filter in the workbook.",
    );
  }

  const faulty = new Uint8Array(rowCount);
  for (const row of faults.keys()) faulty[row] = 1;
  const places = usedPlaces(layout, body);
  const columns = fileColumns(layout, body, places, {
    rowCount,
    faulty,
    fileMark: mark,
    notMissing: options.notMissing ?? [],
    isNoAnswer: noAnswerTest(options.missing),
    types: options.types,
    onlyCurrency: options.onlyCurrency,
    dateOrder: options.dateOrder,
  });
  notes.push(...unusedTypes(options, columns));
  const names = columns.flatMap((column) => (column.joinedFrom ? [] : [column.name]));
  doubts.push(...formulaRemarks(body, places, names, source.zerosAreDoubtful));
  if (isText && !options.delimiter) doubts.push(...unsplitColumn(columns));
  return {
    rowCount,
    columns,
    headerRows: furtherRows.map(({ cells }) => places.map((place) => cells[place] ?? "")),
    line,
    faults: new Map([...faults].sort((a, b) => a[0] - b[0])),
    overflow: (row) => body.overflow(row),
    dialect: {
      ...source.dialect,
      decimal: isText ? mark.mark : (options.decimal ?? "."),
      headerLine,
      lastHeaderLine,
      hiddenRows: hidden.length || undefined,
    },
    assumptions: [...source.assumptions, ...layout.assumptions, ...body.assumptions(), ...doubts],
    notes,
  };
}
