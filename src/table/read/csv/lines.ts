import { plural } from "../../../support/format.ts";
import { refusal } from "../../../support/refusal.ts";
import { decodeChunks } from "./encoding.ts";
import { SAVE_AS } from "../fileType.ts";

const LONGEST_LINE = 1_000_000;

/** The lines of a file, whatever their ends, decoded a little at a time. */
export class Lines {
  /** The number of the line last taken, from 1. */
  number = 0;
  /** The share of the file decoded so far. */
  done = 0;
  private ready: string[] = [];
  private position = 0;
  private rest = "";
  private readonly chunks: ReturnType<typeof decodeChunks>;

  constructor(bytes: Uint8Array, encoding: string) {
    this.chunks = decodeChunks(bytes, encoding);
  }

  take(): string | undefined {
    const line = this.peek(0);
    this.position++;
    this.number++;
    return line;
  }

  peek(ahead: number): string | undefined {
    while (this.position + ahead >= this.ready.length && this.done < 1) this.decodeMore();
    return this.ready[this.position + ahead];
  }

  private decodeMore(): void {
    const chunk = this.chunks.next();
    if (chunk.done) return;
    this.done = chunk.value.done;
    const last = this.done === 1;
    let text = this.rest + chunk.value.text;
    // DOS programs end a file with Ctrl-Z, and a carriage return at a chunk's end may be half of a pair.
    if (last && text.endsWith("\x1a")) text = text.slice(0, -1);
    const held = !last && text.endsWith("\r") ? "\r" : "";
    if (held) text = text.slice(0, -1);
    const lines = text.includes("\r") ? text.split(/\r\n?|\n/) : text.split("\n");
    this.rest = last ? "" : lines.pop() + held;
    this.ready = this.ready.slice(this.position).concat(lines);
    this.position = 0;
    if (this.rest.length > LONGEST_LINE) {
      throw refusal(
        "over-limit",
        `The file is not a table: it has a line of more than ${plural(LONGEST_LINE, "character")}.`,
        SAVE_AS,
      );
    }
  }
}
