// A workbook is a zip archive of XML parts, which are unpacked and parsed as streams.
import { Inflate } from "fflate";
// @ts-expect-error saxen comes without types. What is used of it is described below.
import { decode, Parser } from "saxen";
import { LIMITS } from "../../../support/limits.ts";
import { type Refusal, refusal } from "../../../support/refusal.ts";
import { CellStore, LONGEST_JOINED } from "../cellStore.ts";
import { notATable } from "../fileType.ts";
import type { ProgressThrottle } from "../rowSource.ts";

export interface ZipEntry {
  name: string;
  deflated: boolean;
  data: Uint8Array;
  /** In bytes once inflated, as the archive claims. */
  size: number;
  checksum: number;
}

const SIGNATURE = { central: 0x02014b50, end: 0x06054b50 };
const IN_ZIP64 = 0xffffffff;

export const damaged = (): Refusal =>
  notATable("a damaged or incomplete workbook", "Open it in a spreadsheet program and save it again, as .xlsx or CSV.");

/**
 * fflate tells where an entry lies only by inflating it whole, and ignores checksums, so the directory is read here.
 * It follows PKWARE's APPNOTE, section 4.3. A read beyond the end throws a RangeError.
 */
function readDirectory(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  let end = bytes.length - 22;
  while (u32(end) !== SIGNATURE.end) if (--end < bytes.length - 22 - 0xffff) throw damaged();
  const start = u32(end + 16) === IN_ZIP64 ? u32(u32(end - 12) + 48) : u32(end + 16);
  const entries: ZipEntry[] = [];
  for (let at = start; u32(at) === SIGNATURE.central; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
    const nameEnd = at + 46 + u16(at + 28);
    let extra = nameEnd;
    while (extra < nameEnd + u16(at + 30) && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    let wide = extra - 4;
    const [size, packed, local] = [24, 20, 42].map((field) =>
      u32(at + field) === IN_ZIP64 ? u32((wide += 8)) : u32(at + field),
    );
    const data = local + 30 + u16(local + 26) + u16(local + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, nameEnd)).replaceAll("\\", "/");
    const [deflated, checksum] = [u16(at + 10) !== 0, u32(at + 16)];
    entries.push({ name, deflated, data: bytes.subarray(data, data + packed), size, checksum });
  }
  return entries;
}

