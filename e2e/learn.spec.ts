import { button, expect, headline, open, press, scenarioOf, settled, slider, test, visit } from "./support.ts";

const toParity = (page) => slider(page, "Fairness degree").press("Home");
const LESSONS = [
  [(page) => slider(page, "B will pay more by").fill("1.4"), /B's average price is now 2\.\d\d against A's 1\.\d\d/],
  [toParity, /revenue by −3\.0%/],
  [(page) => page.getByRole("radio", { name: "Mean price" }).check(), /TVD is still 0\.7\d/],
  [(page) => slider(page, "Number of prices").fill("8"), /eight earn 99\.\d%/],
  [(page) => page.getByLabel("Exclude priced-out customers").check(), /Parity now costs 0\.\d%/],
  [toParity, /welfare changes by −0\.4%/],
  [toParity, /0\.64 apart on average/],
];

test("every lesson can be completed, and leaving restores the user's own work", async ({ page }) => {
  await open(page, "explore", { delta: 0.37, rule: "emd" });
  const own = { scenario: scenarioOf(page), revenue: await headline(page, "Revenue").innerText() };
  await visit(page, "Learn");
  await press(page, /Why personalised prices differ/);
  for (const [index, [act, explanation]] of LESSONS.entries()) {
    await expect(page.getByText(`Lesson ${index + 1} of 7`)).toBeVisible();
    await expect(page.getByRole("slider")).toHaveCount(0);
    await page.getByRole("group", { name: "Predict" }).getByRole("button").first().click();
    await settled(page);
    await expect(page.locator(".explanation")).toHaveCount(0);
    await act(page);
    await expect(page.locator(".explanation")).toHaveText(explanation);
    await press(page, /^(Next lesson|Finish)$/);
  }
  await visit(page, "Explore");
  expect({ scenario: scenarioOf(page), revenue: await headline(page, "Revenue").innerText() }).toEqual(own);
});

test("the maths is typeset for the current model and rule", async ({ page }) => {
  await open(page, "learn", { rule: "emd", demand: { kind: "formula", model: "exponential", a: "2", c: "0.5 + x" } });
  await button(page, /The maths/).click();
  await expect(page.getByText("Here a = 2, and c = 0.5 + x.")).toBeVisible();
  await expect(page.locator("annotation", { hasText: "a\\,e^{-cp}" })).toHaveCount(1);
  await expect(page.locator("annotation", { hasText: "p_{j+1}-p_j" })).toHaveCount(1);
});

test("a lesson marks the right answer, keeps the focus, and can be presented", async ({ page }) => {
  await open(page, "learn/2");
  await press(page, "Both groups");
  await press(page, "Do it for me");
  await expect(button(page, "Do it for me")).toBeFocused();
  await press(page, "Present");
  await expect(button(page, /Your guess/)).toContainText("Both groups");
  await expect(button(page, /Answer/)).toContainText("B, at the expense of A");
});
