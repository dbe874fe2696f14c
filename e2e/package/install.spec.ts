import { execSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, fixture, serving, test } from "../support.ts";

/** A stranger's shell: none of the settings that `npm run` hands down. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$)/.test(name)));
const run = (command, cwd) => execSync(command, { cwd, env, encoding: "utf8" });

let folder;
test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "fair-pricing-"));
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
});
test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

async function expectWorking(page) {
  const bin = join(folder, "node_modules/.bin/fair-pricing");
  copyFileSync(fixture("workbook.xlsx"), join(folder, "customers.xlsx"));
  expect(
    JSON.parse(run(`"${bin}" solve customers.xlsx --group gender --model linear --a a --c c --json`, folder)).groups,
  ).toHaveLength(2);
  const { url, stop } = await serving(bin, ["--port", "0"], { cwd: folder });
  await page.goto(url);
  await expect(page.getByRole("status")).toContainText("Halving");
  stop();
}

test("the tarball holds only the build, installs, and gives scripts a typed engine", async ({ page }) => {
  run(`npm pack --pack-destination "${folder}"`);
  run(`npm install ./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`, folder);
  const held = readdirSync(join(folder, "node_modules/fair-pricing-explorer"), { recursive: true });
  expect(held.filter((name) => !/^dist\b/.test(name) || /\.(test|fixtures)\.|\.map$/.test(name)).sort()).toEqual([
    "CHANGELOG.md",
    "LICENSE",
    "README.md",
    "package.json",
  ]);
  expect(readdirSync(join(folder, "node_modules"))).not.toContain("react");
  await expectWorking(page);

  const script = (rule) => `import { createEngine, createScenario } from "fair-pricing-explorer";
    export const revenue: number = (await createEngine().solve(createScenario({ rule: "${rule}" }))).results[0].revenue;`;
  const errorsIn = (text) => {
    writeFileSync(join(folder, "script.ts"), text);
    return spawnSync(resolve("node_modules/.bin/tsc"), ["--noEmit", "--strict", "--module", "nodenext", "script.ts"], {
      cwd: folder,
      encoding: "utf8",
    }).stdout;
  };
  expect([errorsIn(script("emd")), errorsIn(script("fairest"))]).toEqual([
    "",
    expect.stringContaining("not assignable"),
  ]);
});

test("a git URL installs the last commit", async ({ page }) => {
  run(`npm install git+${pathToFileURL(resolve(".")).href}`, folder);
  await expectWorking(page);
});
