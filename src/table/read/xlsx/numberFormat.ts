import { format, getFormatFromId, getFormatInfo } from "numfmt";
import type { CellFormat } from "../../parse/cells.ts";
import type { DecimalMark } from "../../parse/number.ts";

/** A workbook stores numbers, dates and times alike as numbers, and only the format tells them apart. */
export interface NumberFormat extends CellFormat {
  /** The full value as plain text: a number with a decimal point, or a date or time as in ISO 8601. */
  plain(value: number): string;
}

const DAY_MS = 86_400_000;
/** Day 0 of the 1900 system, as it holds from March 1900 on. */
const EPOCH_MS = Date.UTC(1899, 11, 30);
/** The 1900 system counts a 29 February that never was, so the days before it are numbered one lower. */
const FALSE_LEAP_DAY = 60;
const DAYS_1900_TO_1904 = 1462;
/** The first day of the year 10000. */
const END_OF_DATES = 2_958_466;

/** The built-in short dates follow the settings of whoever opens the sheet, so the unambiguous order is taken. */
export function builtInPattern(id: number): string {
  const pattern = getFormatFromId(id) || "General";
  return pattern.replace("m/d/yyyy h:", "yyyy-mm-dd hh:").replace("m/d/yyyy", "yyyy-mm-dd");
}

/** The days since EPOCH_MS of an ISO date or time, or NaN. A sheet has no time zones, so any zone is ignored. */
export function serialOf(iso: string): number {
  const parts = /^(\d{4}-\d\d-\d\d)?[T ]?(?:(-?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?:Z|[+-]\d\d:\d\d)?$/.exec(iso);
  if (!parts || !(parts[1] || parts[3])) return NaN;
  const [, day, sign, hours = 0, minutes = 0, seconds = 0] = parts;
  const time = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400;
  const days = day ? (Date.parse(day) - EPOCH_MS) / DAY_MS : 0;
  return days - Number(days > 1 && days <= FALSE_LEAP_DAY) + (sign ? -time : time);
}

function plainDate(serial: number, elapsed: boolean, stepMs: number): string {
  if (!(Math.abs(serial) < END_OF_DATES - 1e-5)) return "#NUM!";
  const ms = Math.round((serial * DAY_MS) / stepMs) * stepMs;
  const isTime = elapsed || (ms >= 0 && ms < DAY_MS);
  const epoch = EPOCH_MS + (ms > 0 && ms < FALSE_LEAP_DAY * DAY_MS ? DAY_MS : 0);
  const stamp = new Date(isTime ? Math.abs(ms) : epoch + ms).toISOString().replace(/(?:\.000)?Z$/, "");
  const [day, time] = stamp.split("T");
  if (!isTime) return time === "00:00:00" ? day : `${day} ${time}`;
  return `${ms < 0 ? "-" : ""}${String(Math.floor(Math.abs(ms) / 3_600_000)).padStart(2, "0")}${time.slice(2)}`;
}

function dateFormat(pattern: string, from1904: boolean): NumberFormat {
  const elapsed = /\[(?:h+|m+|s+)\]/i.test(pattern);
  const stepMs = /s\]?\.0/i.test(pattern) ? 1 : 1000;
  const timeOnly = getFormatInfo(pattern).type === "time";
  const shift = (value: number): number => (from1904 && !elapsed && !(timeOnly && value < 1) ? DAYS_1900_TO_1904 : 0);
  return {
    kind: "date",
    plain: (value) => plainDate(value + shift(value), elapsed, stepMs),
    shown: (plain) => (Number.isNaN(serialOf(plain)) ? plain : format(pattern, serialOf(plain)).trim() || plain),
  };
}

/** Whether the text has every significant digit of the value, or is a word that stands for it. */
function keepsValue(shown: string, value: number): boolean {
  if (!/\d/.test(shown)) return /\p{L}{2}/u.test(shown) && !/^\W*[A-Z]{3}\W*$/.test(shown);
  const significant = Math.abs(value).toExponential(14).split("e")[0].replace(".", "").replace(/0+$/, "");
  return shown.replace(/\D/g, "").includes(significant);
}

/** The format with this pattern. Where it would round a number, the number is shown in full instead. */
export function numberFormat(pattern: string, mark: DecimalMark, from1904: boolean): NumberFormat {
  const { type, isDate, isPercent } = getFormatInfo(pattern);
  if (isDate) return dateFormat(pattern, from1904);
  const plain = (value: number): string => (Number.isFinite(value) ? String(value) : "#NUM!");
  const inFull = (text: string): string => text.replace(".", mark);
  if (type === "error" || /^(?:general|@)$/i.test(pattern)) return { kind: "number", plain, shown: inFull };

  // The country beside a currency sign does not change the separators that a sheet shows.
  const local = pattern.replace(/\[\$([^\]-]*)-[^\]]*\]/g, (_, sign: string) => (sign ? `"${sign}"` : ""));
  const options = { locale: mark === "," ? "de" : "en", throws: false };
  return {
    kind: /^0{2}[0\\ -]*$/.test(local) || /\[=/.test(local) ? "code" : "number",
    plain,
    shown(text) {
      const value = Number(text);
      if (Number.isNaN(value)) return text;
      const shown = format(local, value, options).trim();
      if (keepsValue(shown, value)) return shown;
      return inFull(isPercent ? `${Number((value * 100).toPrecision(15))}%` : text);
    },
  };
}
