import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { sampleCsv } from "../dist/lib/scenario/samples.js";
import {
  BIN,
  button,
  cents,
  cli,
  cliJson,
  customersCsv,
  downloaded,
  expect,
  figure,
  fixture,
  headline,
  open,
  press,
  scenarioOf,
  settled,
  slider,
  test,
  type,
  upload,
  visit,
} from "./support.ts";

const SHAPES = ["Past offers", "Willingness to pay", "Predicted demand", "Demand parameters"];

const inShell = (command) =>
  execSync(`${command.replace("fair-pricing", `"${process.execPath}" "${BIN}"`)} --json`, { stdio: "pipe" });

const solveAsProposed = (...inspect) => JSON.parse(inShell(cliJson("inspect", ...inspect).command));

async function uploadSample(page, shape) {
  await open(page, "customers");
  const file = await downloaded(page, button(page, `Download the sample: ${shape}`));
  await upload(page, file);
  await expect(page.getByLabel("It holds").locator(":checked")).toHaveText(shape);
  return file;
}

for (const shape of SHAPES) {
  test(`${shape}: one click from the proposal to the command line's result${shape === SHAPES[0] ? "" : ""}`, async ({
    page,
  }) => {
    const file = await uploadSample(page, shape);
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
  await expect(page.getByRole("row", { name: /^price −2\.\d+ 0\.\d+ demand falls/ })).toBeVisible();
  await expect(figure(page, "Observed against fitted demand")).toBeVisible();
  await expect(page.getByText(/not assigned at random/)).toHaveCount(1);
  await page.getByText("Rename or merge the labels of gender").click();
  await type(page, "New name for female", "women");
  await page.getByLabel("Role of age").selectOption("Group");
  await type(page, "Bands start at", "40");
  await expect(page.getByRole("status")).toContainText("women / 40 and over");
  await page.getByRole("checkbox", { name: "no", exact: true }).check();
  await expect(page.getByRole("alert")).toContainText("rises with price");
  await expect(button(page, "Show the charts")).toBeDisabled();
});

test("among 300 columns, a type, a role and a first choice are changed by keyboard on a phone", async ({ page }) => {
  const extras = Array.from(
    { length: 295 },
    (_, at) => `note ${at.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`,
  );
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page);
  await upload(
    page,
    survey(`sex,price,bought,fee,${extras},depot`, (i, worth, price) => [
      ["f", "m"][i % 2],
      price,
      Number(worth >= price),
      1 + (i % 7) * 1.1,
      extras.map(() => "x"),
      1 + (i % 3),
    ]),
  );
  await page.getByLabel("Another column").selectOption("price");
  await press(page, "Use that column");
  await expect(page.getByText("Each row is an offer of “price”, and “bought” says whether they bought")).toBeVisible();
  await expect(page.getByLabel(/^Role of/)).toHaveCount(20);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await type(page, "Find a column", "depot");
  await page.getByLabel("Type of depot").focus();
  await page.keyboard.press("ArrowDown");
  await settled(page);
  await page.keyboard.press("Tab");
  // On its way to the top of the menu the column is the outcome, the discount and the price.
  for (let step = 0; step < 12; step++) await page.keyboard.press("ArrowUp");
  await expect(page.getByText("The groups come from “sex” and “depot”.")).toBeVisible();
  await page.getByLabel("Quote nobody a price").uncheck();
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    source: { reading: { types: [["depot", "label"]] } },
    demand: { price: "price", outcome: "bought", fit: "auto" },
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
  await expect(page.getByText("Western European text with semicolons and a decimal comma")).toBeVisible();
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
  await press(page, "More settings");
  await expect(page.getByText(/prices, from [\d.]+ to 3\.\d+\./)).toBeVisible();
  await page.getByLabel("Decimal mark").selectOption(".");
  await settled(page);
  await expect(page.getByText(/prices, from [\d,]+ to 3,\d{3}\./)).toBeVisible();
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

test("a guess is asked about and never charted, even after a reload @main", async ({ page }) => {
  await open(page);
  await upload(
    page,
    survey("sex,race,price,buy", (i, worth, price) => [["f", "m"][i % 2], "abc"[i % 3], price, worth >= price ? 1 : 2]),
  );
  const question = page.getByRole("heading", { name: "Which answer in “buy” means that the customer buys?" });
  await expect(question).toBeFocused();
  await page.reload();
  await settled(page);
  await expect(question).toBeVisible();
  await expect(button(page, "Show the charts").or(page.getByRole("figure"))).toHaveCount(0);
  await press(page, /^2 .*more as the price rises/);
  await press(page, "Back to the last question");
  await press(page, /^1 .*fewer as the price rises/);
  await press(page, /^race /);
  await expect(page.getByText("(“1” counts as a purchase). The groups come from “race”.")).toBeVisible();
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({ groups: [{ column: "race" }], demand: { bought: ["1"] } });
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
  await press(page, "More settings");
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
  const command = cli(["inspect", file]).stdout.trim().split("\n").at(-1);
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
    prices: { min: 0.9, max: 1.2 },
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
  await press(page, "More settings");
  await type(page, "Formula for c", "2 + 3*c");
  await page.getByLabel("Demand model").selectOption("logistic");
  await type(page, "Formula for b", "4*a");
  await page.getByLabel("Demand model").selectOption("linear");
  await page.getByLabel("It holds").selectOption("valuation");
  await page.getByLabel("It holds").selectOption("formula");
  await page.getByLabel("Demand model").selectOption("logistic");
  await expect(page.getByLabel("Formula for b")).toHaveValue("4*a");
  await expect(page.getByLabel("Formula for c")).toHaveValue("2 + 3*c");
});

test("amounts that were taken for prices paid become answers in one click", async ({ page }) => {
  await open(page);
  await upload(
    page,
    survey("sex,price", (i, worth) => [["f", "m"][i % 2], worth]),
  );
  await press(page, "These are what they would pay");
  await press(page, "Show the charts");
  expect(scenarioOf(page)).toMatchObject({
    demand: { kind: "valuation", column: "price" },
    prices: { kind: "observed" },
  });
});
