// Installs the database engines unless they are there already.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import "../.ci/install.js";
import { installPostgres } from "./postgres.js";

const here = (path) => new URL(path, import.meta.url);
const read = (path) => JSON.parse(readFileSync(here(path), "utf8"));
const installed = ([path, { version, optional }]) =>
  !path || optional || (existsSync(here(`${path}/package.json`)) && read(`${path}/package.json`).version === version);

// The lock holds ClickHouse's binary only for Linux on x64, and `npm ci` refuses a lock that lacks the others.
// `npm install` takes the locked versions too, and adds the binary of whichever platform this is.
if (!Object.entries(read("package-lock.json").packages).every(installed))
  execSync("npm install --include=dev --no-save --ignore-scripts --no-audit --no-fund", {
    cwd: fileURLToPath(here(".")),
    stdio: ["ignore", 2, 2],
  });

installPostgres();
