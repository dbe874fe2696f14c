import { sum } from "d3-array";
import { quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";

const CHUNK_BYTES = 1 << 16;

/** Always streamed: some Node versions otherwise decode windows-1252 as Latin-1, which has no €. */
function* decodeChunks(bytes: Uint8Array, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true });
  }
  yield decoder.decode();
}

/** The file's text as UTF-8, without the mark that may begin it or the Ctrl-Z with which DOS programs end it. */
export async function inUtf8(bytes: Uint8Array, encoding: string, throttle: ProgressThrottle): Promise<Uint8Array> {
  // Node's Buffer is a slower kind of Uint8Array.
  let text = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  if (encoding !== "utf-8") {
    const parts: Uint8Array[] = [];
    for (const chunk of decodeChunks(bytes, encoding)) {
      parts.push(new TextEncoder().encode(chunk));
      if (throttle.due()) await throttle.pause();
    }
    text = new Uint8Array(sum(parts, ({ length }) => length));
    parts.reduce((at, part) => (text.set(part, at), at + part.length), 0);
  } else if (text.subarray(0, 3).join() === "239,187,191") text = text.subarray(3);
  return text.at(-1) === 0x1a ? text.subarray(0, -1) : text;
}

/** Tests four bytes at a time, from the first address that allows it. */
function isAscii(bytes: Uint8Array): boolean {
  const lead = -bytes.byteOffset & 3;
  if (bytes.length < 8) return bytes.every((byte) => byte < 128);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset + lead, (bytes.length - lead) >> 2);
  for (let at = 0; at < words.length; at++) if (words[at] & 0x80808080) return false;
  return isAscii(bytes.subarray(0, 3)) && isAscii(bytes.subarray(-3));
}

export function decodeStart(bytes: Uint8Array, encoding: string): string {
  return new TextDecoder(encoding).decode(bytes.subarray(0, 4096), { stream: true });
}

const ALIASES: Record<string, string> = {
  "utf-8-sig": "utf-8",
  "latin-1": "latin1",
  ansi: "windows-1252",
  utf16: "utf-16",
  utf16le: "utf-16le",
  utf16be: "utf-16be",
  macroman: "macintosh",
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
};

function namedEncoding(name: string, bytes: Uint8Array): string {
  const typed = name.trim().toLowerCase();
  const label = ALIASES[typed] ?? typed.replace(/^(?:win|windows|cp)?-?(125\d)$/, "windows-$1");
  if (label === "utf-16") return utf16Order(bytes) ?? "utf-16le";
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw refusal(
      "file-reading",
      `The encoding ${quoted(name)} is not known.`,
      "Set the encoding to one such as utf-8, utf-16, windows-1252, windows-1250 or shift_jis.",
    );
  }
}

/** By the mark, or else by the zero that accompanies every digit and delimiter. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  start.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < 2 || more < start.length / 16 || fewer > more / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** The encoding that the user or the first bytes give; otherwise UTF-8, which `confirmEncoding` puts to the test. */
export function firstEncoding(bytes: Uint8Array, override?: string): string {
  if (override) return namedEncoding(override, bytes);
  if (["255,254,0,0", "0,0,254,255"].includes(bytes.subarray(0, 4).join())) {
    throw refusal("file-reading", "The file is in UTF-32, which cannot be read.", "Save it again in UTF-8.");
  }
  return utf16Order(bytes) ?? "utf-8";
}

function wordAround(text: string, index: number): string {
  const before = /[^\s,;|"]*$/.exec(text.slice(Math.max(0, index - 20), index));
  const after = /^[^\s,;|"]*/.exec(text.slice(index, index + 20));
  return quoted(`${before?.[0]}${after?.[0]}`);
}

function firstWordBeyondAscii(bytes: Uint8Array, encoding: string): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 20);
  const text = decodeStart(bytes.subarray(start), encoding);
  return wordAround(text, Math.max(0, text.search(/[\x80-\uffff]/)));
}

/** Passes over the whole file, since its only accent may be on the last line. */
export async function confirmEncoding(
  bytes: Uint8Array,
  encoding: string,
  mayChange: boolean,
  throttle: ProgressThrottle,
): Promise<{ encoding: string; assumptions: Remark[] }> {
  if (encoding === "utf-8" && isAscii(bytes)) return { encoding, assumptions: [] };
  let [valid, invalid, example] = [0, 0, ""];
  for (const text of decodeChunks(bytes, encoding)) {
    const damage = text.indexOf("\ufffd");
    if (damage >= 0 && !example) example = wordAround(text, damage);
    if (/[\x80-\uffff]/.test(text)) {
      for (let index = 0; index < text.length; index++) {
        const code = text.charCodeAt(index);
        if (code === 0xfffd) invalid++;
        else if (code > 127) valid++;
      }
    }
    if (throttle.due()) await throttle.pause();
  }
  if (invalid === 0) return { encoding, assumptions: [] };
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb;
  if (mayChange && encoding === "utf-8" && !marked && invalid > valid && !holdsReplacement(bytes)) {
    const page = (await import("./codePage.ts")).detectCodePage(bytes);
    const assumption = {
      finding: `The file is not in UTF-8 and was read as ${page}, which gives ${firstWordBeyondAscii(bytes, page)}.`,
      remedy: "If that looks wrong, set the encoding.",
    };
    return { encoding: page, assumptions: [assumption] };
  }
  const assumption = {
    finding: `The file was read as ${encoding}, but some characters are damaged, as in ${example}.`,
    remedy: "Set the encoding, or save the file again in UTF-8.",
  };
  return { encoding, assumptions: [assumption] };
}

/** U+FFFD spelled out in UTF-8 shows a UTF-8 file that was damaged before it was saved. */
function holdsReplacement(bytes: Uint8Array): boolean {
  const at = bytes.indexOf(0xef);
  return at >= 0 && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
}
