import { Inflate } from "fflate";
import { type Refusal, refusal } from "../../../support/refusal.ts";

export interface ZipEntry {
  name: string;
  deflated: boolean;
  data: Uint8Array;
  /** In bytes once inflated, as the archive claims. */
  size: number;
  checksum: number;
}

const SIGNATURE = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50 };
const IN_ZIP64 = 0xffffffff;

export function damaged(): Refusal {
  return refusal(
    "file-type",
    "The workbook is damaged or incomplete, and is not a table that can be read.",
    "Open it in your spreadsheet program and save it again, as .xlsx or CSV.",
  );
}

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
    entries.push({
      name,
      deflated: u16(at + 10) !== 0,
      data: bytes.subarray(data, data + packed),
      size,
      checksum: u32(at + 16),
    });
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
export function* unpack({ data, deflated, size, checksum }: ZipEntry): Generator<Uint8Array> {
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
