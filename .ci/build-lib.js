// tsc neither clears its output nor marks the bin as executable.
import { chmodSync, rmSync } from "node:fs";
import { execSync } from "node:child_process";

rmSync("dist/lib", { recursive: true, force: true });
execSync("tsc -p tsconfig.lib.json", { stdio: "inherit" });
chmodSync("dist/lib/cli/main.js", 0o755);
