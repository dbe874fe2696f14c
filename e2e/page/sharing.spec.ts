import { readFileSync, writeFileSync } from "node:fs";
import { createScenario, encodeScenario } from "../../dist/lib/engine/index.js";
import { host } from "../host.js";
import {
  chooseRule,
  customersCsv,
  expect,
  fixture,
  fromMenu,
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
} from "../support.ts";

const numbers = (page) => page.locator(".headline").allInnerTexts();
const stored = (page) => page.evaluate(() => ({ ...localStorage }));

async function cleanProfile(browser, options = {}) {
  return (await browser.newContext({ serviceWorkers: "block", ...options })).newPage();
}

test("a link with chosen controls gives the same numbers on a phone, and in a frame", async ({ page, browser }) => {
  await open(page, "explore", { seed: 99, delta: 0.21, rule: "emd" });
  await press(page, "More detail");
  for (const name of ["By group", "Per customer"]) await page.getByRole("radio", { name }).check();
  await fromMenu(page, /^Prices offered/, "Show as bars");
  await press(page, "Share");
  for (const name of ["Prices", "Demand", "Customers", "Examples and upload", "The other views"])
    await page.getByRole("checkbox", { name, exact: true }).uncheck();
  const phone = await cleanProfile(browser, { viewport: { width: 390, height: 844 } });
  await phone.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await settled(phone);
  expect(await numbers(phone)).toEqual(await numbers(page));
  await expect(phone.locator(".offered path.bars")).toHaveCount(2);
  for (const name of ["By group", "Per customer"]) await expect(phone.getByRole("radio", { name })).toBeChecked();
  await expect(phone.locator(".scene")).toBeInViewport({ ratio: 1 });
  await press(phone, "Settings");
  await expect(phone.getByRole("slider")).toHaveCount(1);
  await expect(phone.getByRole("link")).toHaveText(["Licences"]);
  await chooseRule(phone, "tvd");
  expect(await stored(phone)).toEqual({});

  const blog = test.info().outputPath("index.html");
  writeFileSync(blog, await page.getByRole("textbox", { name: "Embed code" }).inputValue());
  const other = await host(test.info().outputPath());
  await phone.goto(other.url);
  await expect(phone.frameLocator("iframe").getByRole("status")).toHaveText(await page.getByRole("status").innerText());
  const entries = () => phone.evaluate(() => history.length);
  const before = await entries();
  await phone.frameLocator("iframe").getByLabel("Value of δ").fill("0.9");
  await phone.frameLocator("iframe").getByRole("radio", { name: "Overall" }).check();
  expect(phone.frames()[1].url()).not.toContain("curves=groups");
  expect(await entries()).toBe(before);
  other.close();
});

test("a link and an autosave of format 1 open @main", async ({ page }) => {
  await page.goto(`./${readFileSync(fixture("link-v1.txt"), "utf8").trim()}`);
  await expect(page.getByLabel("Value of δ")).toHaveValue("0.25");
  await expect(page.getByRole("slider")).toHaveCount(1);
  await page.evaluate(
    (saved) => localStorage.setItem("fair-pricing-explorer.scenario", saved),
    readFileSync(fixture("scenario-v1.json"), "utf8"),
  );
  await page.goto("./");
  await expect(page.getByRole("heading", { name: "These settings need the file “offers.csv”" })).toBeVisible();
});

test("Export says when its files hold other prices than the solved ones", async ({ page }) => {
  await open(page, "explore", { charge: "one-price" });
  await press(page, "Export");
  await expect(page.getByRole("dialog")).toContainText("The exports hold one price for all.");
});

test("Back and Forward work, and a drag is one step", async ({ page }) => {
  await open(page);
  const { x, y, width, height } = await slider(page, "Fairness degree").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x, y + height / 2, { steps: 20 });
  await page.mouse.up();
  await visit(page, "Compare");
  await page.goBack();
  await expect(headline(page, "Gini index")).toContainText("0.00");
  await page.goBack();
  await expect(slider(page, "Fairness degree")).toHaveValue("0.5");
  await page.goForward();
  await expect(slider(page, "Fairness degree")).toHaveValue("0");
});

test("presentation mode has large type and only δ and the charts", async ({ page }) => {
  await open(page);
  const size = () => page.getByRole("status").evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
  const before = await size();
  await press(page, "Present");
  expect(await size()).toBeGreaterThan(1.15 * before);
  await expect(page.getByRole("slider")).toHaveCount(1);
  await expect(page.getByRole("figure")).toHaveCount(6);
  await expect(page.getByText("Rule: Same mix of prices (TVD)")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(slider(page, "Number of prices")).toBeVisible();
});

test("a reload restores the file, a link only names it, and one button forgets it", async ({ page, browser }) => {
  const file = customersCsv(300, ["north", "south"]);
  await open(page);
  await upload(page, file);
  await press(page, "Show the charts");
  await type(page, "Value of δ", 0.2);
  const before = await numbers(page);
  await page.goto("./");
  await settled(page);
  expect(await numbers(page)).toEqual(before);

  expect(JSON.stringify(scenarioOf(page))).not.toMatch(/north|south/);
  const colleague = await cleanProfile(browser);
  await colleague.goto(page.url());
  await expect(colleague.getByRole("heading", { name: /need the file “customers.csv”/ })).toBeVisible();
  await upload(colleague, file, "renamed.csv");
  expect(await numbers(colleague)).toEqual(before);

  const link = page.url();
  await visit(page, "Customers");
  await press(page, "Forget my file and settings");
  expect(await stored(page)).toEqual({});
  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.getByRole("heading", { name: /need the file/ })).toBeVisible();
});

