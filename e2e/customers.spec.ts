import { readFileSync } from "node:fs";
import {
  button,
  cents,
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

const SHAPES = {
  "Past offers":
    "--group gender --model logistic --price price --outcome bought --features user_level,age,marital_status,education,city_level,purchase_power",
  "Willingness to pay": "--group age_group --valuation willingness_to_pay",
  "Predicted demand": "--group region --demand-prefix demand_",
  "Demand parameters": "--group gender --model linear --a a --c c",
};

async function uploadSample(page, shape) {
  await open(page, "customers");
  const file = await downloaded(page, button(page, `Download the sample: ${shape}`));
  await upload(page, file);
  await expect(page.getByLabel("It holds").locator(":checked")).toHaveText(shape);
  return file;
}

for (const [shape, flags] of Object.entries(SHAPES)) {
  test(`${shape}: one click from the proposal to the command line's result`, async ({ page }) => {
    const file = await uploadSample(page, shape);
    await press(page, "Show the charts");
    await expect(headline(page, "Revenue")).toContainText(
      cents(cliJson("solve", file, ...flags.split(" ")).results[0].revenue),
    );
    await expect(slider(page, "Number of prices")).toHaveCount(shape === "Predicted demand" ? 0 : 1);
  });
}

test("prices charged give the audit alone", async ({ page }) => {
  const file = await uploadSample(page, "Prices charged only");
  const { groups } = cliJson("audit", file, "--group", "gender", "--price", "price_paid");
  await expect(figure(page, /^Audit/)).toContainText(`${cents(groups[1].meanPrice)} for women`);
  await expect(figure(page, /^Audit/)).toContainText("more than chance");
  await expect(page.getByRole("row", { name: /^plan .* chi-square/ })).toBeVisible();
  await expect(button(page, "Show the charts")).toHaveCount(0);
});

test("a fit is shown, and groups can be crossed, banded and renamed", async ({ page }) => {
  await open(page, "customers");
  await press(page, "Try the sample: Past offers");
  await expect(page.getByRole("row", { name: /^price −2\.\d+ 0\.\d+ lowers demand/ })).toBeVisible();
  await expect(figure(page, "Observed against fitted demand")).toBeVisible();
  await expect(page.getByText(/not assigned at random/)).toHaveCount(1);
  await page.getByText("Rename or merge the labels of gender").click();
  await type(page, "New name for female", "women");
  await page.getByLabel("Crossed with").selectOption("age");
  await type(page, "Bands start at", "40");
  await expect(page.getByRole("status")).toContainText("women / 40 and over");
  await page.getByRole("checkbox", { name: "no", exact: true }).check();
  await expect(page.getByRole("alert")).toContainText("rises with price");
  await expect(button(page, "Show the charts")).toBeDisabled();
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
  expect(Number(await page.getByLabel("Prices up to").inputValue())).toBeLessThan(10);
  await page.getByLabel("Decimal mark").selectOption(".");
  await settled(page);
  expect(Number(await page.getByLabel("Prices up to").inputValue())).toBeGreaterThan(1000);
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
  await expect(page.getByRole("status")).toContainText(/same mix of prices costs .* for south/);
});
