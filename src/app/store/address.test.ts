import { readFileSync } from "node:fs";
import { range } from "d3-array";
import { expect, it } from "vitest";
import { DEFAULT_SCENARIO, EXAMPLES } from "../../scenario/examples.ts";
import { FIRST_GROUPS, withOwnExample } from "../../scenario/ownExample.ts";
import { STORY_LENGTHS } from "../../scenario/settings/settings.ts";
import { addressOf, readAddress } from "./address.ts";

const fixture = (name) => readFileSync(`e2e/fixtures/${name}`, "utf8").trim();

const screen = {
  view: "compare",
  page: "prices",
  scenario: EXAMPLES.rides.scenario,
  pinned: EXAMPLES.cafe.scenario,
  explaining: { customer: 41 },
  byGroup: true,
  inMoney: true,
  perCustomer: true,
  bars: true,
  detail: true,
  enlarged: "Who gains, who loses",
  prompt: "Why? 100% & #1",
};
const link = { show: ["delta", "rule"], presenting: true, steps: [screen, { view: "learn", page: "3" }], step: 1 };

it("restores all that an address holds", () => {
  expect(readAddress(addressOf(screen, link))).toMatchObject({ ...screen, ...link });
  expect(readAddress(addressOf(undefined, { ...link, step: undefined }))).toMatchObject({
    ...screen,
    ...link,
    step: 0,
  });
});

it.each([
  ["a screen", addressOf(screen, { show: link.show })],
  ["steps", addressOf(undefined, link)],
  ["a lesson", addressOf({ view: "learn", page: "3", prompt: "Guess first" }, {})],
])("a link to %s says so wherever its options are cut", (_, address) => {
  expect(readAddress(address).message).toBeUndefined();
  for (let end = address.indexOf("&"); end < address.length; end++)
    expect(readAddress(address.slice(0, end)).message.text).toMatch(/cut short/);
});

it("twelve steps of one's own example fit in a QR code, with the longest story and a long prompt for each", () => {
  // Ordinary prose that never repeats, so that it compresses no better than an instructor's.
  const prose = Object.values(EXAMPLES)
    .flatMap(({ question, notice, credit = [] }) => [question, notice, credit].flat())
    .join(" ");
  let used = 0;
  const words = (length) => prose.slice(used, (used += length));
  const story = Object.fromEntries(Object.entries(STORY_LENGTHS).map(([part, length]) => [part, words(length)]));
  const groups = [...FIRST_GROUPS, { name: "pensioners", size: 400, willingness: 9 }];
  const own = withOwnExample(DEFAULT_SCENARIO, { story, currency: "£", groups });
  const steps = range(12).map((at) => ({
    view: ["explore", "explore", "compare", "decide"][at % 4],
    scenario: { ...own, delta: at / 20, rule: ["tvd", "mean", "emd"][at % 3], cost: at > 8 ? 2.5 : 0 },
    pinned: at % 4 === 1 ? { ...own, delta: 1 } : undefined,
    prompt: words(100),
  }));
  const address = addressOf(undefined, { steps, show: ["delta", "rule"], presenting: true });
  expect([used <= prose.length, readAddress(address).steps]).toEqual([true, steps]);
  expect(`https://courses.example.edu/economics/fair-pricing/${address}`.length).toBeLessThanOrEqual(2953);
});

it.each([3, 4])("a link of format %i with steps opens whole", (version) => {
  const { steps, ...opened } = readAddress(fixture(`link-v${version}-steps.txt`));
  const first = {
    view: "explore",
    scenario: { delta: 0.25, story: { title: "The Roxy", question: "Who pays?", answer: "Students do." } },
    pinned: { delta: 1, story: { title: "The Roxy" } },
    enlarged: "Welfare",
    byGroup: true,
    detail: true,
    prompt: "Who gains? 100% & #1 😀",
  };
  expect(opened).toMatchObject({ ...first, step: 0, presenting: true, show: expect.not.arrayContaining(["demand"]) });
  expect(opened.message).toBeUndefined();
  expect(steps).toMatchObject([
    first,
    {
      view: "compare",
      page: "prices",
      prompt: "How many?",
      scenario: { source: { name: "shop" }, demand: { fit: "plain" } },
    },
    { view: "learn", page: "3", prompt: "A lesson" },
    { view: "decide", scenario: { source: { name: "insurer" }, minSales: "today", demand: { fit: "plain" } } },
  ]);
});

it("a released link that is cut inside a step says so", () =>
  expect(readAddress(fixture("link-v3-steps.txt").slice(0, -200)).message.text).toMatch(/cut short/));

it.each([
  ["#price-list", { view: "compare", page: "prices" }],
  ["#explain", { view: "explore", explaining: {} }],
  ["#explore?curves=groups", { detail: true, byGroup: true }],
  ["#explore?enlarge=Surplus", { detail: true, enlarged: "Surplus" }],
  ["#explore?enlarge=Benefit", { detail: false, enlarged: "Surplus per customer" }],
  ["#explore?enlarge=Prices+offered+to+each+group", { enlarged: "Prices offered" }],
  ["#constructor?explain=-3.5", { view: "explore", explaining: {} }],
])("leads %s to what it names", (address, place) => {
  const found = readAddress(address);
  for (const [key, value] of Object.entries(place)) expect(found[key]).toEqual(value);
});

it("keeps the settings in use, and says why, when a link is damaged", () => {
  const found = readAddress(addressOf({ view: "decide", scenario: EXAMPLES.cafe.scenario }, {}).slice(0, -3));
  expect(found).not.toHaveProperty("scenario");
  expect(found.message.text).toMatch(/damaged/);
});
