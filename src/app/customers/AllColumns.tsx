import { type ReactNode, useState } from "react";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import { OPERATORS, type TestOperator } from "../../prepare/rows/rowTests.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { count } from "../../support/format.ts";
import { foldLabel, withType } from "../../table/find.ts";
import type { DeclaredType } from "../../table/table.ts";
import { Checkbox, Chips, optionsOf, Select } from "../controls/Choice.tsx";
import { NumberRow, TextField, TextRow } from "../controls/TextField.tsx";
import { CurrencyField } from "../settings/WhichPrices.tsx";
import type { FileRoles } from "./useRoles.ts";

/** The table of columns, the rows to use, and how the file is read. */
export function AllColumns(props: FileRoles): ReactNode {
  const { scenario, inspection, change } = props;
  return (
    <div className="file-body all-columns">
      {inspection && <ColumnTable {...props} />}
      <div className="stack">
        {inspection && <RowChoice {...props} />}
        <ReadingControls {...props} />
        <div className="card">
          <CurrencyField currency={scenario.currency} onChange={(currency) => change({ currency })} />
        </div>
      </div>
    </div>
  );
}

const TYPES: Record<DeclaredType, string> = { number: "Number", label: "Label", date: "Date", id: "Id" };
/** A wider file shows this many columns at first. */
const FIRST_SHOWN = 30;

/** The columns whose names or questions hold what is typed, with the field for that where they are many. */
export function useFinder(columns: ColumnInfo[], label: string): [ColumnInfo[], ReactNode] {
  const [sought, setSought] = useState("");
  return [
    columns.filter(({ name, question = "" }) => foldLabel(`${name} ${question}`).includes(foldLabel(sought))),
    columns.length > FIRST_SHOWN && (
      <TextField aria-label={label} placeholder={label} value={sought} onText={setSought} />
    ),
  ];
}

/** Every column with a few of its values and its type, which can be changed only in a file of the user's own. */
function ColumnTable({ scenario: { source, groups, priceBy }, inspection, change }: FileRoles): ReactNode {
  const { columns } = inspection!;
  function retype(column: string, type: DeclaredType): void {
    if (source.kind !== "file") return;
    // Only numbers can be cut into bands.
    const uncut = (specs: CategoryColumn[]): CategoryColumn[] =>
      specs.map((spec) => (spec.column === column && spec.cuts && type !== "number" ? { column } : spec));
    const reading = { ...source.reading, types: withType(source.reading?.types, column, type) };
    change({ source: { ...source, reading }, groups: uncut(groups), priceBy: priceBy && uncut(priceBy) });
  }
  const [found, finder] = useFinder(columns, "Find a column");
  const [all, setAll] = useState(false);
  return (
    <section className="card stack tight column-table">
      {finder}
      <table aria-label="Columns">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Sample values</th>
            <th scope="col">Type</th>
          </tr>
        </thead>
        <tbody>
          {(all ? found : found.slice(0, FIRST_SHOWN)).map(({ name, question, examples, takenAs }) => (
            <tr key={columns.findIndex((column) => column.examples === examples)}>
              <th scope="row">
                {name} <span className="fine">{question}</span>
              </th>
              <td className="samples">{examples.join(" · ") || "(empty)"}</td>
              <td>
                <select
                  aria-label={`Type of ${name}`}
                  value={takenAs}
                  disabled={source.kind !== "file"}
                  onChange={({ target }) => retype(name, target.value as DeclaredType)}
                >
                  {optionsOf(TYPES).map(([type, text]) => (
                    <option key={type} value={type}>
                      {text}
                    </option>
                  ))}
                </select>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {found.length === 0 && <p className="fine">No column has that in its name.</p>}
      {!all && found.length > FIRST_SHOWN && (
        <button onClick={() => setAll(true)}>Show all {count(found.length)} columns</button>
      )}
    </section>
  );
}

const ACTIONS = { keep: "Keep", drop: "Drop" };
type Action = keyof typeof ACTIONS;
const NO_TEST = { name: "", operator: "=" as TestOperator, value: "" };

/** The tests that keep or drop rows, each of which can be unticked, and a form for one more. */
function RowChoice({ inspection, scenario, change }: FileRoles): ReactNode {
  const { columns } = inspection!;
  const [{ name, operator, value }, setTest] = useState(NO_TEST);
  const column = columns.find((known) => known.name === name);
  const set = (action: Action, tests: string[]): void => change({ [action]: tests.length > 0 ? tests : undefined });
  const add = (action: Action): void => {
    set(action, [...new Set([...(scenario[action] ?? []), `${name}${operator}${value.trim()}`])]);
    setTest(NO_TEST);
  };
  const setValue = (text: string): void => setTest({ name, operator, value: text });
  const levels = /[<>]/.test(operator) ? undefined : column?.levels?.map((level) => [level, level] as const);
  return (
    <section className="card stack tight">
      <h3>Rows to use</h3>
      {optionsOf(ACTIONS).map(([action, label]) => {
        const chosen = scenario[action];
        return chosen && <Chips key={action} {...{ label, chosen }} options={[]} onChange={(to) => set(action, to)} />;
      })}
      <Select
        label="Choose rows by"
        value={name}
        options={[["", "a column…"], ...columns.map((one) => [one.name, one.name] as const)]}
        onChange={(next) => setTest({ ...NO_TEST, name: next })}
      />
      {column && (
        <>
          <Select
            label="Where it"
            value={operator}
            options={optionsOf<TestOperator>(OPERATORS).filter(([sign]) => column.numeric || !/[<>]/.test(sign))}
            onChange={(next) => setTest({ name, operator: next, value })}
          />
          {levels ? (
            <Select label="This value" value={value} options={levels} onChange={setValue} />
          ) : (
            <TextRow label="This value" value={value} onText={setValue} />
          )}
          <div className="row">
            {optionsOf(ACTIONS).map(([action, verb]) => (
              <button key={action} disabled={value.trim() === ""} onClick={() => add(action)}>
                {verb} those rows
              </button>
            ))}
          </div>
        </>
      )}
    </section>
  );
}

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
const DELIMITER_NAMES = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes" };
const DECIMAL_NAMES = { ".": "decimal point", ",": "decimal comma" };

type Chosen = "encoding" | "delimiter" | "decimal" | "sheet" | "dateOrder";

/** What was detected about the file's format, and the means to overrule it. */
function ReadingControls({ scenario: { source }, inspection, reread: set }: FileRoles): ReactNode {
  if (source.kind !== "file") return null;
  const [reading, dialect] = [source.reading ?? {}, inspection?.dialect];
  const sheets = dialect?.format === "xlsx" && dialect.sheets.map((name): [string, string] => [name, name]);
  const hiddenRows = dialect?.hiddenRows ?? 0;
  function choice(label: string, key: Chosen, options: [string, string][]): ReactNode {
    const detected = key !== "dateOrder" && !reading[key] && options.find(([value]) => value === dialect?.[key]);
    const all = [["", detected ? `detected: ${detected[1]}` : "detect"] as const, ...options];
    const choose = (value: string): void => set({ [key]: value || undefined });
    return <Select label={label} value={reading[key] ?? ""} options={all} onChange={choose} />;
  }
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
      {sheets && choice("Sheet", "sheet", sheets)}
      {!sheets && choice("Encoding", "encoding", optionsOf(ENCODINGS))}
      {!sheets && choice("Delimiter", "delimiter", optionsOf(DELIMITER_NAMES))}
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
