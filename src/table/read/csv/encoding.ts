import { sum } from "d3-array";
import { quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { refuseOtherText } from "../fileType.ts";
import type { ProgressThrottle } from "../rowSource.ts";
import { decode } from "./records.ts";

const CHUNK_BYTES = 1 << 16;
const MOST_WORDS = 2000;
/** chardet gives this much confidence to any bytes that a code page can decode. */
const NO_EVIDENCE = 10;

/** Names that people type and TextDecoder does not know. */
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

/** Spreadsheets save these alphabets in Windows's code pages, which differ from ISO's in a few letters. */
const AS_SAVED: Record<string, string> = { "ISO-8859-2": "windows-1250", "ISO-8859-7": "windows-1253" };

function decoderFor(name: string): InstanceType<typeof TextDecoder> {
  const typed = name.trim().toLowerCase();
  try {
    return new TextDecoder(ALIASES[typed] ?? typed.replace(/^(?:win|windows|cp)?-?(125\d)$/, "windows-$1"));
  } catch {
    throw refusal(
      "file-reading",
      `The encoding ${quoted(name)} is not known.`,
      "Save the file in UTF-8, or set the encoding to one such as utf-16, windows-1252, windows-1250 or shift_jis.",
    );
  }
}

/** The first words with a byte beyond ASCII, wherever they are: a table's digits say nothing of its language. */
function accentedWords(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  const inWord = (at: number): boolean => bytes[at] >= 64;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0, words = 0; at < bytes.length && words < MOST_WORDS && sample.length < CHUNK_BYTES; at++) {
    // Most files are ASCII throughout, and four bytes are passed as quickly as one.
    while (at + 4 < bytes.length && !(view.getInt32(at, true) & 0x80808080)) at += 4;
    if (bytes[at] < 128) continue;
    while (inWord(at - 1)) at--;
    for (words++; inWord(at) && sample.length < 2 * CHUNK_BYTES; at++) sample.push(bytes[at]);
    sample.push(32);
  }
  return Uint8Array.from(sample);
}

async function detect(bytes: Uint8Array, words: Uint8Array): Promise<string> {
  // UTF-16 begins with its mark, or else with a zero beside each letter.
  if (bytes[0] === 0xfe || (bytes[0] === 0 && bytes[2] === 0)) return "utf-16be";
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[1] === 0 && bytes[3] === 0)) return "utf-16le";
  const asUtf8 = decode(words, 0, words.length).split(" ").slice(0, -1);
  if (asUtf8.filter((word) => word.includes("\ufffd")).length <= asUtf8.length / 2) return "utf-8";
  // chardet trusts an Asian code page only after some dozens of letters, so a few words are repeated.
  const sample = Uint8Array.from({ length: Math.max(words.length, 2000) }, (_, at) => words[at % words.length]);
  const [best] = (await import("chardet")).analyse(sample);
  return best?.confidence > NO_EVIDENCE ? (AS_SAVED[best.name] ?? best.name) : "windows-1252";
}

/** What the user should know of the encoding, shown with one of the accented words as it was read. */
function remarksOn(encoding: string, words: string[], given?: string): Remark[] {
  const damaged = words.find((word) => word.includes("\ufffd"));
  if (encoding.startsWith("utf-16") || (!damaged && (given || encoding === "utf-8"))) return [];
  const finding = damaged
    ? `The file was read as ${encoding}, but some characters are damaged, as in ${quoted(damaged)}.`
    : `The file is not in UTF-8 and was read as ${encoding}, which gives ${quoted(words[0])}.`;
  return [{ finding, remedy: "If that looks wrong, set the encoding." }];
}

/** The file's text as UTF-8, without the mark that may begin it or the Ctrl-Z with which DOS programs end it. */
export async function inUtf8(
  bytes: Uint8Array,
  given: string | undefined,
  throttle: ProgressThrottle,
): Promise<{ text: Uint8Array; encoding: string; assumptions: Remark[] }> {
  const words = accentedWords(bytes);
  const decoder = decoderFor(given && !/^utf-?16$/i.test(given) ? given : await detect(bytes, words));
  const { encoding } = decoder;
  // Always streamed: some Node versions otherwise decode windows-1252 as Latin-1, which has no €.
  const next = (part: Uint8Array): string => decoder.decode(part, { stream: true });
  const alone = (part: Uint8Array): string => next(part) + decoder.decode();
  refuseOtherText(alone(bytes.subarray(0, 4096)));
  const assumptions = remarksOn(encoding, alone(words).split(" "), given);
  // Node's Buffer is a slower kind of Uint8Array.
  let text = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  if (encoding !== "utf-8") {
    const parts: Uint8Array[] = [];
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      parts.push(new TextEncoder().encode(next(bytes.subarray(start, start + CHUNK_BYTES))));
      if (throttle.due()) await throttle.pause();
    }
    text = new Uint8Array(sum(parts, ({ length }) => length));
    parts.reduce((at, part) => (text.set(part, at), at + part.length), 0);
  } else if (text.subarray(0, 3).join() === "239,187,191") text = text.subarray(3);
  return { text: text.at(-1) === 0x1a ? text.subarray(0, -1) : text, encoding, assumptions };
}
