import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FORMULAS, marketOf, simulate } from "./customers.js";
import { agree, timed, under, within } from "./measure.js";
import { solve } from "./solver.js";

const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
const FLAGS = [
  "--group",
  "s",
  "--model",
  "logistic",
  "--prices",
  "1:3:11",
  "--json",
  ...Object.entries(FORMULAS).flatMap(([name, text]) => [`--${name}`, text]),
];

export function writeCustomers(folder, size) {
  const { x, y, s } = simulate(size, 2);
  const path = join(folder, `${size}.csv`);
  writeFileSync(path, `id,x,y,s\n${Array.from(x, (_, i) => `${i + 1},${x[i]},${y[i]},${s[i]}\n`).join("")}`);
  return path;
}

async function fileToJson(folder, size) {
  const path = writeCustomers(folder, size);
  const { ms, value } = await timed(
    () =>
      spawnSync(process.execPath, ["--import", REPORT_PEAK, "dist/lib/cli/main.js", "solve", path, ...FLAGS], {
        encoding: "utf8",
      }),
    3,
  );
  agree(`the file of ${size}`, JSON.parse(value.stdout).results[0].profit, await solve(await marketOf(size)));
  return { ms, peak: 1024 * Number(value.stderr.trim().split("\n").at(-1)) };
}

export async function* fileLines(folder) {
  const [small, large] = [await fileToJson(folder, 1e5), await fileToJson(folder, 1e6)];
  yield within("file to JSON, 1,000,000 against 100,000", large.ms, small.ms, 11);
  yield under("peak memory of that", large.peak, 1e9);
}
