import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { sampleCsv } from "../dist/lib/scenario/samples.js";
import {
  BIN,
  button,
  cents,
  choose,
  cli,
  cliJson,
  customersCsv,
  downloaded,
  expect,
  figure,
  fixture,
  headline,
  open,
  pick,
  press,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  upload,
  visit,
} from "./support.ts";

const KINDS = {
  "Past offers": "I made offers and saw who bought",
  "Willingness to pay": "I asked what people would pay",
  "Predicted demand": "I have predicted demand",
  "Demand parameters": "I have a demand curve's parameters",
};
const [PRICE, OUTCOME, GROUP] = [
  "Which column holds the price?",
  "Which column says whether they bought?",
  "Which groups should be treated fairly?",
];

const inShell = (command) =>
  execSync(`${command.replace("fair-pricing", `"${process.execPath}" "${BIN}"`)} --json`, { stdio: "pipe" });

const solveAsProposed = (...inspect) => JSON.parse(inShell(cliJson("inspect", ...inspect).command));

async function uploadSample(page, shape) {
  await open(page, "customers");
  const file = await downloaded(page, button(page, `Download the sample: ${shape}`));
  await upload(page, file);
  return file;
}

for (const [shape, kind] of Object.entries(KINDS)) {
  test(`${shape}: one click from the proposal to the command line's result`, async ({ page }) => {
    const file = await uploadSample(page, shape);
    await expect(page.getByRole("radio", { name: kind })).toBeChecked();
    await press(page, "Show the charts");
    await expect(headline(page, "Revenue")).toContainText(cents(solveAsProposed(file).results[0].revenue));
    await expect(slider(page, "Number of prices")).toHaveCount(shape === "Predicted demand" ? 0 : 1);
  });
}

test("prices charged give the audit alone", async ({ page }) => {
  const file = await uploadSample(page, "Prices charged only");
  const { groups } = cliJson("audit", file, "--group", "gender", "--price", "price_paid");
  await expect(figure(page, /^Audit/)).toBeVisible();
  await expect(page.locator(".finding")).toContainText(cents(groups[1].meanPrice));
  await expect(page.getByRole("row", { name: /^plan .* chi-square/ })).toBeVisible();
  await expect(button(page, "Show the charts")).toHaveCount(0);
});

test("a fit is shown, and groups can be crossed, banded and renamed", async ({ page }) => {
  await open(page, "customers");
  await press(page, "Try the sample: Past offers");
  await choose(page, "The fit");
  await expect(figure(page, "Observed against fitted demand")).toBeVisible();
  await choose(page, "What it holds");
  await page.getByText("Rename or merge the labels of gender").click();
  await type(page, "New name for female", "women");
  await press(page, /^More roles/);
  await pick(page, "Cross those groups with", "age");
  await type(page, "Bands start at", "40");
  await expect(page.getByRole("status")).toContainText("women / 40 and over");
  await page.getByRole("checkbox", { name: "no", exact: true }).check();
  await expect(page.getByRole("alert")).toContainText("rises with price");
  await expect(button(page, "Show the charts")).toBeDisabled();
  await press(page, "Undo");
  await expect(page.getByRole("checkbox", { name: "yes", exact: true })).toBeChecked();
  await expect(button(page, "Show the charts")).toBeEnabled();
});

test("among 300 columns with no telling names, the roles are given by keyboard on a phone", async ({ page }) => {
  const extras = Array.from(
    { length: 296 },
    (_, at) => `note ${at.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`,
  );
  const keys = async (control, ...pressed) => {
    await control.focus();
    for (const key of pressed) await page.keyboard.press(key);
    await settled(page);
  };
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page);
  await upload(
    page,
    survey(`kjønn,${extras},beløp,svar,depot`, (i, worth, price) => [
      ["k", "m"][i % 2],
      extras.map(() => "x"),
      price,
      Number(worth >= price),
      1 + (i % 3),
    ]),
  );
  await keys(page.getByRole("radio", { name: KINDS["Past offers"] }), "Space");
  await keys(page.getByLabel(PRICE), "b");
  await keys(page.getByLabel(OUTCOME), "s");
  await keys(page.getByLabel(GROUP), "k");
  await expect(page.getByText("Each row is an offer of “beløp”, and “svar” says whether they bought")).toBeVisible();
  await type(page, "Find a column to tick", "depot");
  await keys(page.getByRole("checkbox", { name: "depot" }), "Space");
  await page.getByText("Settings to start with").click();
  await keys(page.getByLabel("Quote nobody a price"), "Space");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await choose(page, "All columns");
  await type(page, "Find a column", "depot");
  await keys(page.getByLabel("Type of depot"), "ArrowDown");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    source: { reading: { types: [["depot", "label"]] } },
    groups: [{ column: "kjønn" }],
    demand: { price: "beløp", outcome: "svar", features: ["depot"] },
  });
  expect(scenarioOf(page).noDecoys).toBeUndefined();
});

