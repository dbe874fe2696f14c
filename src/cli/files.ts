import { randomUUID } from "node:crypto";
import { constants, fstatSync, rmSync, type Stats } from "node:fs";
import { access, copyFile, open, readFile, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { checkDocumentSize, type DocumentKind } from "../plan/recognise.ts";
import { refusal } from "../support/refusal.ts";
import { checkFileSize } from "../table/size.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the disk is read-only",
  ELOOP: "its symbolic links form a circle",
};

function refuseFor(action: string, path: string, error: unknown): never {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  const remedy = ["ENOSPC", "EDQUOT", "EFBIG"].includes(code) ? "Make room, or write elsewhere." : "Check the path.";
  throw refusal("file-access", `Cannot ${action} ${path}: ${CAUSES[code] ?? message}.`, remedy);
}

export async function readInput(path: string, checkSize = checkFileSize): Promise<Uint8Array> {
  const refused = (error: unknown): never => refuseFor("read", path, error);
  checkSize((await stat(path).catch(refused)).size);
  const bytes = await readFile(path).catch(refused);
  // A pipe has no size until it has been read.
  checkSize(bytes.length);
  return bytes;
}

export const readDocument = async (path: string, kind: DocumentKind): Promise<string> =>
  new TextDecoder().decode(await readInput(path, (bytes) => checkDocumentSize(bytes, kind)));

type Chunks = Iterable<string | Uint8Array>;

/** The file that a path leads to through symbolic links, whether or not that file exists yet. */
async function targetOf(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? path : targetOf(resolve(await realpath(dirname(path)), link));
}

/** Writes beside the target and renames, so that a failure or Ctrl+C leaves the previous file whole. */
async function replaceFile(target: string, chunks: Chunks, previous?: Stats): Promise<void> {
  const partial = join(await realpath(dirname(target)), `.fair-pricing-${randomUUID()}.tmp`);
  const stop = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  const file = await open(partial, "wx", previous && 0o600);
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    if (previous) {
      // Only some users may give a file away, and some file systems have no owners or modes.
      await file.chown(previous.uid, previous.gid).catch(() => undefined);
      await file.chmod(previous.mode & 0o777).catch(() => undefined);
    }
    await writeFile(file, chunks);
    await file.sync();
    await file.close();
    // A file that is mounted by itself, as in a container, cannot be renamed over.
    await rename(partial, target).catch((error: NodeJS.ErrnoException) =>
      error.code === "EBUSY" ? copyFile(partial, target) : Promise.reject(error),
    );
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    await file.close();
    await rm(partial, { force: true });
  }
}

async function write(path: string, chunks: Chunks): Promise<void> {
  const previous = await stat(path).catch((error: NodeJS.ErrnoException) =>
    error.code === "ENOENT" ? undefined : Promise.reject(error),
  );
  if (!previous) return replaceFile(await targetOf(path), chunks);
  // `/dev/stdout` may lead to a file that the shell has open, and the rest of the output must follow in that file.
  const stream = [process.stdout, process.stderr].find(({ fd }) => {
    const { dev, ino } = fstatSync(fd);
    return ino !== 0 && dev === previous.dev && ino === previous.ino;
  });
  if (stream) return pipeline(chunks, stream, { end: false });
  if (!previous.isFile() || /^\/(dev|proc\/\w+)\/fd\//.test(path)) return writeFile(path, chunks);
  // Renaming would replace a read-only file too.
  await access(path, constants.W_OK);
  const target = await targetOf(path);
  return access(dirname(target), constants.W_OK).then(
    () => replaceFile(target, chunks, previous),
    // In a folder that takes no new file, writing in place is all that can be done.
    () => writeFile(path, chunks),
  );
}

export async function writeOutput(path: string, chunks: Chunks): Promise<void> {
  await write(path, chunks).catch((error: unknown) => refuseFor("write", path, error));
}

/** No output may land on an input or on another output. */
export async function checkDistinct(paths: (string | undefined)[]): Promise<void> {
  const seen = new Set<string>();
  for (const path of paths.filter((given) => given !== undefined)) {
    const identity = await stat(path, { bigint: true }).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => resolve(path),
    );
    if (seen.has(identity))
      throw refusal(
        "bad-flag",
        `${path} is named twice, and would be overwritten.`,
        "Give each output a file of its own.",
      );
    seen.add(identity);
  }
}
