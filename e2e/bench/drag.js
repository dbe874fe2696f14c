/* global document, Event, HTMLInputElement, requestAnimationFrame */
import { basename } from "node:path";
import { median, range, transpose } from "d3-array";
import { createScenario, encodeScenario, EXAMPLES } from "../../dist/lib/engine/index.js";
import { FORMULAS } from "./customers.js";
import { freshPage } from "./freshPage.js";

const RUNS = Number(process.env.RUNS ?? 5);
const IDLE = 'main[aria-busy="false"]';

/** Each slider, with the value for each frame of a sweep. No value comes twice. */
const DELTA = { slider: ".delta [type=range]", values: range(1, 100).map((step) => step / 100) };
const PRICES = { slider: "Number of prices", values: range(3, 51) };
/** The price at which tourists stop buying, from 3.80 to 5.76. */
const DEMAND = { slider: "tourists: willing to pay", values: range(99).map((step) => 3.8 + step / 50) };

/** In the page: moves a slider one step on every frame, as a drag does, and counts the frames that show a new result. */
async function drag(slider, values) {
  const [text, list] = [(name) => document.querySelector(name).textContent, () => document.querySelector(".stripes")];
  // One more well-placed price may earn the same to the cent, and then only the list tells the new result from the last.
  const shown = () => text(".summary") + text(".headline") + list()?.getAttribute("d");
  const frame = () => new Promise(requestAnimationFrame);
  const set = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set;
  slider.dispatchEvent(new Event("pointerdown", { bubbles: true }));
  let [results, last] = [0, shown()];
  const start = await frame();
  let end = start;
  for (const value of values) {
    set.call(slider, value);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    end = await frame();
    if (shown() !== last) results++;
    last = shown();
  }
  return (1000 * results) / (end - start);
}

/** `pause` is the time between the page being ready and the drag. `own` is a scenario, and any file that it needs. */
async function rate(browser, site, pause, own, { slider, values } = DELTA) {
  const page = await freshPage(browser);
  await page.goto(own ? `${site.url}#explore?s=${encodeScenario(own.scenario)}` : site.url);
  if (own?.file) await page.locator("input[type=file]").setInputFiles(own.file);
  await page.waitForSelector(`${IDLE} .curves`, { timeout: 300_000 });
  await page.waitForTimeout(pause);
  const control = slider === DELTA.slider ? page.locator(slider) : page.getByRole("slider", { name: slider });
  const perSecond = await control.evaluate(drag, values, { timeout: 300_000 });
  await page.context().close();
  return perSecond;
}

const PAUSES = [
  ["3 s after the page is ready", 3000],
  ["as soon as the page is ready", 0],
];

/** The screen shows 60 frames a second, so 54 results are one on every frame but for a tenth. */
const EVERY_FRAME = 54;
/** On a machine too slow for that, the target is this many times the earlier build's rate. */
const TIMES = 2.5;

const PLACED = { scenario: { ...EXAMPLES.cafe.scenario, bestPrices: true } };

/** The `eudirectlapse` renewals of CASdatasets, in the scenario format that earlier builds read too. */
const renewals = (file) => ({
  file,
  scenario: {
    ...createScenario({
      source: { kind: "file", name: basename(file) },
      groups: [{ column: "polholder_gender" }],
      demand: {
        kind: "fit",
        model: "logistic",
        price: "prem_final",
        outcome: "lapse",
        features: ["polholder_age", "polholder_BMCevol", "policy_age", "policy_caruse", "vehicl_age"],
        sensitivity: [],
      },
      prices: { kind: "auto" },
      basePrice: "prem_last",
      costFormula: "prem_pure",
      minSales: "today",
    }),
    version: 2,
  },
});

/** Results a second while a slider is dragged. The builds take turns. RENEWALS names a copy of the motor renewals. */
export async function* dragLines(browser, site, released) {
  const own = process.env.RENEWALS && renewals(process.env.RENEWALS);
  const [rested, ready] = PAUSES;
  const drags = [
    { name: "δ", when: ready },
    { name: "δ", when: rested },
    { name: "a demand slider", when: rested, sweep: DEMAND },
    { name: "the number of prices", when: rested, sweep: PRICES },
    // The earlier build cannot place prices, so it drags an even list.
    { name: "the number of well-placed prices", when: rested, sweep: PRICES, ourData: PLACED },
    ...(own ? [{ name: "δ on the motor renewals", when: rested, data: own }] : []),
  ];
  for (const { name, when, sweep, data, ourData = data } of drags) {
    const runs = [];
    for (let run = 0; run < RUNS; run++)
      runs.push([
        await rate(browser, site, when[1], ourData, sweep),
        released ? await rate(browser, released, when[1], data, sweep) : NaN,
      ]);
    const [ours, theirs] = transpose(runs).map((rates) => median(rates));
    yield [
      `dragging ${name}, ${when[0]}`,
      `${ours.toFixed(1)} results/s`,
      ...(released ? [`${theirs.toFixed(1)} results/s`, `${(ours / theirs).toFixed(2)}× as many`] : ["", ""]),
      `≥ ${TIMES}×, or ${EVERY_FRAME} a second`,
      ours >= EVERY_FRAME || (released && ours >= TIMES * theirs),
    ];
  }
}

/** The share of the opening example's rate that counts as following the slider alike. */
const ALIKE = 0.8;

/** A drag on a rate table of 20 × 10 segments over the customers of `file`, against one on the opening example. */
export async function* rateTableLines(browser, site, file, customers) {
  const bands = (column, count) => ({ column, cuts: range(1, count).map((at) => (4 * at - 2 * count) / count) });
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    groups: [{ column: "s" }],
    demand: { kind: "formula", model: "logistic", ...FORMULAS },
    priceBy: [bands("x", 20), bands("y", 10)],
  });
  for (const [when, pause] of PAUSES) {
    const runs = [];
    for (let run = 0; run < 3; run++)
      runs.push([await rate(browser, site, pause, { scenario, file }), await rate(browser, site, pause)]);
    const [table, opening] = transpose(runs).map((rates) => median(rates));
    yield [
      `dragging δ on a rate table of 200 segments and ${customers.toLocaleString("en-US")} customers, ${when}`,
      `${table.toFixed(1)} results/s`,
      `${opening.toFixed(1)} results/s`,
      `${(table / opening).toFixed(2)}× as many`,
      `≥ ${ALIKE}×`,
      table >= ALIKE * opening,
    ];
  }
}
