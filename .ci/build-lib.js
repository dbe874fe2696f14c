// The library keeps its modules. The command line is bundled, since loading 400 of them took most of a small solve's time.
import { chmodSync, rmSync } from "node:fs";
import { execSync } from "node:child_process";
import { build } from "vite";

rmSync("dist/lib", { recursive: true, force: true });
execSync("tsc -p tsconfig.lib.json", { stdio: "inherit" });
await build({
  configFile: false,
  publicDir: false,
  logLevel: "warn",
  // HiGHS finds its WebAssembly file beside its own script.
  ssr: { noExternal: true, external: ["highs"] },
  build: {
    ssr: "src/cli/main.ts",
    outDir: "dist/lib/cli",
    license: { fileName: "licences.md" },
    rolldownOptions: { output: { codeSplitting: false } },
  },
});
chmodSync("dist/lib/cli/main.js", 0o755);
