import readWorkbook from "read-excel-file/universal";
import type { RowSource } from "./build.ts";
import type { Pace } from "./pace.ts";
import type { ReadOptions } from "./table.ts";
import { damaged, inflate, storedZip, zipEntries } from "./zip.ts";

export async function workbookSource(bytes: Uint8Array, options: ReadOptions, pace: Pace): Promise<RowSource> {
  const files: Record<string, string> = {};
  for (const entry of zipEntries(bytes)) {
    const decoder = new TextDecoder();
    files[entry.name] = "";
    for await (const part of inflate(entry, pace)) files[entry.name] += decoder.decode(part, { stream: true });
  }
  const sheets = await readWorkbook(storedZip(files), { trim: false }).catch(() => Promise.reject(damaged()));
  const { sheet, data } = sheets.find((each) => each.sheet === options.sheet) ?? sheets[0];
  let line = 0;
  return {
    next: () =>
      line < data.length ? { cells: data[line].map((cell) => String(cell ?? "")), line: ++line } : undefined,
    done: () => line / data.length,
    dialect: {
      format: "xlsx",
      encoding: "utf-8",
      delimiter: ",",
      separatorLine: false,
      sheet,
      sheets: sheets.map((each) => each.sheet),
    },
    assumptions: [],
  };
}
