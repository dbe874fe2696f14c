import { execSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import * as library from "../../dist/lib/engine/index.js";
import { WARNING_CODES } from "../../dist/lib/prepare/warning.js";
import { sampleCsv } from "../../dist/lib/scenario/samples.js";
import { SAMPLE_NAMES } from "../../dist/lib/scenario/settings/source.js";
import { BIN, cli, expect, test } from "../support.ts";

const MANUAL = readdirSync("docs").filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "CONTRIBUTING.md", "CHANGELOG.md", ...MANUAL.map((name) => join("docs", name))];
const read = (page) => readFileSync(page, "utf8");
const TEXT = PAGES.map(read).join("\n");
const help = () =>
  [[], ["solve"], ["audit"], ["inspect"], ["apply"], ["sql"], ["review"], ["sample"]].map(
    (name) => cli([...name, "--help"]).stdout,
  );

/** A folder like a reader's: the samples from the page, a saved scenario, and the package. */
function readersShell() {
  const cwd = test.info().outputPath();
  for (const name of SAMPLE_NAMES) writeFileSync(join(cwd, `${name}.csv`), sampleCsv(name));
  writeFileSync(join(cwd, "scenario.json"), library.printScenario(library.createScenario()));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/fair-pricing-explorer"), "junction");
  const env = { ...process.env, FORCE_COLOR: "0" };
  const run = (line, input) => execSync(line, { cwd, env, input, encoding: "utf8", stdio: "pipe" });
  return {
    sh: (line) => run(line.replace(/^fair-pricing/, `"${process.execPath}" "${BIN}"`)),
    js: (script) => run(`"${process.execPath}" --input-type=module`, script),
  };
}

// Commands for npm and npx install or serve, and install.spec.ts runs those.
for (const page of PAGES.filter((page) => /^(fair-pricing |```js)/m.test(read(page))))
  test(`the examples of ${page} run in order, and print what it says`, () => {
    const { sh, js } = readersShell();
    let printed = "";
    for (const [, language, body] of read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      const lines = body.replaceAll("\\\n", "").trim().split("\n");
      if (language === "sh") printed = lines.map((line) => (/^np[mx] /.test(line) ? "" : sh(line))).join("");
      if (language === "js") printed = js(body);
      if (language === "console") expect(printed.replace(/\s+/g, " ")).toContain(body.trim().replace(/\s+/g, " "));
    }
  });

test("the examples of solve and audit in --help run", () => {
  const { sh } = readersShell();
  const examples = help()
    .join("\n")
    .match(/fair-pricing (solve|audit) \S+(\.csv| scenario\.json).*/g);
  expect(examples.length).toBeGreaterThan(4);
  for (const example of examples) expect(sh(example), example).toMatch(/(mean ?|average )price/i);
});

test("every flag and warning code is documented, and every npm script named exists", () => {
  const flags = help()
    .join("\n")
    .match(/(?<=^ {2})--[\w-]+/gm);
  expect([...flags, ...WARNING_CODES].filter((name) => !new RegExp(`\`${name}[\` ]`).test(TEXT))).toEqual([]);
  const { scripts } = JSON.parse(read("package.json"));
  expect(TEXT.match(/(?<=npm run )[\w:]+/g).filter((name) => !(name in scripts))).toEqual([]);
});

/** Every key anywhere within a value. */
const keysIn = (value) =>
  value && typeof value === "object" ? Object.entries(value).flatMap(([key, inner]) => [key, ...keysIn(inner)]) : [];

test("every flag, JSON field, export and method that the command line's page shows is there", () => {
  const page = read("docs/cli.md");
  const section = (heading) => page.split(/^## /m).find((part) => part.startsWith(heading));
  const flags = page.match(/(?<=`[^`]*)--[a-z][\w-]*/g);
  const known = help().join("\n");
  expect(flags.filter((flag) => !new RegExp(`${flag}[ ,\n]`).test(known))).toEqual([]);

  const { sh } = readersShell();
  const json = (line) => keysIn(JSON.parse(sh(`fair-pricing ${line} --json || true`)));
  const renewals =
    "insurer.csv --group gender --model logistic --price premium --outcome renewed --features region --base-price last_premium --cost expected_cost";
  const table =
    "--price-by record --separately --within region --min-sales 2500 --round-to 1 --best-prices --today 500";
  const fields = new Set(
    [
      `solve ${renewals} ${table} --drop years_insured=1 --policy prices.csv --price-test test.csv`,
      `solve ${renewals} --price-by record --no-lottery --prices 0.9:1.2:4 --intervals --replay`,
      "solve insurer.csv --group sex --valuation premium",
      "audit insurer.csv --group gender --price premium --features region --controls record",
      "inspect insurer.csv",
      "inspect insurer.csv --reply shape=valuation",
    ].flatMap(json),
  );
  const shown = [...section("JSON").matchAll(/`([a-z][\w.[\]]*)`/g)].flatMap(([, path]) => path.split(/\W+/));
  const values = ["", "stop", "test", "keep", "adopt", "ks"];
  expect(shown.filter((name) => !fields.has(name) && !values.includes(name))).toEqual([]);

  const named = (names) => names.filter((name) => !new RegExp(`\\b${name}\\b`).test(section("Library")));
  expect([...named(Object.keys(library)), ...named(Object.keys(library.createEngine()))]).toEqual([]);
});

test("every link leads to a page and a heading, and the README lists every page @main", () => {
  const anchors = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\p{L}\p{N} -]/gu, "")
          .replaceAll(" ", "-"),
      );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchors(target).includes(anchor)) ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
  expect(MANUAL.filter((name) => !read("README.md").includes(`(docs/${name})`))).toEqual([]);
});
