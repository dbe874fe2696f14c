import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { readDocument, readInput, writeOutput } from "./files.ts";

let folder;
const at = (name) => join(folder, name);
const textOf = (name) => fs.readFileSync(at(name), "utf8");

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "outputs-"));
  fs.writeFileSync(at("prices.csv"), "before");
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

it.each(["prices.csv", "new.csv"])("a write to %s that fails halfway leaves the folder as it was", async (name) => {
  function* failing() {
    yield "x".repeat(1e6);
    throw Object.assign(new Error(), { code: "ENOSPC" });
  }
  await expect(writeOutput(at(name), failing())).rejects.toThrow("the disk is full. Make room");
  expect([fs.readdirSync(folder), textOf("prices.csv")]).toEqual([["prices.csv"], "before"]);
});

it("a file that is too large is refused in its own words, and a plan has a lower limit", async () => {
  const reading = (size, read) => {
    fs.truncateSync(at("prices.csv"), size);
    return read(at("prices.csv"), "plan");
  };
  await expect(reading(251e6, (path) => readInput(path))).rejects.toThrow(
    /^The file is 251 MB, and the limit is 250 MB\. [^.]+\.$/,
  );
  await expect(reading(99e6, readDocument)).rejects.toMatchObject({
    code: "over-limit",
    finding: "The file is 99 MB, and the limit for a plan is 10 MB.",
  });
});

describe.skipIf(process.platform === "win32")("on a POSIX system", () => {
  it.each([0o600, 0o664])("a replaced file keeps its mode (%d)", async (mode) => {
    fs.chmodSync(at("prices.csv"), mode);
    await writeOutput(at("prices.csv"), ["af", Buffer.from("ter")]);
    expect([textOf("prices.csv"), fs.statSync(at("prices.csv")).mode & 0o777]).toEqual(["after", mode]);
  });

  it.each(["prices.csv", "new.csv"])("a symbolic link to %s stays a link", async (name) => {
    fs.symlinkSync(name, at("latest.csv"));
    await writeOutput(at("latest.csv"), ["after"]);
    expect([fs.readlinkSync(at("latest.csv")), textOf(name)]).toEqual([name, "after"]);
  });

  it("a circle of links is refused", async () => {
    fs.symlinkSync("self", at("self"));
    await expect(writeOutput(at("self"), ["after"])).rejects.toThrow("form a circle");
  });

  it("a named pipe is written to, not replaced", async () => {
    execFileSync("mkfifo", [at("pipe")]);
    const [read] = await Promise.all([readFile(at("pipe"), "utf8"), writeOutput(at("pipe"), ["after"])]);
    expect([read, fs.statSync(at("pipe")).isFIFO()]).toEqual(["after", true]);
  });

  it.skipIf(process.getuid?.() === 0)("a read-only file is refused", async () => {
    fs.chmodSync(at("prices.csv"), 0o444);
    await expect(writeOutput(at("prices.csv"), ["after"])).rejects.toThrow("permission is denied");
  });
});