test("a German Excel export, a workbook and pasted cells give one result", async ({ page }) => {
  await open(page);
  const revenues = [];
  const confirm = async () => {
    await expect(page.getByRole("status")).toContainText("Féminin (35) and Masculin (45)");
    await press(page, "Show the charts");
    revenues.push(await headline(page, "Revenue").innerText());
  };
  await upload(page, fixture("german-excel.csv"));
  await expect(page.getByText(/The file is not in UTF-8 and was read as/)).toBeVisible();
  await confirm();
  await upload(page, fixture("workbook.xlsx"));
  await confirm();
  await visit(page, "Customers");
  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    readFileSync(fixture("german-excel.csv"), "latin1").replaceAll(";", "\t"),
  );
  await expect(page.getByRole("heading", { name: "Pasted cells" })).toBeVisible();
  await confirm();
  expect(new Set(revenues).size).toBe(1);
});

test("a dropped file says what was assumed and left out, and the user can overrule it", async ({ page }) => {
  await open(page);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["gender;wtp\nf;1,234\nf;2,500\nm;1,750\nm;3,125\nm;n/a\n"], "dropped.csv"));
    return transfer;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByText(/1 of 5 rows is left out: “wtp” is missing \(line 6\)/)).toBeVisible();
  await expect(page.locator(".notice").getByText(/decimal mark/)).toBeVisible();
  await press(page, "Show the charts");
  const topPrice = ({ max, values } = scenarioOf(page).prices) => max ?? values.at(-1);
  expect(topPrice()).toBeLessThan(4);
  await visit(page, "Customers");
  await choose(page, "All columns");
  await pick(page, "Decimal mark", ".");
  await press(page, "Show the charts");
  await expect.poll(topPrice).toBeGreaterThan(3000);
});

test("a refused file leaves the earlier work in place", async ({ page }) => {
  await open(page);
  await upload(page, customersCsv(200, ["north", "south"]));
  await press(page, "Show the charts");
  const before = scenarioOf(page);
  await upload(page, Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0", "latin1"), "picture.csv");
  await expect(page.getByRole("alert")).toContainText(/“picture.csv” was not opened.*image/);
  expect(scenarioOf(page)).toEqual(before);
  await type(page, "Value of δ", 0);
  await expect(page.getByRole("status")).toContainText(/same mix of prices costs .* “south”/);
});

/** A simulated survey in which respondent i would pay from 5 to 34, and is shown a price from 10 to 30. */
const survey = (header, row) =>
  Buffer.from(
    [header, ...Array.from({ length: 300 }, (_, i) => row(i, 5 + ((i * 37) % 29) + (i % 2), 10 + 5 * (i % 5)))].join(
      "\n",
    ),
  );

test("nothing is charted until the user has said what the file is, and a wrong column looks wrong @main", async ({
  page,
}) => {
  await open(page);
  await upload(
    page,
    survey("q1,q2,q3,q4", (i, worth, price) => ["abc"[i % 3], price, worth >= price ? 1 : 2, Number(i % 7 > 3)]),
  );
  await page.reload();
  await settled(page);
  await expect(page.getByRole("status")).toContainText("What kind of file is this?");
  await expect(page.getByRole("figure")).toHaveCount(0);
  await choose(page, KINDS["Past offers"]);
  await pick(page, PRICE, "q2");
  await expect(figure(page, "The spread of q2")).toBeVisible();
  await pick(page, OUTCOME, "q4");
  await expect(page.getByText("It is not clear that less is bought at higher prices")).toBeVisible();
  // What has been said so far outlasts another view and a reload.
  await visit(page, "Explore");
  await visit(page, "Customers");
  await expect(page.getByLabel(OUTCOME)).toHaveValue("q4");
  await page.reload();
  await settled(page);
  await expect(page.getByLabel(PRICE)).toHaveValue("q2");
  await pick(page, OUTCOME, "q3");
  await page.getByRole("checkbox", { name: "2", exact: true }).check();
  await expect(page.getByText("More is bought at higher prices")).toBeVisible();
  await page.getByRole("checkbox", { name: "1", exact: true }).check();
  await expect(figure(page, "Share who bought at each price")).toBeVisible();
  await expect(button(page, "Show the charts")).toBeDisabled();
  await pick(page, GROUP, "q1");
  await page.getByLabel("People only said").check();
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    groups: [{ column: "q1" }],
    demand: { bought: ["1"], features: [] },
    stated: true,
  });

  // A feature that is ticked later leaves the other settings as they are.
  await type(page, "Value of δ", 0.2);
  const before = scenarioOf(page);
  await visit(page, "Customers");
  await pick(page, GROUP, "(none)");
  await press(page, "Discard");
  await expect(page.getByLabel(GROUP)).toHaveValue("q1");
  await pick(page, GROUP, "(none)");
  await page.getByRole("checkbox", { name: "q4" }).check();
  await visit(page, "Explore");
  await visit(page, "Customers");
  await pick(page, GROUP, "q1");
  await press(page, "Show the charts");
  await expect.poll(() => scenarioOf(page)).toEqual({ ...before, demand: { ...before.demand, features: ["q4"] } });
});

