import AxeBuilder from "@axe-core/playwright";
import { readFileSync } from "node:fs";
import { FIGURES } from "../../src/lessons/paper.ts";
import {
  button,
  downloaded,
  expect,
  figure,
  open,
  press,
  scenarioOf,
  settled,
  test,
  type,
  upload,
  visit,
} from "../support.ts";

const menu = (page) => page.getByRole("combobox", { name: "Example", exact: true });
const linkField = (page) => page.getByRole("textbox", { name: "Link", exact: true });
const consent = (page) => page.getByLabel("Put the file's rows in the link");
const axeFaults = async (page) =>
  (await new AxeBuilder({ page }).include("dialog").analyze()).violations.map(
    ({ id, nodes }) => `${id}: ${nodes[0].html}`,
  );

/** Someone else, whose browser has stored nothing. */
async function studentAt(browser, link) {
  const student = await browser.newPage();
  await student.goto(link);
  await settled(student);
  return student;
}

test("an instructor makes an example, and a student gets its words, its question and the chosen controls @main", async ({
  page,
  browser,
}) => {
  await open(page);
  await menu(page).selectOption("own");
  await type(page, "Title", "The <b>Roxy</b>");
  await press(page, "Close");
  await menu(page).selectOption("own");
  await expect(page.getByLabel("Title")).toHaveValue("The <b>Roxy</b>");
  await press(page, "Add a group");
  for (const [label, text] of Object.entries({
    "The story, in a line": "A cinema's app sets each price",
    "What is sold": "cinema tickets",
    Currency: "£",
    "Name of group 3": "Workers",
    "Most that group 3 is willing to pay": 9,
    "A question for the class (optional)": "Who pays for the rule?",
    "Its answer, hidden until a student asks": "<i>Pensioners</i> do.",
  }))
    await type(page, label, text);
  await press(page, "Share it…");
  await expect(page.getByRole("alert")).toContainText("Two groups are called");
  await type(page, "Name of group 3", "pensioners");
  expect(await axeFaults(page)).toEqual([]);
  await press(page, "Share it…");
  for (const name of ["Demand", "Examples and upload"])
    await page.getByRole("checkbox", { name, exact: true }).uncheck();
  const link = await linkField(page).inputValue();
  await press(page, "Show QR code");
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeInViewport({ ratio: 1 });
  const code = await downloaded(page, page.getByRole("link", { name: "Download QR code" }));
  expect(readFileSync(code, "utf8")).toMatch(/<svg.*<path/s);

  const student = await studentAt(browser, link);
  await expect(student.getByRole("heading", { name: "The <b>Roxy</b>" })).toBeVisible();
  await expect(student.getByRole("status")).toContainText("for pensioners");
  await expect(figure(student, "Demand for cinema tickets")).toContainText("Price of cinema tickets");
  await expect(figure(student, /^Prices offered for cinema tickets/)).toContainText(/pensioners.*£/);
  await expect(menu(student).or(student.getByRole("slider", { name: /willing to pay/i }))).toHaveCount(0);
  await expect(student.getByText("<i>Pensioners</i> do.")).toBeHidden();
  await student.getByText("Show the answer").click();
  await expect(student.getByText("<i>Pensioners</i> do.")).toBeVisible();
  await student.close();
});

const answers = (size) =>
  Buffer.from(
    `gender,willingness_to_pay\n${Array.from({ length: size }, (_, i) => `${i % 2 ? "men" : "women"},${(5 + (i % 2) * 3 + 9 * Math.abs(Math.sin(i * i))).toFixed(2)}\n`).join("")}`,
  );

test("a class's answers travel in a link only by consent, and only if they fit", async ({ page, browser }) => {
  await open(page);
  await upload(page, answers(60), "class.csv");
  await press(page, "Show the charts");
  await press(page, "Share");
  expect(await linkField(page).inputValue()).not.toContain("rows=");
  await consent(page).click();
  await expect(page.getByText("holds every row and column of “class.csv”")).toBeVisible();
  const link = await linkField(page).inputValue();
  expect(page.url()).not.toContain("rows=");
  await press(page, "Close");

  // A link with chosen controls stores nothing, so the reload can only have its rows from the address.
  const student = await studentAt(browser, `${link}&show=delta,views`);
  await student.reload();
  await expect(student.getByRole("status")).toHaveText(await page.getByRole("status").innerText());
  await press(student, "Share");
  await press(student, "Save as step 1");
  expect(await linkField(student).inputValue()).not.toContain("rows");
  await student.close();

  const unlucky = await studentAt(browser, link.slice(0, -14));
  await expect(unlucky.getByRole("alert")).toContainText("damaged or cut short");
  await expect(button(unlucky, "Choose the file…")).toBeVisible();
  await unlucky.close();

  await upload(page, answers(5000), "school.csv");
  await press(page, "Show the charts");
  await press(page, "Share");
  await consent(page).click();
  await expect(page.getByRole("alert")).toContainText("Send the scenario file instead, with “school.csv”");
  await expect(linkField(page)).toHaveCount(0);
  const saved = await downloaded(page, button(page, "Download scenario"));
  expect(JSON.parse(readFileSync(saved, "utf8"))).toEqual(scenarioOf(page));
});

test("each of the paper's figures opens with its title, its note and its chart, and the title goes no further", async ({
  page,
}) => {
  await open(page, "explore?example=loglog");
  await expect(menu(page)).toHaveValue("loglog");
  const charts = ["Revenue", "Welfare", "Revenue", "Revenue", "Prices offered under", "Welfare under"];
  for (const [at, { title, difference }] of FIGURES.entries()) {
    await menu(page).selectOption("paper");
    await press(page, title);
    await expect(page.getByRole("heading", { name: title })).toBeInViewport({ ratio: 1 });
    await expect(page.getByText(difference)).toBeInViewport({ ratio: 1 });
    await expect(figure(page, new RegExp(`^${charts[at]}`)).first()).toBeInViewport({ ratio: 0.9 });
    await expect(page.locator(".scene").getByText("JD.com's outcomes, which are not public")).toHaveCount(
      at > 2 ? 1 : 0,
    );
  }
  await visit(page, "Learn");
  await expect(page.getByText("Figure 6")).toHaveCount(0);
  expect(page.url()).not.toMatch(/figure/i);
  await open(page, "explore?example=constructor");
  await expect(page.getByRole("alert")).toContainText("No example is called “constructor”");
});
