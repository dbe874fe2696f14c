import { CellStore, LONGEST_JOINED } from "../cellStore.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { parseXml } from "./xml.ts";
import type { ZipEntry } from "./zip.ts";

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
