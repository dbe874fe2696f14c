import { deflateSync, inflateSync } from "fflate";
import { count } from "../support/format.ts";
import { type Refusal, refusal } from "../support/refusal.ts";
import { isZip } from "../table/read/fileType.ts";
import { digest } from "./digest.ts";
import { fromBase64, LONGEST_LINK, toBase64 } from "./link.ts";

/** The most bytes that a link's file may unpack to. */
export const LARGEST_LINKED_FILE = 100_000;

const tooLarge = (): Refusal =>
  refusal(
    "over-limit",
    `A file in a link may have at most ${count(LARGEST_LINKED_FILE / 1000)} kB, and this one has more.`,
    "Send the file itself, with the scenario file.",
  );

/** A workbook is an archive, which would get round the limit, and may hold hidden sheets and its author's name. */
function check(bytes: Uint8Array): void {
  if (bytes.length > LARGEST_LINKED_FILE) throw tooLarge();
  if (isZip(bytes))
    throw refusal("file-type", "A workbook cannot travel in a link.", "Save its table as CSV, and use that file.");
}

/** A file's digest, which also shows damage, then a full stop and the deflated bytes in base64url. */
export function packFile(bytes: Uint8Array): string {
  check(bytes);
  return `${digest(bytes)}.${toBase64(deflateSync(bytes, { level: 9 }))}`;
}

function inflated(body: string): Uint8Array<ArrayBuffer> | undefined {
  try {
    // fflate never grows a buffer that it is given, and one more byte tells a full file from one that is too large.
    return inflateSync(fromBase64(body), { out: new Uint8Array(LARGEST_LINKED_FILE + 1) });
  } catch {
    return undefined;
  }
}

export function unpackFile(code: string): { digest: string; bytes: Uint8Array<ArrayBuffer> } {
  if (code.length > LONGEST_LINK) throw tooLarge();
  const [claimed, body = ""] = code.split(".");
  const bytes = inflated(body);
  if (bytes) check(bytes);
  if (!bytes || digest(bytes) !== claimed)
    throw refusal(
      "bad-scenario",
      "The file in this link is damaged or cut short.",
      "Copy the whole address again, or ask for the file.",
    );
  return { digest: claimed, bytes };
}