test("a link names only the files that it shows, can carry a step's rows, and Forget drops that step", async ({
  page,
  browser,
}) => {
  const link = () => page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  await open(page);
  await upload(page, customersCsv(60, ["north", "south"]), "class.csv");
  await press(page, "Show the charts");
  const before = await numbers(page);
  await visit(page, "Learn");
  await press(page, "Start lesson 0");
  await press(page, "Share");
  expect([await link(), page.url()]).toEqual(Array(2).fill(expect.stringMatching(/#learn\/0$/)));
  await expect(page.getByText("class.csv")).toHaveCount(0);
  await page.reload();
  await visit(page, "Explore");
  for (const name of ["Share", "Save as step 1", "Close"]) await press(page, name);
  await page.getByLabel("Example").selectOption("cafe");
  for (const name of ["Share", "Save as step 2"]) await press(page, name);
  await page.getByLabel("Put the file's rows in the link").click();
  await expect.poll(link).toContain("rows=");
  const student = await cleanProfile(browser);
  await student.goto(await link());
  await settled(student);
  expect(await numbers(student)).toEqual(before);
  await student.close();

  await press(page, "Close");
  await visit(page, "Customers");
  await press(page, "Forget my file and settings");
  await press(page, "Share");
  await expect(page.getByRole("list", { name: "Steps" }).getByRole("listitem")).toHaveText([/^A café/]);
});

test("a scenario of an earlier release that meets a stop opens whole, and shows the stop", async ({ page }) => {
  const rows = Array.from({ length: 40 }, (_, i) => `${i % 2 ? "north" : "south"},${i % 4 < 2 ? "€" : "$"}${5 + i}`);
  const source = { kind: "file", name: "answers.csv" };
  const saved = {
    ...createScenario({ source, delta: 0.3, demand: { kind: "valuation", column: "most" }, prices: { kind: "auto" } }),
    version: 3,
  };
  await open(page);
  await upload(page, Buffer.from(JSON.stringify(saved)), "scenario.json");
  await upload(page, Buffer.from(`group,most\n${rows.join("\n")}`), "answers.csv");
  await expect(page.getByRole("alert")).toContainText("€");
  expect(scenarioOf(page)).toMatchObject({ ...saved, version: 4 });
  await press(page, "Go on anyway");
  await expect(headline(page, "Revenue")).toBeVisible();
});

test("a damaged or newer link, file or autosave gets a clear message and overwrites nothing", async ({ page }) => {
  await open(page);
  await type(page, "Value of δ", 0.77);
  const [good, before] = [page.url(), await stored(page)];
  const newer = { ...createScenario(), version: 99 };
  for (const [address, message] of [
    [good.slice(0, -9), "damaged"],
    [`./#explore?s=${encodeScenario(newer)}`, "newer release"],
  ]) {
    await page.goto("about:blank");
    await page.goto(address);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(slider(page, "Fairness degree")).toHaveValue("0.77");
  }
  for (const [text, message] of [
    ['{"version": 1, "sour', "damaged"],
    [JSON.stringify(newer), "newer release"],
    [JSON.stringify(createScenario()).padEnd(11e6), "the limit for a scenario is 10 MB"],
  ]) {
    await upload(page, Buffer.from(text), "scenario.json");
    await expect(page.getByRole("alert")).toContainText(message);
  }
  expect(await stored(page)).toEqual(before);

  await page.evaluate((saved) => localStorage.setItem("fair-pricing-explorer.scenario", saved), JSON.stringify(newer));
  await open(page);
  await expect(page.getByRole("alert")).toContainText("newer release");
  await type(page, "Value of δ", 0.1);
  expect(Object.values(await stored(page))).toEqual([JSON.stringify(newer)]);
});

test("saved settings take next month's export, and clear a set-up left unfinished", async ({ page }) => {
  await open(page);
  await upload(page, customersCsv(90, ["x", "y"]), "abandoned.csv");
  await visit(page, "Explore");
  await expect(page.getByText("Your set-up of abandoned.csv is not in use yet.")).toBeVisible();
  const source = { kind: "file", name: "january.csv", digest: "0123456789abcdef" };
  await open(page, "explore", {
    source,
    groups: [{ column: "segment" }],
    demand: { kind: "formula", model: "linear", a: "a", c: "c" },
    delta: 0.25,
  });
  await upload(page, customersCsv(120, ["north", "south"]), "february.csv");
  await expect(page.getByText(/“february.csv” is not the file that these settings were saved with/)).toBeVisible();
  await expect(page.getByRole("status")).toContainText("by 75%");
  await expect(page.getByText("is not in use yet")).toHaveCount(0);
});
