import { type ColumnCells, type ColumnContext, textColumn } from "../column.ts";
import { foldLabel, tidyLabel } from "../find.ts";
import { isFilled } from "../parse/cells.ts";
import type { Column } from "../table.ts";
import type { BodyRows } from "./bodyRows.ts";
import { withJoinedAnswers } from "./joinAnswers.ts";
import type { Layout } from "./layout/header.ts";

/** The places of the columns that have a name or hold anything. */
export function usedPlaces({ headings }: Layout, body: BodyRows): number[] {
  return headings.flatMap(({ name }, place) => (isFilled(name) || !body.isBlank(place) ? [place] : []));
}

/** The table's columns: those of the file at `places`, and those that join a survey's answers. */
export function fileColumns(
  { header, headings }: Layout,
  body: BodyRows,
  places: number[],
  context: ColumnContext,
): Column[] {
  const taken = new Set(headings.map(({ name }) => foldLabel(name)));
  /** An unnamed column is named by its place, in a way that no named column has taken. */
  function nameByPlace(place: number): string {
    let name = `column ${place + 1}`;
    while (taken.has(name)) name += "_";
    return name;
  }

  const columns = places.map((place): Column => {
    const formats = body.formats[place];
    const { question, subheading } = headings[place];
    const name = headings[place].name || nameByPlace(place);
    const cells: ColumnCells = {
      cell: (row) => body.cell(row, place),
      plain: (mark) => body.plainNumbers(place, mark),
      format: formats.some(Boolean) ? (row) => formats.get(row) : undefined,
    };
    const inEachRow = subheading === undefined ? undefined : [tidyLabel(header[place]), subheading];
    const aliases = inEachRow?.map((alias) => alias || nameByPlace(place));
    return { ...textColumn(name, header[place], cells, context), question, aliases };
  });
  return withJoinedAnswers(
    columns,
    places.map((place) => headings[place].answer),
    context,
  );
}