export function zipEntries(bytes: Uint8Array): ZipEntry[] {
  try {
    return readDirectory(bytes);
  } catch {
    throw damaged();
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let index = 0; index < bytes.length; index++) crc = CRC_TABLE[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Deflate shrinks by at most about 1000 to 1, so a step of this many bytes unpacks to at most 8 MB. */
const STEP = 1 << 13;

/** The entry's bytes, a little at a time, and never more than its declared size. */
function* unpack({ data, deflated, size, checksum }: ZipEntry): Generator<Uint8Array> {
  const parts: Uint8Array[] = [];
  const inflater = new Inflate((part) => parts.push(part));
  let [found, crc] = [0, 0];
  for (let start = 0; start < data.length; start += STEP) {
    const packed = data.subarray(start, start + STEP);
    try {
      if (deflated) inflater.push(packed, start + STEP >= data.length);
      else parts.push(packed);
    } catch {
      throw damaged();
    }
    for (const part of parts.splice(0)) {
      if ((found += part.length) > size) throw damaged();
      crc = crc32(part, crc);
      yield part;
    }
  }
  if (found !== size || crc !== checksum) throw damaged();
}

/** The values are as written, with their entities. */
export type Attributes = Partial<Record<string, string>>;

interface SaxParser {
  on(event: "openTag", handle: (name: string, attributes: () => Attributes) => void): void;
  on(event: "closeTag" | "text" | "cdata" | "error", handle: (text: string) => void): void;
  write(xml: string): void;
  end(): void;
}

/** Elements are named without their namespace prefix. */
interface XmlHandlers {
  open(name: string, attributes: () => Attributes): void;
  close(name: string): void;
  text?(text: string): void;
  /** Whether to read no further. */
  enough?(): boolean;
  /** The share of the whole work that this part is. */
  work?: number;
}

const SLICE_BYTES = 1 << 16;
/** A cell holds at most 32,767 characters, so this many without a tag cannot come from a workbook. */
const LONGEST_TEXT = 4_000_000;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function decodeEntities(text = ""): string {
  if (!text.includes("&")) return text;
  // saxen cuts numbered characters to 16 bits, which would spoil emoji and rare ideographs.
  return text.replace(/&#(x[\da-f]+|\d+);|&\w+;/gi, (entity, number?: string) => {
    const code = Number(`0${number}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : (decode as (text: string) => string)(entity);
  });
}

export const isTrue = (value?: string): boolean => value === "1" || value === "true";

const encodingOf = ([first]: Uint8Array): string =>
  first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8";

/** In bytes of XML. A sheet takes about four times the room of the same table as text. */
const LARGEST = { sheet: 4 * LIMITS.bytes, strings: LIMITS.bytes, other: 20_000_000 };

/** Unpacks and parses one part of a workbook as a stream, pausing so that it can be cancelled. Returns the share read. */
export async function parseXml(
  entry: ZipEntry | undefined,
  kind: keyof typeof LARGEST,
  { open, close, text, enough, work = 0 }: XmlHandlers,
  throttle: ProgressThrottle,
): Promise<number> {
  if (!entry?.size) return 1;
  if (entry.size > LARGEST[kind]) {
    throw refusal(
      "over-limit",
      `A part of the workbook unpacks to ${Math.ceil(entry.size / 1e6)} MB, and the limit is ${LARGEST[kind] / 1e6} MB.`,
      "Save the sheet that holds the customers as CSV, and use that file.",
    );
  }
  let [read, sinceTag, rest] = [0, 0, ""];
  const parser = new (Parser as new () => SaxParser)();
  parser.on("openTag", (name, attributes) => {
    sinceTag = 0;
    open(localName(name), attributes);
  });
  parser.on("closeTag", (name) => close(localName(name)));
  parser.on("text", (written) => text?.(decodeEntities(written)));
  parser.on("cdata", (written) => text?.(written));
  parser.on("error", () => {
    throw damaged();
  });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const part of unpack(entry)) {
    for (let start = 0; start < part.length; start += SLICE_BYTES) {
      const slice = part.subarray(start, start + SLICE_BYTES);
      const xml = rest + (decoder ??= new TextDecoder(encodingOf(slice))).decode(slice, { stream: true });
      // The last tag is held back: cut inside a quoted attribute, it would end at any > in that attribute.
      const cut = Math.max(0, xml.lastIndexOf("<"));
      rest = xml.slice(cut);
      if ((sinceTag += slice.length) > LONGEST_TEXT) throw damaged();
      parser.write(xml.slice(0, cut));
      read += slice.length / entry.size;
      if (enough?.()) return read;
      if (throttle.due()) await throttle.pause(work * read);
    }
  }
  parser.write(rest);
  parser.end();
  return 1;
}

/** Gathers the text of a cell, which may come in several runs, and leaves out the phonetic guides beside them. */
export function cellText(): { open(name: string): void; take(): string } & Pick<XmlHandlers, "close" | "text"> {
  let [gathered, inText, inGuide] = ["", false, false];
  return {
    open(name) {
      if (name === "rPh") inGuide = true;
      else if (name === "t") inText = !inGuide;
      // Some programs write an inline text as the cell's value too.
      else if (name === "is") gathered = "";
      else if (name === "v") inText = gathered === "";
    },
    close(name) {
      inText = false;
      if (name === "rPh") inGuide = false;
    },
    text(part) {
      if (inText) gathered += part;
    },
    /** The text since the last call. Workbooks write a character that XML cannot hold as _x000D_. */
    take() {
      // A copy, since a slice that is kept would hold on to all the XML around it.
      let text = gathered.length > LONGEST_JOINED ? ` ${gathered}`.slice(1) : gathered;
      gathered = "";
      if (text.includes("_x"))
        text = text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
      return text.includes("\r") ? text.replace(/\r+\n?/g, "\n") : text;
    },
  };
}

/** The texts that cells refer to by number. */
export async function readSharedStrings(entry: ZipEntry | undefined, throttle: ProgressThrottle): Promise<CellStore> {
  const strings = new CellStore();
  const cell = cellText();
  const close = (name: string): void => (name === "si" ? strings.set(strings.length, cell.take()) : cell.close(name));
  await parseXml(entry, "strings", { ...cell, close }, throttle);
  return strings;
}
