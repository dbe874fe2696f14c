import { type Checkpoint, unwatched } from "../../model/progress.ts";
import { buildTable } from "./build.ts";
import { isZip } from "./kind.ts";
import { Pace } from "./pace.ts";
import { checkFileSize } from "../size.ts";
import type { ReadOptions, Table } from "../table.ts";
import { textSource } from "./text.ts";

/** Reads delimited text or an .xlsx workbook, told apart by content. Input that cannot be used throws a Refusal. */
export async function readTable(
  bytes: Uint8Array,
  options: ReadOptions = {},
  checkpoint: Checkpoint = unwatched,
): Promise<Table> {
  checkFileSize(bytes.length);
  const pace = new Pace(checkpoint);
  await pace.pause(0);
  const open = isZip(bytes) ? (await import("./workbook.ts")).workbookSource : textSource;
  const table = await buildTable(await open(bytes, options, pace), options, pace);
  await pace.pause(1);
  return table;
}
