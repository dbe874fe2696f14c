import { type Refusal, refusal } from "../../support/refusal.ts";

const SAVE_AS = "Save or export the table as CSV or .xlsx, and use that file.";

/** What a file is, by its first bytes read as Latin-1. */
const SIGNATURES: [RegExp, string, string?][] = [
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*|\0{3}.ftyp(?:hei|avif))/s, "an image"],
  [/^%PDF-/, "a PDF document"],
  [
    /^(?:.\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!.{2,3}\0|\(\xb5\/\xfd)[^]{0,40}\0/s,
    // R compresses its data in any of three of these ways.
    "a compressed archive or R data",
    "Unpack it and use the file inside. From R, save the table as CSV with write.csv().",
  ],
  [
    /^(?:RD[XAB][23]\n|X\n\0\0\0)/,
    "an R data file",
    "In R, save the table as CSV with write.csv(), and use that file.",
  ],
  [/^(?:\xff\xfe\0\0|\0\0\xfe\xff)/, "text in UTF-32", "Save it again in UTF-8."],
  [/^PAR1\p{Cc}/u, "a Parquet file"],
  [/^SQLite format 3\0/, "a SQLite database"],
  [/^(?:\$FL[23]@|<stata_dta>)/, "an SPSS or Stata file"],
];

const DOCUMENTS: [RegExp, string][] = [
  [/^(?:\[\s*)?\{\s*(?:"[^"\n]*"\s*:|\})|^\[\s*(?:\[|\]\s*$)/, "JSON"],
  [/^<(?:\?xml|!doctype|html|table|head|meta|body)[\s>]/i, "a web page or XML"],
  [/^\{\\rtf/, "a rich-text document"],
];

export function notATable(what: string, remedy = SAVE_AS): Refusal {
  return refusal("file-type", `The file is ${what}, and is not a table that can be read here.`, remedy);
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8 && bytes[3] === bytes[2] + 1;
}

/** Old workbooks and new ones with a password share a container, whose directory names what it holds in UTF-16. */
function oldOfficeFile(bytes: Uint8Array): Refusal {
  const names = new TextDecoder("utf-16le").decode(bytes);
  const saveAgain = "Open it in a spreadsheet program and save it as .xlsx or CSV";
  if (names.includes("EncryptedPackage"))
    return notATable("protected by a password", `${saveAgain}, with no password.`);
  if (/WordDocument|PowerPoint Document/.test(names) && !names.includes("Workbook"))
    return notATable("a Word or PowerPoint document");
  return notATable("an Excel 97–2003 workbook (.xls)", `${saveAgain}. Changing the end of its name is not enough.`);
}

export function refuseKnownBinary(bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  if (/^\xd0\xcf.\xe0/s.test(start)) throw oldOfficeFile(bytes);
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) throw notATable(known[1], known[2]);
}

/** `start` is the beginning of the decoded file. */
export function refuseOtherText(start: string): void {
  const controls = start.match(/[^\P{Cc}\t\n\r\f\v\x80-\x9f]/gu)?.length ?? 0;
  if (controls > 1 && controls > start.length / 50) {
    const remedy = `${SAVE_AS} If it is UTF-16, set the encoding: --encoding utf-16le, or utf-16be.`;
    throw notATable("binary data or UTF-16 text with no byte-order mark", remedy);
  }
  const known = DOCUMENTS.find(([opening]) => opening.test(start.trimStart()));
  if (known) throw notATable(known[1]);
}
