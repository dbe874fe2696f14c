// Installs the locked dependencies unless they are there already, so that `npm start` and `npm test` need no other step.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const installed = ([path, { version }]) =>
  existsSync(`${path}/package.json`) && read(`${path}/package.json`).version === version;
const needed = Object.entries(read("package-lock.json").packages).filter(
  ([path, { optional, devOptional }]) => path && !optional && !devOptional,
);

// No dependency needs an install script, and skipping them keeps `prepare` from calling this again.
if (!needed.every(installed))
  execSync("npm ci --include=dev --ignore-scripts --global=false --dry-run=false", { stdio: ["ignore", 2, 2] });
