import { deflateSync, inflateSync } from "fflate";
import { count } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import { isZip } from "../table/read/fileType.ts";
import { digest } from "./digest.ts";
import { damagedLink, fromBase64, toBase64 } from "./link.ts";
import { parseStored } from "./load.ts";
import { loadSteps, type Step, storedSteps } from "./steps.ts";

// The two large parts of a link are compressed: a file's rows, and saved steps.

/** The most bytes that a link's file, and its steps, may unpack to. */
export const LARGEST_LINKED_FILE = 100_000;
const LARGEST_STEPS = 1_000_000;

/** The bytes' digest, which also shows damage, then a full stop and the deflated bytes in base64url. */
const pack = (bytes: Uint8Array): string => `${digest(bytes)}.${toBase64(deflateSync(bytes, { level: 9 }))}`;

function inflated(code: string, most: number): Uint8Array<ArrayBuffer> {
  try {
    // fflate never grows a buffer that it is given, and one more byte tells a full one from one that is too large.
    return inflateSync(fromBase64(code.slice(code.indexOf(".") + 1, most)), { out: new Uint8Array(most + 1) });
  } catch {
    throw damagedLink();
  }
}

function whole(code: string, bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  if (!code.startsWith(`${digest(bytes)}.`)) throw damagedLink();
  return bytes;
}

/** A workbook is an archive, which would get round the limit, and may hold hidden sheets and its author's name. */
function linkable(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  if (bytes.length > LARGEST_LINKED_FILE)
    throw refusal(
      "over-limit",
      `A file in a link may have at most ${count(LARGEST_LINKED_FILE / 1000)} kB, and this one has more.`,
      "Send the file itself, with the scenario file.",
    );
  if (isZip(bytes))
    throw refusal("file-type", "A workbook cannot travel in a link.", "Save its table as CSV, and use that file.");
  return bytes;
}

export const packFile = (bytes: Uint8Array<ArrayBuffer>): string => pack(linkable(bytes));

export function unpackFile(code: string): { digest: string; bytes: Uint8Array<ArrayBuffer> } {
  const bytes = whole(code, linkable(inflated(code, LARGEST_LINKED_FILE)));
  return { digest: digest(bytes), bytes };
}

export const packSteps = (steps: Step[]): string => pack(new TextEncoder().encode(JSON.stringify(storedSteps(steps))));

export const unpackSteps = (code: string): Step[] =>
  loadSteps(parseStored(new TextDecoder().decode(whole(code, inflated(code, LARGEST_STEPS)))));
