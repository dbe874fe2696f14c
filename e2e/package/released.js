// What a program written against the package can see. `node e2e/package/released.js` prints it, to be pinned at a release.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import ts from "typescript";
import * as library from "../../dist/lib/engine/index.js";
import * as plans from "../../dist/lib/engine/plans/index.js";
import { sampleCsv } from "../../dist/lib/scenario/samples.js";

const run = (args, cwd) =>
  execFileSync(process.execPath, [resolve("dist/lib/cli/main.js"), ...args], { cwd, encoding: "utf8", stdio: "pipe" });

/** Every field's path and type, such as `results[].pairs[].limit: number`. */
function fieldsOf(value, path) {
  if (ArrayBuffer.isView(value)) return [`${path}: bytes`];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (value === undefined) return [];
  if (value === null || typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

function commandLineFields() {
  const folder = mkdtempSync(join(tmpdir(), "released-"));
  writeFileSync(join(folder, "shop.csv"), `${sampleCsv("shop").trimEnd()}\n,,,,,,,,1\n`);
  for (const name of ["insurer", "valuations", "charged"]) writeFileSync(join(folder, `${name}.csv`), sampleCsv(name));
  const json = (line) => JSON.parse(run([...line.split(" "), "--json"], folder));
  const fit = "--model logistic --price price --outcome bought --features age --prices 1:4:7";
  const renewals = "--model logistic --price premium --outcome renewed --base-price last_premium --prices 0.9:1.2:4";
  const table =
    "--cost expected_cost --min-sales today --price-by record --separately --within region --plan plan.json";
  const lines = [
    `solve shop.csv --group gender ${fit} --policy prices.csv --intervals --replay`,
    `solve insurer.csv --group gender ${renewals} ${table}`,
    "apply insurer.csv --plan plan.json --id policy_id --policy prices.csv",
    "audit shop.csv --group gender --price price --features age",
    "audit charged.csv --group gender,age --bands age:22,74 --price price_paid --controls plan",
    ...["insurer", "valuations", "charged"].map((name) => `inspect ${name}.csv`),
  ];
  const fields = lines.flatMap((line) => fieldsOf(json(line), line.split(" ")[0]));
  rmSync(folder, { recursive: true });
  return fields;
}

async function libraryFields() {
  const engine = library.createEngine();
  const { scenario } = library.EXAMPLES.shop;
  const plan = await engine.plan(scenario);
  const answers = {
    solve: await engine.solve(scenario),
    fairestWithin: await engine.fairestWithin(library.createScenario(), 0.01),
    priceStudy: await engine.priceStudy(library.createScenario()),
    audit: await engine.audit(scenario),
    policyFile: await engine.policyFile(scenario),
    options: await engine.options(scenario),
    inspect: await engine.inspect(scenario.source),
    applyPlan: await library.applyPlan(plan, Buffer.from(sampleCsv("shop"))),
    warnings: (await engine.solve(library.EXAMPLES.figure1Printed.scenario)).warnings,
    lpFile: await engine.lpFile(library.createScenario()),
  };
  return [
    ...fieldsOf(engine, "methods"),
    ...fieldsOf(answers, "engine"),
    ...fieldsOf(library.EXAMPLES.start, "example"),
  ];
}

/** The types that an entry point declares, as the compiler sees them. */
function typesOf(path) {
  const program = ts.createProgram([path], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))).map(({ name }) => name);
}

export async function surface() {
  return {
    exports: [...Object.keys(library), ...Object.keys(plans).map((name) => `plan/${name}`)],
    types: [
      ...typesOf("dist/lib/engine/index.d.ts"),
      ...typesOf("dist/lib/engine/plans/index.d.ts").map((name) => `plan/${name}`),
    ],
    flags: ["solve", "audit", "inspect", "apply", "sql"].flatMap((command) =>
      run([command, "--help"])
        .match(/(?<=^ {2})--[\w-]+/gm)
        .map((flag) => `${command} ${flag}`),
    ),
    fields: [...new Set([...commandLineFields(), ...(await libraryFields())])],
  };
}

/** The settings and the numbers of the opening scenario and of each example. */
export async function examples() {
  const scenarios = Object.entries(library.EXAMPLES).map(([name, { scenario }]) => [name, scenario]);
  const found = {};
  for (const [name, scenario] of [["createScenario()", library.createScenario()], ...scenarios]) {
    const [{ profit, surplus }] = (await library.createEngine().solve(scenario)).results;
    found[name] = { settings: Object.keys(scenario), profit, surplus };
  }
  return found;
}

if (process.argv[1] === import.meta.filename)
  console.log(JSON.stringify({ surface: await surface(), examples: await examples() }, null, 2));