test("bids and their answers are pointed at, in any language", async ({ page }) => {
  await open(page);
  const row = (i, worth, price) => {
    const next = worth >= price ? price + 5 : price - 5;
    return ["nk"[i % 2], price, worth >= price ? "ano" : "ne", next, worth >= next ? "ano" : "ne"];
  };
  await upload(page, survey("k,m1,o1,m2,o2", row));
  await choose(page, KINDS["Willingness to pay"]);
  await choose(page, "They said yes or no to a bid");
  await pick(page, "Which column holds the first bid?", "m1");
  await pick(page, "The follow-up bid", "m2");
  await pick(page, "the answer to the first bid", "o1");
  await pick(page, "The answer to the follow-up", "o2");
  await page.getByRole("checkbox", { name: "ano" }).check();
  await pick(page, GROUP, "k");
  await press(page, "Show the charts");
  expect(scenarioOf(page).demand).toEqual({
    kind: "valuation",
    column: "m1",
    bids: { followUps: ["m2"], answers: ["o1", "o2"] },
    bought: ["ano"],
  });
});

test("a survey's rows are chosen in the page, and inspect prints a command that agrees with it", async ({ page }) => {
  const file = test.info().outputPath("survey.csv");
  const brackets = ["Under £10", "£10-£20", "£20-£30", "£30+"];
  const gender = (i) => (i < 5 ? "Rather not say" : ["Woman", "Man"][i % 2]);
  writeFileSync(
    file,
    survey(`Your gender,age,"If it's sunny, what would you pay?"`, (i, worth) => [
      gender(i),
      10 + (i % 50),
      brackets[Math.floor(worth / 10)],
    ]),
  );
  await open(page);
  await upload(page, file);
  await press(page, "Leave out “Rather not say”");
  await choose(page, "All columns");
  await page.getByLabel("Choose rows by").selectOption("age");
  await page.getByLabel("Where it").selectOption("is at least");
  await type(page, "This value", 18);
  await press(page, "Keep those rows");
  await expect(page.getByRole("status")).toContainText("252 of 300 rows used");
  await press(page, "Show the charts");
  const solved = solveAsProposed(file, "--keep", "age>=18", "--drop", "Your gender=Rather not say");
  expect(solved.prices).toEqual([10, 20, 30]);
  await expect(headline(page, "Revenue")).toContainText(`£${cents(solved.results[0].revenue)}`);
});

test("the command that inspect prints survives a shell, whatever the columns are called", () => {
  const file = test.info().outputPath("it's here.csv");
  const header = `"sex\nat birth","price\toffered $HOME",bought,"-a,b \x1b!\`x\`"`;
  writeFileSync(
    file,
    survey(header, (i, worth, price) => [["f", "m"][i % 2], price, Number(worth >= price), i % 7]),
  );
  const command = cli(["inspect", file, "--reply", "features=-a\\,b \x1b!`x`"]).stdout.trim().split("\n").at(-1);
  const { fit } = JSON.parse(inShell(command));
  expect(fit.terms.map(({ name }) => name).join()).toMatch(/price\toffered.*-a,b/s);
});

test("renewals are priced against last year's premium, and the next file inherits none of that", async ({ page }) => {
  await open(page, "explore", { minSales: 10, currency: "€", rule: "sales", delta: 0.1 });
  await upload(page, Buffer.from(sampleCsv("insurer")));
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    basePrice: "last_premium",
    costFormula: "expected_cost",
    rule: "tvd",
    delta: 0.5,
  });
  await upload(page, customersCsv(200, ["north", "south"]));
  await press(page, "Show the charts");
  expect(["basePrice", "costFormula", "minSales", "currency"].filter((key) => key in scenarioOf(page))).toEqual([]);
});

test("typed formulas outlive a change of model or of shape", async ({ page }) => {
  await open(page);
  await upload(page, customersCsv(200, ["north", "south"]));
  await type(page, "Formula for c", "2 + 3*c");
  await page.getByLabel("Demand model").selectOption("logistic");
  await type(page, "Formula for b", "4*a");
  await page.getByLabel("Demand model").selectOption("linear");
  await choose(page, KINDS["Willingness to pay"]);
  await choose(page, KINDS["Demand parameters"]);
  await page.getByLabel("Demand model").selectOption("logistic");
  await expect(page.getByLabel("Formula for b")).toHaveValue("4*a");
  await expect(page.getByLabel("Formula for c")).toHaveValue("2 + 3*c");
});

test("amounts that were taken for prices paid become answers by the choice of kind", async ({ page }) => {
  await open(page);
  await upload(
    page,
    survey("sex,price", (i, worth) => [["f", "m"][i % 2], worth]),
  );
  await choose(page, "What it holds");
  await choose(page, KINDS["Willingness to pay"]);
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    demand: { kind: "valuation", column: "price" },
    prices: { kind: "observed" },
  });
});
