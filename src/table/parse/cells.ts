/** How a workbook shows a cell that it holds as a number. The cell's own text is the full value, written plainly. */
export interface CellFormat {
  /** A code is a number that is shown as a label, as 000042 is. */
  kind: "number" | "code" | "date" | "uncalculated";
  shown(plain: string): string;
  /** Marks a formula's result of 0, which is also what is stored for one that was never calculated. */
  zeroResult?: boolean;
}

/** A formula that was saved without its result. */
export const UNCALCULATED: CellFormat = { kind: "uncalculated", shown: () => "" };

/** One row of a file or sheet. */
export interface Row {
  cells: string[];
  /** Where the row begins, from 1. */
  line: number;
  /** Set where quotes were not well formed, or enclose lines that look like rows. */
  quotes?: "unclosed" | "stray" | "spanning";
  /** In a workbook, the format of each cell that is not text. */
  formats?: (CellFormat | undefined)[];
  hidden?: boolean;
  /** The columns, first to last, of each merged range that covers the row. Only the first holds the value. */
  spans?: { left: number; right: number }[];
}

/** Without surrounding spaces, the NULs that pad fixed-width exports, and the zero-width characters and direction marks that come with pasted text. */
export function visible(text: string): string {
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .replaceAll("\0", "")
    .trim();
}

/** East Asian keyboards type full-width forms of the ASCII characters. */
export function halfWidth(text: string): string {
  return text.replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize("NFKC"));
}

export function isFilled(cell: string): boolean {
  if (cell === "") return false;
  const first = cell.charCodeAt(0);
  return (first > 32 && first <= 126) || visible(cell) !== "";
}

/** A row of formulas without results is not blank, though its cells are. */
export function holdsAnything({ cells, formats }: Row): boolean {
  return cells.some(isFilled) || (formats?.includes(UNCALCULATED) ?? false);
}

export function countFilled(cells: string[]): number {
  return cells.filter(isFilled).length;
}

const MISSING =
  /^(?:|n\.?\/?a\.?|n\. a\.|<na>|-?nan|nat|\(?null\)?|<null>|\\n|-{1,3}|[–—−.?]|\.\.\.?|\((?:blank|empty)\)|#{3,}|err:\d{3})$/i;
/** Excel's errors, in English and in the commonest translations. */
const SPREADSHEET_ERROR =
  /^#(?:n\/?[avbd]|nv|getting_data|(?:div\/0|value|ref|name|num|null|spill|calc|error|wert|bezug|zahl|valeur|nom|nombre|[¡¿]?valore?)[!?])$/i;

export function spellsMissing(cell: string): boolean {
  const text = visible(cell);
  return text.length < 16 && (MISSING.test(text) || SPREADSHEET_ERROR.test(text));
}

const NOTHING = /^(?:none|nil|missing|undefined)$/i;

/** Words that mean "no value" among numbers or dates, but can be real labels among text. */
export function spellsNothing(cell: string): boolean {
  return NOTHING.test(visible(cell));
}

/** Both tests as one pattern for text in lower case, which databases can run too. */
export const NO_VALUE = [MISSING, SPREADSHEET_ERROR, NOTHING].map(({ source }) => source).join("|");

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\\.?";
const DAY = [
  "\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?",
  "\\d{4}-(?:0\\d|1[0-2])",
  "\\d\\d?[-/.]\\d\\d?[-/.](?:\\d\\d){1,2}",
  `(?:\\d\\d?\\.?[- ]?)?${MONTH}[- ,]{0,2}(?:\\d\\d){1,2}`,
  `${MONTH} \\d\\d?,? \\d{4}`,
].join("|");
const TIME = "\\d{1,4}:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?:\\s?[ap]m)?(?: ?(?:z|utc|gmt|[+-]\\d\\d(?::?\\d\\d)?))?";
const DATE = new RegExp(`^(?:(?:${DAY})(?:(?:t|,? )${TIME})?|${TIME})$`, "i");

export function spellsDate(cell: string): boolean {
  return DATE.test(cell.trim());
}
