/* global document, Event, HTMLInputElement, requestAnimationFrame */
import { decodeScenario, Refusal } from "../../dist/lib/engine/index.js";
import { QUERIES } from "../../dist/lib/engine/queries.js";
import { Session } from "../../dist/lib/engine/session.js";
import { unitsOf } from "../../dist/lib/engine/amounts.js";
import { startHighs } from "../../dist/lib/solver/highs.js";
import { seeded } from "../../dist/lib/support/random.js";
import { memoryOf, watchSolverMemory } from "./memory.js";

const CHANGES_PER_CHECK = 10;
/** The share of each slider's track that is used, so that no one change starts a solve of many seconds. */
const REACH = { "Number of prices": 0.15, Groups: 0.25, "How many": 0.15 };

/** The run starts afresh from each of these in turn, which between them have every kind of price and of rule. */
const STARTS = ["proxy", "insurer", "takeUp", "crossed", "cafe", "vouchers"];
const CHANGES_PER_START = 20;
const CONTROLS = [
  "nav a",
  "main input[type=range]",
  ".settings :is([type=radio], [type=checkbox], select, .unfold):enabled",
  ".colophon .unfold, .pin:enabled, .history button, .stack-picker",
  ".learn-cards button, .lesson-body :is(button, [type=radio])",
].join();

/** In the page: moves one control. A slider is dragged, one value a frame or faster. */
async function changeOne({ selector, pick, values, reach }) {
  const controls = [...document.querySelectorAll(selector)];
  const delta = pick < 0.3 && document.querySelector(".delta [type=range]");
  const control = delta || controls[Math.floor((pick < 0.3 ? pick / 0.3 : (pick - 0.3) / 0.7) * controls.length)];
  if (control.tagName === "SELECT") {
    control.selectedIndex = Math.floor(values[0] * control.length);
    return void control.dispatchEvent(new Event("change", { bubbles: true }));
  }
  if (control.type !== "range") return control.click();
  control.dispatchEvent(new Event("pointerdown", { bubbles: true }));
  const [from, top] = [Number(control.min), Number(control.max)];
  for (const value of values) {
    const share = reach[control.labels[0]?.textContent];
    const next = share
      ? from + value * share * (top - from)
      : delta
        ? value * top
        : control.valueAsNumber + (value - 0.5) * 0.05 * (top - from);
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(control, next);
    control.dispatchEvent(new Event("input", { bubbles: true }));
    if (value < 0.6) await new Promise(requestAnimationFrame);
  }
  document.body.dispatchEvent(new Event("pointerup", { bubbles: true }));
}

/** The worker keeps its last two tables and each view its last answer. Readings compare only if these are the same. */
async function refillCaches(page, settled) {
  const visit = async (...views) => {
    for (const name of views) {
      await page.getByRole("link", { name }).click();
      await settled();
    }
  };
  for (const example of ["takeUp", "crossed", "proxy"]) {
    await page.getByLabel("Example").selectOption(example);
    await settled();
  }
  // recharts holds on to the last chart that it drew, which is the dot plot of an explanation.
  await visit("Explore");
  await page.locator(".stack-picker").first().press("Enter");
  await page.locator("g.pickable").first().waitFor();
  await page.keyboard.press("Escape");
  await settled();
  const unfolded = page.locator('.unfold[aria-expanded="true"]');
  while (await unfolded.count()) await unfolded.first().click();
  await visit("Learn", "Customers", "Compare", "Decide", "Explore");
}

/** What the page must show: the total welfare, or the refusal. */
async function solveInNode(scenario, highs) {
  try {
    const { result } = await QUERIES.snapshot(scenario, {
      session: new Session(() => highs),
      checkpoint() {},
      partial() {},
    });
    return unitsOf(scenario).money(result.welfare);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/**
 * Makes seeded random changes without waiting for results. Every few changes, what the page then shows is compared
 * with a solve of its address in Node. Memory is read at even steps through the run.
 */
export async function soak(page, url, { changes, readings }) {
  const random = seeded(5);
  const highs = startHighs();
  const settled = () => page.locator('main[aria-busy="false"]').waitFor({ timeout: 120_000 });
  await watchSolverMemory(page);
  await page.goto(url);
  await settled();
  const found = { stale: [], checked: 0, memory: [], settings: new Set() };
  const check = async () => {
    await page.getByRole("link", { name: "Explore" }).click();
    await settled();
    const scenario = decodeScenario(/s=([\w-]+)/.exec(page.url())[1]);
    const expected = await solveInNode(scenario, highs);
    for (const [name, value] of Object.entries(scenario)) if (value) found.settings.add(name === "rule" ? value : name);
    const shown = await page.locator("[role=alert], .figure:not([data-stale]) .headline").allTextContents();
    found.checked++;
    if (!shown.some((text) => text.includes(expected))) found.stale.push({ scenario, expected, shown });
  };
  for (let done = 1; done <= changes; done++) {
    if (done % CHANGES_PER_START === CHANGES_PER_CHECK / 2) {
      await page.getByRole("link", { name: "Explore" }).click();
      await page.getByLabel("Example").selectOption(STARTS[Math.floor(done / CHANGES_PER_START) % STARTS.length]);
      await check();
    }
    await page.evaluate(changeOne, {
      selector: CONTROLS,
      pick: random(),
      values: Array.from({ length: 1 + Math.floor(random() * 8) }, random),
      reach: REACH,
    });
    if (done % CHANGES_PER_CHECK !== 0) continue;
    await check();
    if (done < ((found.memory.length + 1) * changes) / readings) continue;
    await refillCaches(page, settled);
    found.memory.push(await memoryOf(page));
  }
  return found;
}
