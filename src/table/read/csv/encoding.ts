import { detect } from "chardet";
import { range, sum } from "d3-array";
import { quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { decode } from "./records.ts";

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

/** What chardet's names stand for. Spreadsheets save in Windows's code pages, which differ from ISO's in a few letters. */
const AS_SAVED: Record<string, string> = { ASCII: "utf-8", "ISO-8859-2": "windows-1250", "ISO-8859-7": "windows-1253" };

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

const MOST_WORDS = 2000;
const SAMPLE_BYTES = 2000;
const PART_BYTES = 1 << 16;

/** The first words with a byte beyond ASCII, wherever they are: a table's digits say nothing of its language. */
function accentedWords(bytes: Uint8Array): Uint8Array[] {
  const words: Uint8Array[] = [];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length && words.length < MOST_WORDS; at++) {
    // Most files are ASCII throughout, and four bytes are passed as quickly as one.
    while (at + 4 < bytes.length && !(view.getInt32(at, true) & 0x80808080)) at += 4;
    if (bytes[at] < 128) continue;
    let start = at;
    while (bytes[start - 1] >= 64) start--;
    while (bytes[at] >= 64) at++;
    words.push(bytes.subarray(start, at));
  }
  return words;
}

/** The words as prose, which is what chardet is made for. */
function sampleOf(words: Uint8Array[]): Uint8Array {
  // Where most words are sound UTF-8, the rest are damage and have no say. UTF-16's mark is in the first word.
  const sound = words.filter((word, at) => (at === 0 && word[0] >= 0xfe) || !decode(word).includes("\ufffd"));
  const usual = sound.length >= words.length / 2 ? sound : words;
  const prose = usual.map((word) => `${String.fromCharCode(...word.subarray(0, SAMPLE_BYTES))} `).join("");
  // An Asian code page shows only after some dozens of letters, so the words are repeated. The last letter may be cut.
  const text = "".padEnd(SAMPLE_BYTES, prose);
  // A lone € or “Süd” is in no language that chardet knows. A little English makes it Western rather than Japanese.
  return Uint8Array.from(text.replace(/[\xc0-\xff][\x80-\xbf]*$/, "") + " of".repeat(40), (byte) => byte.charCodeAt(0));
}

/** What the user should know of the encoding, shown with one of the accented words as it was read. */
function remarksOn(encoding: string, words: string[], given?: string): Remark[] {
  const damaged = words.find((word) => word.includes("\ufffd"));
  if (!damaged && (given || encoding.startsWith("utf-"))) return [];
  const finding = damaged
    ? `The file was read as ${encoding}, but some characters are damaged, as in ${quoted(damaged)}.`
    : `The file is not in UTF-8 and was read as ${encoding}, which gives ${quoted(words[0])}.`;
  return [{ finding, remedy: "If that looks wrong, set the encoding." }];
}

/** The file's text as UTF-8, without the mark that may begin it or the Ctrl-Z with which DOS programs end it. */
export function inUtf8(
  file: Uint8Array,
  given?: string,
): { text: Uint8Array; encoding: string; assumptions: Remark[] } {
  // Node's Buffer is a slower kind of Uint8Array.
  let text = new Uint8Array(file.buffer, file.byteOffset, file.length);
  let words = accentedWords(text);
  const detected = detect(sampleOf(words))!;
  // chardet names UTF-16 only by its mark, which wins over any setting, as it does in a browser.
  const decoder = decoderFor(given && !detected.startsWith("UTF-16") ? given : (AS_SAVED[detected] ?? detected));
  const { encoding } = decoder;
  if (encoding !== "utf-8") {
    // In parts, since the whole as one string would take twice the memory again.
    const parts = range(0, text.length, PART_BYTES).map((start) =>
      new TextEncoder().encode(decoder.decode(file.subarray(start, start + PART_BYTES), { stream: true })),
    );
    text = new Uint8Array(sum(parts, ({ length }) => length));
    parts.reduce((at, part) => (text.set(part, at), at + part.length), 0);
    words = accentedWords(text);
  }
  const [start, end] = [text.subarray(0, 3).join() === "239,187,191" ? 3 : 0, text.at(-1) === 0x1a ? -1 : undefined];
  return { text: text.subarray(start, end), encoding, assumptions: remarksOn(encoding, words.map(decode), given) };
}
