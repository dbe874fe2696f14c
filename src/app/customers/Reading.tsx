import type { ReactNode } from "react";
import { count } from "../../support/format.ts";
import type { Dialect, ReadOptions } from "../../table/table.ts";
import { Checkbox, optionsOf, Select } from "../controls/Choice.tsx";
import { NumberRow, TextRow } from "../controls/TextField.tsx";

const ENCODINGS: Record<string, string> = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16, big-endian",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-1258": "Vietnamese",
  "windows-874": "Thai",
  "iso-8859-2": "Central European, ISO",
  "iso-8859-5": "Cyrillic, ISO",
  "koi8-r": "Cyrillic, KOI8",
  macintosh: "Mac Roman",
  shift_jis: "Japanese",
  "euc-jp": "Japanese, EUC",
  gbk: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
};
const DELIMITER_NAMES: Record<Dialect["delimiter"], string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "pipes",
};
const DECIMAL_NAMES: Record<Dialect["decimal"], string> = { ".": "decimal point", ",": "decimal comma" };

interface Props {
  reading?: ReadOptions;
  dialect?: Dialect;
  set(changes: ReadOptions): void;
}

/** What was detected about the file's format, and the means to overrule it. */
export function ReadingControls({ reading = {}, dialect, set }: Props): ReactNode {
  const hiddenRows = dialect?.hiddenRows ?? 0;
  const choice = <Value extends string>(
    label: string,
    key: "encoding" | "delimiter" | "decimal" | "sheet" | "dateOrder",
    options: [Value, string][],
  ): ReactNode => {
    const detected =
      reading[key] === undefined &&
      options.find(([value]) => value === (key === "dateOrder" ? "" : dialect?.[key]))?.[1];
    return (
      <Select
        label={label}
        value={reading[key] ?? ""}
        options={[["", detected ? `detected: ${detected}` : "detect"], ...options]}
        onChange={(value) => set({ [key]: value || undefined })}
      />
    );
  };
  /** A list that is typed with commas between its items. */
  const listed = (label: string, key: "missing" | "notMissing", placeholder: string): ReactNode => {
    const take = (text: string): void => {
      const typed = text.split(",").flatMap((item) => item.trim() || []);
      if (typed.join() !== (reading[key] ?? []).join()) set({ [key]: typed.length > 0 ? typed : undefined });
    };
    return <TextRow label={label} placeholder={placeholder} value={reading[key]?.join(", ") ?? ""} onText={take} />;
  };
  return (
    <section className="card stack tight">
      <h3>How the file is read</h3>
      {dialect?.format === "xlsx" ? (
        choice(
          "Sheet",
          "sheet",
          dialect.sheets.map((name) => [name, name]),
        )
      ) : (
        <>
          {choice("Encoding", "encoding", optionsOf(ENCODINGS))}
          {choice("Delimiter", "delimiter", optionsOf(DELIMITER_NAMES))}
        </>
      )}
      {choice("Decimal mark", "decimal", optionsOf(DECIMAL_NAMES))}
      {choice("Dates", "dateOrder", optionsOf({ dmy: "day first", mdy: "month first" }))}
      <NumberRow
        label="Header line"
        value={reading.headerLine ?? dialect?.headerLine ?? 1}
        least={1}
        most={1e6}
        whole
        onChange={(headerLine) => set({ headerLine })}
      />
      {listed("No answer", "missing", "codes, such as 999, -99")}
      {listed("Not missing", "notMissing", "real labels, such as NA")}
      {reading.onlyCurrency !== undefined && (
        <Checkbox
          label={`Only amounts in ${reading.onlyCurrency}`}
          checked
          onChange={() => set({ onlyCurrency: undefined })}
        />
      )}
      {(hiddenRows > 0 || reading.visibleOnly) && (
        <Checkbox
          label={hiddenRows > 0 ? `Visible rows only (${count(hiddenRows)} hidden)` : "Visible rows only"}
          checked={reading.visibleOnly ?? false}
          onChange={(checked) => set({ visibleOnly: checked || undefined })}
        />
      )}
    </section>
  );
}
