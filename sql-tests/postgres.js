// A real PostgreSQL server for the tests, in a temporary folder and on a local socket only.
import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const isRoot = process.getuid?.() === 0;
const DEBIAN = "/usr/lib/postgresql";
/** Root's server runs as another user, who may not be able to read the project's folder. */
const CONDA = isRoot ? "/var/cache/fair-pricing-postgres" : fileURLToPath(new URL(".postgres", import.meta.url));

const PATH = (process.env.PATH ?? "").split(delimiter);
const onPath = (program) => PATH.some((folder) => existsSync(join(folder, program)));
const run = (program, args, options) => execFileSync(program, args, { stdio: ["ignore", 2, 2], ...options });

/** The folder of the server's programs. `POSTGRES_BIN` chooses one, such as another version's. */
function programs() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...versions.map((version) => join(DEBIAN, version, "bin")), join(CONDA, "bin"), ...PATH];
  const hasServer = (folder) => ["initdb", "pg_ctl", "postgres"].every((name) => existsSync(join(folder, name)));
  return process.env.POSTGRES_BIN ?? folders.find(hasServer);
}

function fromDebian() {
  // Without this the package would make a cluster of its own, and start it on a network port.
  const setting = "/etc/postgresql-common/createcluster.d/fair-pricing.conf";
  mkdirSync(dirname(setting), { recursive: true });
  writeFileSync(setting, "create_main_cluster = false\n");
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  try {
    run("apt-get", ["update", "-qq"], { env });
    run("apt-get", ["install", "-qq", "--no-install-recommends", "postgresql"], { env });
  } finally {
    rmSync(setting);
  }
}

const fromCondaForge = () =>
  run("micromamba", ["create", "-y", "-q", "-p", CONDA, "--override-channels", "-c", "conda-forge", "postgresql"]);

export function installPostgres() {
  for (const install of [isRoot && onPath("apt-get") && fromDebian, onPath("micromamba") && fromCondaForge]) {
    try {
      if (install && !programs()) install();
    } catch (error) {
      console.error(error.message);
    }
  }
  if (!programs())
    throw new Error(
      "The SQL tests need PostgreSQL 14 or later. Install it, or name its programs' folder in POSTGRES_BIN.",
    );
}

/** Starts a server that only its owner can reach, and gives the folder of its socket. */
export function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "fair-pricing-postgres-"));
  // The server refuses to run as root.
  const [uid, gid] = isRoot ? ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"]))) : [];
  if (isRoot) chownSync(folder, uid, gid);
  const data = join(folder, "data");
  const call = (program, ...args) =>
    run(join(programs(), program), ["-D", data, ...args], { uid, gid, cwd: folder, stdio: ["ignore", "ignore", 2] });
  function stop() {
    process.off("exit", stop);
    if (existsSync(join(data, "postmaster.pid"))) call("pg_ctl", "stop", "-m", "immediate");
    rmSync(folder, { recursive: true, force: true });
  }
  process.on("exit", stop);
  const locale = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
  call("initdb", "--username=tests", "--auth=trust", "--encoding=UTF8", `--locale=${locale}`, "--no-sync");
  const settings = `-c listen_addresses= -c unix_socket_directories='${folder}' -c port=5432 -c fsync=off`;
  call("pg_ctl", "start", "--wait", "-l", join(folder, "log"), "-o", settings);
  return { host: folder, port: 5432, user: "tests", database: "postgres", stop };
}
