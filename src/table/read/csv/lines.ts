import { plural } from "../../../support/format.ts";
import { refusal } from "../../../support/refusal.ts";
import { SAVE_AS } from "../fileType.ts";

const LONGEST_LINE = 1_000_000;
export const LINE_FEED = 10;
export const RETURN = 13;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
export const decode = (bytes: Uint8Array, start: number, end: number): string =>
  decoder.decode(bytes.subarray(start, end));

/** The lines of UTF-8 text, whatever their ends. Only those that are asked for are decoded. */
export class TextLines {
  /** The number of the line last taken, from 1. */
  number = 0;
  /** Where the next line begins. */
  position = 0;
  readonly bytes: Uint8Array;
  private readonly ahead: { text: string; end: number }[] = [];

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  take(): string | undefined {
    const text = this.peek(0);
    this.skipTo(this.ahead[0]?.end ?? this.bytes.length);
    return text;
  }

  /** Passes over the next line, which ends here. */
  skipTo(end: number): void {
    if (this.ahead.length > 0) this.ahead.shift();
    this.position = this.after(end);
    this.number++;
  }

  peek(further: number): string | undefined {
    const { bytes, ahead } = this;
    while (ahead.length <= further) {
      const start = ahead.length > 0 ? this.after(ahead[ahead.length - 1].end) : this.position;
      if (start > bytes.length) return undefined;
      // No character takes more than three bytes for each of its UTF-16 units.
      const last = Math.min(bytes.length, start + 3 * LONGEST_LINE + 3);
      let end = start;
      while (end < last && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
      const text = end > start ? decode(bytes, start, end) : "";
      if (text.length > LONGEST_LINE) {
        throw refusal(
          "over-limit",
          `The file is not a table: it has a line of more than ${plural(LONGEST_LINE, "character")}.`,
          SAVE_AS,
        );
      }
      ahead.push({ text, end });
    }
    return ahead[further].text;
  }

  private after(end: number): number {
    return end + (this.bytes[end] === RETURN && this.bytes[end + 1] === LINE_FEED ? 2 : 1);
  }
}
