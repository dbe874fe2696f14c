import { deflateSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { digest } from "./digest.ts";
import { LONGEST_LINK, toBase64 } from "./link.ts";
import { LARGEST_LINKED_FILE, packFile, unpackFile } from "./linkPacking.ts";

const answers = new TextEncoder().encode("année;prix\n1;4,50\n2;6,00\n");
const unchecked = (bytes) => `${digest(bytes)}.${toBase64(deflateSync(bytes))}`;

it.each([answers, new Uint8Array(LARGEST_LINKED_FILE)])("a file comes out of a link byte for byte (%#)", (bytes) => {
  expect(unpackFile(packFile(bytes))).toEqual({ digest: digest(bytes), bytes });
});

it("a cut or changed link is refused", () => {
  const code = packFile(answers);
  for (const damaged of [code.slice(0, -4), code.slice(0, 16), `${code.slice(0, 25)}A${code.slice(26)}`, "%.%"])
    expect(() => unpackFile(damaged)).toThrow("damaged or cut short");
});

it("a large file is neither packed nor unpacked, however short its link", () => {
  for (const size of [LARGEST_LINKED_FILE + 1, 4e6]) {
    const bytes = new Uint8Array(size);
    expect(unchecked(bytes).length).toBeLessThan(LONGEST_LINK);
    expect(() => packFile(bytes)).toThrow("at most 100 kB");
    expect(() => unpackFile(unchecked(bytes))).toThrow("at most 100 kB");
  }
});

it("a workbook is neither packed nor unpacked", () => {
  const archive = zipSync({ "sheet.xml": answers });
  expect(() => packFile(archive)).toThrow("as CSV");
  expect(() => unpackFile(unchecked(archive))).toThrow("as CSV");
});
