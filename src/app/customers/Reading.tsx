import type { ReactNode } from "react";
import type { FileSource } from "../../scenario/schema.ts";
import type { Dialect, ReadOptions } from "../../table/table.ts";
import { optionsOf, Select } from "../controls/Choice.tsx";
import { NumberField, TextField } from "../controls/TextField.tsx";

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
  macintosh: "Mac Roman",
  shift_jis: "Japanese",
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

export function describeDialect({ format, encoding, delimiter, decimal, headerLine, sheet }: Dialect): string {
  const kind =
    format === "xlsx"
      ? `Excel sheet “${sheet}”`
      : `${ENCODINGS[encoding] ?? encoding} text with ${DELIMITER_NAMES[delimiter]} and a ${DECIMAL_NAMES[decimal]}`;
  return `${kind}, header on line ${headerLine}`;
}

/** What was detected about the file's format, and the means to overrule it. */
export function Reading({
  source,
  dialect,
  onChange,
}: {
  source: FileSource;
  dialect?: Dialect;
  onChange(source: FileSource): void;
}): ReactNode {
  const { reading = {} } = source;
  const set = (changes: ReadOptions): void => onChange({ ...source, reading: { ...reading, ...changes } });
  const choice = <Value extends string>(
    label: string,
    key: "encoding" | "delimiter" | "decimal" | "sheet",
    options: [Value, string][],
  ): ReactNode => {
    const detected = reading[key] === undefined && options.find(([value]) => value === dialect?.[key])?.[1];
    return (
      <Select
        label={label}
        value={reading[key] ?? ""}
        options={[["", detected ? `detected: ${detected}` : "detect"], ...options]}
        onChange={(value) => set({ [key]: value || undefined })}
      />
    );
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
      <div className="field short">
        <span>Header line</span>
        <NumberField
          label="Header line"
          value={reading.headerLine ?? dialect?.headerLine ?? 1}
          least={1}
          most={1e6}
          whole
          onChange={(headerLine) => set({ headerLine })}
        />
      </div>
      <label className="field">
        <span>Not missing</span>
        <TextField
          placeholder="real labels, such as NA"
          value={reading.notMissing?.join(", ") ?? ""}
          onText={(text) =>
            set({
              notMissing: text
                .split(",")
                .map((label) => label.trim())
                .filter(Boolean),
            })
          }
        />
      </label>
    </section>
  );
}
