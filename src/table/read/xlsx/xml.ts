// @ts-expect-error saxen comes without types. What is used of it is described below.
import { decode, Parser } from "saxen";
import { CellStore, LONGEST_JOINED } from "../cellStore.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { damaged, unpack, type ZipEntry } from "./zip.ts";

/** The values are as written, with their entities. */
export type Attributes = Partial<Record<string, string>>;

interface SaxParser {
  on(event: "openTag", handle: (name: string, attributes: () => Attributes) => void): void;
  on(event: "closeTag" | "text" | "cdata" | "error", handle: (text: string) => void): void;
  write(xml: string): void;
  end(): void;
}

/** Elements are named without their namespace prefix. */
export interface XmlHandlers {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Hears what share of the part has been read, and returns true to read no further. */
  progress?(share: number): boolean;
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

function saxParser({ open, close, text }: XmlHandlers, onTag: () => void): SaxParser {
  const parser = new (Parser as new () => SaxParser)();
  parser.on("openTag", (name, attributes) => {
    onTag();
    open(localName(name), attributes);
  });
  if (close) parser.on("closeTag", (name) => close(localName(name)));
  if (text) {
    parser.on("text", (written) => text(decodeEntities(written)));
    parser.on("cdata", text);
  }
  parser.on("error", () => {
    throw damaged();
  });
  return parser;
}

function decoderFor([first]: Uint8Array): InstanceType<typeof TextDecoder> {
  return new TextDecoder(first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8");
}

/** Unpacks and parses one part of a workbook as a stream, pausing so that it can be cancelled. */
export async function parseXml(entry: ZipEntry, handlers: XmlHandlers, throttle: ProgressThrottle): Promise<void> {
  let [read, sinceTag, rest] = [0, 0, ""];
  const parser = saxParser(handlers, () => (sinceTag = 0));
  let decoder: ReturnType<typeof decoderFor> | undefined;
  for (const part of unpack(entry)) {
    for (let start = 0; start < part.length; start += SLICE_BYTES) {
      const slice = part.subarray(start, start + SLICE_BYTES);
      const xml = rest + (decoder ??= decoderFor(slice)).decode(slice, { stream: true });
      // The last tag is held back: cut inside a quoted attribute, it would end at any > in that attribute.
      const cut = Math.max(0, xml.lastIndexOf("<"));
      rest = xml.slice(cut);
      if ((sinceTag += slice.length) > LONGEST_TEXT) throw damaged();
      parser.write(xml.slice(0, cut));
      if (handlers.progress?.((read += slice.length) / entry.size)) return;
      if (throttle.due()) await throttle.pause();
    }
  }
  parser.write(rest);
  parser.end();
}

/** Gathers the text of a cell, which may come in several runs, and leaves out the phonetic guides beside them. */
export class CellText {
  private gathered = "";
  private inText = false;
  private inGuide = false;

  open(name: string): void {
    if (name === "rPh") this.inGuide = true;
    // Some programs write an inline text as the cell's value too.
    else if (name === "is") this.gathered = "";
    else if (name === "v" || name === "t") this.inText = !this.inGuide;
  }

  get started(): boolean {
    return this.gathered !== "";
  }

  close(name: string): void {
    this.inText = false;
    if (name === "rPh") this.inGuide = false;
  }

  add(text: string): void {
    if (this.inText) this.gathered += text;
  }

  /** The text since the last call. Workbooks write a character that XML cannot hold as _x000D_. */
  take(): string {
    let text = this.gathered;
    this.gathered = "";
    // A copy, since a slice that is kept would hold on to all the XML around it.
    if (text.length > LONGEST_JOINED) text = ` ${text}`.slice(1);
    if (text.includes("_x")) {
      text = text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    }
    return text.includes("\r") ? text.replace(/\r+\n?/g, "\n") : text;
  }
}

/** The texts that cells refer to by number. */
export async function readSharedStrings(entry: ZipEntry | undefined, throttle: ProgressThrottle): Promise<CellStore> {
  const strings = new CellStore(1);
  if (!entry) return strings;
  const text = new CellText();
  await parseXml(
    entry,
    {
      open: (name) => text.open(name),
      text: (part) => text.add(part),
      close: (name) => (name === "si" ? strings.push(text.take()) : text.close(name)),
    },
    throttle,
  );
  return strings;
}
